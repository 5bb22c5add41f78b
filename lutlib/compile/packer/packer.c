/*
 * A breadth-first search over the frames at which a group can end. Taking the longest group each
 * time is not enough, because a repeat folds only if the group before it stops at the right frame.
 *
 * Round n keeps only the ends beyond the furthest of round n - 1. That loses next to nothing: from
 * the middle of a group, one group finishes the pass and another takes the passes that are left.
 * So the rounds share no frames, and one set holds them all.
 */
#include "lutlib/compile/packer/packer.h"

#include "lutlib/compile/packer/sweep.h"

#define TOTAL_WORK 3000000
#define SWEEP_SHARE 8 /* a sweep may spend one part in so many of the work that is left */

/* Beyond the limit the search only says how far off it is, and soon turns greedy. */
#define CAREFUL_SPARE_GROUPS 8

struct search {
    struct fitter fitter;
    struct cuts ends;
    struct cuts middles; /* between the two pairs of a group */
    uint32_t first_start;
    size_t group_count;
    int64_t work;
};

static bool search_init(struct search *search, const struct pack_run *runs, size_t run_count,
                        const struct pack_limits *limits, uint32_t *scratch, struct arena *arena)
{
    *search = (struct search){.work = TOTAL_WORK};
    if (!fitter_init(&search->fitter, runs, run_count, limits, arena))
        return false;

    uint32_t frames = search->fitter.timeline.frames;
    search->ends.group_start = scratch;
    search->middles.group_start = scratch + frames + 1;
    if (!bitset_init(&search->ends.frames, frames, arena))
        return false;
    bitset_add(&search->ends.frames, 0);
    return !search->fitter.group.has_pairs || bitset_init(&search->middles.frames, frames, arena);
}

static void spend_on(struct search *search, struct packer_sweep sweep)
{
    bool careful = search->group_count < search->fitter.limits->groups + CAREFUL_SPARE_GROUPS;

    sweep.work = careful ? search->work / SWEEP_SHARE : 0;
    search->work -= sweep_run(sweep);
}

static void add_two_pairs(struct search *search, struct packer_sweep sweep)
{
    sweep.loop = &search->fitter.pair;
    sweep.ends = &search->middles;
    spend_on(search, sweep);

    sweep.starts = &search->middles;
    sweep.first = sweep.floor + 1;
    sweep.last = search->middles.furthest;
    sweep.second_pair = true;
    sweep.ends = &search->ends;
    spend_on(search, sweep);
}

static void add_group(struct search *search)
{
    struct packer_sweep sweep = {
        .fitter = &search->fitter,
        .loop = &search->fitter.group,
        .starts = &search->ends,
        .first = search->first_start,
        .last = search->ends.furthest,
        .ends = &search->ends,
        .floor = search->ends.furthest,
    };

    if (sweep.loop->has_pairs)
        add_two_pairs(search, sweep);
    spend_on(search, sweep);
    search->first_start = sweep.floor + 1;
    search->group_count++;
}

static size_t count_groups(struct search *search)
{
    const struct fitter *fitter = &search->fitter;

    while (search->ends.furthest < fitter->timeline.frames &&
           (search->work > 0 || search->group_count < fitter->limits->groups))
        add_group(search);

    size_t count = search->group_count;
    for (uint32_t frame = search->ends.furthest; frame < fitter->timeline.frames; count++)
        frame = fit_plain_end(fitter, frame, fitter->limits->phases);
    return count;
}

static bool trace_back(const struct search *search, struct packing *packing, struct error *error)
{
    uint32_t end = search->fitter.timeline.frames;

    for (size_t group = packing->group_count; group-- > 0;) {
        uint32_t start = search->ends.group_start[end];

        if (!fit_group(&search->fitter, start, end, &packing->groups[group]))
            return FAIL(error, STATUS_INVALID,
                        "the packer lost its way at frame %u; please report this fault", start);
        end = start;
    }
    return true;
}

bool pack(const struct pack_run *runs, size_t run_count, const struct pack_limits *limits,
          uint32_t *scratch, struct packing *packing, struct error *error)
{
    struct arena arena = {0};
    struct search search;
    bool done =
        search_init(&search, runs, run_count, limits, scratch, &arena) || FAIL_NO_MEMORY(error);

    if (done) {
        *packing = (struct packing){.group_count = count_groups(&search)};
        if (packing->group_count <= limits->groups)
            done = trace_back(&search, packing, error);
    }
    arena_free(&arena);
    return done;
}
