/* The runs to be packed, indexed so that the packer's questions about them take constant time. */
#ifndef LUTLIB_COMPILE_PACKER_TIMELINE_H
#define LUTLIB_COMPILE_PACKER_TIMELINE_H

#include "lutlib/base/arena.h"
#include "lutlib/compile/packer/bitset.h"
#include "lutlib/compile/packer/packer.h"

/* The arrays have one more entry than there are runs, for the end. */
struct timeline {
    const struct pack_run *runs;
    uint32_t run_count;
    uint32_t frames;
    uint32_t longest_run;
    uint32_t *starts;       /* by run: its first frame */
    uint32_t *alternation;  /* by run: how many runs from here on equal the next but one */
    struct bitset edges;    /* the frames at which a run has just ended */
    uint32_t *edges_before; /* by word of `edges` */
};

/* False if memory runs out. */
bool timeline_init(struct timeline *timeline, const struct pack_run *runs, size_t run_count,
                   struct arena *arena);

/* The run that has this frame, and its end. */
uint32_t timeline_run_at(const struct timeline *timeline, uint32_t frame);
uint32_t timeline_run_end(const struct timeline *timeline, uint32_t frame);

/* The frames first ... end - 1 repeat after `frames`. */
struct period {
    uint32_t frames; /* 0 if nothing repeats */
    uint32_t first;
    uint32_t end;
};

/*
 * The stretch that begins in `run` and repeats every `length` runs, followed for at least `repeats`
 * periods if it has so many. Its first and last run may be parts of longer ones.
 */
struct period timeline_period(const struct timeline *timeline, uint32_t run, uint32_t length,
                              uint32_t repeats);

/* Whether the frames from ... to - 1 are the first `frames` of them, twice or more. */
bool timeline_repeats(const struct timeline *timeline, uint32_t from, uint32_t to, uint32_t frames);

#endif
