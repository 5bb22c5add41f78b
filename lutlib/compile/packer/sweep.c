#include "lutlib/compile/packer/sweep.h"

/* A unit of work is about one store to memory. */
enum {
    WORK_OF_PERIOD = 4,
    WORK_OF_BODY = 32,
    WORK_OF_SWEEP = 64,
};

static uint32_t group_start(const struct packer_sweep *sweep, uint32_t start)
{
    return sweep->second_pair ? sweep->starts->group_start[start] : start;
}

static void add_end(struct packer_sweep *sweep, uint32_t start, uint32_t end)
{
    bitset_add(&sweep->ends->frames, end);
    sweep->ends->group_start[end] = group_start(sweep, start);
    sweep->ends->furthest = MAX(sweep->ends->furthest, end);
}

static void add_ends(struct packer_sweep *sweep, uint32_t start, uint32_t first, uint32_t last)
{
    uint32_t *group_starts = sweep->ends->group_start;
    uint32_t origin = group_start(sweep, start);

    if (first > last)
        return;
    for (uint32_t end = first; end <= last; end++)
        group_starts[end] = origin;
    bitset_add_range(&sweep->ends->frames, first, last);
    sweep->ends->furthest = MAX(sweep->ends->furthest, last);
}

/* Starts are taken from the latest backwards, so the work runs out on the least promising. */
static bool previous_start(const struct packer_sweep *sweep, uint32_t least, uint32_t *start)
{
    return (sweep->work > 0 || *start > sweep->last) &&
           bitset_step_down(&sweep->starts->frames, MAX(least, sweep->first), start);
}

/* No repeat. Each frame is visited once in the whole search, so this needs no bound. */
static void add_plain_ends(struct packer_sweep *sweep)
{
    uint32_t covered = UINT32_MAX;
    uint32_t start = sweep->last + 1;

    while (covered > sweep->floor &&
           bitset_step_down(&sweep->starts->frames, sweep->first, &start)) {
        uint32_t last =
            covered == start + 1 ? start : fit_plain_end(sweep->fitter, start, sweep->loop->phases);

        add_ends(sweep, start, MAX(start, sweep->floor + 1), MIN(last, covered - 1));
        covered = start;
    }
}

static void add_passes(struct packer_sweep *sweep, uint32_t start, struct period period)
{
    uint32_t runs = MIN((period.end - start) / period.frames, sweep->loop->runs);

    sweep->work -= runs;
    for (; runs > 1 && start + runs * period.frames > sweep->floor; runs--)
        add_end(sweep, start, start + runs * period.frames);
}

/* The most frames of its first symbol that a body of `length` runs can leave for its end. */
static uint32_t longest_tail(const struct packer_sweep *sweep, uint32_t start, uint32_t length)
{
    const struct timeline *timeline = &sweep->fitter->timeline;
    const struct loop *loop = sweep->loop;
    uint32_t phase = sweep->fitter->limits->frames;

    if (!loop->has_pairs)
        return (loop->phases - length) * phase;
    if (length >= loop->phases &&
        timeline->alternation[timeline_run_at(timeline, start) + 1] + 2 >= length)
        return 0;
    /* One pair has another symbol too, which leaves a single phase for the head or the tail. */
    return timeline_run_end(timeline, start) - start > phase ? phase : UINT32_MAX;
}

/*
 * A body of `length` runs, repeated. It may begin inside the run, and so be any rotation of what
 * was written. An earlier start replaces a later one, which folds a repeat from its beginning.
 */
static void add_repeat_ends(struct packer_sweep *sweep, uint32_t run, uint32_t length)
{
    const struct timeline *timeline = &sweep->fitter->timeline;
    struct period period = timeline_period(timeline, run, length, 2);
    bool followed = false;

    sweep->work -= WORK_OF_PERIOD;
    if (period.frames == 0 || period.first + 2 * period.frames > period.end)
        return;

    uint32_t start = MIN(timeline->starts[run + 1], period.end - 2 * period.frames + 1);
    for (start = MIN(start, sweep->last + 1); previous_start(sweep, period.first, &start);) {
        uint32_t tail = start + period.frames - timeline->starts[run + length];
        uint32_t longest = longest_tail(sweep, start, length);

        if (tail > longest) {
            start -= MIN(start, tail - longest - 1);
            continue;
        }
        sweep->work -= WORK_OF_BODY;
        if (!fit_body(sweep->fitter, sweep->loop, start, start + period.frames))
            continue;
        if (!followed)
            period = timeline_period(timeline, run, length, sweep->loop->runs + 1);
        followed = true;
        add_passes(sweep, start, period);
        if (period.end <= sweep->floor)
            return;
    }
}

