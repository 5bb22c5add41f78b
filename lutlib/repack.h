/* Rows that do not fit as written: merges their edges and has the packer fold them. */
#ifndef LUTLIB_REPACK_H
#define LUTLIB_REPACK_H

#include "lutlib/score.h"

/* Fills blank lanes, a bit for each, with one timing for all of them, and sets their marks. */
bool repack(struct lut *lut, const struct score *score, unsigned lanes, struct error *error);

void lut_set_marks(struct lut *lut, unsigned group, struct marks marks);

#endif
