#include "tools/epdprog/burning.h"

#include <stdlib.h>

#include "tools/epdprog/backup.h"
#include "tools/epdprog/holdings.h"
#include "tools/epdprog/terminal.h"
#include "tools/epdprog/sensing.h"

static bool approve(void *context, struct burn *burn, struct error *error)
{
    struct session *session = context;

    progress_clear(&session->progress);
    if (!cli_has(session->arguments, &option_yes) && !terminal_confirm_burn(error))
        return false;
    if (burn->present.otp_length == 0 && !burn->present.has_cells)
        return true;
    return backup_save(session, cli_value(session->arguments, &option_backup), &burn->present,
                       error);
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

static bool say_plan(void *context, struct burn *burn, struct error *error)
{
    const struct burn_plan *plan = &burn->plan;
    struct session *session = context;
    struct buffer text = {0};

    burn_describe(&text, plan);
    if (plan->step_count > 0)
        burn_describe_sequence(&text, plan->panel->controller);
    session_say(session, "%s", buffer_text(&text));
    set_plan(session, plan, "not-burned");
    bool ok = buffer_check(&text, error);
    buffer_free(&text);
    return ok;
}

static void say_success(struct session *session, const struct burn_plan *plan)
{
    struct otp_summary summary;

    if (plan->step_count > 0 && !plan->began) {
        session_say(session, "dry run: nothing was burned\n");
        set_plan(session, plan, "dry-run");
        return;
    }

    const char *verdict = plan->verified ? "verified" : "unverified";
    session_say(session, "%s: %s%s\n", verdict,
                plan->began ? "" : "already there, so nothing was burned; ", plan->evidence);
    set_plan(session, plan, verdict);
    contents_summarise(&plan->after, session->target, &summary);
    holdings_set_vcom(session, &summary);
    holdings_set_id(session, &summary);
}

static bool say_measurement(void *context, struct burn *burn, struct error *error)
{
    struct session *session = context;
    int32_t vcom_mv = burn->measurement.vcom_mv;
    struct otp_summary summary;

    (void)error;
    session_say(session, "measured VCOM: %s\n", quantity_text(vcom_mv, UNIT_VOLT).text);
    session_set(session, "vcom_measured_mv", json_integer(vcom_mv));
    contents_summarise(&burn->present, session->target, &summary);
    if (burn->request.vcom == VCOM_GIVEN && summary.has_vcom && !summary.vcom_varies &&
        summary.vcom.kind == VALUE_PHYSICAL && summary.vcom.number != vcom_mv &&
        abs(summary.vcom.number - vcom_mv) <= VCOM_SAME_READING_MV)
        session_say(session, "the panel holds %s, which is close; give that as --vcom to keep it\n",
                    value_text(SETTING_VCOM, summary.vcom).text);
    return true;
}

/* Like all else that a burn rests on, VCOM is read twice. */
static void ask_for_reading(const struct panel *panel, struct burn *burn,
                            const struct program *conditions)
{
    const struct range *limits = &panel->limits_mv[SETTING_VCOM];
    struct error cannot_report;

    if (!panel_supports(panel, OPERATION_VCOM_MEASURE, &cannot_report)) {
        burn->request.vcom = VCOM_SENSED_BY_CHIP;
        burn->request.sense_conditions = conditions;
        return;
    }
    burn->vcom_rule = (struct vcom_rule){2, VCOM_SAME_READING_MV, .conditions = conditions,
                                         .sense_us = burn->request.sense_us};

    /* Until there is a reading, a value that the panel allows stands in for it. */
    burn->request.vcom = VCOM_GIVEN;
    burn->request.vcom_mv = panel_nearest_vcom_mv(panel, limits->least / 2 + limits->most / 2);
}

/* Returns false. At the bench, readings that disagree are a burn refused. */
static bool explain_failure(struct session *session, const struct burn *burn, struct error *error)
{
    const int32_t *readings_mv = burn->measurement.readings_mv;

    if (burn->plan.began)
        set_plan(session, &burn->plan, "failed");
    if (burn->measurement.fault == VCOM_FAULT_SPREAD)
        return FAIL(
            error, STATUS_REFUSED,
            "VCOM read %s and then %s, so nothing was burned; reseat the panel, and check the "
            "VCOM capacitor",
            quantity_text(readings_mv[0], UNIT_VOLT).text,
            quantity_text(readings_mv[1], UNIT_VOLT).text);
    return false;
}

bool burning_run(struct session *session, struct burn_request *request,
                 const struct program *conditions, struct error *error)
{
    struct burn burn = {*request, .dry_run = cli_has(session->arguments, &option_dry_run)};
    const struct burn_client client = {
        .context = session,
        .after = {[STAGE_MEASURE] = say_measurement, [STAGE_PLAN] = say_plan},
        .approve = approve,
        .approval_waits = !cli_has(session->arguments, &option_yes),
    };

    session_set(session, "burned", json_false());
    session_set(session, "result", json_string("not-burned"));
    if (!sensing_read_time(session, &burn.request.sense_us, error))
        return false;
    if (cli_has(session->arguments, &option_measured))
        ask_for_reading(session->target.panel, &burn, conditions);
    if (!burn_admit(&session->options, &burn.request, burn.dry_run, error))
        return false;
    if (!session_open(session, error))
        return false;
    if (!burn_run(session->device, &burn, &client, error))
        return explain_failure(session, &burn, error);
    say_success(session, &burn.plan);
    return true;
}
