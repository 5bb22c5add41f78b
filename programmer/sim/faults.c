/* The faults that a simulated panel can be given, and when they strike. */
#include <stdio.h>
#include <string.h>

#include "lutlib/base/names.h"
#include "lutlib/base/quantity.h"
#include "programmer/sim/panel.h"

const char *const sim_fault_names[] = {
    [SIM_NO_PANEL] = "no-panel",
    [SIM_NO_VPP] = "no-vpp",
    [SIM_STUCK_BIT] = "stuck-bit",
    [SIM_READ_NOISE] = "read-noise",
    [SIM_BUSY_STUCK] = "busy-stuck",
    [SIM_POWER_LOSS] = "power-loss",
    [SIM_UNPLUG] = "unplug",
    [SIM_HANG] = "hang",
    [SIM_VPP_RESTS_ON] = "vpp-rests-on",
    [SIM_VCOM_NOISE] = "vcom-noise",
    [SIM_SMALL_RAM] = "small-ram",
    [SIM_LOOK_ALIKE] = "look-alike",
    [SIM_WRITE_NOISE] = "write-noise",
    [SIM_LOW_SUPPLY] = "low-supply",
    [SIM_WEAK_BOOSTER] = "weak-booster",
    [SIM_GLASS_OPEN] = "glass-open",
    [SIM_VCOM_STALE] = "vcom-stale",
    [SIM_VCOM_SLOW] = "vcom-slow",
    [SIM_FAULT_COUNT] = NULL,
};

/* A fault that is not listed takes no number. */
static const struct {
    uint32_t least;
    uint32_t most;
    uint32_t otherwise;
    bool required;
} numbers[SIM_FAULT_COUNT] = {
    [SIM_STUCK_BIT] = {1, SIM_FAULT_MAX_NUMBER, 1},
    [SIM_READ_NOISE] = {1, SIM_FAULT_MAX_NUMBER, 32},
    [SIM_BUSY_STUCK] = {1, SIM_FAULT_MAX_NUMBER, 0},
    [SIM_POWER_LOSS] = {1, SIM_FAULT_MAX_NUMBER, 1},
    [SIM_UNPLUG] = {0, SIM_FAULT_MAX_NUMBER, .required = true},
    [SIM_HANG] = {0, SIM_FAULT_MAX_NUMBER, .required = true},
    [SIM_VCOM_NOISE] = {1, 3000, 200},
    [SIM_VCOM_SLOW] = {1, 60000, 1000},
    [SIM_LOOK_ALIKE] = {1, 5, 1},
    [SIM_WRITE_NOISE] = {1, SIM_FAULT_MAX_NUMBER, 256},
};

static bool parse_number(int fault, const char *digits, int64_t *number, struct error *error)
{
    const char *name = sim_fault_names[fault];

    if (!digits && numbers[fault].required)
        return FAIL(error, STATUS_USAGE, "the fault needs a count of USB writes, as in %s=7", name);
    if (!digits)
        return true;
    if (numbers[fault].most == 0)
        return FAIL(error, STATUS_USAGE, "the fault %s takes no number", name);
    if (integer_parse(digits, numbers[fault].least, numbers[fault].most, NO_PLACE, number, error))
        return true;
    error_prefix(error, "the fault %s: ", name);
    return false;
}

bool sim_faults_add(struct sim_faults *faults, const char *text, struct error *error)
{
    const char *equals = strchr(text, '=');
    char name[64];
    int64_t number = 0;
    int fault;

    snprintf(name, sizeof(name), "%.*s", (int)strcspn(text, "="), text);
    if (!names_choose(sim_fault_names, "fault", name, NO_PLACE, &fault, error) ||
        !parse_number(fault, equals ? equals + 1 : NULL, &number, error)) {
        error->status = STATUS_USAGE;
        return false;
    }
    faults->present[fault] = true;
    faults->number[fault] = (uint32_t)number;
    return true;
}

uint32_t sim_fault_number(const struct sim_panel *panel, enum sim_fault fault)
{
    uint32_t number = panel->kept.options.faults.number[fault];

    return number ? MIN(number, numbers[fault].most) : numbers[fault].otherwise;
}

bool sim_fault_strikes(struct sim_panel *panel, enum sim_fault fault, uint32_t count)
{
    if (!sim_has_fault(panel, fault) || count < sim_fault_number(panel, fault))
        return false;
    panel->kept.options.faults.present[fault] = false;
    panel->changed = true;
    return true;
}
