/* Shell completion, made from the command tables. */
#ifndef TOOLS_CLI_COMPLETION_H
#define TOOLS_CLI_COMPLETION_H

#include <stdio.h>

#include "tools/cli/cli.h"

/* A script for bash that needs nothing else, not even the bash-completion package. */
void completion_print(FILE *out, const struct cli_tool *tool);

#endif
