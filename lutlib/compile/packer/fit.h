/* Whether, and how, one group holds the frames from ... to - 1 of the timeline. */
#ifndef LUTLIB_COMPILE_PACKER_FIT_H
#define LUTLIB_COMPILE_PACKER_FIT_H

#include "lutlib/compile/packer/bitset.h"
#include "lutlib/compile/packer/timeline.h"

#define PAIR_PHASES 2U

/* A body of phases and the counter that repeats it: a group, or one pair of a group. */
struct loop {
    unsigned phases;
    unsigned runs;
    bool has_pairs;           /* the body is two loops itself */
    struct bitset holds;      /* the lengths for which it can hold one symbol */
    struct bitset stop_holds; /* the same for a symbol with a stop level */
};

struct fitter {
    struct timeline timeline;
    const struct pack_limits *limits;
    struct loop group;
    struct loop pair; /* only if group.has_pairs */
};

/* False if memory runs out. */
bool fitter_init(struct fitter *fitter, const struct pack_run *runs, size_t run_count,
                 const struct pack_limits *limits, struct arena *arena);

/* How far so many phases get without repeats. They can also stop anywhere short of that. */
uint32_t fit_plain_end(const struct fitter *fitter, uint32_t from, unsigned phases);

/* Whether one pass through the loop can be these frames. */
bool fit_body(const struct fitter *fitter, const struct loop *loop, uint32_t from, uint32_t to);

/* The simplest group for these frames, if there is any. */
bool fit_group(const struct fitter *fitter, uint32_t from, uint32_t to, struct pack_group *group);

#endif
