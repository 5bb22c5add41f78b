#include "lutlib/model/lut.h"

#include <string.h>

uint32_t group_phase_runs(const struct group *group, unsigned phase)
{
    return (uint32_t)group->runs * (phase / 2 < LUT_PAIRS ? group->pair_runs[phase / 2] : 1U);
}

uint64_t group_frames(const struct group *group)
{
    uint64_t frames = 0;

    for (unsigned phase = 0; phase < LUT_MAX_PHASES; phase++)
        if (group->frames[phase] > 0)
            frames += (uint64_t)group->frames[phase] * group_phase_runs(group, phase);
    return frames;
}

uint64_t lut_lane_frames(const struct lut_lane *lane)
{
    uint64_t frames = 0;

    for (unsigned group = 0; group < lane->live_groups; group++)
        frames += group_frames(&lane->groups[group]);
    return frames;
}

const struct lut_lane *lut_longest_lane(const struct lut *lut)
{
    const struct lut_lane *longest = lut->lanes;

    for (enum lane lane = 1; lane < LANE_COUNT; lane++)
        if (lut_lane_frames(&lut->lanes[lane]) > lut_lane_frames(longest))
            longest = &lut->lanes[lane];
    return longest;
}

bool lut_lanes_keep_step(const struct lut_lane *a, const struct lut_lane *b)
{
    for (unsigned at = 0; at < a->stored_groups; at++) {
        const struct group *of_a = &a->groups[at];
        const struct group *of_b = &b->groups[at];

        if (of_a->runs != of_b->runs || of_a->pair_runs[0] != of_b->pair_runs[0] ||
            of_a->pair_runs[1] != of_b->pair_runs[1] ||
            memcmp(of_a->frames, of_b->frames, sizeof(of_a->frames)) != 0)
            return false;
    }
    return true;
}

bool group_is_stop_code(const struct group *group, const struct layout *layout, enum lane lane)
{
    enum level stop = layout_stop_level(layout, lane);

    for (unsigned phase = 0; phase < layout->phases; phase++)
        if (group->levels[phase] != stop)
            return false;
    return true;
}

void lut_settle_lane(struct lut *lut, enum lane lane)
{
    struct lut_lane *settled = &lut->lanes[lane];
    unsigned usable = layout_usable_groups(lut->layout, lut->mode, lane);

    settled->end = END_LAST_GROUP;
    for (settled->live_groups = 0; settled->live_groups < usable; settled->live_groups++) {
        const struct group *group = &settled->groups[settled->live_groups];

        if (group_is_stop_code(group, lut->layout, lane))
            settled->end = END_STOP_CODE;
        else if (lut->layout->ends_when_idle && group_frames(group) == 0)
            settled->end = END_IDLE_GROUP;
        if (settled->end != END_LAST_GROUP)
            break;
    }
}

static struct location locate(const struct lut *lut, enum field field, enum lane lane,
                              unsigned group, unsigned index)
{
    return lut->layout->locate(lut->layout, lut->mode,
                               (struct lut_field){field, lane, group, index});
}

static uint16_t read_runs(const struct lut *lut, struct location location, const uint8_t *bytes)
{
    if (location.low.width == 0)
        return 1;
    return (uint16_t)(location_read(location, bytes) + lut->layout->runs_bias);
}

static void decode_timing(struct lut *lut, enum lane lane, unsigned at, const uint8_t *bytes)
{
    struct group *group = &lut->lanes[lane].groups[at];

    group->runs = read_runs(lut, locate(lut, FIELD_RUNS, lane, at, 0), bytes);
    for (unsigned pair = 0; pair < LUT_PAIRS; pair++)
        group->pair_runs[pair] =
            read_runs(lut, locate(lut, FIELD_PAIR_RUNS, lane, at, pair), bytes);
    for (unsigned phase = 0; phase < lut->layout->phases; phase++)
        group->frames[phase] =
            (uint8_t)location_read(locate(lut, FIELD_FRAMES, lane, at, phase), bytes);
}

static void decode_lane(struct lut *lut, enum lane lane, const uint8_t *bytes)
{
    const enum level *levels = layout_levels(lut->layout, lane);

    lut->lanes[lane].stored_groups = layout_stored_groups(lut->layout, lut->mode, lane);
    for (unsigned at = 0; at < lut->lanes[lane].stored_groups; at++) {
        struct group *group = &lut->lanes[lane].groups[at];

        if (lut->layout->shared_timing && lane > 0)
            *group = lut->lanes[0].groups[at];
        else
            decode_timing(lut, lane, at, bytes);
        for (unsigned phase = 0; phase < lut->layout->phases; phase++)
            group->levels[phase] =
                (uint8_t)levels[location_read(locate(lut, FIELD_LEVEL, lane, at, phase), bytes)];
    }
    lut_settle_lane(lut, lane);
}

void lut_decode(struct lut *lut, const struct layout *layout, enum mode mode, const uint8_t *bytes)
{
    *lut = (struct lut){.layout = layout, .mode = mode};
    for (enum lane lane = 0; lane < LANE_COUNT; lane++)
        decode_lane(lut, lane, bytes);
    for (unsigned at = 0; at < LUT_MAX_GROUPS; at++) {
        lut->rate_codes[at] = (uint8_t)location_read(locate(lut, FIELD_RATE, 0, at, 0), bytes);
        for (unsigned pair = 0; pair < LUT_PAIRS; pair++)
            lut->gates_on[at][pair] =
                location_read(locate(lut, FIELD_GATES_ON, 0, at, pair), bytes);
    }
}

static void encode_group(const struct lut *lut, enum lane lane, unsigned at, uint8_t *bytes)
{
    const struct layout *layout = lut->layout;
    const struct group *group = &lut->lanes[lane].groups[at];

    location_write(locate(lut, FIELD_RUNS, lane, at, 0), bytes, group->runs - layout->runs_bias);
    for (unsigned pair = 0; pair < LUT_PAIRS; pair++)
        location_write(locate(lut, FIELD_PAIR_RUNS, lane, at, pair), bytes,
                       group->pair_runs[pair] - layout->runs_bias);
    for (unsigned phase = 0; phase < layout->phases; phase++) {
        location_write(locate(lut, FIELD_FRAMES, lane, at, phase), bytes, group->frames[phase]);
        location_write(locate(lut, FIELD_LEVEL, lane, at, phase), bytes,
                       (unsigned)layout_level_code(layout, lane, group->levels[phase]));
    }
}

void lut_encode(const struct lut *lut, uint8_t *bytes)
{
    memset(bytes, 0, layout_size(lut->layout));
    for (enum lane lane = 0; lane < LANE_COUNT; lane++)
        for (unsigned at = 0; at < lut->lanes[lane].stored_groups; at++)
            encode_group(lut, lane, at, bytes);
    for (unsigned at = 0; at < LUT_MAX_GROUPS; at++) {
        location_write(locate(lut, FIELD_RATE, 0, at, 0), bytes, lut->rate_codes[at]);
        for (unsigned pair = 0; pair < LUT_PAIRS; pair++)
            location_write(locate(lut, FIELD_GATES_ON, 0, at, pair), bytes,
                           lut->gates_on[at][pair]);
    }
}
