#include "tools/epdprog/inputs.h"

#include "formats/yaml/target.h"
#include "lutlib/checks/check.h"
#include "programmer/drivers/own_programs.h"
#include "tools/cli/messages.h"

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

static bool choose_and_check(struct session *session, struct payload_file *file,
                             const struct reading *reading, struct program *program,
                             struct error *error)
{
    const struct document *document = &file->document;
    const struct entry *entry;

    if (!document->target.panel)
        return FAIL(error, STATUS_USAGE, "this file names no panel; give --panel");
    session->target = document->target;
    if (!otp_require_entries(document, error) ||
        !input_entry_for(session->arguments, document, &entry, error))
        return false;
    *program = entry->program;
    if (!check_entry(document, entry, reading->allowed, &file->findings, error) ||
        !program_complete(program, &file->findings, error))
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

    bool ok = input_read(path, &reading.options, &file->document, &file->findings, error) &&
              choose_and_check(session, file, &reading, program, error);
    report(session, file);
    if (!ok)
        error_name_file(error, path);
    return ok;
}
