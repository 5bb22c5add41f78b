#include "programmer/device/adapter.h"

#include <stdio.h>
#include <string.h>

#include "lutlib/base/names.h"
#include "programmer/link/usb.h"
#include "programmer/sim/sim.h"

#define SIM_PREFIX "sim:"
#define FTDI_PREFIX "ftdi"

static const char *after_prefix(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

const char *adapter_sim_path(const char *adapter)
{
    return adapter ? after_prefix(adapter, SIM_PREFIX) : NULL;
}

static struct link *open_simulator(const char *path, const struct fixture *fixture,
                                   struct error *error)
{
    struct sim_wiring wiring = sim_default_wiring();
    struct port port;

    wiring.cs_pin = fixture->pins[SIGNAL_CS];
    wiring.dc_pin = fixture->three_wire ? SIM_NO_PIN : fixture->pins[SIGNAL_DC];
    wiring.busy_pin = fixture->pins[SIGNAL_BUSY];
    wiring.reset_pin = fixture->pins[SIGNAL_RESET];
    wiring.vpp_pin = fixture->pins[SIGNAL_VPP] == PIN_NONE ? SIM_NO_PIN : fixture->pins[SIGNAL_VPP];
    wiring.vpp_active_low = fixture->vpp_active_low;
    wiring.three_wire = fixture->three_wire;
    wiring.vpp_mv = fixture->vpp_mv;
    return sim_open(path, &wiring, &port, error) ? link_from_port(port, error) : NULL;
}

/* `rest` is "", or ":SERIAL" or ":PORT"; either may be followed by ":A" or ":B". */
static struct link *open_usb(const char *rest, struct buffer *name, struct error *error)
{
    const char *channel = strrchr(rest, ':');
    bool second = channel && names_equal(channel, ":B");
    size_t length = strlen(rest) - (second || (channel && names_equal(channel, ":A")) ? 2 : 0);
    struct usb_adapter chosen;
    struct port port;
    char wanted[2 * sizeof(chosen.serial)];

    snprintf(wanted, sizeof(wanted), "%.*s", (int)MIN(length, sizeof(wanted)), rest);
    if (!usb_open(length ? wanted + 1 : NULL, second, &port, &chosen, error))
        return NULL;

    bool by_port = !chosen.serial[0] || (length && strcmp(wanted + 1, chosen.location) == 0);
    buffer_printf(name, FTDI_PREFIX ":%s%s", by_port ? chosen.location : chosen.serial,
                  second ? ":B" : "");
    return link_from_port(port, error);
}

struct link *adapter_open(const char *adapter, const struct fixture *fixture, struct buffer *name,
                          struct error *error)
{
    const char *path = adapter_sim_path(adapter);
    const char *rest = adapter ? after_prefix(adapter, FTDI_PREFIX) : "";

    if (path && path[0]) {
        buffer_puts(name, adapter);
        return open_simulator(path, fixture, error);
    }
    if (rest && (!rest[0] || (rest[0] == ':' && rest[1])))
        return open_usb(rest, name, error);
    error_set(error, STATUS_USAGE, NO_PLACE,
              "'%s' is not an adapter; give ftdi, ftdi:SERIAL, ftdi:1-2.3 or sim:FILE", adapter);
    return NULL;
}
