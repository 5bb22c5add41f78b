/* What the ledger commands share. */
#ifndef TOOLS_EPDPROG_LINE_LEDGER_OPTIONS_H
#define TOOLS_EPDPROG_LINE_LEDGER_OPTIONS_H

#include "tools/cli/cli.h"

extern const struct cli_option ledger_output_option;
extern const struct cli_option ledger_json_option;

/* From -f, else --json, else the extension of -o, else the first name. One name is "json". */
bool ledger_choose_format(const struct cli_arguments *arguments, const struct cli_option *option,
                          const char *const names[], int *format, struct error *error);

/* "-" without -o. */
const char *ledger_output_path(const struct cli_arguments *arguments);

#endif
