/* Source code to paste into a driver. */
#ifndef FORMATS_OUTPUT_SOURCE_H
#define FORMATS_OUTPUT_SOURCE_H

#include "lutlib/otp.h"

enum source_language {
    SOURCE_C,
    SOURCE_PYTHON,
    SOURCE_RUST,
    SOURCE_DEVICETREE,
};

/* `name` is any text, or NULL: identifiers are made from it. */
bool output_source(struct buffer *out, enum source_language language, const char *name,
                   const struct program *program, struct error *error);
bool output_source_image(struct buffer *out, enum source_language language, const char *name,
                         const struct otp_image *image, struct error *error);

#endif
