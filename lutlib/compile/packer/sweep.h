/* One step of the search: from every frame at which a loop can begin to those at which it ends. */
#ifndef LUTLIB_COMPILE_PACKER_SWEEP_H
#define LUTLIB_COMPILE_PACKER_SWEEP_H

#include "lutlib/compile/packer/fit.h"

/* The frames at which the timeline can be cut. */
struct cuts {
    struct bitset frames;
    uint32_t *group_start; /* by frame: where the group that gets there begins */
    uint32_t furthest;
};

struct packer_sweep {
    const struct fitter *fitter;
    const struct loop *loop;
    const struct cuts *starts; /* those from `first` to `last` count, and `last` is one */
    uint32_t first;
    uint32_t last;
    bool second_pair; /* the starts are in the middle of their groups */
    struct cuts *ends;
    uint32_t floor; /* ends up to here are of no interest */
    int64_t work;   /* what it may spend; the start at `last` is tried even beyond that */
};

/* Adds to sweep->ends, and returns the work that it took. */
int64_t sweep_run(struct packer_sweep sweep);

#endif
