/* Plays the LUT register: IL3895 p19-20, SSD1608 p20-22, SSD1681 p13-15. */
#include "programmer/sim/ssd/ssd.h"

enum level {
    LEVEL_GROUND,
    LEVEL_HIGH,
    LEVEL_LOW,
    LEVEL_SECOND_HIGH,
};

enum {
    SSD1673_GROUPS = 5,
    SSD1673_TIMING_AT = 16,
    SSD1608_PHASES = 20,
    NEWER_GROUPS = 12,
    NEWER_VCOM_ROW = 4,
    NEWER_TIMING_AT = 60,
    NEWER_TIMING_BYTES = 7,
    NEWER_RATES_AT = 144,
    ALL_WHITE_ROW = 3,
};

/* IL3895 gives code 0x19, 15 V, alone; the model takes that for every code. */
static int32_t older_level_mv(const struct sim_panel *panel, unsigned level)
{
    int32_t code = panel->logic.registers[SIM_SSD_SOURCE_VOLTAGE][0] & 0x0f;
    int32_t rail_mv = sim_is(panel, SIM_SSD1608) ? 10000 + 500 * code : 15000;

    return level == LEVEL_HIGH ? rail_mv : level == LEVEL_LOW ? -rail_mv : 0;
}

/* SSD1608 p34. IL3895 gives only 0x0B, 78 us: the model moves the table along to meet it. */
static uint64_t older_frame_ticks(const struct sim_panel *panel)
{
    static const uint8_t line_us[] = {30, 34, 38, 40, 44,  46,  52,  56,
                                      62, 68, 78, 88, 104, 125, 156, 208};
    unsigned code = panel->logic.registers[SIM_SSD_LINE_WIDTH][0] & 0x0f;
    unsigned lines =
        sim_ssd_gate_count(panel) + (panel->logic.registers[SIM_SSD_DUMMY_LINES][0] & 0x7f);

    if (sim_is(panel, SIM_SSD1673) && code > 0)
        code--;
    return SIM_US(lines * line_us[code]);
}

static struct sim_stroke older_phase(const struct sim_panel *panel, unsigned row, unsigned phase,
                                     unsigned frames)
{
    unsigned level = sim_bits(panel->logic.lut[0][phase], 2 * row, 2);

    return sim_stroke(older_level_mv(panel, level), false, frames * older_frame_ticks(panel));
}

static struct sim_stroke ssd1673_row(const struct sim_panel *panel, unsigned row)
{
    struct sim_stroke whole = sim_stroke_none();

    for (unsigned group = 0; group < SSD1673_GROUPS; group++) {
        const uint8_t *timing = &panel->logic.lut[0][SSD1673_TIMING_AT + 2 * group];
        unsigned repeats = (unsigned)(timing[0] >> 5 | timing[1] >> 5 << 3);
        struct sim_stroke a = older_phase(panel, row, 2 * group, timing[0] & 0x1f);
        struct sim_stroke b = older_phase(panel, row, 2 * group + 1, timing[1] & 0x1f);

        whole = sim_stroke_then(whole, sim_stroke_times(sim_stroke_then(a, b), repeats + 1));
    }
    return whole;
}

static struct sim_stroke ssd1608_row(const struct sim_panel *panel, unsigned row)
{
    struct sim_stroke whole = sim_stroke_none();

    for (unsigned phase = 0; phase < SSD1608_PHASES; phase++) {
        unsigned frames =
            sim_bits(panel->logic.lut[0][SSD1608_PHASES + phase / 2], 4 * (phase % 2), 4);

        whole = sim_stroke_then(whole, older_phase(panel, row, phase, frames));
    }
    return whole;
}

