/* Whole files in and out. The path "-" is standard input or output. */
#ifndef FORMATS_BASE_FILE_H
#define FORMATS_BASE_FILE_H

#include "lutlib/base/buffer.h"

/* Drivers keep LUTs beside image arrays, so their source files reach several megabytes. */
#define FILE_MAX_BYTES (16 * 1024 * 1024)

/* A command may use a file in one of these ways only, and so cannot overwrite what it reads. */
enum file_use {
    FILE_INPUT,
    FILE_OUTPUT,
    FILE_LOG,   /* written as the command goes along */
    FILE_STORE, /* read, and changed on purpose: a ledger or a simulated panel */
    FILE_USE_COUNT,
};

/*
 * Asks the program whether the file may be used so. The functions here all do; code that opens a
 * file by itself must. A library remembers nothing, so its own definition is a weak one that allows
 * everything, and tools/cli/file_claims.c takes its place in both tools.
 */
bool file_claim(const char *path, enum file_use use, struct error *error);

/* Appends the file to `contents`; a file longer than `max_bytes` is an error. */
bool file_read(const char *path, size_t max_bytes, struct buffer *contents, struct error *error);

/* The same without a claim, for a file that may turn out to be no input. */
bool file_peek(const char *path, size_t max_bytes, struct buffer *contents, struct error *error);

/* Replaces the file in one step, so that a failure leaves the old one whole. */
bool file_write(const char *path, const void *data, size_t length, struct error *error);
bool file_write_buffer(const char *path, const struct buffer *contents, struct error *error);

/* The same for a FILE_STORE. */
bool file_store(const char *path, const struct buffer *contents, struct error *error);

/* file_write() in pieces, for what is too large to hold. */
struct file_stream {
    const char *path;
    int fd;
    bool is_standard;
    char *replaces; /* the path behind any links; NULL for what is written through */
    struct buffer temporary;
};

/* The caller closes the stream even if opening fails. A file is replaced only if `ok`. */
bool file_stream_open(struct file_stream *stream, const char *path, enum file_use use,
                      struct error *error);
bool file_stream_put(struct file_stream *stream, const void *data, size_t length,
                     struct error *error);
bool file_stream_close(struct file_stream *stream, bool ok, struct error *error);

/* Creates a hidden file in the folder of `path`, and puts its path in `name`. -1 on failure. */
int file_create_beside(const char *path, struct buffer *name);

/* The descriptor of standard output or error, if that is where the path leads, and else -1. */
int file_standard_fd(const char *path);

bool file_is_folder(const char *path);

/* Whether both paths lead to one regular file, or would once it is created. */
bool file_is_same(const char *path, const char *other);

/* "<stdin>" for "-", and else the path. */
const char *path_for_message(const char *path);

/* What follows the last dot of the last component, or "". */
const char *path_extension(const char *path);
const char *path_basename(const char *path);

/* Appends `path` as seen from the folder that holds the file `base`. */
void path_beside(struct buffer *out, const char *base, const char *path);

#endif
