/* Walking the lines of a text that has hex digits on them. */
#ifndef FORMATS_BYTES_HEX_LINES_H
#define FORMATS_BYTES_HEX_LINES_H

#include "lutlib/base/buffer.h"

#define LINE_BLANKS " \t\f"

struct lines {
    const char *at;
    const char *line_start;
    size_t number;
};

struct lines lines_start(const char *text);
struct place lines_place(const struct lines *lines);

/* Steps over blanks, and over a comment after # or //. True if that was all the line had left. */
bool lines_at_end(struct lines *lines);

/* Steps on to the next thing of substance. False at the end of the text. */
bool lines_find(struct lines *lines);

void lines_skip_rest(struct lines *lines);

/* Steps to the start of the next line, whatever it holds. False at the end of the text. */
bool lines_next(struct lines *lines);

/* Whether this is one of the lines that a failed merge leaves. The second fails if it is. */
bool lines_at_conflict(const struct lines *lines);
bool lines_refuse_conflict(const struct lines *lines, struct error *error);

/* Steps over 0x, if it is there. */
bool lines_take_prefix(struct lines *lines);

/* How many hex digits come next. */
size_t lines_digits(const struct lines *lines);

/* Steps over that many digits, at most 8, and returns their value. */
uint32_t lines_take_hex(struct lines *lines, size_t digits);

/* Appends that many bytes of two digits each, up to HEX_MAX_BYTES in all. */
bool lines_take_bytes(struct lines *lines, size_t count, struct buffer *bytes, struct error *error);

/* "'xyz' <complaint>", about the word that comes next. Returns false. */
bool lines_fail(const struct lines *lines, const char *complaint, struct error *error);

#endif
