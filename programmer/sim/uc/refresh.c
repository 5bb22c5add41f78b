/* Power, refresh and VCOM measurement: UC8175 p11-15 and p24, UC8151D p11-15 and p24. */
#include "programmer/sim/uc/uc.h"

enum {
    AMV_START = 0x01,
    VV_HIGHEST_CODE = 0x3b,
};

static bool require_normal_mode(struct sim_panel *panel)
{
    return sim_require(panel, !panel->logic.uc.program_mode,
                       "came in program mode, which only a hardware reset ends");
}

void sim_uc_power_on(struct sim_panel *panel)
{
    if (require_normal_mode(panel))
        sim_panel_switch_analog(panel, true);
}

void sim_uc_power_off(struct sim_panel *panel)
{
    sim_panel_switch_analog(panel, false);
}

/* What the LUT registers hold after a reset is not documented. */
static bool tables_are_written(const struct sim_panel *panel)
{
    for (enum sim_uc_table table = 0; table < SIM_LUT_TABLES; table++) {
        if (panel->logic.uc.lut_lengths[table] < sim_uc_table_bytes(panel, table))
            return false;
    }
    return true;
}

static bool choose_waveform(struct sim_panel *panel)
{
    uint8_t setting = panel->logic.registers[SIM_UC_PSR][0];

    if (setting & SIM_UC_PSR_REGISTER_LUT)
        return sim_require(panel, tables_are_written(panel), "refreshes from an unfinished LUT");
    if (sim_is(panel, SIM_UC_8151) || setting & SIM_UC_PSR_OTP_LUT)
        return sim_uc_load_range(panel) != NULL;
    sim_uc_load_built_in_waveform(panel);
    return sim_require(panel, !panel->kept.options.revision_b,
                       "refreshes with REG = 00, which this revision reserves");
}

void sim_uc_refresh(struct sim_panel *panel)
{
    struct sim_stroke strokes[SIM_STROKES];

    if (!require_normal_mode(panel) ||
        !sim_require(panel, panel->logic.analog_on, "refreshes before PON"))
        return;
    panel->logic.uc.flags_valid_at = panel->bench->now + SIM_US(200);
    if (choose_waveform(panel)) {
        sim_uc_read_luts(panel, strokes);
        sim_panel_draw(panel, strokes, sim_uc_window(panel));
    } else {
        sim_panel_work_for(panel, SIM_BRIEFLY);
    }
}

/* TSE holds a signed offset in its low four bits. */
int sim_uc_sensed_c(const struct sim_panel *panel)
{
    int offset = panel->logic.registers[SIM_UC_TSE][0] & 0x0f;

    return panel->kept.options.temperature_c + (offset & 8 ? offset - 16 : offset);
}

/* -0.10 V, and 50 mV more for each step. */
uint8_t sim_uc_vcom_code(int32_t vcom_mv)
{
    return (uint8_t)MIN(MAX((-vcom_mv - 75) / 50, 0), VV_HIGHEST_CODE);
}

void sim_uc_measure_vcom(struct sim_panel *panel)
{
    static const uint8_t seconds[] = {3, 5, 8, 10};
    uint8_t setting = panel->logic.registers[SIM_UC_AMV][0];

    if (!(setting & AMV_START) ||
        !sim_require(panel, panel->logic.analog_on, "measures VCOM before PON"))
        return;
    panel->logic.registers[SIM_UC_VV][0] = sim_uc_vcom_code(sim_panel_sense_vcom_mv(panel));
    sim_panel_work_for(panel, seconds[setting >> 4 & 3] * SIM_SECOND);
}
