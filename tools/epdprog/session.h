/* The options that epdprog's commands share, and the life of one command. */
#ifndef TOOLS_EPDPROG_SESSION_H
#define TOOLS_EPDPROG_SESSION_H

#include "formats/base/json.h"
#include "programmer/device/device.h"
#include "programmer/otp/payload.h"
#include "tools/cli/cli.h"
#include "tools/epdprog/progress.h"

#define RESULT_VERSION 1 /* of the JSON results */

extern const struct cli_option option_adapter;
extern const struct cli_option option_adapters; /* -a again, for a command that takes several */
extern const struct cli_option option_panel;
extern const struct cli_option option_fixture;
extern const struct cli_option option_json;
extern const struct cli_option option_trace;
extern const struct cli_option option_dry_run;
extern const struct cli_option option_yes;
extern const struct cli_option
    option_trust_panel; /* only for commands that neither burn nor verify */

#define DEVICE_OPTIONS                                                                             \
    &option_adapter, &option_panel, &option_fixture, &option_json, &option_trace, &option_dry_run, \
        &option_yes

/* Claims files early, so that a slip is refused before any work. session_run() calls this. */
bool outputs_check(const struct cli_arguments *arguments, struct error *error);

/* Takes the first -a, --fixture and --trace, and the stop flag. `fixture` holds the file's data. */
bool device_options_from(const struct cli_arguments *arguments, const struct panel *panel,
                         struct fixture *fixture, struct device_options *options,
                         struct error *error);

struct session {
    const struct cli_arguments *arguments;
    void *context; /* the command's own */
    struct arena arena;
    struct payload payload;
    struct target target;
    struct fixture fixture;
    struct device_options options;
    struct progress_line progress;
    struct device *device;
    bool consults_glass;      /* as in device_options, once a program has been read */
    int32_t temperature_mc;   /* that bands are chosen for */
    struct temperatures band; /* of the first waveform */
    json_t *result;
};

typedef bool session_work(struct session *session, struct error *error);

/* Does the work, closes what it opened, and with --json prints one line whatever happened. */
bool session_run(const struct cli_arguments *arguments, session_work *work, void *context,
                 struct error *error);

/* For the definition of a command that is one session: `SESSION_COMMAND(probe),`. */
#define SESSION_COMMAND(work)                                                                      \
    .run = session_run_command, .data = (session_work *const[])                                    \
    {                                                                                              \
        work                                                                                       \
    }
bool session_run_command(const struct cli_arguments *arguments, struct error *error);

/* Settles the panel, from --panel unless a file has named it, and reads the fixture. */
bool session_prepare(struct session *session, enum operation operation, struct error *error);

/* Opens the adapter of a prepared session, unless it is open. */
bool session_open(struct session *session, struct error *error);

/* The -o that a command needs, which may be "-". */
bool session_output_path(struct session *session, const char **path, struct error *error);

/* Results for people. With --json they go to standard error. */
void session_say(struct session *session, const char *format, ...) PRINTF_LIKE(2, 3);

/* A field of the JSON result, which takes the value over. */
void session_set(struct session *session, const char *key, json_t *value);

#endif
