/*
 * An output that is written as a command goes along, and so may be opened before the command has
 * read its inputs. The file that it replaces is kept aside, and put back if it was one of them.
 */
#ifndef FORMATS_BASE_LOG_FILE_H
#define FORMATS_BASE_LOG_FILE_H

#include <stdio.h>

#include "lutlib/base/buffer.h"

struct log_file {
    const char *path;
    FILE *stream;        /* NULL while it is closed */
    char *created;       /* the new file, behind any links; NULL for a device or a pipe */
    struct buffer aside; /* where the old file is, if there was one */
};

/* The path is borrowed. Closing a zeroed log, or one that failed to open, does nothing. */
bool log_file_open(struct log_file *log, const char *path, struct error *error);
bool log_file_close(struct log_file *log, struct error *error);

#endif
