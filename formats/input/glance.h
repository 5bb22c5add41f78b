/* What a file seems to hold, for a search of folders. It is a glance: the readers judge. */
#ifndef FORMATS_INPUT_GLANCE_H
#define FORMATS_INPUT_GLANCE_H

#include "lutlib/base/buffer.h"
#include "lutlib/model/controller.h"

enum file_glance {
    GLANCE_OTHER,
    GLANCE_WAVEFORM, /* for input_parse() */
    GLANCE_PANEL,
};

/* Whether the extension alone says that the file is a LUT. */
bool path_names_lut(const char *path);

/* `controller` may be NULL; with one, a binary of just its size counts under any name. */
enum file_glance file_glance(const char *path, const struct buffer *bytes,
                             const struct controller *controller);

#endif
