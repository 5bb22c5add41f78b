#include "programmer/sim/panel.h"

#include <string.h>

/* UC8175 p32 asks for more than 1 ms; the SSD datasheets give no figure. */
#define RESET_RECOVERY SIM_MS(1)

#define SLOW_BOOSTER_EXTRA_MS 120

uint32_t sim_panel_random(struct sim_panel *panel)
{
    panel->random = panel->random * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(panel->random >> 33);
}

/* RAM wakes up with rubbish in it, so that a sequence that counts on its contents shows. */
static void scramble(struct sim_panel *panel, void *memory, size_t size)
{
    uint8_t *bytes = memory;

    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)sim_panel_random(panel);
}

static void stop_work(struct sim_panel *panel)
{
    struct sim_bench *bench = panel->bench;

    if (sim_panel_is_working(panel))
        bench->busy_ticks -= MIN(bench->busy_ticks, panel->busy_until - bench->now);
    panel->busy_until = 0;
    panel->command = NULL;
    panel->logic.analog_on = false;
}

void sim_panel_power_up(struct sim_panel *panel, enum sim_wakefulness wakefulness)
{
    stop_work(panel);
    panel->wakefulness = wakefulness;
    panel->burn.ends_at = 0;
    if (wakefulness != SIM_ASLEEP) {
        panel->reset_since_power_on = false;
        panel->selection_asked = 0;
    }
    for (size_t y = 0; y < sim_ram_rows(panel); y++) {
        scramble(panel, panel->image->ram[SIM_NEW_PLANE][y], sim_row_bytes(panel));
        scramble(panel, panel->image->ram[SIM_OLD_PLANE][y], sim_row_bytes(panel));
    }
    scramble(panel, panel->staging, sizeof(panel->staging));
}

void sim_panel_reset_registers(struct sim_panel *panel, enum sim_reset reset)
{
    const struct sim_family *family = panel->chip->family;
    struct sim_logic before = panel->logic;

    memset(&panel->logic, 0, sizeof(panel->logic));
    /* Backwards, since the first row of an opcode counts. */
    for (size_t i = family->command_count; i-- > 0;) {
        const struct sim_command *command = &family->commands[i];

        if (sim_panel_has(panel, command))
            memcpy(panel->logic.registers[command->opcode], command->reset, sizeof(command->reset));
    }
    family->load_otp_defaults(panel, reset, &before);
    panel->reset_since_power_on = true;
}

static void enter_reset(struct sim_panel *panel)
{
    if (sim_fuses_interrupt(panel))
        sim_bench_violation(panel->bench, "RES# fell during a burn");
    stop_work(panel);
    panel->reset_while_awake = panel->wakefulness == SIM_AWAKE;
    panel->wakefulness = SIM_IN_RESET;
}

static void leave_reset(struct sim_panel *panel)
{
    if (panel->bench->now - panel->reset_edge_at < SIM_US(panel->chip->reset_low_us))
        sim_bench_violation(panel->bench, "RES# was low for less than %u us",
                            panel->chip->reset_low_us);
    sim_panel_reset_registers(panel, SIM_BY_PIN);
    panel->wakefulness = SIM_AWAKE;
    sim_panel_work_for(panel, RESET_RECOVERY);
    panel->work = SIM_WAKING;
}

void sim_panel_set_reset_pin(struct sim_panel *panel, bool level)
{
    if (!sim_panel_is_present(panel) || level == (panel->wakefulness != SIM_IN_RESET))
        return;
    if (level)
        leave_reset(panel);
    else
        enter_reset(panel);
    panel->reset_edge_at = panel->bench->now;
}

bool sim_panel_is_present(const struct sim_panel *panel)
{
    return !panel->removed && !sim_has_fault(panel, SIM_NO_PANEL);
}

bool sim_panel_is_working(const struct sim_panel *panel)
{
    return panel->bench->now < panel->busy_until;
}

static bool shows_busy(const struct sim_panel *panel)
{
    bool recovering = panel->bench->now < panel->reset_edge_at + RESET_RECOVERY;

    if (sim_has_fault(panel, SIM_BUSY_STUCK) &&
        panel->kept.burns >= sim_fault_number(panel, SIM_BUSY_STUCK))
        return true;
    if (recovering && !panel->chip->family->busy_after_reset)
        return false;
    return panel->wakefulness == SIM_ASLEEP || sim_panel_is_working(panel);
}

/* With the socket empty the adapter's pull-up has the pin. */
bool sim_panel_busy_pin(const struct sim_panel *panel)
{
    return !sim_panel_is_present(panel) || shows_busy(panel) == panel->chip->family->busy_level;
}

void sim_panel_work_for(struct sim_panel *panel, uint64_t ticks)
{
    panel->busy_until = MAX(panel->busy_until, panel->bench->now) + ticks;
    panel->work = SIM_OTHER_WORK;
    panel->bench->busy_ticks += ticks;
}

void sim_panel_switch_analog(struct sim_panel *panel, bool on)
{
    uint32_t duration_ms = on ? panel->chip->power_on_ms : panel->chip->power_off_ms;

    if (sim_has_habit(panel, SIM_SLOW_BOOSTER))
        duration_ms += SLOW_BOOSTER_EXTRA_MS;
    sim_require(panel, !on || !panel->bench->vpp_on, "starts the booster with VPP on");
    sim_panel_work_for(panel, on == panel->logic.analog_on ? SIM_BRIEFLY : SIM_MS(duration_ms));
    if (!on)
        panel->work = SIM_POWERING_OFF;
    panel->logic.analog_on = on;
}

bool sim_panel_sense_vcom(struct sim_panel *panel, unsigned seconds, int32_t *vcom_mv)
{
    int32_t noise_mv = 0;

    if (panel->has_sensed && sim_has_fault(panel, SIM_VCOM_STALE))
        return false;
    panel->has_sensed = true;
    *vcom_mv = panel->kept.options.vcom_mv;
    if (sim_has_fault(panel, SIM_VCOM_SLOW))
        *vcom_mv -=
            *vcom_mv / (1 << MIN(1000 * seconds / sim_fault_number(panel, SIM_VCOM_SLOW), 30));
    if (sim_has_fault(panel, SIM_VCOM_NOISE))
        noise_mv = (int32_t)sim_fault_number(panel, SIM_VCOM_NOISE);
    if (panel->senses_low)
        noise_mv = -noise_mv;
    panel->senses_low = !panel->senses_low;
    *vcom_mv += noise_mv;
    return true;
}

bool sim_require(struct sim_panel *panel, bool holds, const char *complaint)
{
    if (!holds)
        sim_bench_violation(panel->bench, "command 0x%02X %s", panel->command->opcode, complaint);
    return holds;
}
