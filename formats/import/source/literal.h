/* The values of numbers and strings, by each language's own rules. */
#ifndef FORMATS_IMPORT_SOURCE_LITERAL_H
#define FORMATS_IMPORT_SOURCE_LITERAL_H

#include "formats/import/source/lexer.h"
#include "lutlib/base/buffer.h"

bool literal_number(enum language language, const struct lexeme *number, int64_t *value,
                    struct error *error);

/* Appends the string's bytes, without C's closing NUL. */
bool literal_string(enum language language, const struct lexeme *string, struct buffer *bytes,
                    struct error *error);

/* Whether the string holds data rather than words: b"..." or, in C, one with a \x in it. */
bool literal_is_bytes(enum language language, const struct lexeme *lexeme);

#endif
