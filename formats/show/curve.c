#include "formats/show/curve.h"

#include <limits.h>

/* Far below any frame, and above the error of a sum of millions of them. */
#define NO_TIME_SECONDS 1e-3

static bool has_ended(const struct lane_walker *walker)
{
    return !walker->lane || walker->group >= walker->lane->live_groups;
}

static unsigned phase_frames(const struct lane_walker *walker)
{
    if (has_ended(walker))
        return UINT_MAX;

    const struct group *group = &walker->lane->groups[walker->group];
    return group_phase_runs(group, walker->phase) > 0 ? group->frames[walker->phase] : 0;
}

static enum level level_of(const struct lane_walker *walker)
{
    return has_ended(walker) ? LEVEL_G : walker->lane->groups[walker->group].levels[walker->phase];
}

static bool repeats_pair(struct lane_walker *walker, const struct group *group)
{
    unsigned pair = walker->phase / 2;

    if (walker->phase % 2 == 0 || pair >= LUT_PAIRS)
        return false;
    if (group->frames[walker->phase - 1] + group->frames[walker->phase] > 0 &&
        ++walker->pair_runs_done < group->pair_runs[pair])
        return true;
    walker->pair_runs_done = 0;
    return false;
}

static void next_phase(struct lane_walker *walker, unsigned phases)
{
    const struct group *group = &walker->lane->groups[walker->group];

    if (repeats_pair(walker, group)) {
        walker->phase--;
    } else if (++walker->phase == phases) {
        walker->phase = 0;
        if (++walker->runs_done >= group->runs) {
            walker->runs_done = 0;
            walker->group++;
        }
    }
}

/* Stops in a phase that has frames left, or at the end. */
static void walk(struct lane_walker *walker, unsigned frames, unsigned phases)
{
    if (has_ended(walker))
        return;
    for (walker->frames_left -= frames; walker->frames_left == 0;
         walker->frames_left = phase_frames(walker))
        next_phase(walker, phases);
}

static void look_ahead(struct curve *curve)
{
    const struct figures *figures = curve->figures;
    const struct lane_walker *pace = has_ended(&curve->own) ? &curve->vcom : &curve->own;
    struct curve_piece *piece = &curve->next;
    unsigned frames = MIN(curve->own.frames_left, curve->vcom.frames_left);
    double seconds = has_ended(pace) ? figures->seconds - piece->end_seconds
                                     : frames * figures->frame_seconds[pace->group];

    curve->has_next = !has_ended(pace) || seconds > NO_TIME_SECONDS;
    piece->level = level_of(&curve->own);
    piece->has_step = !has_ended(&curve->own);
    piece->step.group = curve->own.group;
    piece->step.index = curve->own.phase;
    piece->last_mv = figures->level_mv[piece->level] - figures->level_mv[level_of(&curve->vcom)];
    piece->least_mv = piece->most_mv = piece->last_mv;
    piece->start_seconds = piece->end_seconds;
    piece->end_seconds += seconds;
    piece->volt_seconds += piece->last_mv * seconds / 1000;
    walk(&curve->own, frames, curve->lut->layout->phases);
    walk(&curve->vcom, frames, curve->lut->layout->phases);
}

void curve_start(struct curve *curve, const struct lut *lut, const struct figures *figures,
                 enum lane lane, enum curve_kind kind)
{
    bool subtracts = kind == CURVE_ACROSS && figures->lanes[LANE_VCOM].driven_frames > 0;

    *curve = (struct curve){
        .lut = lut,
        .figures = figures,
        .own.lane = &lut->lanes[lane],
        .vcom.lane = subtracts ? &lut->lanes[LANE_VCOM] : NULL,
        .next.step = {FIELD_LEVEL, lane, 0, 0},
    };
    curve->own.frames_left = phase_frames(&curve->own);
    curve->vcom.frames_left = phase_frames(&curve->vcom);
    walk(&curve->own, 0, lut->layout->phases);
    walk(&curve->vcom, 0, lut->layout->phases);
    look_ahead(curve);
}

static bool is_short(const struct curve *curve, const struct curve_piece *piece)
{
    return piece->end_seconds - piece->start_seconds < curve->merge_seconds;
}

bool curve_next(struct curve *curve, struct curve_piece *piece)
{
    const struct curve_piece *next = &curve->next;

    if (!curve->has_next)
        return false;
    *piece = *next;
    for (look_ahead(curve); curve->has_next && is_short(curve, piece) && is_short(curve, next);
         look_ahead(curve)) {
        piece->end_seconds = next->end_seconds;
        piece->last_mv = next->last_mv;
        piece->least_mv = MIN(piece->least_mv, next->last_mv);
        piece->most_mv = MAX(piece->most_mv, next->last_mv);
        piece->volt_seconds = next->volt_seconds;
    }
    return true;
}