/* No pair that begins in `run` gets past the run that this returns. */
static uint32_t last_run_of_pair(const struct fitter *fitter, uint32_t run)
{
    const struct timeline *timeline = &fitter->timeline;

    if (run + 1 >= timeline->run_count)
        return run;
    uint32_t alternation = timeline->alternation[run + 1];
    return run + MIN(alternation + 3, PAIR_PHASES * fitter->pair.runs - 1);
}

static uint32_t most_runs_in_body(const struct packer_sweep *sweep, uint32_t run)
{
    if (!sweep->loop->has_pairs)
        return sweep->loop->phases;
    return last_run_of_pair(sweep->fitter, last_run_of_pair(sweep->fitter, run) + 1) + 1 - run;
}

/* A body ends deep inside an alternation only if that is too long for one counter. */
static void add_repeats_from(struct packer_sweep *sweep, uint32_t run)
{
    const struct timeline *timeline = &sweep->fitter->timeline;
    uint32_t most = most_runs_in_body(sweep, run);
    uint32_t own = timeline->alternation[run + 1] + 2;
    bool needs_multiples =
        own >= 2 * sweep->loop->runs && timeline_period(timeline, run, 2, 2).end > sweep->floor;

    for (uint32_t length = 2; length <= most && run + length < timeline->run_count; length++) {
        uint32_t ahead = timeline->alternation[run + length - 1];

        add_repeat_ends(sweep, run, length);
        if (ahead > 2 && !(needs_multiples && length <= own))
            length += ahead - 2;
    }
}

static void add_all_repeat_ends(struct packer_sweep *sweep)
{
    const struct timeline *timeline = &sweep->fitter->timeline;
    uint32_t start = MIN(sweep->last + 1, timeline->frames);

    while (previous_start(sweep, 0, &start)) {
        add_repeats_from(sweep, timeline_run_at(timeline, start));
        start = timeline->starts[timeline_run_at(timeline, start)];
    }
}

/*
 * One symbol, held by repeating it: the set of lengths, shifted to the start a word at a time.
 * Returns how far the ends from `first` on now have no gap.
 */
static uint32_t add_hold_ends(struct packer_sweep *sweep, const struct bitset *holds,
                              uint32_t start, uint32_t first, uint32_t last)
{
    uint32_t gap = first;

    for (; first <= last; first += WORD_BITS, sweep->work--) {
        uint64_t known = bitset_word_from(&sweep->ends->frames, first);
        uint64_t held = bitset_word_from(holds, first - start);

        for (uint64_t fresh = held & ~known; fresh != 0; fresh &= fresh - 1) {
            uint32_t end = first + (uint32_t)__builtin_ctzll(fresh);

            if (end <= last)
                add_end(sweep, start, end);
        }
        if (gap == first && (known | held) == UINT64_MAX)
            gap += WORD_BITS;
    }
    return gap;
}

/* No gap between the lengths is wider than the largest count, so that many starts fill them. */
static void add_holds_from(struct packer_sweep *sweep, uint32_t start)
{
    const struct timeline *timeline = &sweep->fitter->timeline;
    uint32_t run = timeline_run_at(timeline, start);
    const struct bitset *holds =
        timeline->runs[run].stops ? &sweep->loop->stop_holds : &sweep->loop->holds;
    uint32_t gap = MAX(start, sweep->floor) + 1;
    unsigned tries = sweep->loop->runs;

    do {
        uint32_t last = MIN(timeline->starts[run + 1], start + holds->most);

        gap = add_hold_ends(sweep, holds, start, gap, last);
    } while (--tries > 0 && previous_start(sweep, timeline->starts[run], &start));
}

static void add_all_hold_ends(struct packer_sweep *sweep)
{
    const struct timeline *timeline = &sweep->fitter->timeline;
    uint32_t least = timeline->starts[timeline_run_at(timeline, sweep->floor)];
    uint32_t start = MIN(sweep->last + 1, timeline->frames);

    while (previous_start(sweep, least, &start)) {
        add_holds_from(sweep, start);
        start = timeline->starts[timeline_run_at(timeline, start)];
    }
}

int64_t sweep_run(struct packer_sweep sweep)
{
    int64_t allowed = sweep.work;

    if (!sweep.loop->has_pairs)
        add_plain_ends(&sweep);
    if (sweep.loop->runs == 1)
        return WORK_OF_SWEEP;

    /* Each kind of repeat has its half, so that neither can starve the other. */
    sweep.work = allowed / 2;
    add_all_repeat_ends(&sweep);
    sweep.work += allowed - allowed / 2;
    add_all_hold_ends(&sweep);
    return WORK_OF_SWEEP + allowed - sweep.work;
}
