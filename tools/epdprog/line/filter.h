/* The options that narrow an export or a report to a shift, a job or a station. */
#ifndef TOOLS_EPDPROG_LINE_FILTER_H
#define TOOLS_EPDPROG_LINE_FILTER_H

#include "programmer/ledger/ledger.h"
#include "tools/cli/cli.h"

extern const struct cli_option filter_since_option;
extern const struct cli_option filter_until_option;
extern const struct cli_option filter_job_option;
extern const struct cli_option filter_station_option;
extern const struct cli_option filter_operator_option;

#define FILTER_OPTIONS                                                                             \
    &filter_since_option, &filter_until_option, &filter_job_option, &filter_station_option,        \
        &filter_operator_option

/* Not to be copied: the filter points into it. */
struct filter_choice {
    struct ledger_filter filter;
    char since[RECORD_TIME_SIZE];
    char until[RECORD_TIME_SIZE];
    char job[RECORD_HASH_SIZE];
};

bool filter_choose(const struct cli_arguments *arguments, struct filter_choice *choice,
                   struct error *error);

/* For when nothing was found: says so on standard error, if a filter may be why. */
void filter_note_nothing(const struct ledger_filter *filter);

#endif
