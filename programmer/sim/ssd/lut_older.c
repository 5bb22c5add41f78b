/* The LUTs that have a byte of levels for each phase: IL3895 p19-20, SSD1608 p20-22. */
#include "programmer/sim/ssd/ssd.h"

enum {
    PAIRS = 5,
    PAIR_TIMING_AT = 16,
    PHASES = 20,
};

static int32_t signed_rail_mv(unsigned level, int32_t rail_mv)
{
    return level == SIM_SSD_HIGH ? rail_mv : level == SIM_SSD_LOW ? -rail_mv : 0;
}

/* IL3895 gives code 0x19, 15 V, alone; the model takes that for every code. */
static int32_t fixed_level_mv(const struct sim_panel *panel, unsigned level)
{
    (void)panel;
    return signed_rail_mv(level, 15000);
}

static int32_t stepped_level_mv(const struct sim_panel *panel, unsigned level)
{
    int32_t code = panel->logic.registers[SIM_SSD_SOURCE_VOLTAGE][0] & 0x0f;

    return signed_rail_mv(level, 10000 + 500 * code);
}

static struct sim_stroke play_phase(const struct sim_panel *panel, unsigned row, unsigned phase,
                                    unsigned frames)
{
    unsigned level = sim_bits(panel->logic.lut[0][phase], 2 * row, 2);

    return sim_stroke(sim_ssd(panel)->format->level_mv(panel, level), false,
                      frames * sim_ssd_line_clock_ticks(panel));
}

static struct sim_stroke play_pairs(const struct sim_panel *panel, unsigned row)
{
    struct sim_stroke whole = sim_stroke_none();

    for (unsigned pair = 0; pair < PAIRS; pair++) {
        const uint8_t *timing = &panel->logic.lut[0][PAIR_TIMING_AT + 2 * pair];
        unsigned repeats = (unsigned)(timing[0] >> 5 | timing[1] >> 5 << 3);
        struct sim_stroke a = play_phase(panel, row, 2 * pair, timing[0] & 0x1f);
        struct sim_stroke b = play_phase(panel, row, 2 * pair + 1, timing[1] & 0x1f);

        whole = sim_stroke_then(whole, sim_stroke_times(sim_stroke_then(a, b), repeats + 1));
    }
    return whole;
}

static struct sim_stroke play_phases(const struct sim_panel *panel, unsigned row)
{
    struct sim_stroke whole = sim_stroke_none();

    for (unsigned phase = 0; phase < PHASES; phase++) {
        unsigned frames = sim_bits(panel->logic.lut[0][PHASES + phase / 2], 4 * (phase % 2), 4);

        whole = sim_stroke_then(whole, play_phase(panel, row, phase, frames));
    }
    return whole;
}

static void put_levels(uint8_t *lut, const struct sim_ssd_pushes *pushes)
{
    for (unsigned row = 0; row < SIM_STROKES; row++)
        for (unsigned phase = 0; phase < 2; phase++)
            lut[phase] |= (uint8_t)(sim_bits(pushes->levels[row], 6 - 2 * phase, 2) << 2 * row);
}

static void put_pairs(const struct sim_ssd_model *model, uint8_t *lut,
                      const struct sim_ssd_pushes *pushes)
{
    (void)model;
    put_levels(lut, pushes);
    lut[PAIR_TIMING_AT] = lut[PAIR_TIMING_AT + 1] = pushes->frames;
}

static void put_phases(const struct sim_ssd_model *model, uint8_t *lut,
                       const struct sim_ssd_pushes *pushes)
{
    (void)model;
    put_levels(lut, pushes);
    lut[PHASES] = (uint8_t)(pushes->frames << 4 | pushes->frames);
}

const struct sim_ssd_format sim_ssd_pairs_format = {play_pairs, fixed_level_mv, put_pairs, 0};
const struct sim_ssd_format sim_ssd_phases_format = {play_phases, stepped_level_mv, put_phases, 0};
