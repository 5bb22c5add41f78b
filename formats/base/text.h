/* Text as people save it, and text that is safe to show. */
#ifndef FORMATS_BASE_TEXT_H
#define FORMATS_BASE_TEXT_H

#include "lutlib/base/buffer.h"

/* Stands for bytes in a code page that the file does not name. */
#define TEXT_REPLACEMENT "\ufffd"

/*
 * Appends the bytes as UTF-8 with LF line ends, plain spaces and no byte-order mark. UTF-16 and
 * UTF-32 are converted. Bytes that are not UTF-8 become TEXT_REPLACEMENT, which is harmless in a
 * comment; a reader must refuse it in a value. Fails if the bytes are not text.
 */
bool text_decode(const uint8_t *bytes, size_t length, struct buffer *text, struct error *error);

/* The length of the well-formed UTF-8 character at the start, or 0. */
size_t text_character_length(const uint8_t *bytes, size_t length);

/* The same, but 0 for a control character too. */
size_t text_printable_length(const uint8_t *bytes, size_t length);

/* Appends `text` as one line of UTF-8, with control characters and stray bytes as \xNN. */
void text_put_printable(struct buffer *out, const char *text);

#endif
