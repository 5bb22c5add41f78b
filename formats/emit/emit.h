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

/* Which of its waveform's bands a program is. All zero will do if there is only one. */
struct band_choice {
    struct temperatures temperatures;
    size_t number; /* from 1 */
    size_t count;
    bool with_all; /* the others are listed next to it, in order, and a function picks one */
};

struct named_program {
    const char *name; /* any text, or NULL: identifiers are made from it */
    const struct program *program;
    struct band_choice band;
};

/* One file for all the programs. Fails if their identifiers would clash. `notes` may be NULL. */
bool output_source(struct buffer *out, enum source_language language,
                   const struct named_program *programs, size_t count, struct findings *notes,
                   struct error *error);

bool output_source_image(struct buffer *out, enum source_language language, const char *name,
                         const struct otp_image *image, struct error *error);

#endif
