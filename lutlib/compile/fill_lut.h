/* Choosing between placing rows as written and repacking them. */
#ifndef LUTLIB_COMPILE_FILL_LUT_H
#define LUTLIB_COMPILE_FILL_LUT_H

#include "lutlib/compile/lane_plan.h"

/* Puts a lane plan into a LUT: as written where it fits so, and otherwise repacked. */
bool lut_fill(struct lut *lut, const struct lane_plan *plan, struct findings *notes,
              struct error *error);

#endif
