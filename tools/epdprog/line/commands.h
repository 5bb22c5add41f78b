/* The factory line's commands. */
#ifndef TOOLS_EPDPROG_LINE_COMMANDS_H
#define TOOLS_EPDPROG_LINE_COMMANDS_H

#include "tools/cli/cli.h"

extern const struct cli_section line_section;

extern const struct cli_command run_command;
extern const struct cli_command ledger_export_command;
extern const struct cli_command ledger_report_command;
extern const struct cli_command ledger_merge_command;
extern const struct cli_command ledger_sync_command;
extern const struct cli_command ledger_scrap_command;

#endif
