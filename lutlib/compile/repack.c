#include "lutlib/compile/repack.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "lutlib/compile/group_options.h"
#include "lutlib/compile/packer/packer.h"

#define LEVEL_BITS 3

struct job {
    struct lut *lut;
    const struct lane_plan *plan;
    unsigned lanes;
    const struct planned_lane *longest;
    uint64_t frames;
    struct pack_limits limits;
    struct row_cursor cursors[LANE_COUNT];
    struct run current[LANE_COUNT];
    struct pack_run *runs;
    uint32_t *scratch;
    size_t runs_needed;
    size_t groups_needed;
    size_t phases_needed;
};

static bool includes(const struct job *job, enum lane lane)
{
    return job->lanes >> lane & 1;
}

/* A symbol holds the level of each lane. */
static unsigned symbol_of(enum lane lane, enum level level)
{
    return (unsigned)level << LEVEL_BITS * lane;
}

static uint8_t level_in(unsigned symbol, enum lane lane)
{
    return symbol >> LEVEL_BITS * lane & ((1U << LEVEL_BITS) - 1);
}

static void include_lane(struct job *job, enum lane lane)
{
    const struct lut *lut = job->lut;
    const struct layout *layout = lut->layout;
    const struct planned_lane *planned = &job->plan->lanes[lane];
    bool alone = job->lanes == 1U << lane;

    job->cursors[lane].row = planned->stripped;
    if (!job->longest || planned->frames > job->longest->frames)
        job->longest = planned;
    job->frames = alone && planned->written ? planned->frames : job->plan->frames;
    job->limits = (struct pack_limits){
        .groups = MIN(job->limits.groups, layout_usable_groups(layout, lut->mode, lane)),
        .phases = layout->phases,
        .frames = layout_field_max(layout, lut->mode, (struct lut_field){FIELD_FRAMES, lane, 0, 0}),
        .runs = MAX(layout_most_runs(layout, lut->mode, FIELD_RUNS, lane), 1),
        .pair_runs = MAX(layout_most_runs(layout, lut->mode, FIELD_PAIR_RUNS, lane), 1),
        .has_stops = (layout->stop_lanes & job->lanes) != 0,
    };
}

/* Takes the next `frames` from every lane, cut wherever one of them changes. */
static size_t merge_edges(struct job *job, uint64_t frames)
{
    enum level stop_levels[LANE_COUNT];
    size_t count = 0;

    for (enum lane lane = 0; lane < LANE_COUNT; lane++)
        stop_levels[lane] = layout_stop_level(job->lut->layout, lane);
    while (frames > 0) {
        uint64_t length = frames;
        unsigned symbol = 0;
        unsigned stops = 0;

        for (enum lane lane = 0; lane < LANE_COUNT; lane++) {
            struct run *run = &job->current[lane];

            row_refill_run(&job->cursors[lane], run);
            length = MIN(length, run->frames);
            symbol += symbol_of(lane, run->level);
            stops |= (unsigned)(run->level == stop_levels[lane]) << lane;
        }
        for (enum lane lane = 0; lane < LANE_COUNT; lane++)
            job->current[lane].frames -= length;
        if (count > 0 && job->runs[count - 1].symbol == symbol)
            job->runs[count - 1].frames += (uint32_t)length;
        else
            job->runs[count++] =
                (struct pack_run){(uint16_t)symbol, (uint32_t)length, (uint8_t)stops};
        frames -= length;
    }
    return count;
}

/* Other lanes' edges can cut the stop level into all phases. The packer leaves room to undo that.
 */
static void free_last_phase(struct group *group, const struct pack_limits *limits)
{
    unsigned last = limits->phases - 1;

    for (unsigned phase = 0; phase < last; phase++) {
        uint8_t moved = (uint8_t)MIN(group->frames[last], limits->frames - group->frames[phase]);

        group->frames[phase] += moved;
        group->frames[last] -= moved;
    }
    group->levels[last] = LEVEL_G;
}

