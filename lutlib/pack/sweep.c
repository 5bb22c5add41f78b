#include "lutlib/pack/sweep.h"

/* A unit of work is about one store to memory. */
enum {
    WORK_OF_PERIOD = 4,
    WORK_OF_BODY = 32,
    WORK_OF_SWEEP = 64,
};

static uint32_t group_start(const struct sweep *sweep, uint32_t start)
{
    return sweep->second_pair ? sweep->starts->group_start[start] : start;
}

static void add_end(struct sweep *sweep, uint32_t start, uint32_t end)
{
    bitset_add(&sweep->ends->frames, end);
    sweep->ends->group_start[end] = group_start(sweep, start);
    sweep->ends->furthest = MAX(sweep->ends->furthest, end);
}

/* Starts are taken from the latest backwards, so the work runs out on the least promising. */
static bool previous_start(const struct sweep *sweep, uint32_t least, uint32_t *start)
{
    return (sweep->work > 0 || *start > sweep->last) &&
           bitset_step_down(&sweep->starts->frames, MAX(least, sweep->first), start);
}

/* No repeat. Each frame is visited once in the whole search, so this needs no bound. */
static void add_plain_ends(struct sweep *sweep)
{
    uint32_t covered = UINT32_MAX;
    uint32_t start = sweep->last + 1;

    while (covered > sweep->floor &&
           bitset_step_down(&sweep->starts->frames, sweep->first, &start)) {
        uint32_t last =
            covered == start + 1 ? start : fit_plain_end(sweep->fitter, start, sweep->loop->phases);

        for (uint32_t end = MAX(start, sweep->floor + 1); end <= last && end < covered; end++)
            add_end(sweep, start, end);
        covered = start;
    }
}

/*
 * A body of `length` runs, repeated. It may begin inside the run, and so be any rotation of what
 * was written. An earlier start replaces a later one, which folds a repeat from its beginning.
 */
static void add_repeat_ends(struct sweep *sweep, uint32_t run, uint32_t length)
{
    const struct timeline *timeline = &sweep->fitter->timeline;
    struct period period = timeline_period(timeline, run, length, 2);
    uint32_t start = MIN(timeline->starts[run + 1], sweep->last + 1);
    bool followed = false;

    sweep->work -= WORK_OF_PERIOD;
    if (period.frames == 0 || period.first + 2 * period.frames > period.end)
        return;
    start = MIN(start, period.end - 2 * period.frames + 1);
    while (previous_start(sweep, period.first, &start)) {
        sweep->work -= WORK_OF_BODY;
        if (!fit_body(sweep->fitter, sweep->loop, start, start + period.frames))
            continue;
        if (!followed) {
            period = timeline_period(timeline, run, length, sweep->loop->runs + 1);
            sweep->work -= MIN((period.end - start) / period.frames, sweep->loop->runs);
            followed = true;
        }
        if (period.end <= sweep->floor)
            return;
        for (uint32_t runs = MIN((period.end - start) / period.frames, sweep->loop->runs);
             runs > 1 && start + runs * period.frames > sweep->floor; runs--, sweep->work--)
            add_end(sweep, start, start + runs * period.frames);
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

static uint32_t most_runs_in_body(const struct sweep *sweep, uint32_t run)
{
    if (!sweep->loop->has_pairs)
        return sweep->loop->phases;
    return last_run_of_pair(sweep->fitter, last_run_of_pair(sweep->fitter, run) + 1) + 1 - run;
}

static void add_all_repeat_ends(struct sweep *sweep)
{
    const struct timeline *timeline = &sweep->fitter->timeline;

    for (uint32_t start = sweep->last + 1; previous_start(sweep, 0, &start);) {
        uint32_t run = timeline->run_at[start];
        uint32_t most = most_runs_in_body(sweep, run);

        for (uint32_t length = 2; length <= most; length++)
            add_repeat_ends(sweep, run, length);
        start = timeline->starts[run];
    }
}

/* One symbol, held by repeating it: the set of lengths, shifted to the start a word at a time. */
static void add_hold_ends(struct sweep *sweep, const struct bitset *holds, uint32_t start,
                          uint32_t run_end)
{
    uint32_t last = MIN(run_end, start + holds->most);

    for (uint32_t first = MAX(start, sweep->floor) + 1; first <= last; first += WORD_BITS) {
        uint64_t fresh =
            bitset_word_from(holds, first - start) & ~bitset_word_from(&sweep->ends->frames, first);

        for (; fresh != 0; fresh &= fresh - 1) {
            uint32_t end = first + (uint32_t)__builtin_ctzll(fresh);

            if (end <= last)
                add_end(sweep, start, end);
        }
        sweep->work--;
    }
}

static void add_all_hold_ends(struct sweep *sweep)
{
    const struct timeline *timeline = &sweep->fitter->timeline;
    const struct loop *loop = sweep->loop;
    uint32_t least = timeline->starts[timeline->run_at[sweep->floor]];

    for (uint32_t start = sweep->last + 1; previous_start(sweep, least, &start);) {
        uint32_t run = timeline->run_at[start];

        if (run == timeline->run_count)
            continue;
        bool stops = timeline->runs[run].symbol == sweep->fitter->limits->stop_symbol;

        /* No gap between lengths is wider than the largest count, so that many starts fill them. */
        unsigned tries = loop->runs;
        do {
            add_hold_ends(sweep, stops ? &loop->stop_holds : &loop->holds, start,
                          timeline->starts[run + 1]);
        } while (--tries > 0 && previous_start(sweep, timeline->starts[run], &start));
        start = timeline->starts[run];
    }
}

int64_t sweep_run(struct sweep sweep)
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
