#ifndef FORMATS_WAVEFORM_ROW_READ_H
#define FORMATS_WAVEFORM_ROW_READ_H

#include "formats/waveform/lets.h"
#include "lutlib/row.h"

/* Reads "L$push | (H8 G1)x3", or a list of such groups. The arena owns the tokens. */
bool row_read(const struct node *node, struct lets *lets, struct arena *arena, struct row *row,
              struct error *error);

#endif
