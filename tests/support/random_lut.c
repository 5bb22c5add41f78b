#include "tests/support/random_lut.h"

#include "lutlib/compile/packer/packer.h"
#include "tests/support/testing.h"

const struct lut_style lut_styles[] = {
    {"typical", false, 30, 40, 40, 10}, /* like vendors' tables */
    {"full", true, 0, 40, 60, 10},      /* no group or phase to spare */
    {"blurred", true, 20, 3, 70, 6},    /* so alike that the groups' edges cannot be seen */
    {"long", true, 20, 255, 25, 256},   /* the fields' whole range */
    {NULL},
};

struct dice {
    const struct lut *lut;
    const struct lut_style *style;
    uint64_t *seed;
};

static bool happens(const struct dice *dice, unsigned percent)
{
    return random_below(dice->seed, 100) < percent;
}

static unsigned field_max(const struct dice *dice, enum field field, enum lane lane)
{
    return layout_field_max(dice->lut->layout, dice->lut->mode,
                            (struct lut_field){field, lane, 0, 0});
}

static uint16_t roll_runs(const struct dice *dice, enum field field, enum lane lane)
{
    unsigned stored = field_max(dice, field, lane);
    unsigned most = MIN(stored + dice->lut->layout->runs_bias, dice->style->most_runs);

    if (stored == 0 || !happens(dice, dice->style->repeat_percent))
        return 1;
    return (uint16_t)(1 + random_below(dice->seed, most));
}

static void roll_timing(const struct dice *dice, enum lane lane, struct group *group)
{
    unsigned most = MIN(field_max(dice, FIELD_FRAMES, lane), dice->style->most_frames);

    group->runs = roll_runs(dice, FIELD_RUNS, lane);
    for (unsigned pair = 0; pair < LUT_PAIRS; pair++)
        group->pair_runs[pair] = roll_runs(dice, FIELD_PAIR_RUNS, lane);
    do {
        for (unsigned phase = 0; phase < dice->lut->layout->phases; phase++)
            group->frames[phase] = happens(dice, dice->style->idle_percent)
                                       ? 0
                                       : (uint8_t)(1 + random_below(dice->seed, most));
    } while (group_frames(group) == 0);
}

/* Neither a forbidden code, nor the last code in every phase, which can end the table. */
static void roll_levels(const struct dice *dice, enum lane lane, struct group *group)
{
    const struct layout *layout = dice->lut->layout;
    const enum level *levels = lane == LANE_VCOM ? layout->vcom_levels : layout->source_levels;
    const unsigned codes = ARRAY_SIZE(layout->source_levels);
    bool stops = layout->stop_lanes >> lane & 1;

    for (unsigned phase = 0; phase < layout->phases;) {
        unsigned code = random_below(dice->seed, codes);
        bool would_stop = stops && code == codes - 1;

        if (levels[code] == LEVEL_X || (would_stop && phase + 1 == layout->phases))
            continue;
        stops = would_stop;
        group->levels[phase++] = (uint8_t)levels[code];
    }
}

static void roll_lane(struct lut *lut, enum lane lane, const struct dice *dice)
{
    const struct layout *layout = lut->layout;
    struct group *groups = lut->lanes[lane].groups;
    unsigned count = layout_usable_groups(layout, lut->mode, lane);
    bool follows_first = layout->shared_timing && lane > 0;

    if (follows_first)
        memcpy(groups, lut->lanes[0].groups, sizeof(lut->lanes[0].groups));
    else if (count > 0 && !dice->style->fills_every_group)
        count = 1 + random_below(dice->seed, count);
    for (unsigned at = 0; at < count; at++) {
        if (!follows_first)
            roll_timing(dice, lane, &groups[at]);
        roll_levels(dice, lane, &groups[at]);
    }
}

void random_lut(struct lut *lut, const struct layout *layout, const struct lut_style *style,
                uint64_t *seed)
{
    uint8_t bytes[LUT_MAX_BYTES] = {0};
    enum mode mode;

    do {
        mode = random_below(seed, MODE_COUNT);
    } while (!layout->modes[mode].rows);
    lut_decode(lut, layout, mode, bytes);
    for (enum lane lane = 0; lane < LANE_COUNT; lane++)
        roll_lane(lut, lane, &(struct dice){lut, style, seed});
    for (enum lane lane = 0; lane < LANE_COUNT; lane++)
        if (lut->lanes[lane].stored_groups > 0)
            memmove(lut->lanes[lane].groups,
                    lut->lanes[layout_lane_of(layout, mode, layout->modes[mode].rows[lane])].groups,
                    sizeof(lut->lanes[lane].groups));
    lut_encode(lut, bytes);
    lut_decode(lut, layout, mode, bytes);
}

static bool flatten_lane(struct row *flat, const struct lut *lut, enum lane lane,
                         struct arena *arena)
{
    struct row_storage storage;
    struct row_cursor start = {.row = lut_lane_row(lut, lane, &storage)};
    struct row_cursor cursor = start;
    struct run run;
    size_t count = 0;

    while (count <= ROW_MAX_TOKENS && row_next_run(&cursor, &run))
        count++;
    if (count > ROW_MAX_TOKENS || lut_lane_frames(&lut->lanes[lane]) > PACK_MAX_FRAMES)
        return false;

    struct token *tokens = arena_alloc(arena, count, sizeof(*tokens));
    require(tokens);
    *flat = (struct row){tokens, count};
    for (cursor = start; row_next_run(&cursor, &run); tokens++)
        *tokens = (struct token){TOKEN_STEP, run.level, .count = (uint32_t)run.frames};
    return true;
}

bool flatten_lut(struct band *band, const struct lut *lut, struct arena *arena)
{
    *band = (struct band){.temperatures = EVERY_TEMPERATURE, .mode = lut->mode};
    for (enum row_name name = 0; name < ROW_COUNT; name++) {
        enum lane lane = layout_lane_of(lut->layout, lut->mode, name);

        band->has_row[name] = lane != LANE_COUNT;
        if (band->has_row[name] && !flatten_lane(&band->rows[name], lut, lane, arena))
            return false;
    }
    return true;
}
