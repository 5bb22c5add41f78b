/* What `compile` writes: the choice of a format, and each format's writer. */
#ifndef TOOLS_EPDWAVE_COMPILE_FORMAT_H
#define TOOLS_EPDWAVE_COMPILE_FORMAT_H

#include "formats/emit/emit.h"
#include "tools/cli/cli.h"

/* In the order of the option's choices. */
enum compile_format {
    FORMAT_BIN,
    FORMAT_TABLES,
    FORMAT_COMMANDS,
    FORMAT_IHEX,
    FORMAT_C, /* from here on, source code */
    FORMAT_PYTHON,
    FORMAT_RUST,
    FORMAT_DEVICETREE,
};

extern const struct cli_option option_compile_format;

/* By -f, or else by -o. Fails if --otp is given and the format cannot hold an image. */
bool compile_format_choose(const struct cli_arguments *arguments, enum compile_format *format,
                           struct error *error);

bool compile_format_write(enum compile_format format, const char *path,
                          const struct named_program *programs, size_t count, struct error *error);
bool compile_format_write_image(enum compile_format format, const char *path, const char *name,
                                const struct otp_image *image, struct error *error);

#endif
