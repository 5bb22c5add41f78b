/* Names for the numbers that recur in a decoded band, so that each can be changed in one place. */
#ifndef LUTLIB_DECODE_NAME_LENGTHS_H
#define LUTLIB_DECODE_NAME_LENGTHS_H

#include "lutlib/model/document.h"

/* Gives tokens their `name`. Equal lengths share one, and so do equal repeats. */
bool band_name_lengths(struct band *band, struct arena *arena, struct error *error);

#endif
