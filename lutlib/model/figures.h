/* What a program does to the ink, in numbers. Checks, pictures and the programmer share them. */
#ifndef LUTLIB_MODEL_FIGURES_H
#define LUTLIB_MODEL_FIGURES_H

#include "lutlib/model/program.h"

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
#define ASSUMED_RATE_MILLIHZ 50000

/* The most drift that counts as balanced. */
#define DRIFT_PASSING_FRAMES 1.0

struct figures {
    struct lane_figures lanes[LANE_COUNT];
    int32_t level_mv[LEVEL_COUNT];        /* 0 for G, Z and X */
    double frame_seconds[LUT_MAX_GROUPS]; /* by group */
    double mean_frame_seconds;
    bool rails_assumed;       /* H or L is not known, so they are taken as symmetric */
    bool red_assumed;         /* R is not known, and is taken as H */
    bool rate_assumed;        /* for some group that runs */
    bool rate_is_reset_value; /* what is then assumed is the chip's own, not ASSUMED_RATE_MILLIHZ */
    int32_t assumed_rate_millihz;
    uint64_t frames; /* of the longest lane */
    double seconds;  /* of the longest lane and the chip's trailing frames */

    /* The DC drift per update: see docs/checks.md. */
    double drift_volt_seconds;
    double drift_frames;         /* at the high rail, and of the mean length */
    enum row_name drift_rows[2]; /* the worst closed path; the second may be ROW_NONE */
};

void figures_compute(struct figures *figures, const struct program *program, const struct lut *lut);

/* The charge that each update leaves on a closed path. Positive is towards black. */
struct drift {
    enum row_name rows[2]; /* the second is ROW_NONE unless the pixel needs it to get back */
    double volt_seconds;
    double frames;
};

/* A charge as a drift of no row. */
struct drift figures_drift_of(const struct figures *figures, double volt_seconds);

/* The closed path that starts with this row of the LUT's mode. */
struct drift figures_path_drift(const struct figures *figures, const struct lut *lut,
                                enum row_name row);

/* Whether the group takes time in any lane. */
bool figures_group_runs(const struct lut *lut, unsigned group);

#endif
