#include "tools/epdwave/check_job.h"

#include <stdio.h>
#include <string.h>

#include "formats/base/file.h"
#include "formats/input/file_type.h"
#include "formats/input/glance.h"
#include "formats/input/walk.h"
#include "formats/yaml/panel_file.h"
#include "lutlib/checks/check.h"
#include "tools/epdwave/check_source.h"
#include "formats/base/diagnostic.h"
#include "tools/cli/messages.h"

static void send_shown(struct check_job *job)
{
    if (job->shown.out.length > 0)
        fwrite(job->shown.out.data, 1, job->shown.out.length, stdout);
    buffer_truncate(&job->shown.out, 0);
}

static void record(struct check_job *job, const struct checked_file *file, enum status status)
{
    job->status = MAX(job->status, status);
    check_report_add(&job->shown, file);
    if (job->output)
        check_report_add(&job->saved, file);
    send_shown(job);
}

/* `notes` are the reader's so far, which may explain the error. */
static void record_failure(struct check_job *job, const char *path, const struct error *error,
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

static void skip(struct check_job *job)
{
    job->saved.totals.skipped = ++job->shown.totals.skipped;
}

static void record_unreadable(void *job, const char *path, const struct error *error)
{
    struct findings findings = {0};

    record_failure(job, path, error, &findings);
    findings_free(&findings);
}

static bool judge(struct check_job *job, const char *path, struct document *document,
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

/* Without `contents`, the path is a folder of tables or a capture. */
static bool read_waveform(const char *path, const struct buffer *contents,
                          const struct input_options *options, struct document *document,
                          struct findings *notes, struct error *error)
{
    if (!contents)
        return input_read(path, options, document, notes, error);
    return input_parse(path, (const uint8_t *)buffer_text(contents), contents->length, options,
                       document, notes, error);
}

/* In a folder, --for is there for the binaries, and must not move a waveform off its own panel. */
static bool names_another_target(const struct check_job *job, const char *path,
                                 const struct buffer *contents)
{
    struct input_options options = job->options;
    struct document document = {0};
    struct error ignored; /* the real reading will meet it again */

    if ((!options.target.controller && job->rules.rules.count == 0) || job->against.path ||
        file_type_of_file(path, contents) != FILE_TYPE_YAML)
        return false;
    options.target = (struct target){0};
    read_waveform(path, contents, &options, &document, NULL, &ignored);

    struct target own = document.target;
    bool is_another =
        own.panel || (own.controller && own.controller != job->options.target.controller);
    document_free(&document);
    return is_another;
}

static void check_waveform(struct check_job *job, const char *path, const struct buffer *contents,
                           bool keeps_target)
{
    struct input_options options = job->options;
    struct document document = {0};
    struct findings findings = {0};
    struct error error;

    struct ruling ruling = {
        .target = options.target, .has_mode = options.has_mode, .mode = options.mode};

    source_rules_apply(&job->rules.rules, check_rules_path(&job->rules, path), NULL, &ruling);
    if (ruling.skip) {
        skip(job);
        return;
    }
    options.target = keeps_target ? (struct target){0} : ruling.target;
    options.has_mode = ruling.has_mode;
    options.mode = ruling.mode;
    bool ok = read_waveform(path, contents, &options, &document, &findings, &error);

    /* A stale file may not fit its source's mode, and should still be told how it differs. */
    if (!ok && job->against.lends_mode) {
        options.has_mode = false;
        document_free(&document);
        ok = read_waveform(path, contents, &options, &document, &findings, &error);
    }
    if (document.waiver_count == 0) {
        document.waivers = ruling.waivers;
        document.waiver_count = ruling.waiver_count;
    }
    if (!ok || !judge(job, path, &document, &findings, &error))
        record_failure(job, path, &error, &findings);
    findings_free(&findings);
    document_free(&document);
}

static void check_panel(struct check_job *job, const char *path, const struct buffer *contents)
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

/* Notes on what is not counted as a file. Only the text report has a place for them. */
static void tell(struct check_job *job, const char *path, struct findings *notes)
{
    for (size_t i = 0; job->shown.format == REPORT_TEXT && i < notes->count; i++) {
        diagnostic_put_finding(&job->shown.out, path, &notes->items[i]);
        buffer_put(&job->shown.out, '\n');
    }
    if (job->shown.format != REPORT_TEXT)
        report_findings(path, notes);
    send_shown(job);
    findings_free(notes);
}

static void skip_other(struct check_job *job, const char *path)
{
    struct findings notes = {0};

    if (input_is_capture(path))
        findings_note(&notes, NO_PLACE,
                      "skipped, but this seems to be a capture; name it to check it");
    tell(job, path, &notes);
    skip(job);
}

static void skip_source(struct check_job *job, const char *path, const struct buffer *contents)
{
    struct findings notes = {0};

    source_file_glance(path, contents, &notes);
    tell(job, path, &notes);
    skip(job);
}

static void check_source_file(struct check_job *job, const char *path,
                              const struct buffer *contents, bool named)
{
    struct source_result result = {0};
    struct error error;

    check_source(job, path, contents, named, &result);
    job->saved.totals.luts = job->shown.totals.luts += job->sources ? result.checked : 0;
    job->saved.totals.luts_skipped = job->shown.totals.luts_skipped += result.skipped;
    if (result.checked == 0 && result.status == STATUS_OK && named && !job->sources) {
        check_waveform(job, path, contents, false); /* which says why there is no LUT */
    } else if (result.checked == 0 && result.status == STATUS_OK) {
        tell(job, path, &result.findings);
        skip(job);
    } else if (!file_claim(path, FILE_INPUT, &error)) {
        record_unreadable(job, path, &error);
    } else {
        bool passed = check_passes(&result.findings, job->shown.strict);
        enum verdict verdict = result.status != STATUS_OK ? VERDICT_UNREADABLE
                               : passed                   ? VERDICT_PASSED
                                                          : VERDICT_FAILED;

        record(job,
               &(struct checked_file){path, result.controller ? result.controller->name : NULL,
                                      verdict, &result.findings},
               MAX(result.status, passed ? STATUS_OK : STATUS_INVALID));
    }
    findings_free(&result.findings);
}

/* --against and --otp are about one array, and so is a --symbol that must also find the chip. */
static bool takes_all_luts(const struct check_job *job, const char *path,
                           const struct buffer *contents, bool named)
{
    const struct input_options *options = &job->options;

    if (!named)
        return job->sources && file_type_is_source(file_type_of_path(path));
    return !job->against.path && !options->otp &&
           (!options->symbols[0] || options->target.controller) && contents->length > 0 &&
           file_type_is_source(file_type_of_file(path, contents));
}

/* A file that the user named is never skipped; one that was found in a folder may be. */
static void check_file(struct check_job *job, const char *path, bool named)
{
    struct buffer contents = {0};
    struct error error;

    if (file_peek(path, FILE_MAX_BYTES, &contents, &error)) {
        enum file_glance glance = file_glance(path, &contents, job->options.target.controller);

        /* The last run's report may lie in the folder, and is no input. */
        if ((named || glance != GLANCE_OTHER) && !file_claim(path, FILE_INPUT, &error))
            record_unreadable(job, path, &error);
        else if (takes_all_luts(job, path, &contents, named))
            check_source_file(job, path, &contents, named);
        else if (glance == GLANCE_PANEL && !job->against.path)
            check_panel(job, path, &contents);
        else if (glance == GLANCE_WAVEFORM || named)
            check_waveform(job, path, &contents,
                           !named && names_another_target(job, path, &contents));
        else if (file_type_is_source(file_type_of_path(path)))
            skip_source(job, path, &contents);
        else
            skip_other(job, path);
    } else if (error.status == STATUS_INVALID && !named && !path_names_lut(path)) {
        skip_other(job, path); /* too large to be a waveform */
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
        check_waveform(job, path, NULL, false);
    else
        skip(job);
}

/* Such a rule may be meant for a LUT that has since been renamed. */
static void note_unused_rules(struct check_job *job)
{
    struct findings notes = {0};

    for (size_t i = 0; i < job->rules.rules.count; i++)
        if (!job->rules.rules.items[i].was_used)
            findings_note(&notes, job->rules.rules.items[i].place, "this rule matches nothing");
    tell(job, buffer_text(&job->rules.file), &notes);
}

static void check_path(struct check_job *job, const char *path)
{
    size_t before = job->shown.totals.files;
    struct error error;

    if (job->sources && !check_rules_find(&job->rules, path, &error)) {
        record_unreadable(job, error.file[0] ? error.file : path, &error);
        return;
    }
    bool is_folder = strcmp(path, "-") != 0 && file_is_folder(path);
    if (is_folder)
        walk_folder(path, &(struct walker){check_found, record_unreadable, job,
                                           job->options.target.controller});
    else if (input_is_capture(path))
        check_waveform(job, path, NULL, false);
    else
        check_file(job, path, true);
    if (is_folder && job->rules.folder && !*check_rules_path(&job->rules, path))
        note_unused_rules(job);
    if (is_folder && job->shown.totals.files == before) {
        error_set(&error, STATUS_USAGE, NO_PLACE,
                  "there is nothing to check in this folder: no file in it holds a waveform");
        record_unreadable(job, path, &error);
    }
}

bool check_job_run(struct check_job *job, const char *const paths[], size_t count,
                   struct error *error)
{
    check_report_begin(&job->shown);
    check_report_begin(&job->saved);
    for (size_t i = 0; i < count; i++)
        check_path(job, paths[i]);
    check_report_end(&job->shown);
    check_report_end(&job->saved);
    send_shown(job);
    return buffer_check(&job->shown.out, error) &&
           (!job->output || file_write_buffer(job->output, &job->saved.out, error));
}

void check_job_free(struct check_job *job)
{
    check_report_free(&job->shown);
    check_report_free(&job->saved);
    document_free(&job->against.source);
    check_rules_free(&job->rules);
    arena_free(&job->arena);
}
