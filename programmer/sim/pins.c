/* The wires: AD1 reaches SDA through a resistor, and every input has a weak pull-up. */
#include "programmer/sim/adapter.h"

/* The adapter's 75 kilohm pull-up against some 40 pF of wire and flex. */
#define SLOW_SDA_RISE SIM_US(3)

static bool is_output(const struct sim *sim, unsigned pin)
{
    return pin < SIM_PIN_COUNT && sim->pins.outputs >> pin & 1;
}

static bool host_level(const struct sim *sim, unsigned pin)
{
    return !is_output(sim, pin) || sim->pins.values >> pin & 1;
}

static bool sda_level(struct sim *sim)
{
    int driven = sim_serial_output(&sim->panel);

    if (driven != SIM_FLOATING)
        return driven;
    if (is_output(sim, SIM_PIN_OUT))
        return host_level(sim, SIM_PIN_OUT);
    return sim->bench.now >= sim->pins.sda_low_until;
}

/* Before each change that may release SDA. */
static void note_sda_charge(struct sim *sim)
{
    if (!sim_has_habit(&sim->panel, SIM_SLOW_SDA))
        return;

    int level = sim_serial_peek(&sim->panel);
    if (level == SIM_FLOATING && is_output(sim, SIM_PIN_OUT))
        level = host_level(sim, SIM_PIN_OUT);
    if (level != SIM_FLOATING)
        sim->pins.sda_low_until = level ? 0 : sim->bench.now + SLOW_SDA_RISE;
}

static bool vpp_is_enabled(const struct sim *sim)
{
    const struct sim_wiring *wiring = &sim->bench.wiring;

    if (wiring->vpp_pin == SIM_NO_PIN)
        return false;
    if (!is_output(sim, wiring->vpp_pin))
        return sim_has_fault(&sim->panel, SIM_VPP_RESTS_ON);
    return host_level(sim, wiring->vpp_pin) != wiring->vpp_active_low;
}

bool sim_pins_level(struct sim *sim, unsigned pin)
{
    const struct sim_wiring *wiring = &sim->bench.wiring;

    if (is_output(sim, pin))
        return host_level(sim, pin);
    if (pin == SIM_PIN_OUT || pin == SIM_PIN_IN)
        return sda_level(sim);
    if (pin == wiring->busy_pin)
        return sim->station.is_unpowered || sim_panel_busy_pin(&sim->panel);
    if (pin == wiring->start_pin)
        return !sim->station.start_is_down;
    return pin != wiring->vpp_pin || vpp_is_enabled(sim) != wiring->vpp_active_low;
}

static void follow_vpp(struct sim *sim)
{
    bool on = vpp_is_enabled(sim);

    if (on == sim->bench.vpp_on)
        return;
    if (sim_fuses_interrupt(&sim->panel))
        sim_bench_violation(&sim->bench, "VPP changed during a burn");
    if (on && is_output(sim, sim->bench.wiring.vpp_pin) && sim->panel.logic.analog_on)
        sim_bench_violation(&sim->bench, "VPP rose with the booster on");
    sim_bench_switch_vpp(&sim->bench, on);
    sim->panel.changed = true;
}

static void follow_clock(struct sim *sim)
{
    bool level = host_level(sim, SIM_PIN_SCK);

    if (level == sim->pins.sck)
        return;
    sim->pins.sck = level;
    if (!level) {
        sim_serial_fall(&sim->panel);
        return;
    }
    if (sim_serial_output(&sim->panel) != SIM_FLOATING && is_output(sim, SIM_PIN_OUT))
        sim->bench.counters.contended_bits++;
    sim_serial_rise(&sim->panel, sda_level(sim));
}

/* An SCK edge that comes together with an edge of CS# does not count. */
void sim_pins_set(struct sim *sim, uint16_t values, uint16_t outputs)
{
    const struct sim_wiring *wiring = &sim->bench.wiring;
    struct sim_panel *panel = &sim->panel;

    note_sda_charge(sim);
    sim->pins.values = values;
    sim->pins.outputs = outputs;
    if (is_output(sim, SIM_PIN_IN) || is_output(sim, wiring->busy_pin))
        sim_bench_violation(&sim->bench, "the adapter drives AD2 or BUSY against the panel");
    follow_vpp(sim);
    if (!sim_station_follow(sim))
        return;
    sim_panel_set_reset_pin(panel, host_level(sim, wiring->reset_pin));

    bool selected = sim_panel_is_present(panel) && !host_level(sim, wiring->cs_pin);
    if (!selected)
        sim_serial_select(panel, false);
    sim_serial_set_dc_pin(panel, host_level(sim, wiring->dc_pin));
    follow_clock(sim);
    sim_serial_select(panel, selected);
}

static void set_value(struct sim *sim, unsigned pin, bool level)
{
    sim->pins.values = (uint16_t)((sim->pins.values & ~(1U << pin)) | (unsigned)level << pin);
}

void sim_pins_set_data(struct sim *sim, bool level)
{
    set_value(sim, SIM_PIN_OUT, level);
}

void sim_pins_set_clock(struct sim *sim, bool level)
{
    note_sda_charge(sim);
    set_value(sim, SIM_PIN_SCK, level);
    if (!sim->station.is_unpowered || sim_station_follow(sim))
        follow_clock(sim);
}

bool sim_pins_shift_middle(struct sim *sim, const uint8_t *out, uint64_t cycle, uint8_t *in)
{
    struct sim_panel *panel = &sim->panel;
    bool host_drives = is_output(sim, SIM_PIN_OUT);

    if (!panel->serial.selected || panel->serial.bits != 1 || sim->pins.sck ||
        sim_has_habit(panel, SIM_SLOW_SDA))
        return false;
    if (sim_serial_peek(panel) != SIM_FLOATING) {
        *in = (uint8_t)panel->serial.output;
        sim->bench.counters.contended_bits += host_drives ? SIM_MIDDLE_BITS : 0;
    } else if (host_drives && out) {
        *in = *out;
    } else {
        *in = host_level(sim, SIM_PIN_OUT) ? 0xff : 0x00;
    }
    sim_serial_take_middle(panel, *in, cycle);
    sim->bench.now += SIM_MIDDLE_BITS * cycle;
    sim->bench.wire_ticks += SIM_MIDDLE_BITS * cycle;
    return true;
}
