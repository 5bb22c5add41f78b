/* From a program's bytes back to rows and settings. */
#ifndef LUTLIB_DECODE_DECOMPILE_H
#define LUTLIB_DECODE_DECOMPILE_H

#include "lutlib/model/document.h"

/* A band that compile_band() turns into this program again, byte for byte. The arena owns it. */
bool decompile(const struct program *program, struct arena *arena, struct band *band,
               struct error *error);

/* Gives that band `border: rest`, in place of the register if the key alone sends the same. */
void decompile_resting_border(const struct program *program, struct band *band);

#endif
