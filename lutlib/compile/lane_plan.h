/* A band's rows laid out on one controller's lanes, in frames: the compiler's middle stage. */
#ifndef LUTLIB_COMPILE_LANE_PLAN_H
#define LUTLIB_COMPILE_LANE_PLAN_H

#include "lutlib/model/document.h"

struct planned_lane {
    enum row_name name;
    bool written;
    struct row row;      /* as written; empty if it is left out */
    struct row stripped; /* see row_strip() */
    uint64_t frames;
    struct place place;
};

/* What can change from one written group to the next. */
struct group_options {
    uint8_t rate_code;
    bool gates_on[LUT_PAIRS];
};

struct lane_plan {
    struct arena arena;
    const struct controller *controller;
    enum mode mode;
    struct place place;
    struct planned_lane lanes[LANE_COUNT];
    uint64_t frames;                                  /* of the longest lane */
    size_t group_count;                               /* the most that a lane has as written */
    struct group_options options[LUT_MAX_GROUPS + 1]; /* the last serves all further groups */
    bool options_vary;                                /* among the written groups */
    struct place options_place;
};

/* The program supplies the target and the frame rate. Free the arena whether or not it succeeds. */
bool lane_plan_make(struct lane_plan *plan, const struct band *band, const struct program *program,
                    struct findings *notes, struct error *error);

#endif
