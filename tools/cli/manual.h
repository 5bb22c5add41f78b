/* Man pages, made from the command tables. */
#ifndef TOOLS_CLI_MANUAL_H
#define TOOLS_CLI_MANUAL_H

#include <stdio.h>

#include "tools/cli/cli.h"

/* The tool's man page, dated SOURCE_DATE_EPOCH or else today. */
void manual_print(FILE *out, const struct cli_tool *tool);

#endif
