/*
 * Bytes or text that grow. A zeroed buffer is empty and ready. When memory runs out the buffer
 * ignores further additions, so a writer asks buffer_check() once, at the end.
 */
#ifndef LUTLIB_BASE_BUFFER_H
#define LUTLIB_BASE_BUFFER_H

#include "lutlib/base/error.h"

struct buffer {
    uint8_t *data; /* followed by a NUL once anything has been added */
    size_t length;
    size_t capacity;
    bool failed;
};

void buffer_append(struct buffer *buffer, const void *data, size_t length);
void buffer_put(struct buffer *buffer, uint8_t byte);
void buffer_puts(struct buffer *buffer, const char *text);
void buffer_printf(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);

/* "80 48 40" */
void buffer_put_hex(struct buffer *buffer, const uint8_t *bytes, size_t length);

/* Never NULL. */
const char *buffer_text(const struct buffer *buffer);

bool buffer_check(const struct buffer *buffer, struct error *error);
void buffer_truncate(struct buffer *buffer, size_t length);
void buffer_free(struct buffer *buffer);

#endif
