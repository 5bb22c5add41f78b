/* The lines of a text file of any size, one at a time. */
#ifndef FORMATS_CAPTURE_STREAM_H
#define FORMATS_CAPTURE_STREAM_H

#include <stdio.h>

#include "lutlib/base/error.h"

#define STREAM_MAX_LINE 65536

struct narrowing {
    bool has_begun;
    bool is_wide;
};

/*
 * Drops a byte-order mark, and the zeros of UTF-16, which is what PowerShell's > writes. All that
 * matters in a capture is ASCII. Returns the new length.
 */
size_t stream_narrow(char *bytes, size_t length, struct narrowing *narrowing);

/* Set `file` and zero the rest. */
struct line_stream {
    FILE *file;
    struct place place; /* of the last line */
    struct narrowing narrowing;
    size_t at;
    size_t length;
    bool after_return;
    char bytes[STREAM_MAX_LINE + 1];
};

/* `*line` lasts until the next call, has no line end, and is NULL after the last. */
bool stream_line(struct line_stream *stream, char **line, struct error *error);

#endif
