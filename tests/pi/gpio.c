/* The GPIO character device, for requests of one line. The chips before the header's have none. */
#include <errno.h>
#include <linux/gpio.h>
#include <stdio.h>

#include "tests/pi/kernel.h"

unsigned pi_header_chip(const struct pi *pi)
{
    return pi->model == 5 ? 4 : 0;
}

static const char *label_of(const struct pi *pi, unsigned chip)
{
    if (chip != pi_header_chip(pi))
        return "gpio-brcmstb@107d508500";
    if (pi->model == 0)
        return "300b000.pinctrl"; /* no Pi */
    return pi->model == 5 ? "pinctrl-rp1" : pi->model == 4 ? "pinctrl-bcm2711" : "pinctrl-bcm2835";
}

/* Either direction takes the pin from SPI, and nothing gives it back. */
static int configure(struct pi *pi, unsigned line, const struct gpio_v2_line_config *config)
{
    bool is_input = config->flags & GPIO_V2_LINE_FLAG_INPUT;
    struct pi_pin *pin = &pi->pins[line];

    if (is_input == ((config->flags & GPIO_V2_LINE_FLAG_OUTPUT) != 0))
        return -EINVAL;
    pin->function = is_input ? PI_INPUT : PI_OUTPUT;
    pin->is_pulled_up |= (config->flags & GPIO_V2_LINE_FLAG_BIAS_PULL_UP) != 0;
    pin->level = false;
    for (unsigned i = 0; i < config->num_attrs; i++)
        if (config->attrs[i].attr.id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES)
            pin->level = config->attrs[i].attr.values & config->attrs[i].mask & 1;
    pi_drive(pi);
    return 0;
}

static int request_line(struct pi *pi, struct gpio_v2_line_request *request)
{
    unsigned line = request->offsets[0];

    if (request->num_lines != 1 || line >= PI_LINE_COUNT)
        return -EINVAL;
    if (pi->pins[line].consumer)
        return -EBUSY;

    int result = configure(pi, line, &request->config);
    if (result == 0) {
        pi->pins[line].consumer = "a program";
        request->fd = pi_line_fd(line);
    }
    return result;
}

static int describe_line(const struct pi *pi, struct gpio_v2_line_info *info)
{
    if (info->offset >= PI_LINE_COUNT)
        return -EINVAL;

    const char *consumer = pi->pins[info->offset].consumer;
    snprintf(info->consumer, sizeof(info->consumer), "%s", consumer ? consumer : "");
    info->flags = consumer ? GPIO_V2_LINE_FLAG_USED : 0;
    return 0;
}

int pi_chip_ioctl(struct pi *pi, unsigned chip, unsigned long request, void *argument)
{
    if (request == GPIO_GET_CHIPINFO_IOCTL) {
        struct gpiochip_info *info = argument;

        snprintf(info->name, sizeof(info->name), "gpiochip%u", chip);
        snprintf(info->label, sizeof(info->label), "%s", label_of(pi, chip));
        info->lines = chip == pi_header_chip(pi) ? PI_LINE_COUNT : 0;
        return 0;
    }
    if (chip != pi_header_chip(pi))
        return -EINVAL;
    if (request == GPIO_V2_GET_LINEINFO_IOCTL)
        return describe_line(pi, argument);
    return request == GPIO_V2_GET_LINE_IOCTL ? request_line(pi, argument) : -EINVAL;
}

int pi_line_ioctl(struct pi *pi, unsigned line, unsigned long request, void *argument)
{
    struct gpio_v2_line_values *values = argument;

    if (request == GPIO_V2_LINE_SET_CONFIG_IOCTL)
        return configure(pi, line, argument);
    if (!(values->mask & 1))
        return -EINVAL;
    if (request == GPIO_V2_LINE_GET_VALUES_IOCTL) {
        values->bits = pi_level(pi, line);
        return 0;
    }
    if (request != GPIO_V2_LINE_SET_VALUES_IOCTL)
        return -EINVAL;
    if (pi->pins[line].function != PI_OUTPUT)
        return -EPERM;
    pi->pins[line].level = values->bits & 1;
    pi_drive(pi);
    return 0;
}

/* Kernels differ: some leave an output as it was. */
void pi_release_line(struct pi *pi, unsigned line)
{
    pi->pins[line].consumer = NULL;
    pi->pins[line].function = PI_INPUT;
    pi_drive(pi);
}
