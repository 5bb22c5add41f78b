#include "programmer/device/adapter.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lutlib/base/names.h"
#include "programmer/link/linux_link.h"
#include "programmer/sim/sim.h"

#define SIM_PREFIX "sim:"
#define FTDI_PREFIX "ftdi"
#define SPI_PREFIX "spi:"
#define GPIO_NAME "gpio"
#define USB_ID_LENGTH strlen(":0403:6014")

static const char *after_prefix(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

const char *adapter_sim_path(const char *adapter)
{
    return adapter ? after_prefix(adapter, SIM_PREFIX) : NULL;
}

static const char *after_digits(const char *text)
{
    size_t count = text ? strspn(text, "0123456789") : 0;

    return count >= 1 && count <= 5 ? text + count : NULL;
}

/* The "0.0" of "spi:0.0", or NULL. */
static const char *spidev_name(const char *adapter)
{
    const char *name = after_prefix(adapter, SPI_PREFIX);
    const char *dot = after_digits(name);
    const char *end = dot && *dot == '.' ? after_digits(dot + 1) : NULL;

    return end && !*end ? name : NULL;
}

bool adapter_is_board(const char *adapter)
{
    return adapter && (spidev_name(adapter) || strcmp(adapter, GPIO_NAME) == 0);
}

static bool is_id_field(const char *text)
{
    return text[0] == ':' && strspn(text + 1, "0123456789abcdefABCDEF") == 4 &&
           (text[5] == ':' || !text[5]);
}

struct usb_id adapter_usb_id(const char *adapter)
{
    const char *rest = adapter ? after_prefix(adapter, FTDI_PREFIX) : NULL;

    if (!rest || !is_id_field(rest) || !is_id_field(rest + 5))
        return (struct usb_id){0};
    return (struct usb_id){(uint16_t)strtoul(rest + 1, NULL, 16),
                           (uint16_t)strtoul(rest + 6, NULL, 16)};
}

_Static_assert(PIN_NONE == SIM_NO_PIN, "the fixture's pins are the simulator's");

static struct link *open_simulator(const char *path, const struct fixture *fixture,
                                   struct error *error)
{
    struct sim_wiring wiring = sim_default_wiring();
    struct port port;

    wiring.cs_pin = fixture->pins[SIGNAL_CS];
    wiring.dc_pin = fixture->three_wire ? SIM_NO_PIN : fixture->pins[SIGNAL_DC];
    wiring.busy_pin = fixture->pins[SIGNAL_BUSY];
    wiring.reset_pin = fixture->pins[SIGNAL_RESET];
    wiring.vpp_pin = fixture->pins[SIGNAL_VPP];
    wiring.power_pin = fixture->pins[SIGNAL_POWER];
    wiring.power_active_low = fixture->power_active_low;
    wiring.start_pin = fixture->pins[SIGNAL_START];
    memcpy(wiring.lamp_pins, &fixture->pins[SIGNAL_LAMP_BUSY], sizeof(wiring.lamp_pins));
    wiring.vpp_active_low = fixture->vpp_active_low;
    wiring.three_wire = fixture->three_wire;
    wiring.vpp_mv = fixture->vpp_mv;
    return sim_open(path, &wiring, &port, error) ? link_from_port(port, error) : NULL;
}

/* `rest` is "", or ":SERIAL" or ":PORT"; either may be followed by ":A" or ":B". */
static struct link *open_usb(struct usb_id id, const char *rest, struct buffer *name,
                             struct error *error)
{
    const char *channel = strrchr(rest, ':');
    bool second = channel && names_equal(channel, ":B");
    size_t length = strlen(rest) - (second || (channel && names_equal(channel, ":A")) ? 2 : 0);
    struct usb_adapter chosen;
    struct port port;
    char wanted[2 * sizeof(chosen.serial)];

    snprintf(wanted, sizeof(wanted), "%.*s", (int)MIN(length, sizeof(wanted)), rest);
    if (!usb_open((struct usb_choice){id, length ? wanted + 1 : NULL, second}, &port, &chosen,
                  error))
        return NULL;

    bool by_port = !chosen.serial[0] || (length && strcmp(wanted + 1, chosen.location) == 0);
    buffer_printf(name, "%s%s%s", usb_prefix(id).text, by_port ? chosen.location : chosen.serial,
                  second ? ":B" : "");
    return link_from_port(port, error);
}

struct link *adapter_open(const char *adapter, const struct fixture *fixture, struct buffer *name,
                          struct error *error)
{
    const char *path = adapter_sim_path(adapter);
    const char *rest = adapter ? after_prefix(adapter, FTDI_PREFIX) : "";
    struct usb_id id = adapter_usb_id(adapter);

    if (path && path[0]) {
        buffer_puts(name, adapter);
        return open_simulator(path, fixture, error);
    }
    if (adapter_is_board(adapter)) {
        buffer_puts(name, adapter);
        return linux_link_open(spidev_name(adapter), error);
    }
    if (rest && (!rest[0] || (rest[0] == ':' && rest[1])))
        return open_usb(id, rest + (id.vendor ? USB_ID_LENGTH : 0), name, error);
    error_set(error, STATUS_USAGE, NO_PLACE,
              "'%s' is not an adapter; give ftdi, ftdi:SERIAL, ftdi:1-2.3, ftdi:VID:PID, spi:0.0, "
              "gpio or sim:FILE",
              adapter);
    return NULL;
}
