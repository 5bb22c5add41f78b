/* What a file seems to hold, for a search of folders. It is a glance: the readers judge. */
#ifndef FORMATS_CONTENT_H
#define FORMATS_CONTENT_H

#include "lutlib/buffer.h"
#include "lutlib/controller.h"

enum content {
    CONTENT_OTHER,
    CONTENT_WAVEFORM, /* for input_parse() */
    CONTENT_PANEL,
};

/* Whether the extension alone says that the file is a LUT. */
bool path_names_lut(const char *path);

/* `controller` may be NULL; with one, a binary of just its size counts under any name. */
enum content content_of(const char *path, const struct buffer *bytes,
                        const struct controller *controller);

#endif
