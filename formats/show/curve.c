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

static void widen(struct curve_piece *piece, const struct curve_piece *other)
{
    piece->least_mv = MIN(piece->least_mv, other->least_mv);
    piece->most_mv = MAX(piece->most_mv, other->most_mv);
}

static void take_step(struct curve *curve)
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
    piece->steps++;
    piece->reversals += (int64_t)curve->driven_mv * piece->last_mv < 0;
    curve->driven_mv = piece->last_mv ? piece->last_mv : curve->driven_mv;
    widen(&curve->run_start.so_far, piece);
    walk(&curve->own, frames, curve->lut->layout->phases);
    walk(&curve->vcom, frames, curve->lut->layout->phases);
}

static void start_run(struct curve *curve)
{
    curve->run_start = (struct run_start){curve->own, curve->vcom, curve->driven_mv, curve->next};
    curve->run_start.so_far.least_mv = INT32_MAX;
    curve->run_start.so_far.most_mv = INT32_MIN;
}

static bool is_one_run_on(const struct lane_walker *now, const struct lane_walker *then)
{
    return now->group == then->group && now->runs_done == then->runs_done + 1 &&
           now->phase == then->phase && now->pair_runs_done == then->pair_runs_done &&
           now->frames_left == then->frames_left;
}

static void end_run(struct curve *curve)
{
    const struct run_start *then = &curve->run_start;
    const struct curve_piece *now = &curve->next;

    curve->runs_recur = is_one_run_on(&curve->own, &then->own) &&
                        (has_ended(&then->vcom) || is_one_run_on(&curve->vcom, &then->vcom)) &&
                        curve->driven_mv == then->driven_mv;
    curve->run = then->so_far;
    curve->run.end_seconds = now->end_seconds - then->so_far.end_seconds;
    curve->run.volt_seconds = now->volt_seconds - then->so_far.volt_seconds;
    curve->run.steps = now->steps - then->so_far.steps;
    curve->run.reversals = now->reversals - then->so_far.reversals;
}

/* The charge is at its extremes in a group's first or last whole run, so those are walked. */
static unsigned runs_to_spare(const struct lane_walker *walker)
{
    if (has_ended(walker))
        return UINT_MAX;

    unsigned left = walker->lane->groups[walker->group].runs - walker->runs_done;
    return left - MIN(left, 2U);
}

/* Takes as many runs as it may in one piece. False if it may take none. */
static bool leap(struct curve *curve)
{
    const struct curve_piece *run = &curve->run;
    struct curve_piece *piece = &curve->next;
    unsigned spare = MIN(runs_to_spare(&curve->own), runs_to_spare(&curve->vcom));
    unsigned runs = (unsigned)MIN((double)spare, curve->leap_seconds / run->end_seconds);

    if (runs == 0)
        return false;
    piece->least_mv = run->least_mv;
    piece->most_mv = run->most_mv;
    piece->start_seconds = piece->end_seconds;
    piece->end_seconds += runs * run->end_seconds;
    piece->volt_seconds += runs * run->volt_seconds;
    piece->steps += runs * run->steps;
    piece->reversals += runs * run->reversals;
    curve->own.runs_done += runs;
    curve->vcom.runs_done += has_ended(&curve->vcom) ? 0 : runs;
    start_run(curve);
    return true;
}

static void look_ahead(struct curve *curve)
{
    const struct lane_walker *then = &curve->run_start.own;

    if (curve->own.group != then->group || curve->own.runs_done != then->runs_done) {
        end_run(curve);
        start_run(curve);
    }
    curve->runs_recur = curve->runs_recur && leap(curve);
    if (!curve->runs_recur)
        take_step(curve);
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
    start_run(curve);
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
        widen(piece, next);
        piece->volt_seconds = next->volt_seconds;
        piece->steps = next->steps;
        piece->reversals = next->reversals;
    }
    return true;
}
