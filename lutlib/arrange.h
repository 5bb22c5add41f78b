#ifndef LUTLIB_ARRANGE_H
#define LUTLIB_ARRANGE_H

#include "lutlib/score.h"

/* Puts a score into a LUT: as written where it fits so, and otherwise repacked. */
bool arrange(struct lut *lut, const struct score *score, struct error *error);

#endif
