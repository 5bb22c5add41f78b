/* What --help prints. */
#ifndef TOOLS_CLI_HELP_H
#define TOOLS_CLI_HELP_H

#include <stdio.h>

#include "tools/cli/cli.h"

/* Lists the commands whose first word is `family`, or all of them for NULL. */
void help_print_tool(FILE *out, const struct cli_tool *tool, const char *family);
void help_print_command(FILE *out, const struct cli_tool *tool, const struct cli_command *command);

bool command_is_in_family(const struct cli_command *command, const char *family);

#endif
