/* Random LUTs that a controller can run, and their rows with every repeat written out. */
#ifndef TESTS_SUPPORT_RANDOM_LUT_H
#define TESTS_SUPPORT_RANDOM_LUT_H

#include "lutlib/model/document.h"

/* Each bound is cut down to what the layout's field holds. */
struct lut_style {
    const char *name;
    bool fills_every_group; /* otherwise a random number of them */
    unsigned idle_percent;  /* of the phases, which take no time */
    unsigned most_frames;
    unsigned repeat_percent; /* of the groups and of the pairs */
    unsigned most_runs;
};

/* Ends with a row whose name is NULL. */
extern const struct lut_style lut_styles[];

/* Any of the layout's modes. Lanes that the mode gives one name are equal. */
void random_lut(struct lut *lut, const struct layout *layout, const struct lut_style *style,
                uint64_t *seed);

/*
 * Makes a band with one step for each run of each lane. False if that is beyond the stated limits
 * of a row: ROW_MAX_TOKENS steps or PACK_MAX_FRAMES.
 */
bool flatten_lut(struct band *band, const struct lut *lut, struct arena *arena);

#endif
