/* What -o and -f mean, alike for every command. */
#ifndef TOOLS_EPDWAVE_OUTPUT_H
#define TOOLS_EPDWAVE_OUTPUT_H

#include "tools/cli/cli.h"

/* A list of these ends with a NULL name. */
struct extension {
    const char *name;
    int format; /* an index into the option's choices */
};

/* The value of -o, or "-". */
const char *output_path(const struct cli_arguments *arguments);

/* By `option`, or else by the extension of -o. With neither, `*format` is left alone. */
bool output_choose_format(const struct cli_arguments *arguments, const struct cli_option *option,
                          const struct extension *extensions, int *format, struct error *error);

#endif
