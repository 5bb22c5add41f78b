#include "tools/epdprog/inputs.h"

#include <stdio.h>
#include <string.h>

#include "formats/base/file.h"
#include "formats/yaml/target.h"
#include "lutlib/checks/check.h"
#include "programmer/drivers/own_programs.h"
#include "tools/cli/messages.h"

#define FROM_SENSOR "sensor"

const struct cli_option option_upload_vcom = {
    "vcom", .value = "VOLTS", .help = "in place of the waveform's and the panel's own VCOM"};

struct reading {
    struct input_options options;
    const char **allowed;
};

static bool start_reading(struct session *session, struct reading *reading, struct error *error)
{
    const struct cli_arguments *arguments = session->arguments;
    const char *panel = cli_value(arguments, &option_panel);

    *reading = (struct reading){0};
    if (!input_options_from(arguments, &session->arena, &reading->options, error) ||
        !input_allowed_from(arguments, &session->arena, &reading->allowed, error))
        return false;
    if (panel && !session->target.panel &&
        !target_find_panel(panel, NULL, &session->arena, &session->target, error))
        return cli_blame(&option_panel, error);
    reading->options.target = session->target;
    return true;
}

static void report(struct session *session, const struct payload_file *file)
{
    if (!json_object_get(session->result, "files"))
        session_set(session, "files", json_array());
    report_findings(file->path, &file->findings);
    json_array_append_new(json_object_get(session->result, "files"),
                          json_pack("{soso}", "path", json_from_text(file->path), "findings",
                                    json_from_findings(&file->findings)));
}

bool files_read_payload(struct session *session, struct error *error)
{
    const struct cli_arguments *arguments = session->arguments;
    struct payload *payload = &session->payload;
    struct reading reading;

    bool ok = start_reading(session, &reading, error) &&
              payload_read(payload, arguments->operands, arguments->operand_count, &reading.options,
                           reading.allowed, error);
    for (size_t i = 0; i < payload->count; i++)
        report(session, &payload->files[i]);
    if (ok)
        session->target = payload->target;
    return ok;
}

static bool read_sensor(struct session *session, int32_t *temperature_mc, struct error *error)
{
    struct identity identity;

    if (cli_has(session->arguments, &option_dry_run))
        return FAIL(error, STATUS_USAGE, "a dry run asks no sensor; give --temperature in degrees");
    if (!session_prepare(session, OPERATION_UPLOAD, error) || !session_open(session, error) ||
        !device_identify(session->device, &identity, error))
        return false;
    if (!identity.has_temperature)
        return FAIL(error, STATUS_USAGE,
                    "no sensor can be read on this %s; give --temperature in degrees",
                    device_why_no_reads(session->device) ? "board" : "chip");
    *temperature_mc = identity.temperature_mc;
    return true;
}

static enum mode mode_of(const struct document *document, size_t waveform)
{
    return document_series(document, waveform).entries->program.mode;
}

/* The first in that mode, or else the first of all. */
static size_t waveform_in_mode(const struct document *document, enum mode mode)
{
    for (size_t waveform = 0; waveform < document_waveform_count(document); waveform++)
        if (mode_of(document, waveform) == mode)
            return waveform;
    return 0;
}

static void note_choice(struct payload_file *file, size_t chosen, bool offers_others)
{
    const struct document *document = &file->document;
    size_t count = document_waveform_count(document);
    struct buffer others = {0};

    for (size_t other = 0; offers_others && other < count; other++)
        if (other != chosen && waveform_in_mode(document, mode_of(document, other)) == other)
            buffer_printf(&others, "; --mode %s takes waveform %zu",
                          mode_names[mode_of(document, other)], other + 1);
    if (count > 1)
        findings_note(&file->findings, NO_PLACE, "using waveform %zu of %zu (%s)%s", chosen + 1,
                      count, mode_names[mode_of(document, chosen)], buffer_text(&others));
    buffer_free(&others);
}

/*
 * The bands of one waveform, as a document that owns nothing. --mode does not choose for
 * --draw-base, so that one file can give both the partial waveform and the full one under it.
 */
static struct document choose_waveform(const struct session *session, struct payload_file *file,
                                       const struct input_options *options)
{
    struct document view = file->document;
    bool is_base = session->payload.count > 1;
    size_t chosen = options->has_mode && !is_base ? waveform_in_mode(&view, options->mode) : 0;
    struct series series = document_series(&view, chosen);

    note_choice(file, chosen, !is_base);
    view.entries += series.entries - view.entries;
    view.entry_count = series.count;
    return view;
}

static bool choose_entry(struct session *session, struct document *document, struct entry **entry,
                         struct error *error)
{
    const char *wanted = cli_value(session->arguments, &option_temperature);
    bool senses = wanted && strcmp(wanted, FROM_SENSOR) == 0;
    const struct entry *found;

    if (senses && !session->device && !read_sensor(session, &session->temperature_mc, error))
        return false;
    if (!senses && !input_temperature_from(session->arguments, &session->temperature_mc, error))
        return false;
    if (!document_entry_at(document, session->temperature_mc, &found, error))
        return false;
    *entry = &document->entries[found - document->entries];
    return true;
}

/* Before the checks, so that the panel's limits hold for it too. */
static bool take_vcom_option(struct session *session, struct entry *entry, struct findings *notes,
                             struct error *error)
{
    const char *volts = cli_value(session->arguments, &option_upload_vcom);
    struct value vcom = {.kind = VALUE_PHYSICAL};

