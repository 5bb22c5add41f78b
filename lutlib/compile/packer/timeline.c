#include "lutlib/compile/packer/timeline.h"

static uint32_t bits_in(uint64_t word)
{
    return (uint32_t)__builtin_popcountll(word);
}

static bool runs_equal(const struct timeline *timeline, uint32_t early, uint32_t late)
{
    const struct pack_run *runs = timeline->runs;

    return late < timeline->run_count && runs[early].symbol == runs[late].symbol &&
           runs[early].frames == runs[late].frames;
}

static uint32_t frames_in_common(const struct timeline *timeline, uint32_t early, uint32_t late)
{
    const struct pack_run *runs = timeline->runs;

    if (late >= timeline->run_count || runs[early].symbol != runs[late].symbol)
        return 0;
    return MIN(runs[early].frames, runs[late].frames);
}

bool timeline_init(struct timeline *timeline, const struct pack_run *runs, size_t run_count,
                   struct arena *arena)
{
    *timeline = (struct timeline){.runs = runs, .run_count = (uint32_t)run_count};
    for (size_t run = 0; run < run_count; run++) {
        timeline->frames += runs[run].frames;
        timeline->longest_run = MAX(timeline->longest_run, runs[run].frames);
    }
    timeline->starts = arena_alloc(arena, run_count + 1, sizeof(uint32_t));
    timeline->alternation = arena_alloc(arena, run_count + 1, sizeof(uint32_t));
    timeline->edges_before = arena_alloc(arena, timeline->frames / WORD_BITS + 1, sizeof(uint32_t));
    if (!timeline->starts || !timeline->alternation || !timeline->edges_before ||
        !bitset_init(&timeline->edges, timeline->frames, arena))
        return false;

    for (uint32_t run = 0; run < run_count; run++) {
        timeline->starts[run + 1] = timeline->starts[run] + runs[run].frames;
        bitset_add(&timeline->edges, timeline->starts[run + 1]);
    }
    for (uint32_t word = 0; word < timeline->frames / WORD_BITS; word++)
        timeline->edges_before[word + 1] =
            timeline->edges_before[word] + bits_in(timeline->edges.words[word]);
    for (uint32_t run = timeline->run_count; run-- > 0;) {
        if (runs_equal(timeline, run, run + 2))
            timeline->alternation[run] = timeline->alternation[run + 1] + 1;
    }
    return true;
}

uint32_t timeline_run_at(const struct timeline *timeline, uint32_t frame)
{
    uint64_t word = timeline->edges.words[frame / WORD_BITS];

    return timeline->edges_before[frame / WORD_BITS] +
           bits_in(word << (WORD_BITS - 1 - frame % WORD_BITS));
}

uint32_t timeline_run_end(const struct timeline *timeline, uint32_t frame)
{
    return timeline->starts[timeline_run_at(timeline, frame) + 1];
}

struct period timeline_period(const struct timeline *timeline, uint32_t run, uint32_t length,
                              uint32_t repeats)
{
    const uint32_t *starts = timeline->starts;
    uint32_t lead = frames_in_common(timeline, run, run + length);
    uint32_t next = run + 1;

    if (lead == 0)
        return (struct period){0};
    while (next <= run + length * (repeats - 1) && runs_equal(timeline, next, next + length)) {
        /* Alternations that begin alike stay alike until one of them ends. */
        if (runs_equal(timeline, next + 1, next + 1 + length))
            next += 2 + MIN(timeline->alternation[next], timeline->alternation[next + length]);
        else
            next++;
    }
    return (struct period){
        .frames = starts[run + 1 + length] - starts[run + 1],
        .first = starts[run + 1] - lead,
        .end = starts[next + length] + frames_in_common(timeline, next, next + length),
    };
}

bool timeline_repeats(const struct timeline *timeline, uint32_t from, uint32_t to, uint32_t frames)
{
    uint32_t run = timeline_run_at(timeline, from);

    if (to <= timeline_run_end(timeline, from))
        return true;
    struct period period = timeline_period(
        timeline, run, timeline_run_at(timeline, from + frames) - run, (to - from) / frames);
    return period.frames == frames && period.first <= from && to <= period.end;
}
