/* What `compile` writes: the choice of a format, and each format's writer. */
#ifndef TOOLS_EPDWAVE_COMPILE_FORMAT_H
#define TOOLS_EPDWAVE_COMPILE_FORMAT_H

#include "formats/output_source.h"
#include "tools/cli/cli.h"

extern const struct cli_option option_compile_format;

struct compile_format;

/* By -f, or else by -o. Fails if --otp is given and the format cannot hold an image. */
bool compile_format_choose(const struct cli_arguments *arguments,
                           const struct compile_format **format, struct error *error);

bool compile_format_write(const struct compile_format *format, const char *path,
                          const struct named_program *programs, size_t count, struct error *error);
bool compile_format_write_image(const struct compile_format *format, const char *path,
                                const char *name, const struct otp_image *image,
                                struct error *error);

#endif
