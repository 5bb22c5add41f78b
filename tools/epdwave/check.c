#include <stdio.h>
#include <string.h>

#include "formats/check_report.h"
#include "formats/content.h"
#include "formats/file.h"
#include "formats/panel_file.h"
#include "formats/walk.h"
#include "lutlib/check.h"
#include "lutlib/names.h"
#include "tools/cli/input_options.h"
#include "tools/epdwave/against.h"
#include "tools/epdwave/commands.h"
#include "tools/epdwave/diff.h"

static const struct cli_option option_strict = {.name = "strict", .help = "fail on warnings too"};
static const struct cli_option option_allow = {
    .name = "allow", .value = "CHECK", .help = "waive a check's findings", .repeats = true};
static const struct cli_option option_against = {
    .name = "against", .value = "YAML", .help = "fail unless each file is what YAML compiles to"};
static const struct cli_option option_format = {.name = "format",
                                                .letter = 'f',
                                                .value = "FORMAT",
                                                .help = "text, json, sarif or junit",
                                                .choices = report_format_names};

struct job {
    struct arena arena;
    struct input_options options;
    const char **allowed;
    struct against against;    /* if it has a path */
    struct check_report shown; /* goes to standard output as it grows */
    struct check_report saved; /* goes to `output` at the end, unless that is NULL */
    const char *output;
    enum status status;
};

static void send_shown(struct job *job)
{
    if (job->shown.out.length > 0)
        fwrite(job->shown.out.data, 1, job->shown.out.length, stdout);
    buffer_truncate(&job->shown.out, 0);
}

static void record(struct job *job, const struct checked_file *file, enum status status)
{
    job->status = MAX(job->status, status);
    check_report_add(&job->shown, file);
    if (job->output)
        check_report_add(&job->saved, file);
    send_shown(job);
}

/* `notes` are the reader's so far, which may explain the error. */
static void record_failure(struct job *job, const char *path, const struct error *error,
                           struct findings *notes)
{
    /* A panel file or a table that the input led to: its place is no place in the input. */
    bool elsewhere = error->file[0] && strncmp(error->file, path, sizeof(error->file) - 1) != 0;
    size_t index = notes->count;

    if (elsewhere && error->place.line > 0)
        findings_note(notes, NO_PLACE, "%s:%u: %s", error->file, error->place.line, error->message);
    else if (elsewhere)
        findings_note(notes, NO_PLACE, "%s: %s", error->file, error->message);
    else
        findings_note(notes, error->place, "%s", error->message);
    if (notes->count > index)
        notes->items[index].severity = SEVERITY_ERROR;
    record(job, &(struct checked_file){path, NULL, VERDICT_UNREADABLE, notes}, error->status);
}

static void record_unreadable(void *job, const char *path, const struct error *error)
{
    struct findings findings = {0};

    record_failure(job, path, error, &findings);
    findings_free(&findings);
}

static bool judge(struct job *job, const char *path, struct document *document,
                  struct findings *findings, struct error *error)
{
    if (job->against.path) {
        against_compare(&job->against, document, findings);
        /* A binary cannot carry waivers, so its source's speak for it. */
        if (document->waiver_count == 0) {
            document->waivers = job->against.source.waivers;
            document->waiver_count = job->against.source.waiver_count;
        }
    }
    if (!check_document(document, job->allowed, findings, error))
        return false;

    bool passed = check_passes(findings, job->shown.strict);
    struct checked_file file = {path, document->target.controller->name,
                                passed ? VERDICT_PASSED : VERDICT_FAILED, findings};
    record(job, &file, passed ? STATUS_OK : STATUS_INVALID);
    return true;
}

/* Without `contents`, the path is a folder of tables. */
static bool read_waveform(const char *path, const struct buffer *contents,
                          const struct input_options *options, struct document *document,
                          struct findings *notes, struct error *error)
{
    if (!contents)
        return input_read(path, options, document, notes, error);
    return input_parse(path, (const uint8_t *)buffer_text(contents), contents->length, options,
                       document, notes, error);
}

static void check_waveform(struct job *job, const char *path, const struct buffer *contents)
{
    struct document document = {0};
    struct findings findings = {0};
    struct error error;
    bool ok = read_waveform(path, contents, &job->options, &document, &findings, &error);

    /* A stale file may not fit its source's mode, and should still be told how it differs. */
    if (!ok && job->against.lends_mode) {
        struct input_options own_mode = job->options;

        own_mode.has_mode = false;
        document_free(&document);
        ok = read_waveform(path, contents, &own_mode, &document, &findings, &error);
    }
    if (!ok || !judge(job, path, &document, &findings, &error))
        record_failure(job, path, &error, &findings);
    findings_free(&findings);
    document_free(&document);
}

static void check_panel(struct job *job, const char *path, const struct buffer *contents)
{
    struct findings none = {0};
    struct panel panel;
    struct error error;

    if (panel_file_parse((const uint8_t *)buffer_text(contents), contents->length, &panel, &error))
        record(job, &(struct checked_file){path, panel.controller->name, VERDICT_PASSED, &none},
               STATUS_OK);
    else
        record_unreadable(job, path, &error);
}

static void skip(struct job *job)
{
    job->saved.totals.skipped = ++job->shown.totals.skipped;
}

