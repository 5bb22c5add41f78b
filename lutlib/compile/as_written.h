/* Placing a row in a lane with its groups as the user wrote them. */
#ifndef LUTLIB_COMPILE_AS_WRITTEN_H
#define LUTLIB_COMPILE_AS_WRITTEN_H

#include "lutlib/model/lut.h"

/*
 * Puts each of the row's groups into one group of a blank lane. False, with the lane untouched, if
 * the hardware cannot hold them so or would then drive something else.
 */
bool place_as_written(struct lut *lut, enum lane lane, struct row row);

/* Whether the lane drives the row, frame for frame, and then rests. Dormant data may differ. */
bool lane_drives_row(const struct lut *lut, enum lane lane, struct row stripped);

#endif
