/* The one way in for waveforms: recognises the format and reads it into a document. */
#ifndef FORMATS_INPUT_INPUT_H
#define FORMATS_INPUT_INPUT_H

#include "formats/base/input_options.h"

/*
 * `path` is a file, a folder of tables or "-". The document starts zeroed, and the caller frees it
 * whether or not this succeeds. Errors name the file. `notes` may be NULL.
 */
bool input_read(const char *path, const struct input_options *options, struct document *document,
                struct findings *notes, struct error *error);

/* A capture may be larger than memory, so it is for input_read() and not for input_parse(). */
bool input_is_capture(const char *path);

/* As input_read(), for contents in memory; `path` only names them. */
bool input_parse(const char *path, const uint8_t *bytes, size_t length,
                 const struct input_options *options, struct document *document,
                 struct findings *notes, struct error *error);

/* Several files, each a table with its opcode first, as one waveform. */
bool input_read_tables(const char *const paths[], size_t count, const struct input_options *options,
                       struct document *document, struct findings *notes, struct error *error);

#endif
