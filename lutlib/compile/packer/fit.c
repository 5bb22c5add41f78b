#include "lutlib/compile/packer/fit.h"

/* Two alternations that share more runs than this are one and the same. */
#define MOST_SHARED_RUNS 4U

/* Every body of up to `body_frames`, repeated. Lengths beyond the longest run are of no use. */
static bool list_holds(struct bitset *holds, uint32_t body_frames, unsigned runs,
                       const struct timeline *timeline, struct arena *arena)
{
    uint32_t most = (uint32_t)MIN((uint64_t)body_frames * runs, timeline->longest_run);

    if (!bitset_init(holds, most, arena))
        return false;
    for (uint32_t repeats = 1; repeats <= runs; repeats++) {
        uint32_t longest_body = MIN(body_frames, most / repeats);

        /* Lengths up to body_frames need no repeat, so they are listed already. */
        for (uint32_t body = repeats == 1 ? 1 : body_frames / repeats; body <= longest_body; body++)
            bitset_add(holds, body * repeats);
    }
    return true;
}

bool fitter_init(struct fitter *fitter, const struct pack_run *runs, size_t run_count,
                 const struct pack_limits *limits, struct arena *arena)
{
    const struct timeline *timeline = &fitter->timeline;
    struct loop *group = &fitter->group;
    uint32_t pair_frames = PAIR_PHASES * limits->frames;
    uint32_t body_frames = limits->phases * limits->frames;

    *fitter = (struct fitter){
        .limits = limits,
        .group = {limits->phases, limits->runs, .has_pairs = limits->pair_runs > 1},
        .pair = {PAIR_PHASES, limits->pair_runs},
    };
    if (!timeline_init(&fitter->timeline, runs, run_count, arena))
        return false;
    if (group->has_pairs) {
        /* One pair counts whole passes and the other takes what is left over. */
        body_frames = pair_frames * (limits->pair_runs + 1);
        if (!list_holds(&fitter->pair.holds, pair_frames, limits->pair_runs, timeline, arena))
            return false;
    }
    if (limits->has_stops &&
        !list_holds(&group->stop_holds, body_frames - limits->frames, group->runs, timeline, arena))
        return false;
    return list_holds(&group->holds, body_frames, group->runs, timeline, arena);
}

uint32_t fit_plain_end(const struct fitter *fitter, uint32_t from, unsigned phases)
{
    const struct timeline *timeline = &fitter->timeline;
    const struct pack_limits *limits = fitter->limits;
    unsigned stops = phases == limits->phases ? UINT8_MAX : 0;
    uint32_t end = from;

    for (unsigned phase = 0; phase < phases && end < timeline->frames; phase++) {
        uint32_t run = timeline_run_at(timeline, end);

        stops &= timeline->runs[run].stops;
        end = MIN(end + limits->frames, timeline->starts[run + 1]);
    }
    return stops ? MIN(end, from + (phases - 1) * limits->frames) : end;
}

/* What a pair can repeat from here with two different symbols, cut to whole passes. */
static struct period pair_alternation(const struct fitter *fitter, uint32_t from)
{
    const struct timeline *timeline = &fitter->timeline;
    struct period period =
        timeline_period(timeline, timeline_run_at(timeline, from), PAIR_PHASES, fitter->pair.runs);

    if (period.frames == 0 || period.first > from ||
        from + period.frames > fit_plain_end(fitter, from, PAIR_PHASES))
        return (struct period){0};
    period.end = from + period.frames * MIN((period.end - from) / period.frames, fitter->pair.runs);
    return period;
}

static uint32_t pair_hold_end(const struct fitter *fitter, uint32_t from)
{
    return MIN(timeline_run_end(&fitter->timeline, from), from + fitter->pair.holds.most);
}

/* How far a pair could get without alternating. */
static uint32_t pair_steady_end(const struct fitter *fitter, uint32_t from)
{
    uint32_t plain_end = fit_plain_end(fitter, from, PAIR_PHASES);

    if (plain_end == fitter->timeline.frames)
        return plain_end;
    uint32_t hold_end = pair_hold_end(fitter, from);
    return MAX(plain_end, hold_end);
}

static bool pair_fits(const struct fitter *fitter, uint32_t from, uint32_t to)
{
    if (to <= fit_plain_end(fitter, from, PAIR_PHASES))
        return true;
    if (to <= timeline_run_end(&fitter->timeline, from))
        return bitset_has(&fitter->pair.holds, to - from);
    struct period period = pair_alternation(fitter, from);
    return period.frames > 0 && to <= period.end && (to - from) % period.frames == 0;
}

