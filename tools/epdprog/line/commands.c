#include "tools/epdprog/line/commands.h"

const struct cli_section line_section = {
    .title = "The factory line",
    .commands =
        (const struct cli_command *const[]){&run_command, &ledger_export_command,
                                            &ledger_report_command, &ledger_merge_command,
                                            &ledger_sync_command, &ledger_scrap_command, NULL},
};
