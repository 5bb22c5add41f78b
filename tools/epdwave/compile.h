/* What the two halves of `compile` share: LUTs are in compile.c, and images in compile_image.c. */
#ifndef TOOLS_EPDWAVE_COMPILE_H
#define TOOLS_EPDWAVE_COMPILE_H

#include "tools/epdwave/compile_format.h"

struct compile_input {
    const char *path;
    const char *name; /* the waveform's own, or else the file's */
    struct document document;
};

extern const struct cli_option option_image_vcom;

/* Tells the checks' findings as warnings: of one entry, or with NULL of the whole document. */
bool compile_warn(const struct compile_input *input, const struct entry *entry,
                  struct error *error);

/* There is an input for each operand. */
bool compile_image(const struct cli_arguments *arguments, const struct compile_input *inputs,
                   enum compile_format format, struct arena *arena, struct error *error);

#endif
