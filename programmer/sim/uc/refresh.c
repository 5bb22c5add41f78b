/* Power, refresh and VCOM measurement: UC8175 p11-15 and p24, UC8151D p11-15 and p24. */
#include <string.h>

#include "programmer/sim/uc/uc.h"

enum {
    AMV_START = 0x01,
    PSR_GATES_FORWARD = 0x08,
    PSR_SOURCES_FORWARD = 0x04,
    PDRF_CHANGES_ONLY = 0x80,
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

/* What the LUT registers hold after a reset is not documented. Drivers stop after an empty group.
 */
static bool table_is_written(const struct sim_panel *panel, enum sim_uc_table table)
{
    static const uint8_t empty[SIM_LONG_GROUP_BYTES];
    size_t group_bytes = sim_uc(panel)->group_bytes;
    size_t start = sim_uc_table_start(panel, table);
    size_t written = MAX(panel->logic.uc.lut_lengths[table], start) - start;
    size_t end = start + written - written % group_bytes;

    return written >= sim_uc_table_bytes(panel, table) ||
           (written > group_bytes &&
            memcmp(&panel->logic.lut[table][end - group_bytes], empty, group_bytes) == 0);
}

static bool tables_are_written(const struct sim_panel *panel)
{
    for (enum sim_uc_table table = 0; table < SIM_LUT_TABLES; table++) {
        if (!table_is_written(panel, table))
            return false;
    }
    return true;
}

static bool choose_waveform(struct sim_panel *panel)
{
    uint8_t setting = panel->logic.registers[SIM_UC_PSR][0];

    if (setting & SIM_UC_PSR_REGISTER_LUT)
        return sim_require(panel, tables_are_written(panel), "refreshes from an unfinished LUT");
    if (!sim_uc(panel)->has_two_tables || setting & SIM_UC_PSR_OTP_LUT) {
        if (sim_has_habit(panel, SIM_SLOW_FETCH))
            sim_panel_work_for(panel, SIM_MS(10));
        return sim_uc_load_range(panel) != NULL;
    }
    sim_uc_load_built_in_waveform(panel);
    return sim_require(panel, !panel->kept.options.revision_b,
                       "refreshes with REG = 00, which this revision reserves");
}

/* No datasheet but the UC8179's says so, but drivers send only the new plane after the first. */
static bool copies_plane(const struct sim_panel *panel)
{
    const struct sim_uc_model *model = sim_uc(panel);

    return !sim_uc_is_three_colour(panel) &&
           (model->copies_plane ||
            (panel->logic.registers[SIM_UC_CDI][0] & model->cdi.copies_plane));
}

static void refresh_area(struct sim_panel *panel, struct sim_area area, bool changes_only)
{
    uint8_t setting = panel->logic.registers[SIM_UC_PSR][0];
    struct sim_area whole = sim_uc_resolution(panel);
    struct sim_drawing drawing = {
        .area = area,
        .scan = {whole.right, whole.bottom, !(setting & PSR_SOURCES_FORWARD),
                 !(setting & PSR_GATES_FORWARD)},
    };

    if (!require_normal_mode(panel) ||
        !sim_require(panel, panel->logic.analog_on, "refreshes before PON"))
        return;
    panel->logic.uc.flags_valid_at = panel->bench->now + SIM_US(200);
    if (!choose_waveform(panel)) {
        sim_panel_work_for(panel, SIM_BRIEFLY);
        return;
    }
    sim_uc_read_luts(panel, drawing.strokes);
    if (changes_only)
        drawing.strokes[0] = drawing.strokes[SIM_STROKES - 1] = sim_stroke_none();
    drawing.border = sim_uc_border_stroke(panel);
    sim_panel_draw(panel, &drawing);
    if (copies_plane(panel))
        sim_uc_copy_new_to_old(panel, area);
    panel->logic.uc.planes_swapped ^=
        sim_uc(panel)->alternates_planes && !sim_uc_is_three_colour(panel);
    memset(panel->logic.uc.plane_full, 0, sizeof(panel->logic.uc.plane_full));
}

void sim_uc_refresh(struct sim_panel *panel)
{
    refresh_area(panel, sim_uc_window(panel), false);
}

/* IL91874 p35. Drivers also send its first byte alone, which starts nothing. */
void sim_uc_take_box_refresh(struct sim_panel *panel, size_t index, uint8_t byte)
{
    uint8_t *box = panel->logic.registers[panel->command->opcode];

    box[index] = byte;
    if (index == SIM_UC_BOX_BYTES - 1)
        refresh_area(panel, sim_uc_box(panel),
                     (box[0] & PDRF_CHANGES_ONLY) && !sim_uc_is_three_colour(panel));
}

void sim_uc_turn_glass(const struct sim_chip *chip, uint8_t opcode, const uint8_t *bytes,
                       struct sim_mount *mount)
{
    (void)chip;
    if (opcode != SIM_UC_PSR)
        return;
    mount->sources_reversed = !(bytes[0] & PSR_SOURCES_FORWARD);
    mount->gates_reversed = !(bytes[0] & PSR_GATES_FORWARD);
}

/* TSE holds a signed offset in its low four bits. */
int sim_uc_sensed_c(const struct sim_panel *panel)
{
    int offset = panel->logic.registers[SIM_UC_TSE][0] & 0x0f;

    return panel->kept.options.temperature_c + (offset & 8 ? offset - 16 : offset);
}

/* Code 0 is -0.10 V. */
uint8_t sim_uc_vcom_code(const struct sim_panel *panel, int32_t vcom_mv)
{
    int32_t step_mv = sim_uc(panel)->vcom_step_mv;

    return (uint8_t)MIN(MAX((-vcom_mv - 100 + step_mv / 2) / step_mv, 0),
                        sim_uc(panel)->highest_vcom_code);
}

void sim_uc_measure_vcom(struct sim_panel *panel)
{
    static const uint8_t seconds[] = {3, 5, 8, 10};
    uint8_t setting = panel->logic.registers[SIM_UC_AMV][0];

    if (!(setting & AMV_START) ||
        !sim_require(panel, panel->logic.analog_on, "measures VCOM before PON"))
        return;

    unsigned time = seconds[setting >> 4 & 3];
    int32_t vcom_mv;
    if (sim_panel_sense_vcom(panel, time, &vcom_mv))
        panel->logic.registers[SIM_UC_VV][0] = panel->stale_reading =
            sim_uc_vcom_code(panel, vcom_mv);
    sim_panel_work_for(panel, time * SIM_SECOND);
}
