/* A lane's voltage against time, step by step, without expanding its repeats in memory. */
#ifndef FORMATS_SHOW_CURVE_H
#define FORMATS_SHOW_CURVE_H

#include "lutlib/model/figures.h"

enum curve_kind {
    CURVE_LANE,   /* what the chip puts out */
    CURVE_ACROSS, /* what the ink sees: the lane less the VCOM swing */
};

/* A time at one voltage, or several that are too short to draw apart. */
struct curve_piece {
    double start_seconds;
    double end_seconds;
    int32_t last_mv;
    int32_t least_mv;
    int32_t most_mv;
    double volt_seconds; /* from the curve's start to the piece's end */
    uint64_t steps;      /* the same */
    uint64_t reversals;  /* the same; rests do not count */
    enum level level;    /* of one of the lane's steps in the piece */
    bool has_step;       /* false once the lane has ended */
    struct lut_field step;
};

struct lane_walker {
    const struct lut_lane *lane; /* NULL for one that always rests */
    unsigned group;
    unsigned phase;
    unsigned runs_done;
    unsigned pair_runs_done;
    unsigned frames_left; /* of the phase; UINT_MAX once the lane has ended */
};

/* The curve as it stood when the lane last began a run of a group, and its range since then. */
struct run_start {
    struct lane_walker own;
    struct lane_walker vcom;
    int32_t driven_mv;
    struct curve_piece so_far;
};

struct curve {
    const struct lut *lut;
    const struct figures *figures;
    struct lane_walker own;
    struct lane_walker vcom;
    double merge_seconds; /* shorter steps are merged into pieces of about this length */
    double leap_seconds;  /* equal runs of a group come as one piece, of at most this length */
    int32_t driven_mv;    /* the last voltage that was not 0 */
    struct run_start run_start;
    bool runs_recur;        /* the coming runs are like the last */
    struct curve_piece run; /* what the last one added */
    bool has_next;
    struct curve_piece next;
};

void curve_start(struct curve *curve, const struct lut *lut, const struct figures *figures,
                 enum lane lane, enum curve_kind kind);

/* The pieces have no gaps, and end with the refresh. False after the last. */
bool curve_next(struct curve *curve, struct curve_piece *piece);

#endif
