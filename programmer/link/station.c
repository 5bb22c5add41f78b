#include "programmer/link/station.h"

/* Waveshare's modules switch their own supply with RES#, so they start only when that rises. */
#define AFTER_SIGNALS_US 10000

/* The host keeps the time, because an adapter's own delay runs SCK. */
static bool enter(struct link *link, enum supply supply, int32_t stay_us, struct error *error)
{
    link->state.supply = supply;
    link->abandon(link);
    if (!link->synchronise(link, error))
        return false;
    link->pause(link, (uint32_t)stay_us);
    return true;
}

static bool switch_on(struct bus *bus, struct error *error)
{
    if (!enter(bus->link, SUPPLY_ALONE, bus->fixture.power_settle_us, error))
        return false;
    return enter(bus->link, SUPPLY_ON, AFTER_SIGNALS_US, error);
}

/* The first step also puts the VPP enable at rest, and gives VPP its time to fall. */
static bool switch_off(struct link *link, const struct fixture *fixture, struct error *error)
{
    if (!enter(link, SUPPLY_ALONE, fixture->vpp_settle_us, error))
        return false;
    return enter(link, SUPPLY_OFF, 0, error);
}

bool bus_set_supply(struct bus *bus, bool on, struct error *error)
{
    struct link *link = bus->link;

    if (!link->is_wired[SIGNAL_POWER] || link->state.supply == (on ? SUPPLY_ON : SUPPLY_OFF))
        return true;
    trace_note(&bus->trace, "supply %s", on ? "on" : "off");
    return on ? switch_on(bus, error) : switch_off(link, &bus->fixture, error);
}

bool bus_cycle_supply(struct bus *bus, struct error *error)
{
    if (!bus->link->is_wired[SIGNAL_POWER])
        return true;
    if (!bus_set_supply(bus, false, error))
        return false;
    bus->link->pause(bus->link, (uint32_t)bus->fixture.power_discharge_us);
    return bus_set_supply(bus, true, error);
}

/* A verdict is lit before `busy` goes out, and out before `busy` is lit, for a PLC to read. */
static bool show(struct link *link, enum lamp lamp, struct error *error)
{
    static const enum signal_role order[] = {SIGNAL_LAMP_PASS, SIGNAL_LAMP_FAIL, SIGNAL_LAMP_BUSY};
    bool changed = false;

    for (size_t i = 0; i < ARRAY_SIZE(order); i++) {
        enum signal_role signal = order[i];
        bool lit = signal == (enum signal_role)lamp;

        if (!link->is_wired[signal] || link->state.is_lit[signal] == lit)
            continue;
        link->state.is_lit[signal] = lit;
        link->set_signal(link, signal, lit);
        changed = true;
    }
    return !changed || link->synchronise(link, error);
}

bool bus_show(struct bus *bus, enum lamp lamp, struct error *error)
{
    return show(bus->link, lamp, error);
}

void link_shut_down(struct link *link, const struct fixture *fixture)
{
    bool is_on = link->is_wired[SIGNAL_POWER] && link->state.supply != SUPPLY_OFF;
    struct error reported_by_the_operation;

    if (!is_on || switch_off(link, fixture, &reported_by_the_operation))
        show(link, LAMP_NONE, &reported_by_the_operation);
}

bool bus_start_is_down(struct bus *bus, bool *is_down, struct error *error)
{
    bool level = true;

    bus->link->sample(bus->link, SIGNAL_START, &level);

    bool ok = bus->link->exchange(bus->link, error);
    *is_down = ok && !level;
    return ok;
}
