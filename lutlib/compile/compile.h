/* From a band's rows and settings to the bytes of a program. */
#ifndef LUTLIB_COMPILE_COMPILE_H
#define LUTLIB_COMPILE_COMPILE_H

#include "lutlib/model/document.h"

/*
 * Fills the entry's program and origin; its target must be set. Rows that fit as written are placed
 * so, others are repacked, and either way the result is decoded again and compared with the band.
 */
bool compile_band(const struct band *band, struct entry *entry, struct findings *notes,
                  struct error *error);

/* Its first step: the registers, but for all-gates-on, which depends on the packing. */
bool compile_settings(const struct band *band, struct program *program, struct findings *notes,
                      struct error *error);

#endif
