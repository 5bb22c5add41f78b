/* Source code to paste into a driver. See docs/outputs.md. */
#ifndef FORMATS_EMIT_EMIT_H
#define FORMATS_EMIT_EMIT_H

#include "lutlib/otp/otp.h"

enum source_language {
    SOURCE_C,
    SOURCE_PYTHON,
    SOURCE_RUST,
    SOURCE_DEVICETREE,
};

struct named_program {
    const char *name; /* any text, or NULL: identifiers are made from it */
    const struct program *program;
};

/* One file for all the programs. Fails if their identifiers would clash. `notes` may be NULL. */
bool output_source(struct buffer *out, enum source_language language,
                   const struct named_program *programs, size_t count, struct findings *notes,
                   struct error *error);

bool output_source_image(struct buffer *out, enum source_language language, const char *name,
                         const struct otp_image *image, struct error *error);

#endif
