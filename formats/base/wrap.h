/* Breaking text into lines. */
#ifndef FORMATS_BASE_WRAP_H
#define FORMATS_BASE_WRAP_H

#include "lutlib/base/buffer.h"

/*
 * Puts the next line of well-formed UTF-8 into `line`, and moves `*text` past it. The line has at
 * most `columns` characters and ends with a whole word where it can. False if there is no more.
 */
bool wrap_next_line(const char **text, size_t columns, struct buffer *line);

#endif
