/* Rows that do not fit as written: merges their edges and has the packer fold them. */
#ifndef LUTLIB_COMPILE_REPACK_H
#define LUTLIB_COMPILE_REPACK_H

#include "lutlib/compile/lane_plan.h"

enum repack_timing {
    REPACK_TOGETHER, /* one timing for all of the lanes */
    REPACK_APART,
};

/* Fills blank lanes, a bit for each, and sets their group options. */
bool repack(struct lut *lut, const struct lane_plan *plan, unsigned lanes,
            enum repack_timing timing, struct error *error);

#endif
