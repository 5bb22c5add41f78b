/* Whole files in and out. The path "-" is standard input or output. */
#ifndef FORMATS_BASE_FILE_H
#define FORMATS_BASE_FILE_H

#include "lutlib/base/buffer.h"

/* Drivers keep LUTs beside image arrays, so their source files reach several megabytes. */
#define FILE_MAX_BYTES (16 * 1024 * 1024)

/* Appends the file to `contents`; a file longer than `max_bytes` is an error. */
bool file_read(const char *path, size_t max_bytes, struct buffer *contents, struct error *error);

/* Replaces the file in one step, so that a failure leaves the old one whole. */
bool file_write(const char *path, const void *data, size_t length, struct error *error);
bool file_write_buffer(const char *path, const struct buffer *contents, struct error *error);

bool file_is_folder(const char *path);

/* Whether both paths lead to one regular file. */
bool file_is_same(const char *path, const char *other);

/* "<stdin>" for "-", and else the path. */
const char *path_for_message(const char *path);

/* What follows the last dot of the last component, or "". */
const char *path_extension(const char *path);
const char *path_basename(const char *path);

/* Appends `path` as seen from the folder that holds the file `base`. */
void path_beside(struct buffer *out, const char *base, const char *path);

#endif
