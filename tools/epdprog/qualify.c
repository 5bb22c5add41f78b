/* `epdprog qualify`: runs the harmless trials, and reports them. */
#include "programmer/device/qualify.h"

#include <string.h>

#include "formats/base/file.h"
#include "tools/epdprog/commands.h"
#include "tools/epdprog/session.h"

static const struct cli_option option_report = {"output", 'o', "FILE",
                                                .help = "also write the report here, as JSON"};

struct report {
    struct session *session;
    json_t *observations;
    size_t failures;
    bool wrong_chip;
};

static void note(void *context, const struct observation *observation)
{
    const char *verdict = trial_result_names[observation->verdict];
    struct report *report = context;
    json_t *entry = json_pack("{ssssso}", "name", observation->name, "verdict", verdict, "text",
                              json_from_text(observation->text));

    if (observation->quantity)
        json_object_set_new(entry, observation->quantity, json_integer(observation->value));
    json_array_append_new(report->observations, entry);
    report->failures += observation->verdict == TRIAL_FAIL;
    report->wrong_chip |=
        observation->verdict == TRIAL_FAIL && strcmp(observation->name, "chip") == 0;
    session_say(report->session, "%-8s %-18s %s\n", verdict, observation->name, observation->text);
}

static bool write_report(const struct session *session, const char *path, struct error *error)
{
    struct buffer text = {0};

    json_put_document(&text, json_incref(session->result));
    bool ok = file_write_buffer(path, &text, error);
    buffer_free(&text);
    return ok;
}

static bool qualify(struct session *session, struct error *error)
{
    const char *path = cli_value(session->arguments, &option_report);
    struct error later;

    if (path && strcmp(path, "-") == 0)
        return FAIL(error, STATUS_USAGE, "for the report on standard output, give --json");
    if (!session_prepare(session, OPERATION_UPLOAD, error) || !session_open(session, error))
        return false;

    struct report report = {.session = session, .observations = json_array()};
    session_say(session, "epdprog %s qualifies %s (%s) on %s; nothing is burned\n", EPDWAVE_VERSION,
                session->target.panel->name, session->target.controller->name,
                device_adapter_name(session->device));
    bool ok = device_qualify(session->device, (struct observer){note, &report}, error);

    session_set(session, "tool_version", json_string(EPDWAVE_VERSION));
    session_set(session, "observations", report.observations);
    session_set(session, "stopped_by", json_from_text(ok ? NULL : error->message));
    ok = (!path || write_report(session, path, ok ? error : &later)) && ok;
    if (ok && report.wrong_chip && !session->options.trusts_panel)
        return FAIL(error, STATUS_NO_DEVICE, "%s", device_doubt(session->device, 0));
    return ok && (report.failures == 0 ||
                  FAIL(error, STATUS_INVALID, "%zu test%s failed; please send this report back",
                       report.failures, PLURAL(report.failures)));
}

const struct cli_command qualify_command = {
    .name = "qualify",
    .summary = "test the wiring, reads, RAM window and frame rates, burning nothing",
    .details = "Run it before the first burn on new hardware. It takes up to a few minutes, and\n"
               "holds every source at 0 V, so the picture stays.",
    .example = "epdprog qualify --panel GDEH0154D67 -o report.json",
    .options = CLI_OPTIONS(&option_report, &option_trust_panel, DEVICE_OPTIONS),
    SESSION_COMMAND(qualify),
};
