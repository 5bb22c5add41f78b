#include "lutlib/compile/fill_lut.h"

#include <string.h>

#include "lutlib/compile/group_options.h"
#include "lutlib/compile/as_written.h"
#include "lutlib/compile/repack.h"

static void start_blank(struct lut *lut, const struct lane_plan *plan)
{
    static const uint8_t zeros[LUT_MAX_BYTES];

    lut_decode(lut, plan->controller->layout, plan->mode, zeros);
    for (unsigned group = 0; group < LUT_MAX_GROUPS; group++)
        lut_set_group_options(lut, group, plan->options[group]);
}

/*
 * Rests at G for as long as the model lane runs, in the same groups. On chips with a table for
 * each lane, no datasheet says which table ends the refresh, so an empty one is not safe.
 */
static bool rest_beside(struct lut *lut, enum lane lane, const struct lut_lane *model)
{
    if (model->live_groups > layout_usable_groups(lut->layout, lut->mode, lane))
        return false;
    for (unsigned at = 0; at < model->live_groups; at++) {
        struct group *group = &lut->lanes[lane].groups[at];

        *group = model->groups[at];
        memset(group->levels, LEVEL_G, sizeof(group->levels));
    }
    lut_settle_lane(lut, lane);
    return true;
}

static const struct lut_lane *longest_written_lane(const struct lut *lut,
                                                   const struct lane_plan *plan)
{
    const struct lut_lane *longest = NULL;

    for (enum lane lane = 0; lane < LANE_COUNT; lane++)
        if (plan->lanes[lane].written &&
            (!longest || lut_lane_frames(&lut->lanes[lane]) > lut_lane_frames(longest)))
            longest = &lut->lanes[lane];
    return longest ? longest : &lut->lanes[LANE_BW];
}

/* Each returns the lanes that are left for the packer, a bit for each. */
static unsigned place_written_rows(struct lut *lut, const struct lane_plan *plan)
{
    unsigned left = 0;

    for (enum lane lane = 0; lane < LANE_COUNT; lane++)
        if (plan->lanes[lane].written && !place_as_written(lut, lane, plan->lanes[lane].row))
            left |= 1U << lane;
    return left;
}

static unsigned place_resting_rows(struct lut *lut, const struct lane_plan *plan)
{
    const struct lut_lane model = *longest_written_lane(lut, plan);
    unsigned left = 0;

    for (enum lane lane = 0; lane < LANE_COUNT; lane++)
        if (lut->lanes[lane].stored_groups > 0 && !plan->lanes[lane].written &&
            !rest_beside(lut, lane, &model))
            left |= 1U << lane;
    return left;
}

static bool fits_as_written(struct lut *lut, const struct lane_plan *plan)
{
    if (place_written_rows(lut, plan) || place_resting_rows(lut, plan))
        return false;
    for (enum lane lane = 1; lut->layout->shared_timing && lane < LANE_COUNT; lane++)
        if (!lut_lanes_keep_step(&lut->lanes[lane], &lut->lanes[0]))
            return false;
    return true;
}

static bool repack_rows(struct lut *lut, const struct lane_plan *plan, struct error *error)
{
    unsigned all_lanes = 0;

    start_blank(lut, plan);
    for (unsigned group = 0; group < LUT_MAX_GROUPS; group++)
        lut_set_group_options(lut, group,
                              (struct group_options){.rate_code = plan->options[0].rate_code});
    for (enum lane lane = 0; lane < LANE_COUNT; lane++)
        all_lanes |= lut->lanes[lane].stored_groups > 0 ? 1U << lane : 0;

    /* Group options apply to every lane, so with them the lanes' groups must line up. */
    if (lut->layout->shared_timing || plan->options_vary || plan->options[0].gates_on[0] ||
        plan->options[0].gates_on[1])
        return repack(lut, plan, all_lanes, REPACK_TOGETHER, error);
    return repack(lut, plan, place_written_rows(lut, plan), REPACK_APART, error) &&
           repack(lut, plan, place_resting_rows(lut, plan), REPACK_APART, error);
}

bool lut_fill(struct lut *lut, const struct lane_plan *plan, struct findings *notes,
              struct error *error)
{
    start_blank(lut, plan);
    if (fits_as_written(lut, plan))
        return true;
    if (!repack_rows(lut, plan, error))
        return false;
    findings_note(notes, plan->place, "the rows were repacked to fit %s, frame for frame the same",
                  plan->controller->name);
    return true;
}
