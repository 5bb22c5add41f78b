/* A few words in letters that can be read from across a bench. */
#ifndef TOOLS_EPDPROG_LINE_BANNER_H
#define TOOLS_EPDPROG_LINE_BANNER_H

#include "lutlib/base/buffer.h"

#define BANNER_ROWS 5

/* Of a word of four letters at a scale of 1, with the gap after it. */
#define BANNER_COLUMNS 19

/* One row of the word, BANNER_COLUMNS * scale wide. `ink` draws one column of a stroke. */
void banner_put_row(struct buffer *out, const char *word, int row, int scale, const char *ink);

#endif
