/* What a program does to the ink, in numbers. Checks, pictures and the programmer share them. */
#ifndef LUTLIB_FIGURES_H
#define LUTLIB_FIGURES_H

#include "lutlib/program.h"

struct lane_figures {
    uint64_t frames;
    uint64_t frames_at[LEVEL_COUNT];
    uint64_t driven_frames; /* at H, L or R */
    int64_t net_frames;     /* H less L */
    enum level last_driven; /* LEVEL_G if it never drives */
    double seconds;
    double volt_seconds; /* of this lane alone; for the vcom lane, of its swing */
};

/* Where the program and the panel are silent, the figures use these and say so. */
#define ASSUMED_RAIL_MV 15000
#define ASSUMED_RATE_MHZ 50000

struct figures {
    struct lane_figures lanes[LANE_COUNT];
    int32_t level_mv[LEVEL_COUNT];        /* 0 for G, Z and X */
    double frame_seconds[LUT_MAX_GROUPS]; /* by group */
    bool rails_assumed;                   /* H or L is not known, so they are taken as symmetric */
    bool red_assumed;                     /* R is not known, and is taken as H */
    bool rate_assumed;                    /* for some group that runs */
    uint64_t frames;                      /* of the longest lane */
    double seconds;                       /* of the longest lane and the chip's trailing frames */

    /* The DC drift per update: see docs/checks.md. */
    double drift_volt_seconds;
    double drift_frames;         /* at the high rail */
    enum row_name drift_rows[2]; /* the worst closed path; the second may be ROW_NONE */
};

void figures_compute(struct figures *figures, const struct program *program, const struct lut *lut);

/* The row's charge: its lane less the VCOM swing. */
double figures_charge(const struct figures *figures, enum lane lane);

#endif
