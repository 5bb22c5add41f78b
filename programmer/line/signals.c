#include "programmer/line/signals.h"

#include "programmer/device/adapter.h"
#include "programmer/drivers/driver.h"

bool nest_has_signal(const struct nest *nest, enum signal_role signal)
{
    const struct device_options *options = &nest->options;

    return options->fixture &&
           fixture_wires(options->fixture, signal, adapter_is_board(options->adapter));
}

static bool keep_if_alive(struct nest *nest, bool ok)
{
    if (!ok)
        nest_drop_dead_link(nest);
    return ok;
}

bool nest_begin_unit(struct nest *nest, struct error *error)
{
    return keep_if_alive(nest, nest_connect(nest, error) &&
                                   bus_show(&nest->device->bus, LAMP_BUSY, error) &&
                                   bus_set_supply(&nest->device->bus, true, error));
}

bool nest_cycle_supply(struct nest *nest, struct error *error)
{
    return bus_cycle_supply(&nest->device->bus, error);
}

void nest_end_unit(struct nest *nest, enum lamp verdict)
{
    struct error shown_at_next_use;

    if (nest->device)
        keep_if_alive(nest, bus_set_supply(&nest->device->bus, false, &shown_at_next_use) &&
                                bus_show(&nest->device->bus, verdict, &shown_at_next_use));
}

/* `pass` goes out with its panel, so that it is never taken for the next one's. */
static bool look(struct device *device, bool *present, struct error *error)
{
    struct bus *bus = &device->bus;
    struct error later;

    bool ok = bus_set_supply(bus, true, error) && device_detect(device, present, error);
    if (!bus_set_supply(bus, false, ok ? error : &later) || !ok)
        return false;
    return *present || !bus->link->state.is_lit[SIGNAL_LAMP_PASS] ||
           bus_show(bus, LAMP_NONE, error);
}

bool nest_detect(struct nest *nest, bool *present, struct error *error)
{
    return keep_if_alive(nest, nest_connect(nest, error) && look(nest->device, present, error));
}

bool nest_start_is_down(struct nest *nest, bool *is_down, struct error *error)
{
    return keep_if_alive(nest, nest_connect(nest, error) &&
                                   bus_start_is_down(&nest->device->bus, is_down, error));
}
