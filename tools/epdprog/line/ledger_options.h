/* The options that the line's commands share. */
#ifndef TOOLS_EPDPROG_LINE_LEDGER_OPTIONS_H
#define TOOLS_EPDPROG_LINE_LEDGER_OPTIONS_H

#include "programmer/ledger/ledger.h"
#include "tools/cli/cli.h"

extern const struct cli_option ledger_output_option;
extern const struct cli_option ledger_json_option;
extern const struct cli_option ledger_serial_option;
extern const struct cli_option ledger_id_option;
extern const struct cli_option ledger_unit_option;
extern const struct cli_option station_option;
extern const struct cli_option operator_option;

/* From -f, else --json, else the extension of -o, else the first name. One name is "json". */
bool ledger_choose_format(const struct cli_arguments *arguments, const struct cli_option *option,
                          const char *const names[], int *format, struct error *error);

/* "-" without -o. */
const char *ledger_output_path(const struct cli_arguments *arguments);

/* Not to be copied: the query may point into it. */
struct unit_choice {
    struct ledger_query query; /* LEDGER_ALL if no unit was named */
    char serial[24];
};

/* From --serial, --id or --unit. */
bool ledger_choose_unit(const struct cli_arguments *arguments, struct unit_choice *choice,
                        struct error *error);

/* Who makes a record, and where. */
struct signature {
    char station[RECORD_NAME_SIZE];
    char operator_name[RECORD_NAME_SIZE];
};

bool ledger_choose_signature(const struct cli_arguments *arguments, struct signature *signature,
                             struct error *error);

#endif
