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
    enum level level;    /* of the lane's first step in the piece */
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

struct curve {
    const struct lut *lut;
    const struct figures *figures;
    struct lane_walker own;
    struct lane_walker vcom;
    double merge_seconds; /* shorter steps are merged into pieces of about this length */
    bool has_next;
    struct curve_piece next;
};

void curve_start(struct curve *curve, const struct lut *lut, const struct figures *figures,
                 enum lane lane, enum curve_kind kind);

/* The pieces have no gaps, and end with the refresh. False after the last. */
bool curve_next(struct curve *curve, struct curve_piece *piece);

#endif
