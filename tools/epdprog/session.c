#include "tools/epdprog/session.h"

#include <stdio.h>
#include <string.h>

#include "formats/base/file.h"
#include "formats/yaml/target.h"
#include "programmer/device/adapter.h"
#include "programmer/device/supply.h"
#include "tools/cli/input_options.h"
#include "tools/epdprog/terminal.h"

const struct cli_option option_adapter = {
    "adapter", 'a', "ADAPTER",
    .help = "ftdi (the only one), ftdi:SERIAL, spi:0.0, gpio or sim:FILE"};
const struct cli_option option_adapters = {
    "adapter", 'a', "ADAPTER", "ftdi, ftdi:SERIAL, ftdi:1-2.3 or sim:FILE; once for each",
    .repeats = true};
const struct cli_option option_panel = {
    "panel", .value = "PANEL", .help = "a built-in panel or a panel file, unless a file names one"};
const struct cli_option option_fixture = {
    "fixture", .value = "FILE",
    .help = "pins, clocks and the VPP switch; or waveshare-hat or inky"};
const struct cli_option option_json = {"json", .help = "print the result as a line of JSON"};
const struct cli_option option_trace = {
    "trace", .value = "FILE", .help = "record the bus as commands, or as a VCD if FILE is *.vcd"};
const struct cli_option option_dry_run = {"dry-run",
                                          .help = "say what would be burned or uploaded, and stop"};
const struct cli_option option_trust_panel = {
    "trust-panel", .help = "go on even if the chip answers unexpectedly"};
const struct cli_option option_yes = {"yes", .help = "burn without asking for the word BURN"};

bool outputs_check(const struct cli_arguments *arguments, struct error *error)
{
    for (size_t i = 0; i < arguments->given_count; i++) {
        const struct cli_given *given = &arguments->given[i];
        const char *sim_path = given->option->letter == 'a' ? adapter_sim_path(given->value) : NULL;

        if (given->option == &option_trace && !file_claim(given->value, FILE_LOG, error))
            return false;
        if (given->option->letter == 'o' && !file_claim(given->value, FILE_OUTPUT, error))
            return false;
        if (sim_path && !file_claim(sim_path, FILE_STORE, error))
            return false;
    }
    return true;
}

bool device_options_from(const struct cli_arguments *arguments, const struct panel *panel,
                         struct fixture *fixture, struct device_options *options,
                         struct error *error)
{
    const char *path = cli_value(arguments, &option_fixture);

    *options = (struct device_options){
        .adapter = cli_value(arguments, &option_adapter),
        .panel = panel,
        .fixture = path ? fixture : NULL,
        .trace_path = cli_value(arguments, &option_trace),
        .trusts_panel = cli_has(arguments, &option_trust_panel),
        .stop = terminal_stop_flag(),
    };
    return !path || fixture_read(path, fixture, error);
}

bool session_prepare(struct session *session, enum operation operation, struct error *error)
{
    const char *name = cli_value(session->arguments, &option_panel);

    if (!session->target.panel && !name)
        return FAIL(error, STATUS_USAGE,
                    "which panel? Give --panel; 'epdwave list panels' names the built-in ones");
    if (!session->target.panel &&
        !target_find_panel(name, NULL, &session->arena, &session->target, error))
        return cli_blame(&option_panel, error);
    session_set(session, "panel", json_from_text(session->target.panel->name));
    session_set(session, "controller", json_string(session->target.controller->name));
    if (!panel_supports(session->target.panel, operation, error) ||
        !device_options_from(session->arguments, session->target.panel, &session->fixture,
                             &session->options, error))
        return false;
    session->options.consults_glass = session->consults_glass;
    session->options.progress = progress_to(&session->progress);
    return true;
}

bool session_open(struct session *session, struct error *error)
{
    if (session->device)
        return true;
    session->device = device_open(&session->options, error);
    if (session->device)
        session_set(session, "adapter", json_from_text(device_adapter_name(session->device)));
    return session->device && device_switch_on(session->device, error);
}

bool session_output_path(struct session *session, const char **path, struct error *error)
{
    *path = cli_value(session->arguments, &option_output);
    if (!*path)
        return FAIL(error, STATUS_USAGE, "where to? Give -o FILE, or -o - for standard output");
    if (strcmp(*path, "-") == 0 && cli_has(session->arguments, &option_json))
        return FAIL(error, STATUS_USAGE, "--json needs standard output; give -o a file");
    return true;
}

void session_say(struct session *session, const char *format, ...)
{
    FILE *out = cli_has(session->arguments, &option_json) ? stderr : stdout;
    va_list arguments;

    progress_clear(&session->progress);
    va_start(arguments, format);
    vfprintf(out, format, arguments);
    va_end(arguments);
    fflush(out);
}

void session_set(struct session *session, const char *key, json_t *value)
{
    if (json_object_set_new(session->result, key, value) == 0)
        return;
    json_decref(session->result);
    session->result = NULL;
}

static json_t *error_to_json(const struct error *error)
{
    return json_pack("{soso}", "message", json_from_text(error->message), "file",
                     json_from_text(error->file[0] ? error->file : NULL));
}

static bool print_result(struct session *session, bool ok, struct error *error)
{
    struct buffer line = {0};

    session_set(session, "ok", json_boolean(ok));
    session_set(session, "exit_code", json_integer(ok ? STATUS_OK : error->status));
    session_set(session, "error", ok ? json_null() : error_to_json(error));
    json_put(&line, json_incref(session->result));
    if (!line.failed)
        puts(buffer_text(&line));
    fflush(stdout);
    ok = ok && buffer_check(&line, error);
    buffer_free(&line);
    return ok;
}

static void note_doubts(struct session *session)
{
    const char *doubt;

    if (!session->device || !session->options.trusts_panel)
        return;

    json_t *doubts = json_array();
    progress_clear(&session->progress);
    for (size_t i = 0; (doubt = device_doubt(session->device, i)); i++) {
        fprintf(stderr, "warning: taken on trust: %s\n", doubt);
        json_array_append_new(doubts, json_from_text(doubt));
    }
    session_set(session, "doubts", doubts);
}

static void note_unchecked(struct session *session)
{
    const char *unchecked = session->device ? device_unchecked(session->device) : NULL;

    if (!unchecked)
        return;
    progress_clear(&session->progress);
    fprintf(stderr, "note: not checked: %s (%s)\n", unchecked,
            device_why_no_reads(session->device));
    session_set(session, "unchecked", json_from_text(unchecked));
}

bool session_run(const struct cli_arguments *arguments, session_work *work, void *context,
                 struct error *error)
{
    struct session session = {
        .arguments = arguments,
        .context = context,
        .result =
            json_pack("{siss}", "version", RESULT_VERSION, "command", arguments->command->name),
    };
    struct error later;

    bool ok = outputs_check(arguments, error) && work(&session, error);
    note_doubts(&session);
    if (ok)
        note_unchecked(&session);
    ok = device_close(session.device, ok ? error : &later) && ok;
    progress_clear(&session.progress);
    if (cli_has(arguments, &option_json))
        ok = print_result(&session, ok, error);
    json_decref(session.result);
    payload_free(&session.payload);
    arena_free(&session.arena);
    return ok;
}

bool session_run_command(const struct cli_arguments *arguments, struct error *error)
{
    session_work *const *work = arguments->command->data;

    return session_run(arguments, *work, NULL, error);
}
