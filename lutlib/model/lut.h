/* A LUT as groups of phases: what its bytes say, in a form that every layout shares. */
#ifndef LUTLIB_MODEL_LUT_H
#define LUTLIB_MODEL_LUT_H

#include "lutlib/model/layout.h"

/* ((A B)x pair_runs[0] (C D)x pair_runs[1])x runs. Counts that the layout lacks are 1. */
struct group {
    uint8_t levels[LUT_MAX_PHASES]; /* enum level */
    uint8_t frames[LUT_MAX_PHASES];
    uint16_t pair_runs[LUT_PAIRS];
    uint16_t runs;
};

enum lane_end {
    END_LAST_GROUP, /* every usable group ran */
    END_IDLE_GROUP, /* groups[live_groups] takes no time, which ends the table */
    END_STOP_CODE,  /* groups[live_groups] has the level byte FF */
};

struct lut_lane {
    struct group groups[LUT_MAX_GROUPS];
    unsigned stored_groups; /* 0 if there is no such lane */
    unsigned live_groups;   /* those after them never run */
    enum lane_end end;
};

struct lut {
    const struct layout *layout;
    enum mode mode;
    struct lut_lane lanes[LANE_COUNT];
    uint8_t rate_codes[LUT_MAX_GROUPS]; /* where the layout has FIELD_RATE */
    bool gates_on[LUT_MAX_GROUPS][LUT_PAIRS];
};

/* Any bytes decode. The layout must have the mode. */
void lut_decode(struct lut *lut, const struct layout *layout, enum mode mode, const uint8_t *bytes);

/* Works out live_groups and end from the lane's groups. */
void lut_settle_lane(struct lut *lut, enum lane lane);

/* Every value must fit its field. Reserved bits come out 0. */
void lut_encode(const struct lut *lut, uint8_t *bytes);

/* How often a phase runs in all, and the frames that the whole group takes. */
uint32_t group_phase_runs(const struct group *group, unsigned phase);
uint64_t group_frames(const struct group *group);

/* Whether its level byte is the FF that ends the refresh. */
bool group_is_stop_code(const struct group *group, const struct layout *layout, enum lane lane);

/* Both count live groups only. */
uint64_t lut_lane_frames(const struct lut_lane *lane);
const struct lut_lane *lut_longest_lane(const struct lut *lut);

/* Whether every group that `a` stores has the same lengths and repeats in `b`. */
bool lut_lanes_keep_step(const struct lut_lane *a, const struct lut_lane *b);

/* Room for any lane as a row. */
struct row_storage {
    struct token tokens[LUT_MAX_GROUPS * 13];
};

/*
 * The lane as a person would write it, one group between bars. Dormant data shows as zero-length
 * steps and x0, so placing the row as written gives the lane back.
 */
struct row lut_lane_row(const struct lut *lut, enum lane lane, struct row_storage *storage);

#endif
