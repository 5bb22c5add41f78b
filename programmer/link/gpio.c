#include "programmer/link/gpio.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "lutlib/base/names.h"

/* Some kernels number their chips from 0, and others from 10. */
#define MOST_CHIPS 64

/* The chip of a Raspberry Pi's header has no fixed number: up to the Pi 3, the Pi 4, the Pi 5. */
static const char *const header_labels[] = {"pinctrl-bcm2835", "pinctrl-bcm2711", "pinctrl-rp1",
                                            NULL};

struct gpio_name gpio_name(const struct gpio_address *address)
{
    struct gpio_name name;

    snprintf(name.text, sizeof(name.text), "%s%s%u", address->chip, address->chip[0] ? ":" : "GPIO",
             address->offset);
    return name;
}

static bool is_chip_of(int fd, const struct gpio_address *address)
{
    struct gpiochip_info chip = {0};

    if (ioctl(fd, GPIO_GET_CHIPINFO_IOCTL, &chip) != 0)
        return false;
    if (!address->chip[0])
        return names_find(header_labels, chip.label) >= 0;
    return strcmp(address->chip, chip.name) == 0 || strcmp(address->chip, chip.label) == 0;
}

static bool open_chip(const struct gpio_address *address, int *fd, struct error *error)
{
    bool was_denied = false;

    for (unsigned number = 0; number < MOST_CHIPS; number++) {
        char path[32];

        snprintf(path, sizeof(path), "/dev/gpiochip%u", number);
        *fd = open(path, O_RDWR | O_CLOEXEC);
        was_denied |= *fd < 0 && (errno == EACCES || errno == EPERM);
        if (*fd >= 0 && is_chip_of(*fd, address))
            return true;
        if (*fd >= 0)
            close(*fd);
    }
    if (was_denied)
        return FAIL(error, STATUS_NO_DEVICE,
                    "no permission to open /dev/gpiochip*; run 'sudo usermod -aG gpio $USER' and "
                    "log in again");
    if (address->chip[0])
        return FAIL(error, STATUS_NO_DEVICE, "there is no GPIO chip '%s'; 'gpiodetect' lists them",
                    address->chip);
    return FAIL(error, STATUS_NO_DEVICE,
                "no Raspberry Pi header was found; on another board, give a fixture file that "
                "names each line with its chip, such as 'gpiochip0:25'");
}

static bool fail_on_line(const struct gpio_address *address, struct error *error)
{
    int cause = errno;

    return FAIL(error, STATUS_NO_DEVICE,
                "cannot use %s: %s; check the fixture's lines against 'gpioinfo', and that Linux "
                "is 5.10 or later",
                gpio_name(address).text, strerror(cause));
}

bool gpio_check_free(const struct gpio_address *address, bool *is_chip_select, struct error *error)
{
    struct gpio_v2_line_info line = {.offset = address->offset};
    int chip;

    if (!open_chip(address, &chip, error))
        return false;
    bool ok = ioctl(chip, GPIO_V2_GET_LINEINFO_IOCTL, &line) == 0 || fail_on_line(address, error);
    close(chip);
    if (!ok)
        return false;

    /* "spi0 CS0" from the SPI core, or "cs" where spi-bcm2835 takes the line by itself. */
    *is_chip_select = strncmp(line.consumer, "spi", 3) == 0 || strcmp(line.consumer, "cs") == 0;
    if (*is_chip_select || !(line.flags & GPIO_V2_LINE_FLAG_USED))
        return true;
    return FAIL(
        error, STATUS_NO_DEVICE,
        "%s is in use by '%s'; stop that program, or remove the overlay that takes the line",
        gpio_name(address).text, line.consumer[0] ? line.consumer : "the kernel");
}

static struct gpio_v2_line_config config_for(enum signal_rest state)
{
    if (state == REST_INPUT)
        return (struct gpio_v2_line_config){
            .flags = GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_BIAS_PULL_UP,
        };
    return (struct gpio_v2_line_config){
        .flags = GPIO_V2_LINE_FLAG_OUTPUT,
        .num_attrs = 1,
        .attrs = {{{GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, .values = state == REST_HIGH}, .mask = 1}},
    };
}

bool gpio_open(struct gpio_line *line, const struct gpio_address *address, enum signal_rest state,
               struct error *error)
{
    struct gpio_v2_line_request request = {
        .offsets = {address->offset},
        .consumer = "epdprog",
        .config = config_for(state),
        .num_lines = 1,
    };
    int chip;

    if (!open_chip(address, &chip, error))
        return false;
    bool ok = ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request) == 0 || fail_on_line(address, error);
    close(chip);
    *line = (struct gpio_line){ok, request.fd, state};
    return ok;
}

void gpio_close(struct gpio_line *line)
{
    if (line->is_open)
        close(line->fd);
    line->is_open = false;
}

static bool change_direction(const struct gpio_line *line, enum signal_rest state)
{
    struct gpio_v2_line_config config = config_for(state);

    return ioctl(line->fd, GPIO_V2_LINE_SET_CONFIG_IOCTL, &config) == 0;
}

bool gpio_set(struct gpio_line *line, enum signal_rest state)
{
    struct gpio_v2_line_values values = {.bits = state == REST_HIGH, .mask = 1};

    if (!line->is_open || state == line->state)
        return true;

    bool turns = state == REST_INPUT || line->state == REST_INPUT;
    bool ok = turns ? change_direction(line, state)
                    : ioctl(line->fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &values) == 0;
    if (ok)
        line->state = state;
    return ok;
}

bool gpio_get(const struct gpio_line *line, bool *level)
{
    struct gpio_v2_line_values values = {.mask = 1};
    bool ok = ioctl(line->fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &values) == 0;

    *level = values.bits & 1;
    return ok;
}
