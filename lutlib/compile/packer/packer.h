/* Fits a timeline into a controller's groups, phases and repeat counters. */
#ifndef LUTLIB_COMPILE_PACKER_PACKER_H
#define LUTLIB_COMPILE_PACKER_PACKER_H

#include "lutlib/model/lut.h"

#define PACK_MAX_FRAMES 1000000 /* over an hour at any frame rate */
#define PACK_MAX_RUNS 100000    /* what five rows can hold if written out, with no edge in common */

/* Frames during which no lane changes. `symbol` stands for the levels of all lanes together. */
struct pack_run {
    uint16_t symbol;
    uint32_t frames;
    uint8_t stops; /* bit per lane that is at its stop level; the same for equal symbols */
};

/*
 * A lane that has its stop level in all phases of a group would end the refresh. So such a group
 * gets no more frames than fit one phase less, and the caller can free that phase.
 */
struct pack_limits {
    unsigned groups;
    unsigned phases;
    unsigned frames;    /* of one phase */
    unsigned runs;      /* of a group; 1 if groups do not repeat */
    unsigned pair_runs; /* 1 if pairs do not repeat; more only with four phases */
    bool has_stops;     /* if any run does; not with pairs */
};

/* As struct group. Unused phases have symbol 0 and no frames; every count is at least 1. */
struct pack_group {
    uint16_t symbols[LUT_MAX_PHASES];
    uint8_t frames[LUT_MAX_PHASES];
    uint16_t pair_runs[LUT_PAIRS];
    uint16_t runs;
};

struct packing {
    struct pack_group groups[LUT_MAX_GROUPS]; /* filled only if it fits; none is empty */
    size_t group_count; /* above limits->groups if it does not fit: the fewest that were found */
};

/* Words of scratch memory, which need no zeroing. Fresh pages cost as much as the search. */
#define PACK_SCRATCH_WORDS(frames) (2 * ((size_t)(frames) + 1))

/*
 * No run is empty, neighbours differ, and they are within the two limits above. The result depends
 * on nothing but the runs and the limits. Fails only for lack of memory.
 */
bool pack(const struct pack_run *runs, size_t run_count, const struct pack_limits *limits,
          uint32_t *scratch, struct packing *packing, struct error *error);

#endif