static bool pairs_fit(const struct fitter *fitter, uint32_t from, uint32_t middle, uint32_t to)
{
    return from < middle && middle <= to && pair_fits(fitter, middle, to) &&
           pair_fits(fitter, from, middle);
}

/* Where the second pair can take over from the first, or 0. */
static uint32_t find_middle(const struct fitter *fitter, uint32_t from, uint32_t to)
{
    const struct timeline *timeline = &fitter->timeline;
    uint32_t steady_end = pair_steady_end(fitter, from);
    uint32_t alternation_end = pair_alternation(fitter, from).end;
    uint32_t latest = MIN(MAX(steady_end, alternation_end), to);

    for (uint32_t middle = latest; middle > from && to <= pair_steady_end(fitter, middle); middle--)
        if (pairs_fit(fitter, from, middle, to))
            return middle;

    /* The second pair alternates, so its first phase is as long as the next run but one. */
    uint32_t last_run = timeline_run_at(timeline, latest);
    for (uint32_t back = 0; back <= MIN(MOST_SHARED_RUNS, last_run); back++) {
        uint32_t run = last_run - back;

        if (run + 2 >= timeline->run_count ||
            timeline->runs[run + 2].frames > timeline->runs[run].frames)
            continue;
        uint32_t middle = timeline->starts[run + 1] - timeline->runs[run + 2].frames;
        if (pairs_fit(fitter, from, middle, to))
            return middle;
    }
    return 0;
}

bool fit_body(const struct fitter *fitter, const struct loop *loop, uint32_t from, uint32_t to)
{
    if (to <= fit_plain_end(fitter, from, loop->phases))
        return true;
    return loop->has_pairs && find_middle(fitter, from, to) != 0;
}

/* The end of the first of so many equal passes, or 0 if the frames do not divide like that. */
static uint32_t first_pass_end(const struct fitter *fitter, uint32_t from, uint32_t to,
                               unsigned runs)
{
    uint32_t frames = (to - from) / runs;

    if (frames * runs != to - from ||
        (runs > 1 && !timeline_repeats(&fitter->timeline, from, to, frames)))
        return 0;
    return from + frames;
}

static void put_phases(const struct fitter *fitter, uint32_t from, uint32_t to,
                       struct pack_group *group, unsigned phase)
{
    const struct timeline *timeline = &fitter->timeline;

    for (; from < to; phase++) {
        uint32_t end = fit_plain_end(fitter, from, 1);

        group->symbols[phase] = timeline->runs[timeline_run_at(timeline, from)].symbol;
        group->frames[phase] = (uint8_t)(MIN(end, to) - from);
        from = end;
    }
}

/* Puts the frames into as few of the loop's phases as it can. Returns its count, or 0. */
static uint16_t put_loop(const struct fitter *fitter, const struct loop *loop, uint32_t from,
                         uint32_t to, struct pack_group *group, unsigned first_phase)
{
    for (unsigned phases = 1; phases <= loop->phases; phases++) {
        uint32_t plain_end = fit_plain_end(fitter, from, phases);

        for (unsigned runs = 1; runs <= loop->runs; runs++) {
            uint32_t end = first_pass_end(fitter, from, to, runs);

            if (end != 0 && end <= plain_end) {
                put_phases(fitter, from, end, group, first_phase);
                return (uint16_t)runs;
            }
        }
    }
    return 0;
}

bool fit_group(const struct fitter *fitter, uint32_t from, uint32_t to, struct pack_group *group)
{
    *group = (struct pack_group){.pair_runs = {1, 1}};
    group->runs = put_loop(fitter, &fitter->group, from, to, group, 0);
    if (group->runs > 0 || !fitter->group.has_pairs)
        return group->runs > 0;

    for (unsigned runs = 1; runs <= fitter->group.runs; runs++) {
        uint32_t end = first_pass_end(fitter, from, to, runs);
        uint32_t middle = end == 0 ? 0 : find_middle(fitter, from, end);

        if (middle != 0) {
            group->pair_runs[0] = put_loop(fitter, &fitter->pair, from, middle, group, 0);
            group->pair_runs[1] = put_loop(fitter, &fitter->pair, middle, end, group, PAIR_PHASES);
            group->runs = (uint16_t)runs;
            return true;
        }
    }
    return false;
}
