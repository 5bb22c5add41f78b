/* A band's rows laid out on one controller's lanes, in frames: the compiler's middle stage. */
#ifndef LUTLIB_SCORE_H
#define LUTLIB_SCORE_H

#include "lutlib/document.h"

struct part {
    enum row_name name;
    bool written;
    struct row row;      /* as written; empty if it is left out */
    struct row stripped; /* see row_strip() */
    uint64_t frames;
    struct place place;
};

/* What can change from one written group to the next. */
struct marks {
    uint8_t rate_code;
    bool gates_on[LUT_PAIRS];
};

struct score {
    struct arena arena;
    const struct controller *controller;
    enum mode mode;
    struct part parts[LANE_COUNT];
    uint64_t frames;                        /* of the longest part */
    size_t group_count;                     /* the most that a part has as written */
    struct marks marks[LUT_MAX_GROUPS + 1]; /* the last serves all further groups */
    bool marks_vary;                        /* among the written groups */
    struct place marks_place;
};

/* The program supplies the target and the frame rate. Free the arena whether or not it succeeds. */
bool score_build(struct score *score, const struct band *band, const struct program *program,
                 struct findings *notes, struct error *error);

struct marks score_marks(const struct score *score, size_t group);
bool marks_equal(struct marks a, struct marks b);
void lut_set_marks(struct lut *lut, unsigned group, struct marks marks);

#endif
