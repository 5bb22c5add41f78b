/* `epdprog run`: starts a job at a station. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "formats/base/file.h"
#include "programmer/line/describe.h"
#include "tools/cli/messages.h"
#include "tools/epdprog/line/commands.h"
#include "tools/epdprog/line/ledger_options.h"
#include "tools/epdprog/line/screen.h"
#include "tools/epdprog/line/start.h"
#include "tools/epdprog/session.h"
#include "tools/epdprog/terminal.h"
#include "programmer/line/central.h"

static const struct cli_option loop_option = {.name = "loop", .help = "go on from panel to panel"};
static const struct cli_option start_option = {
    .name = "start",
    .value = "WHEN",
    .help = "with --loop: arrival, enter or either (the default)",
    .choices = CLI_CHOICES("arrival", "enter", "either")};
static const struct cli_option count_option = {
    .name = "count", .value = "N", .help = "with --loop: end after this many panels"};
static const struct cli_option finish_option = {
    .name = "finish", .value = "SERIAL", .help = "the panel is this interrupted unit: finish it"};
static const struct cli_option serials_option = {
    .name = "serials", .value = "FIRST-LAST", .help = "this station's part of the job's serials"};
static const struct cli_option ledger_option = {
    .name = "ledger", .value = "FILE", .help = "in place of the job's ledger"};
static const struct cli_option central_option = {
    .name = "central", .value = "URL", .help = "in place of the job's central record"};

/* All that one `epdprog run` holds. */
struct shift {
    struct loaded_job loaded;
    struct fixture fixture;
    struct device_options options;
    struct signature signature;
    int64_t finishes;
    struct station station;
    struct line line;
};

static bool read_loop_options(const struct cli_arguments *arguments, struct line *line,
                              struct error *error)
{
    static const char *const start_names[] = {
        [START_EITHER] = "either", [START_ARRIVAL] = "arrival", [START_ENTER] = "enter", NULL};
    const char *count = cli_value(arguments, &count_option);
    bool loops = cli_has(arguments, &loop_option);
    int start = loops ? START_EITHER : START_ONCE;

    if (!loops && (count || cli_has(arguments, &start_option)))
        return FAIL(error, STATUS_USAGE, "--%s needs --loop", count ? "count" : "start");
    if (count && !integer_parse(count, 1, SERIAL_MAX, NO_PLACE, &line->most_units, error))
        return cli_blame(&count_option, error);
    if (!cli_choice(arguments, &start_option, start_names, &start, error))
        return false;
    line->start = (enum start_rule)start;
    line->json = cli_has(arguments, &option_json);
    line->has_screen = loops && screen_is_available() && !(line->json && isatty(STDOUT_FILENO));
    return true;
}

static bool read_station(const struct cli_arguments *arguments, struct shift *shift,
                         struct error *error)
{
    shift->station = (struct station){
        .loaded = &shift->loaded,
        .name = shift->signature.station,
        .operator_name = shift->signature.operator_name,
        .loops = shift->line.start != START_ONCE,
        .dry_run = cli_has(arguments, &option_dry_run),
    };
    shift->line.station = &shift->station;
    return ledger_choose_signature(arguments, &shift->signature, error) &&
           run_mark_make(&shift->station.mark, error);
}

static bool read_finish(const struct cli_arguments *arguments, struct shift *shift,
                        struct error *error)
{
    const char *serial = cli_value(arguments, &finish_option);
    const struct job *job = &shift->loaded.job;

    if (!serial)
        return true;
    if (!integer_parse(serial, 0, SERIAL_MAX, NO_PLACE, &shift->finishes, error))
        return cli_blame(&finish_option, error);
    if (shift->line.start != START_ONCE || shift->line.slot_count > 1)
        return FAIL(error, STATUS_USAGE, "--finish is for one panel; give one -a, and no --loop");
    if (template_scans(&job->id))
        return FAIL(error, STATUS_USAGE, "%s says which unit it is; leave out --finish",
                    template_asks_hook(&job->id) ? "the hook's ID" : "a barcode");
    if (!job_burns(job) || job->no_readback)
        return FAIL(error, STATUS_USAGE, "--finish needs a job that burns and reads back");
    shift->station.finishes = &shift->finishes;
    return true;
}

static bool read_adapters(const struct cli_arguments *arguments, struct line *line,
                          struct error *error)
{
    size_t count = 1;

    while (cli_value_at(arguments, &option_adapters, count))
        count++;
    if (count > LINE_MAX_ADAPTERS)
        return FAIL(error, STATUS_USAGE, "one run takes up to %d adapters; start another beside it",
                    LINE_MAX_ADAPTERS);
    if (count > 1 && cli_has(arguments, &option_trace))
        return FAIL(error, STATUS_USAGE, "--trace follows one adapter; give only one -a");
    line->slots = calloc(count, sizeof(*line->slots));
    if (!line->slots)
        return FAIL_NO_MEMORY(error);
    line->slot_count = count;
    for (size_t i = 0; i < count; i++) {
        const char *adapter = cli_value_at(arguments, &option_adapters, i);

        line->slots[i].adapter = adapter ? adapter : "ftdi";
        for (size_t earlier = 0; earlier < i; earlier++)
            if (strcmp(line->slots[earlier].adapter, line->slots[i].adapter) == 0)
                return FAIL(error, STATUS_USAGE, "-a %s is given twice; keep one",
                            line->slots[i].adapter);
    }
    return true;
}