/* SSD1681 p21. */
static int32_t newer_level_mv(const struct sim_panel *panel, unsigned level)
{
    const uint8_t *codes = panel->logic.registers[SIM_SSD_SOURCE_VOLTAGE];
    int32_t high = codes[level == LEVEL_HIGH ? 0 : 1];

    if (level == LEVEL_GROUND)
        return 0;
    if (level == LEVEL_LOW)
        return -2500 - 250 * codes[2];
    return high & 0x80 ? 2400 + 100 * (high - 0x8e) : 2000 + 200 * high;
}

/* Only code 2, 50 Hz, is known. The model takes 25 Hz a step, and code 0 for code 1. */
static uint64_t newer_frame_ticks(const uint8_t *lut, unsigned group)
{
    unsigned code = sim_bits(lut[NEWER_RATES_AT + group / 2], group % 2 ? 0 : 4, 3);

    return SIM_SECOND / 25 / MAX(code, 1);
}

static bool all_gates_are_on(const uint8_t *lut, unsigned group, unsigned phase)
{
    return sim_bits(lut[SIM_SSD_NEWER_GATES_ON_AT + group / 4], 7 - 2 * (group % 4) - phase / 2, 1);
}

/* With all gates on no pixel gets its own drive. The model gives each that of a white one. */
static struct sim_stroke newer_phase(const struct sim_panel *panel, unsigned row, unsigned group,
                                     unsigned phase, unsigned frames)
{
    const uint8_t *lut = panel->logic.lut[0];
    unsigned driven = all_gates_are_on(lut, group, phase) ? ALL_WHITE_ROW : row;
    unsigned level = sim_bits(lut[NEWER_GROUPS * driven + group], 6 - 2 * phase, 2);
    unsigned vcom = sim_bits(lut[NEWER_GROUPS * NEWER_VCOM_ROW + group], 6 - 2 * phase, 2);

    return sim_stroke(newer_level_mv(panel, level) - newer_level_mv(panel, vcom),
                      level == LEVEL_SECOND_HIGH, frames * newer_frame_ticks(lut, group));
}

/* Phases A and B, or C and D. Their `timing` is two lengths and a repeat count. */
static struct sim_stroke newer_pair(const struct sim_panel *panel, unsigned row, unsigned group,
                                    unsigned first, const uint8_t *timing)
{
    return sim_stroke_times(sim_stroke_then(newer_phase(panel, row, group, first, timing[0]),
                                            newer_phase(panel, row, group, first + 1, timing[1])),
                            timing[2] + 1U);
}

static struct sim_stroke newer_row(const struct sim_panel *panel, unsigned row)
{
    struct sim_stroke whole = sim_stroke_none();

    for (unsigned group = 0; group < NEWER_GROUPS; group++) {
        const uint8_t *timing = &panel->logic.lut[0][NEWER_TIMING_AT + NEWER_TIMING_BYTES * group];
        struct sim_stroke once = sim_stroke_then(newer_pair(panel, row, group, 0, timing),
                                                 newer_pair(panel, row, group, 2, timing + 3));

        whole = sim_stroke_then(whole, sim_stroke_times(once, timing[6] + 1U));
    }
    return whole;
}

void sim_ssd_read_rails(const struct sim_panel *panel, int32_t *high_mv, int32_t *low_mv)
{
    bool newer = sim_is(panel, SIM_SSD_NEWER);

    *high_mv = newer ? newer_level_mv(panel, LEVEL_HIGH) : older_level_mv(panel, LEVEL_HIGH);
    *low_mv = newer ? newer_level_mv(panel, LEVEL_LOW) : older_level_mv(panel, LEVEL_LOW);
}

void sim_ssd_read_lut(const struct sim_panel *panel, struct sim_stroke rows[SIM_STROKES])
{
    for (unsigned row = 0; row < SIM_STROKES; row++) {
        if (sim_is(panel, SIM_SSD1673))
            rows[row] = ssd1673_row(panel, row);
        else if (sim_is(panel, SIM_SSD1608))
            rows[row] = ssd1608_row(panel, row);
        else
            rows[row] = newer_row(panel, row);
    }
}