static void store_group(struct job *job, unsigned at, const struct pack_group *packed)
{
    for (enum lane lane = 0; lane < LANE_COUNT; lane++) {
        struct group *group = &job->lut->lanes[lane].groups[at];

        if (!includes(job, lane))
            continue;
        group->runs = packed->runs;
        memcpy(group->pair_runs, packed->pair_runs, sizeof(group->pair_runs));
        memcpy(group->frames, packed->frames, sizeof(group->frames));
        for (unsigned phase = 0; phase < job->limits.phases; phase++)
            group->levels[phase] = level_in(packed->symbols[phase], lane);
        if (group_is_stop_code(group, job->lut->layout, lane))
            free_last_phase(group, &job->limits);
    }
}

/* Goes on after the groups are used up, so that the error can say how many it takes. */
static bool pack_stretch(struct job *job, uint64_t frames, struct group_options options,
                         struct error *error)
{
    size_t run_count = merge_edges(job, frames);
    struct packing packing;

    job->runs_needed += run_count;
    if (run_count == 0 || job->runs_needed > PACK_MAX_RUNS)
        return true;
    if (options.gates_on[0] != options.gates_on[1])
        return FAIL_AT(
            error, job->plan->options_place,
            "all_gates_on names half a group, but the rows must be repacked for %s; give "
            "those steps a group of their own",
            job->plan->controller->name);
    if (!pack(job->runs, run_count, &job->limits, job->scratch, &packing, error))
        return false;
    for (size_t i = 0; i < run_count; i++)
        job->phases_needed += (job->runs[i].frames + job->limits.frames - 1) / job->limits.frames;

    size_t first = job->groups_needed;
    job->groups_needed += packing.group_count;
    for (size_t at = first; job->groups_needed <= job->limits.groups && at < job->groups_needed;
         at++) {
        store_group(job, (unsigned)at, &packing.groups[at - first]);
        lut_set_group_options(job->lut, (unsigned)at, options);
    }
    return true;
}

/* The frames of a row's groups from `first` up to `end`. */
static uint64_t frames_of_groups(struct row row, size_t first, size_t end)
{
    size_t group = 0;
    size_t start = 0;
    size_t at = 0;

    for (; at < row.count && group < end; at++) {
        group += row.tokens[at].kind == TOKEN_BAR;
        if (group < first || (group == first && row.tokens[at].kind == TOKEN_BAR))
            start = at + 1;
    }
    return row_frames((struct row){row.tokens + start, at - start});
}

/* Options belong to a written group, so it must end at the same frame in every row. */
static bool stretch_frames(const struct job *job, size_t first, size_t end, uint64_t *frames,
                           struct error *error)
{
    const struct lane_plan *plan = job->plan;

    *frames = frames_of_groups(job->longest->row, first, end);
    for (enum lane lane = 0; end < plan->group_count && lane < LANE_COUNT; lane++) {
        const struct planned_lane *planned = &plan->lanes[lane];
        uint64_t own = frames_of_groups(planned->row, first, end);

        if (own != *frames && !row_is_at_rest(planned->stripped))
            return FAIL_AT(
                error, planned->place,
                "the frame rate or all_gates_on changes after group %zu, which ends %" PRIu64
                " frames after the last change in %s but %" PRIu64 " in %s; make them equal",
                end, own, row_names[planned->name], *frames, row_names[job->longest->name]);
    }
    return true;
}

static bool pack_stretches(struct job *job, struct error *error)
{
    const struct lane_plan *plan = job->plan;
    uint64_t left = job->frames;
    size_t first = 0;

    for (size_t end = 1; plan->options_vary && end < plan->group_count; end++) {
        uint64_t frames;

        if (group_options_equal(lane_plan_options(plan, first), lane_plan_options(plan, end)))
            continue;
        if (!stretch_frames(job, first, end, &frames, error) ||
            !pack_stretch(job, frames, lane_plan_options(plan, first), error))
            return false;
        left -= frames;
        first = end;
    }
    if (!pack_stretch(job, left, lane_plan_options(plan, first), error))
        return false;

    struct group_options rest = {.rate_code = lane_plan_options(plan, first).rate_code};
    for (size_t at = job->groups_needed; plan->options_vary && at < LUT_MAX_GROUPS; at++)
        lut_set_group_options(job->lut, (unsigned)at, rest);
    return true;
}

