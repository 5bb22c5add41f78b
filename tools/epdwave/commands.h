/* epdwave's commands, each defined in the file of its name. */
#ifndef TOOLS_EPDWAVE_COMMANDS_H
#define TOOLS_EPDWAVE_COMMANDS_H

#include "tools/cli/cli.h"

extern const struct cli_command command_new;
extern const struct cli_command command_compile;
extern const struct cli_command command_decode;
extern const struct cli_command command_check;
extern const struct cli_command command_balance;
extern const struct cli_command command_show;
extern const struct cli_command command_diff;
extern const struct cli_command command_list;

#endif
