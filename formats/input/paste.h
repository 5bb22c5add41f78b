/*
 * Text as it is copied from a forum, a patch or a serial monitor becomes text that the readers
 * know. Every line keeps its number. See docs/captures.md.
 */
#ifndef FORMATS_INPUT_PASTE_H
#define FORMATS_INPUT_PASTE_H

#include "lutlib/base/buffer.h"
#include "lutlib/base/findings.h"
#include "lutlib/model/controller.h"

/* As text_decode(), but a terminal's colour codes are dropped first. */
bool paste_decode(const uint8_t *bytes, size_t length, struct buffer *text, struct error *error);

/* Lines with a few stray bytes, such as a serial port gives at a reset, are no raw LUT. */
bool paste_is_nearly_text(const uint8_t *bytes, size_t length);

/* Leaves any other text as it is. `controller` may be NULL. */
bool paste_unwrap(struct buffer *text, const struct controller *controller, struct findings *notes,
                  struct error *error);

/* text_decode() of a file, or both of those if its name does not give its type. */
bool paste_read(const char *path, const struct buffer *contents, struct buffer *text,
                struct error *error);

/* The last step of paste_unwrap(): rows of bytes among other lines become plain hex, or named
 * arrays. */
bool paste_gather_rows(struct buffer *text, const struct controller *controller,
                       struct findings *notes, struct error *error);

#endif