/* A file that the user named is never skipped; one that was found in a folder may be. */
static void check_file(struct job *job, const char *path, bool named)
{
    struct buffer contents = {0};
    struct error error;

    if (file_read(path, FILE_MAX_BYTES, &contents, &error)) {
        enum content content = content_of(path, &contents, job->options.target.controller);

        if (content == CONTENT_PANEL && !job->against.path)
            check_panel(job, path, &contents);
        else if (content == CONTENT_WAVEFORM || named)
            check_waveform(job, path, &contents);
        else
            skip(job);
    } else if (error.status == STATUS_INVALID && !named && !path_names_lut(path)) {
        skip(job); /* too large to be a waveform */
    } else {
        record_unreadable(job, path, &error);
    }
    buffer_free(&contents);
}

static void check_found(void *job, const char *path, enum walk_find find)
{
    if (find == WALK_FILE)
        check_file(job, path, false);
    else if (find == WALK_TABLES)
        check_waveform(job, path, NULL);
    else
        skip(job);
}

static void check_path(struct job *job, const char *path)
{
    size_t before = job->shown.totals.files;
    struct error error;

    if (strcmp(path, "-") != 0 && file_is_folder(path))
        walk_folder(path, &(struct walker){check_found, record_unreadable, job});
    else
        check_file(job, path, true);
    if (job->shown.totals.files == before) {
        error_set(&error, STATUS_USAGE, NO_PLACE,
                  "there is nothing to check in this folder: no file in it holds a waveform");
        record_unreadable(job, path, &error);
    }
}

static bool choose_allowed(struct job *job, const struct cli_arguments *arguments,
                           struct error *error)
{
    const struct check *check;

    job->allowed = arena_alloc(&job->arena, arguments->given_count + 1, sizeof(*job->allowed));
    if (!job->allowed)
        return FAIL_NO_MEMORY(error);
    for (size_t i = 0; (job->allowed[i] = cli_value_at(arguments, &option_allow, i)); i++)
        if (!check_find(job->allowed[i], &check, error))
            return cli_blame(&option_allow, error);
    return true;
}

static bool choose_reports(struct job *job, const struct cli_arguments *arguments,
                           struct error *error)
{
    static const char *const extensions[] = {"txt", "json", "sarif", "xml", NULL};
    const char *output = output_path(arguments);
    int format = MAX(names_find(extensions, path_extension(output)), REPORT_TEXT);

    if (!cli_choice(arguments, &option_format, report_format_names, &format, error))
        return false;
    job->output = strcmp(output, "-") == 0 ? NULL : output;
    job->saved.format = (enum report_format)format;
    job->shown.format = job->output ? REPORT_TEXT : job->saved.format;
    job->shown.strict = job->saved.strict = cli_has(arguments, &option_strict);
    return true;
}

static bool prepare(struct job *job, const struct cli_arguments *arguments, struct error *error)
{
    job->against.path = cli_value(arguments, &option_against);
    if (!job->against.path && cli_has(arguments, &option_temperature))
        return FAIL(
            error, STATUS_USAGE,
            "--temperature picks the band for --against; without that, every band is checked");
    return choose_reports(job, arguments, error) && choose_allowed(job, arguments, error) &&
           input_options_from(arguments, &job->arena, &job->options, error) &&
           comparison_temperature_from(arguments, &job->against.blank, error) &&
           (!job->against.path || against_read(&job->against, &job->options, error));
}

static bool check_all(struct job *job, const struct cli_arguments *arguments, struct error *error)
{
    check_report_begin(&job->shown);
    check_report_begin(&job->saved);
    for (size_t i = 0; i < arguments->operand_count; i++)
        check_path(job, arguments->operands[i]);
    check_report_end(&job->shown);
    check_report_end(&job->saved);
    send_shown(job);
    if (!buffer_check(&job->shown.out, error) ||
        (job->output && !file_write_buffer(job->output, &job->saved.out, error)))
        return false;
    return job->status == STATUS_OK || FAIL_QUIETLY(error, job->status);
}

static bool run(const struct cli_arguments *arguments, struct error *error)
{
    struct job job = {0};
    bool ok = prepare(&job, arguments, error) && check_all(&job, arguments, error);

    check_report_free(&job.shown);
    check_report_free(&job.saved);
    document_free(&job.against.source);
    arena_free(&job.arena);
    return ok;
}

const struct cli_command command_check = {
    .name = "check",
    .operands = "PATH...",
    .least_operands = 1,
    .most_operands = CLI_ANY_NUMBER,
    .summary = "validate waveforms, LUT binaries and OTP images, or whole folders of them",
    .details = "`epdwave list checks` names the checks. With -o, the report goes to that file and\n"
               "the findings are still printed.\n"
               "\n"
               "Exits with 1 if a file fails or is not a waveform, and with 2 if a path cannot be\n"
               "opened or has nothing to check.",
    .example = "epdwave check --strict waveforms/\n"
               "epdwave check luts/ --for ssd1681 -o report.sarif\n"
               "epdwave check full.bin --against full.yaml",
    .options = CLI_OPTIONS(&option_for, &option_mode, &option_strict, &option_allow,
                           &option_against, &option_temperature, &option_otp, &option_symbol,
                           &option_set, &option_format, &option_output),
    .run = run,
};