static bool load_job(const struct cli_arguments *arguments, struct loaded_job *loaded,
                     struct error *error)
{
    const char *serials_text = cli_value(arguments, &serials_option);
    struct serial_range serials;
    struct job_overrides overrides = {
        .panel = cli_value(arguments, &option_panel),
        .ledger = cli_value(arguments, &ledger_option),
        .central = cli_value(arguments, &central_option),
        .serials = serials_text ? &serials : NULL,
    };

    if (serials_text && !serial_range_parse(serials_text, NO_PLACE, &serials, error))
        return cli_blame(&serials_option, error);
    bool ok = job_load(loaded, arguments->operands[0], &overrides, error);
    for (size_t i = 0; i < loaded->payload.count; i++)
        report_findings(loaded->payload.files[i].path, &loaded->payload.files[i].findings);
    return ok;
}

static bool read_device_options(const struct cli_arguments *arguments, struct shift *shift,
                                struct error *error)
{
    if (!device_options_from(arguments, shift->loaded.target.panel, &shift->fixture,
                             &shift->options, error))
        return false;
    shift->options.progress = (struct progress){0};
    shift->line.stop = shift->options.stop;
    if (cli_has(arguments, &option_fixture) || !shift->loaded.fixture_path)
        return true;
    shift->options.fixture = &shift->fixture;
    return fixture_read(shift->loaded.fixture_path, &shift->fixture, error);
}

static bool open_nests(struct shift *shift, struct error *error)
{
    for (size_t i = 0; i < shift->line.slot_count; i++) {
        shift->options.adapter = shift->line.slots[i].adapter;
        if (!job_admit(&shift->loaded, &shift->options, shift->station.dry_run, error))
            return false;
        if (i == 0 && !central_join(&shift->station, error))
            return false;
        if (!nest_open(&shift->line.slots[i].worker.nest, &shift->station, &shift->options, error))
            return false;
    }
    return start_settle_rule(&shift->line, error);
}

static bool confirm(const struct cli_arguments *arguments, const struct shift *shift,
                    struct error *error)
{
    struct buffer text = {0};

    bool described = nest_describe(&text, &shift->line.slots[0].worker.nest, error);
    if (described)
        fprintf(stderr, "For each panel:\n%s", buffer_text(&text));
    buffer_free(&text);
    if (!described)
        return false;
    return !job_burns(&shift->loaded.job) || shift->station.dry_run ||
           cli_has(arguments, &option_yes) || terminal_confirm_burn(error);
}

/* The units are recorded by now, so a failure to close is told but changes no verdict. */
static void clear_away(struct shift *shift)
{
    struct buffer note = {0};

    for (size_t i = 0; i < shift->line.slot_count; i++) {
        struct slot *slot = &shift->line.slots[i];
        struct error error;

        if (!nest_close(&slot->worker.nest, &error))
            report_error("epdprog", &error);
        buffer_free(&slot->verdict);
        buffer_free(&slot->trouble);
    }
    central_leave(&shift->station, &note);
    fputs(buffer_text(&note), stderr);
    buffer_free(&note);
    free(shift->line.slots);
    buffer_free(&shift->line.frame);
    job_unload(&shift->loaded);
}

static bool run_job(const struct cli_arguments *arguments, struct error *error)
{
    struct shift shift = {0};

    bool ok = outputs_check(arguments, error) && read_loop_options(arguments, &shift.line, error) &&
              read_station(arguments, &shift, error) &&
              read_adapters(arguments, &shift.line, error) &&
              load_job(arguments, &shift.loaded, error) && read_finish(arguments, &shift, error) &&
              read_device_options(arguments, &shift, error) && open_nests(&shift, error) &&
              confirm(arguments, &shift, error) && line_run(&shift.line, error);
    clear_away(&shift);
    return ok && (shift.line.status == STATUS_OK || FAIL_QUIETLY(error, shift.line.status));
}

const struct cli_command run_command = {
    .name = "run",
    .operands = "JOB",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "take panels through a job: measure, burn, verify and record",
    .details =
        "Each adapter works on its own. A panel that was interrupted is finished when it is\n"
        "loaded again, and a finished one passes as already done. The exit code is the\n"
        "highest of any panel's. A job file looks like this:\n"
        "\n"
        "  epdprog: 1\n"
        "  panel: GDEW0102I4F\n"
        "  waveform: full.yaml\n"
        "  vcom: {measure: 3, within: [-2.0V, -0.6V], spread: 0.1V}\n"
        "  id: \"LOT7-{serial:5}\"      # or \"{scan}\" for a barcode\n"
        "  serials: 1-50000\n"
        "  ledger: line1.db",
    .example = "epdprog run job.yaml -a sim:panel.sim --dry-run\n"
               "epdprog run job.yaml --loop --fixture jig.yaml -a ftdi:1-2.1 -a ftdi:1-2.2",
    .options = CLI_OPTIONS(&option_adapters, &loop_option, &start_option, &count_option,
                           &finish_option, &station_option, &operator_option, &serials_option,
                           &ledger_option, &central_option, &option_panel, &option_fixture,
                           &option_json, &option_trace, &option_dry_run, &option_yes),
    .run = run_job,
};
