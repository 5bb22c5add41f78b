#include "tools/epdprog/burning.h"

#include <stdlib.h>

#include "tools/epdprog/backup.h"
#include "tools/epdprog/holdings.h"
#include "tools/epdprog/terminal.h"

/* Sensing repeats to within a step, which is no fault and no reason to use up a spare. */
#define SAME_READING_MV 100

static bool approve(void *context, const struct burn_plan *plan, struct error *error)
{
    struct session *session = context;

    progress_clear(&session->progress);
    return (cli_has(session->arguments, &option_yes) || terminal_confirm_burn(error)) &&
           (plan->before.otp_length == 0 ||
            backup_save(session, cli_value(session->arguments, &option_backup), &plan->before,
                        error));
}

static void set_plan(struct session *session, const struct burn_plan *plan, const char *verdict)
{
    json_t *steps = json_array();
    json_t *notes = json_array();

    for (const struct burn_step *step = plan->steps; step < plan->steps + plan->step_count; step++)
        json_array_append_new(steps, json_pack("{sssosssI}", "name", step_kind_names[step->kind],
                                               "description", json_from_text(step->description),
                                               "result", step_result_names[step->result],
                                               "duration_us", (json_int_t)step->duration_us));
    for (size_t i = 0; i < plan->note_count; i++)
        json_array_append_new(notes, json_from_text(plan->notes[i]));
    session_set(session, "steps", steps);
    session_set(session, "notes", notes);
    session_set(session, "documentation", json_from_text(plan->documentation));
    session_set(session, "burned", json_boolean(plan->began));
    session_set(session, "result", json_string(verdict));
    session_set(session, "evidence", json_from_text(plan->evidence[0] ? plan->evidence : NULL));
}

static bool say_plan(struct session *session, const struct burn_plan *plan, struct error *error)
{
    struct buffer text = {0};

    burn_describe(&text, plan);
    if (plan->step_count > 0)
        burn_describe_sequence(&text, plan->panel->controller);
    session_say(session, "%s", buffer_text(&text));
    bool ok = buffer_check(&text, error);
    buffer_free(&text);
    return ok;
}

static bool carry_out(struct session *session, struct burn_plan *plan, struct error *error)
{
    struct burn_gate gate = {approve, session, cli_has(session->arguments, &option_yes)};
    struct otp_summary summary;

    if (plan->step_count > 0 && cli_has(session->arguments, &option_dry_run)) {
        session_say(session, "dry run: nothing was burned\n");
        set_plan(session, plan, "dry-run");
        return true;
    }
    if (!burn_execute(session->device, plan, gate, error)) {
        set_plan(session, plan, plan->began ? "failed" : "not-burned");
        return false;
    }

    const char *verdict = plan->verified ? "verified" : "unverified";
    session_say(session, "%s: %s%s\n", verdict,
                plan->began ? "" : "already there, so nothing was burned; ", plan->evidence);
    set_plan(session, plan, verdict);
    contents_summarise(&plan->after, session->target, &summary);
    holdings_set_vcom(session, &summary);
    holdings_set_id(session, &summary);
    return true;
}

/* Like all else that a burn rests on, VCOM is read twice. */
static bool measure_twice(struct session *session, const struct program *conditions,
                          int32_t *vcom_mv, struct error *error)
{
    int32_t first_mv;
    int32_t second_mv;

    if (!device_measure_vcom(session->device, conditions, &first_mv, error) ||
        !device_measure_vcom(session->device, conditions, &second_mv, error))
        return false;
    *vcom_mv = panel_nearest_vcom_mv(session->target.panel, (first_mv + second_mv) / 2);
    return abs(first_mv - second_mv) <= SAME_READING_MV ||
           FAIL(error, STATUS_REFUSED,
                "VCOM read %s and then %s, so nothing was burned; reseat the panel, and check the "
                "VCOM capacitor",
                quantity_text(first_mv, UNIT_VOLT).text, quantity_text(second_mv, UNIT_VOLT).text);
}

static bool measure(struct session *session, const struct otp_contents *present,
                    const struct program *conditions, int32_t *vcom_mv, struct error *error)
{
    struct otp_summary summary;

    if (!measure_twice(session, conditions, vcom_mv, error))
        return false;
    session_say(session, "measured VCOM: %s\n", quantity_text(*vcom_mv, UNIT_VOLT).text);
    session_set(session, "vcom_measured_mv", json_integer(*vcom_mv));
    contents_summarise(present, session->target, &summary);
    if (summary.has_vcom && !summary.vcom_varies && summary.vcom.kind == VALUE_PHYSICAL &&
        summary.vcom.number != *vcom_mv && abs(summary.vcom.number - *vcom_mv) <= SAME_READING_MV)
        session_say(session, "the panel holds %s, which is close; give that as --vcom to keep it\n",
                    value_text(SETTING_VCOM, summary.vcom).text);
    return true;
}

/* Until there is a reading, a value that the panel allows stands in for it. */
static void expect_reading(struct session *session, struct burn_request *request,
                           const struct program *conditions)
{
    const struct panel *panel = session->target.panel;
    const struct range *limits = &panel->limits_mv[SETTING_VCOM];
    struct error cannot_report;

    request->vcom = panel_supports(panel, OPERATION_VCOM_MEASURE, &cannot_report)
                        ? VCOM_GIVEN
                        : VCOM_SENSED_BY_CHIP;
    request->vcom_mv = panel_nearest_vcom_mv(panel, limits->least / 2 + limits->most / 2);
    request->sense_conditions = conditions;
}

bool burning_run(struct session *session, struct burn_request *request,
                 const struct program *conditions, struct error *error)
{
    bool measured = cli_has(session->arguments, &option_measured);
    struct identity identity;
    struct otp_contents present;
    struct burn_plan plan;

    session_set(session, "burned", json_false());
    session_set(session, "result", json_string("not-burned"));
    if (measured)
        expect_reading(session, request, conditions);
    return burn_admit(&session->options, request, cli_has(session->arguments, &option_dry_run),
                      error) &&
           session_open(session, error) && device_identify(session->device, &identity, error) &&
           device_read_otp(session->device, &present, error) &&
           (!measured || request->vcom != VCOM_GIVEN ||
            measure(session, &present, conditions, &request->vcom_mv, error)) &&
           burn_plan_make(session->target.panel, request, &present, &plan, error) &&
           say_plan(session, &plan, error) && carry_out(session, &plan, error);
}
