/* What `diff` shares with `check --against`. */
#ifndef TOOLS_EPDWAVE_DIFF_H
#define TOOLS_EPDWAVE_DIFF_H

#include "lutlib/compare.h"
#include "tools/cli/cli.h"

/* Takes --temperature, or else the default. */
bool comparison_temperature_from(const struct cli_arguments *arguments,
                                 struct comparison *comparison, struct error *error);

#endif
