/* The LUTs whose five rows share their timing: IL3897 p15-16, SSD1677 p17, SSD1681 p13-15. */
#include <string.h>

#include "programmer/sim/ssd/ssd.h"

enum {
    ROWS = 5,
    ALL_WHITE_ROW = 3,
    VCOM_ROW = 4,
    GROUP_TIMING_BYTES = 5,
    HALVES_TIMING_BYTES = 7,
    HALVES_GATES_ON_AT = 150,
    BOTH_AT_50_HZ = 0x22,
};

/* SSD1681 p21 */
int32_t sim_ssd_level_mv(const struct sim_panel *panel, unsigned level)
{
    const uint8_t *codes = panel->logic.registers[SIM_SSD_SOURCE_VOLTAGE];
    int32_t high = codes[level == SIM_SSD_HIGH ? 0 : 1];

    if (level == SIM_SSD_GROUND)
        return 0;
    if (level == SIM_SSD_LOW)
        return -2500 - 250 * codes[2];
    return high & 0x80 ? 2400 + 100 * (high - 0x8e) : 2000 + 200 * high;
}

uint64_t sim_ssd_line_clock_ticks(const struct sim_panel *panel)
{
    unsigned code = panel->logic.registers[SIM_SSD_LINE_WIDTH][0] & 0x0f;
    unsigned dummy_lines = panel->logic.registers[SIM_SSD_DUMMY_LINES][0] & 0x7f;

    return SIM_US((sim_ssd_gate_count(panel) + dummy_lines) * sim_ssd(panel)->line_us[code]);
}

/* The rates follow the timing, where the chip has no line clock. */
static size_t rates_at(const struct sim_ssd_model *model)
{
    bool has_halves = model->format == &sim_ssd_halves_format;

    return (size_t)model->groups *
           (size_t)(ROWS + (has_halves ? HALVES_TIMING_BYTES : GROUP_TIMING_BYTES));
}

/* Only code 2, 50 Hz, is known. The model takes 25 Hz a step, and code 0 for code 1. */
static uint64_t frame_ticks(const struct sim_panel *panel, unsigned group)
{
    if (sim_ssd(panel)->line_us)
        return sim_ssd_line_clock_ticks(panel);

    uint8_t codes = panel->logic.lut[0][rates_at(sim_ssd(panel)) + group / 2];
    return SIM_SECOND / 25 / MAX(sim_bits(codes, group % 2 ? 0 : 4, 3), 1);
}

static bool all_gates_are_on(const struct sim_panel *panel, unsigned group, unsigned phase)
{
    size_t at = sim_ssd(panel)->format->gates_on_at;

    return at && sim_bits(panel->logic.lut[0][at + group / 4], 7 - 2 * (group % 4) - phase / 2, 1);
}

/* With all gates on no pixel gets its own drive. The model gives each that of a white one. */
static struct sim_stroke play_phase(const struct sim_panel *panel, unsigned row, unsigned group,
                                    unsigned phase, unsigned frames)
{
    const uint8_t *lut = panel->logic.lut[0];
    unsigned groups = sim_ssd(panel)->groups;
    unsigned driven = all_gates_are_on(panel, group, phase) ? ALL_WHITE_ROW : row;
    unsigned level = sim_bits(lut[groups * driven + group], 6 - 2 * phase, 2);
    unsigned vcom = sim_bits(lut[groups * VCOM_ROW + group], 6 - 2 * phase, 2);

    return sim_stroke(sim_ssd_level_mv(panel, level) - sim_ssd_level_mv(panel, vcom),
                      level == SIM_SSD_SECOND_HIGH, frames * frame_ticks(panel, group));
}

/* Phases A and B, or C and D. */
static struct sim_stroke play_half(const struct sim_panel *panel, unsigned row, unsigned group,
                                   unsigned first, const uint8_t frames[2])
{
    return sim_stroke_then(play_phase(panel, row, group, first, frames[0]),
                           play_phase(panel, row, group, first + 1, frames[1]));
}

static const uint8_t *timing_of(const struct sim_panel *panel, unsigned group, size_t bytes)
{
    return &panel->logic.lut[0][(size_t)ROWS * sim_ssd(panel)->groups + bytes * group];
}

/* Four lengths and a repeat count. */
static struct sim_stroke play_groups(const struct sim_panel *panel, unsigned row)
{
    struct sim_stroke whole = sim_stroke_none();

    for (unsigned group = 0; group < sim_ssd(panel)->groups; group++) {
        const uint8_t *timing = timing_of(panel, group, GROUP_TIMING_BYTES);
        struct sim_stroke once = sim_stroke_then(play_half(panel, row, group, 0, timing),
                                                 play_half(panel, row, group, 2, timing + 2));

        whole = sim_stroke_then(whole, sim_stroke_times(once, timing[4] + 1U));
    }
    return whole;
}

/* Each half has a repeat count too, after its two lengths. */
static struct sim_stroke play_halves(const struct sim_panel *panel, unsigned row)
{
    struct sim_stroke whole = sim_stroke_none();

    for (unsigned group = 0; group < sim_ssd(panel)->groups; group++) {
        const uint8_t *timing = timing_of(panel, group, HALVES_TIMING_BYTES);
        struct sim_stroke once = sim_stroke_then(
            sim_stroke_times(play_half(panel, row, group, 0, timing), timing[2] + 1U),
            sim_stroke_times(play_half(panel, row, group, 2, timing + 3), timing[5] + 1U));

        whole = sim_stroke_then(whole, sim_stroke_times(once, timing[6] + 1U));
    }
    return whole;
}

static void put_pushes(const struct sim_ssd_model *model, uint8_t *lut,
                       const struct sim_ssd_pushes *pushes)
{
    for (size_t row = 0; row < SIM_STROKES; row++)
        lut[model->groups * row] = pushes->levels[row];
    memset(&lut[(size_t)ROWS * model->groups], pushes->frames, 2);
    if (!model->line_us)
        memset(&lut[rates_at(model)], BOTH_AT_50_HZ, model->groups / 2U);
}

const struct sim_ssd_format sim_ssd_groups_format = {play_groups, sim_ssd_level_mv, put_pushes, 0};
const struct sim_ssd_format sim_ssd_halves_format = {play_halves, sim_ssd_level_mv, put_pushes,
                                                     HALVES_GATES_ON_AT};
