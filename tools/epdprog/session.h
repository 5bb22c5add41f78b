/* The options that epdprog's commands share, and what they turn into. */
#ifndef TOOLS_EPDPROG_SESSION_H
#define TOOLS_EPDPROG_SESSION_H

#include "programmer/device.h"
#include "tools/cli/cli.h"

extern const struct cli_option option_adapter;
extern const struct cli_option option_adapters; /* -a again, for a command that takes several */
extern const struct cli_option option_panel;
extern const struct cli_option option_fixture;
extern const struct cli_option option_json;
extern const struct cli_option option_trace;
extern const struct cli_option option_dry_run;
extern const struct cli_option option_yes;

#define DEVICE_OPTIONS                                                                             \
    &option_adapter, &option_panel, &option_fixture, &option_json, &option_trace, &option_dry_run, \
        &option_yes

/* Takes the first -a, --fixture and --trace, and the stop flag. `fixture` holds the file's data. */
bool device_options_from(const struct cli_arguments *arguments, const struct panel *panel,
                         struct fixture *fixture, struct device_options *options,
                         struct error *error);

#endif