    if (!volts)
        return true;
    entry->origin.settings[SETTING_VCOM] = NO_PLACE;
    return (quantity_parse(volts, UNIT_VOLT, NO_PLACE, &vcom.number, error) &&
            program_set(&entry->program, SETTING_VCOM, vcom, notes, error)) ||
           cli_blame(&option_upload_vcom, error);
}

static bool choose_and_check(struct session *session, struct payload_file *file,
                             const struct reading *reading, struct program *program,
                             struct error *error)
{
    struct document *document = &file->document;
    struct entry *entry;

    if (!document->target.panel)
        return FAIL(error, STATUS_USAGE, "this file names no panel; give --panel");
    session->target = document->target;
    session->consults_glass = true;
    if (!otp_require_entries(document, error))
        return false;

    struct document waveform = choose_waveform(session, file, &reading->options);
    if (!choose_entry(session, &waveform, &entry, error) ||
        !take_vcom_option(session, entry, &file->findings, error))
        return false;
    if (session->payload.count == 1)
        session->band = entry->temperatures;
    *program = entry->program;
    if (!check_entry(document, entry, reading->allowed, &file->findings, error) ||
        !program_prepare(program, &file->findings, error))
        return false;

    size_t errors = findings_count(&file->findings, SEVERITY_ERROR);
    return check_passes(&file->findings, false) ||
           FAIL(error, STATUS_INVALID,
                "not sent to the panel, because of %zu error%s; mend %s, or waive with --allow",
                errors, PLURAL(errors), errors == 1 ? "it" : "them");
}

bool files_read_program(struct session *session, const char *path, struct program *program,
                        struct error *error)
{
    struct payload_file *file = &session->payload.files[session->payload.count++];
    struct reading reading;

    file->path = path;
    if (!start_reading(session, &reading, error))
        return false;
    reading.options.mode_chooses = true;

    bool ok = input_read(path, &reading.options, &file->document, &file->findings, error) &&
              choose_and_check(session, file, &reading, program, error);
    report(session, file);
    if (!ok)
        error_name_file(error, path);
    return ok;
}

static bool all_have(const struct findings *lists, size_t count, const struct finding *finding)
{
    for (size_t i = 0; i < count; i++)
        if (!findings_has(&lists[i], finding))
            return false;
    return true;
}

/* What the variants have in common is said once. A fault of only some names its variant. */
static void gather_findings(struct findings *all, const struct findings *lists, size_t count,
                            const struct sweep_values *values)
{
    for (size_t variant = 0; variant < count; variant++) {
        all->failed |= lists[variant].failed;
        for (size_t i = 0; i < lists[variant].count; i++) {
            const struct finding *own = &lists[variant].items[i];
            struct finding finding = *own;

            if (own->severity != SEVERITY_NOTE && !all_have(lists, count, own))
                snprintf(finding.message, sizeof(finding.message), "with %s: %.400s",
                         values->sets[variant], own->message);
            findings_add(all, &finding);
        }
    }
}

/* The waivers are the document's, which goes before the findings do. */
static void keep_waivers(struct findings *findings, struct arena *arena)
{
    for (size_t i = 0; i < findings->count; i++)
        if (findings->items[i].waiver)
            findings->items[i].waiver = arena_copy_text(arena, findings->items[i].waiver);
}

/* The first variant's document stays in `file`, since it may own the panel. */
static bool read_variant(struct session *session, struct payload_file *file,
                         const struct buffer *contents, const char *set, struct program *program,
                         struct findings *findings, struct error *error)
{
    struct payload_file variant = {.path = file->path};
    struct reading reading;
    size_t sets = 0;

    if (!start_reading(session, &reading, error))
        return false;
    while (reading.options.sets[sets])
        sets++;
    if (sets == INPUT_MAX_LISTED)
        return FAIL(error, STATUS_USAGE, "--vary counts as one of the %d --set; give fewer",
                    INPUT_MAX_LISTED);
    reading.options.sets[sets] = set;
    reading.options.mode_chooses = true;

    bool ok = input_parse(file->path, (const uint8_t *)buffer_text(contents), contents->length,
                          &reading.options, &variant.document, &variant.findings, error) &&
              choose_and_check(session, &variant, &reading, program, error);
    if (!ok)
        error_prefix(error, "with %s: ", set);
    keep_waivers(&variant.findings, &session->arena);
    *findings = variant.findings;
    if (file->document.entries)
        document_free(&variant.document);
    else
        file->document = variant.document;
    return ok;
}

bool files_read_variants(struct session *session, const char *path, struct sweep *sweep,
                         struct error *error)
{
    struct payload_file *file = &session->payload.files[session->payload.count++];
    struct buffer contents = {0};
    struct findings lists[SWEEP_MAX_VALUES] = {0};
    size_t count = 0;
    bool ok = file_read(path, FILE_MAX_BYTES, &contents, error);

    file->path = path;
    for (; ok && count < sweep->values.count; count++)
        ok = read_variant(session, file, &contents, sweep->values.sets[count],
                          &sweep->programs[count], &lists[count], error);
    gather_findings(&file->findings, lists, count, &sweep->values);
    while (count > 0)
        findings_free(&lists[--count]);
    report(session, file);
    if (!ok)
        error_name_file(error, path);
    buffer_free(&contents);
    return ok;
}
