/* The SSD1683's LUT, which is a table for each row, in a form for each display mode: p13-17. */
#include "programmer/sim/ssd/ssd.h"
#include "programmer/sim/table.h"

enum {
    RATE_AT = 224,
    GATES_ON_AT = 225,
    RATE_50_HZ = 2,
    RATE_HALF_STEP = 8,
    WHITE_ROW = 1,
};

struct form {
    size_t table_bytes;
    uint8_t tables[SIM_STROKES]; /* by row; VCOM's is the first */
};

/* Table 6-4 has no row for two ones, which the model takes as red. */
static const struct form three_colour = {56, {3, 2, 1, 1}};

/* By table 6-5, under which the vendors' greys come out in order; and by the tables' names. */
static const struct form black_and_white = {42, {4, 3, 2, 1}};
static const struct form by_names = {42, {4, 2, 3, 1}};

static const struct form *form_of(const struct sim_panel *panel, bool mode_2)
{
    if (!mode_2)
        return &three_colour;
    return sim_has_habit(panel, SIM_ROWS_BY_NAME) ? &by_names : &black_and_white;
}

/* Steps of 25 Hz, and 12.5 Hz more with the top bit. The model carries that on past the list. */
static uint64_t frame_ticks(uint8_t code)
{
    unsigned half_steps = 2 * MAX(sim_bits(code, 0, 3), 1) + (code & RATE_HALF_STEP ? 1 : 0);

    return 2 * SIM_SECOND / 25 / half_steps;
}

static struct sim_stroke play_tables(const struct sim_panel *panel, unsigned row)
{
    const struct form *form = form_of(panel, panel->logic.ssd.mode_2);
    const uint8_t *lut = panel->logic.lut[0];
    struct sim_player player = {
        .group_bytes = SIM_LONG_GROUP_BYTES,
        .skips_idle_groups = true,
        .frame_ticks = frame_ticks(lut[RATE_AT]),
        .vcom = {lut, form->table_bytes, false},
        .gates_on = lut[GATES_ON_AT] | (unsigned)lut[GATES_ON_AT + 1] << 8,
        .white = &lut[form->table_bytes * form->tables[WHITE_ROW]],
    };
    const uint8_t *table = &lut[form->table_bytes * form->tables[row]];

    for (unsigned level = 0; level < SIM_LEVELS; level++)
        player.level_mv[level] = sim_ssd_level_mv(panel, level);
    return sim_table_play(&player, (struct sim_table){table, form->table_bytes, false});
}

static void put_tables(const struct sim_ssd_model *model, uint8_t *lut,
                       const struct sim_ssd_pushes *pushes)
{
    const struct form *form = pushes->mode_2 ? &black_and_white : &three_colour;

    (void)model;
    sim_table_put_group(lut, SIM_LONG_GROUP_BYTES, 0, pushes->frames);
    for (size_t row = 0; row < SIM_STROKES; row++)
        sim_table_put_group(&lut[form->table_bytes * form->tables[row]], SIM_LONG_GROUP_BYTES,
                            pushes->levels[row], pushes->frames);
    lut[RATE_AT] = RATE_50_HZ;
}

const struct sim_ssd_format sim_ssd_tables_format = {play_tables, sim_ssd_level_mv, put_tables,
                                                     GATES_ON_AT};