static bool has_several_rows(const struct job *job)
{
    for (enum lane lane = 0; lane < LANE_COUNT; lane++) {
        const struct planned_lane *planned = &job->plan->lanes[lane];

        if (includes(job, lane) && planned->written && planned->name != job->longest->name)
            return true;
    }
    return false;
}

static void start_refusal(const struct job *job, struct error *error)
{
    bool several = has_several_rows(job);

    error_set(error, STATUS_INVALID, job->longest->place, "%s need%s ",
              several ? "the rows together" : row_names[job->longest->name], several ? "" : "s");
}

static bool fail_too_many_groups(const struct job *job, struct error *error)
{
    const struct pack_limits *limits = &job->limits;
    bool by_phase = limits->groups == 1;
    size_t needed = by_phase ? job->phases_needed : job->groups_needed;
    size_t available = by_phase ? limits->phases : limits->groups;

    start_refusal(job, error);
    error_append(error, "%zu %s, but %s has %zu: %zu too many. ", needed,
                 by_phase ? "phases" : "groups", job->plan->controller->name, available,
                 needed - available);
    if (by_phase)
        error_append(error, "A phase has at most %u frames and nothing repeats", limits->frames);
    else
        error_append(error, "A group is %u phases of at most %u frames, run up to %u times%s",
                     limits->phases, limits->frames, limits->runs,
                     limits->pair_runs > 1 ? ", and each pair of phases can repeat too" : "");
    error_append(error, "; use fewer or more regular steps%s",
                 has_several_rows(job) ? ", and let the rows change level at the same frames" : "");
    return false;
}

static bool fail_beyond_limit(const struct job *job, uint64_t count, const char *unit,
                              unsigned limit, struct error *error)
{
    start_refusal(job, error);
    if (count == UINT64_MAX)
        error_append(error, "more %s than can be counted, far ", unit);
    else
        error_append(error, "%" PRIu64 " %s, %" PRIu64 " ", count, unit, count - limit);
    error_append(error,
                 "above the limit of %u for rows that do not fit %s as written; lower the repeats",
                 limit, job->plan->controller->name);
    return false;
}

static bool pack_lanes(struct job job, unsigned lanes, struct error *error)
{
    job.lanes = lanes;
    for (enum lane lane = 0; lane < LANE_COUNT; lane++)
        if (includes(&job, lane))
            include_lane(&job, lane);
    if (job.frames > PACK_MAX_FRAMES)
        return fail_beyond_limit(&job, job.frames, "frames", PACK_MAX_FRAMES, error);
    if (!pack_stretches(&job, error))
        return false;
    if (job.runs_needed > PACK_MAX_RUNS)
        return fail_beyond_limit(&job, job.runs_needed, "steps", PACK_MAX_RUNS, error);
    if (job.groups_needed > job.limits.groups)
        return fail_too_many_groups(&job, error);
    for (enum lane lane = 0; lane < LANE_COUNT; lane++)
        lut_settle_lane(job.lut, lane);
    return true;
}

bool repack(struct lut *lut, const struct lane_plan *plan, unsigned lanes,
            enum repack_timing timing, struct error *error)
{
    size_t most_frames = (size_t)MIN(plan->frames, PACK_MAX_FRAMES);
    struct job job = {
        .lut = lut,
        .plan = plan,
        .limits.groups = LUT_MAX_GROUPS,
        .runs = malloc((most_frames + 1) * sizeof(*job.runs)),
        .scratch = malloc(PACK_SCRATCH_WORDS(most_frames) * sizeof(*job.scratch)),
    };
    bool ok = (job.runs && job.scratch) || FAIL_NO_MEMORY(error);

    if (timing == REPACK_TOGETHER)
        ok = ok && pack_lanes(job, lanes, error);
    for (enum lane lane = 0; ok && timing == REPACK_APART && lane < LANE_COUNT; lane++)
        ok = !(lanes >> lane & 1) || pack_lanes(job, 1U << lane, error);
    free(job.runs);
    free(job.scratch);
    return ok;
}
