/* One unit's burns: which VCOM they use, and that they leave no failed burn's damage in place. */
#include <stdlib.h>
#include <string.h>

#include "programmer/line/attempt.h"

/* Whether the panel holds a VCOM that a measurement like this one could have given. */
static bool stored_vcom_agrees(const struct attempt *attempt, const struct otp_summary *summary)
{
    const struct job_vcom *limits = &attempt->loaded->job.vcom;
    int32_t stored_mv = summary->vcom.number;

    return limits->source == JOB_VCOM_MEASURED && summary->has_vcom &&
           summary->vcom.kind == VALUE_PHYSICAL && stored_mv >= limits->least_mv &&
           stored_mv <= limits->most_mv &&
           abs(stored_mv - attempt->burn.request.vcom_mv) <= limits->spread_mv;
}

static bool plan_with(struct attempt *attempt, const struct user_id *id, int32_t vcom_mv,
                      struct error *error)
{
    struct burn_request request = job_request(attempt->loaded, vcom_mv);

    request.id = *id;
    return burn_plan_make(attempt->loaded->target.panel, &request, &attempt->burn.present,
                          &attempt->burn.plan, error);
}

/* A learned layout keeps a bank's VCOM even where it has no place for it. */
static bool has_vcom_to_keep(const struct attempt *attempt)
{
    struct target target = attempt->loaded->target;

    if (otp_is_learned(target))
        return contents_live_bank(&attempt->burn.present, target.controller->otp) != NULL;
    return attempt->holding.newest.has_vcom;
}

/* A reading one step away from the last must not cost a finished or half-burned panel its bank. */
static bool plan_with_best_vcom(struct attempt *attempt, const struct user_id *id,
                                struct error *error)
{
    const struct otp_summary *held = &attempt->holding.newest;
    struct error ignored;

    if (attempt->loaded->job.vcom.source == JOB_VCOM_KEPT && !has_vcom_to_keep(attempt))
        return FAIL(error, STATUS_REFUSED,
                    "the job keeps each panel's VCOM, but this one has none");
    if (attempt->keeps_vcom || !stored_vcom_agrees(attempt, held))
        return plan_with(attempt, id, attempt->burn.request.vcom_mv, error);
    if (plan_with(attempt, id, held->vcom.number, &ignored) &&
        (attempt->burn.plan.step_count == 0 || !held->has_waveform))
        return true;
    return plan_with(attempt, id, attempt->burn.request.vcom_mv, error) ||
           plan_with(attempt, id, held->vcom.number, &ignored);
}

static bool leaves_vcom_alone(const struct burn_plan *plan)
{
    struct otp_summary before;
    struct otp_summary after;

    contents_summarise(&plan->before, plan_target(plan), &before);
    contents_summarise(&plan->after, plan_target(plan), &after);
    return plan->request.vcom != VCOM_GIVEN && before.vcom_code == after.vcom_code &&
           plan->before.vcom_cell == plan->after.vcom_cell;
}

static bool refuse_torn_vcom(const struct attempt *attempt, const struct record *burn,
                             struct error *error)
{
    const struct otp_contents *contents = &attempt->burn.present;
    const struct otp_summary *held = &attempt->holding.newest;
    bool is_blank_cell = contents->has_cells && (contents->option[0] & OPTION_SPARE_VCOM) &&
                         contents->vcom_cell == 0;

    return FAIL(error, STATUS_REFUSED,
                "a failed burn left %s in place of %s; it was that of %s, so finish the panel "
                "with a job that measures or gives VCOM, or scrap it",
                is_blank_cell ? "no VCOM" : value_text(SETTING_VCOM, held->vcom).text,
                quantity_text((int32_t)burn->vcom_mv, UNIT_VOLT).text, record_unit_name(burn).text);
}

/* What a job does not burn is not verified either, so the ledger has to vouch for it. */
static bool check_no_damage_stays(struct attempt *attempt, struct error *error)
{
    const struct burn_plan *plan = &attempt->burn.plan;
    bool keeps_vcom = leaves_vcom_alone(plan);
    struct damage damage;

    if (attempt->loaded->job.no_readback || (!keeps_vcom && plan->request.payload))
        return true;
    if (!origins_of_damage(attempt->nest, &attempt->holding, &damage, error))
        return attempt_blame(attempt, false, CAUSE_REFUSED, error);
    if (keeps_vcom && damage.vcom.count > 0)
        return refuse_torn_vcom(attempt, &damage.vcom.likeliest, error);
    if (!plan->request.payload && damage.waveform.count > 0)
        return FAIL(error, STATUS_REFUSED,
                    "a failed burn left half a waveform; it was that of %s, so finish the panel "
                    "with the job that began it, or scrap it",
                    record_unit_name(&damage.waveform.likeliest).text);
    return true;
}

bool attempt_plan_burns(struct attempt *attempt, const struct user_id *id, struct error *error)
{
    attempt->cause = CAUSE_REFUSED;
    if (!plan_with_best_vcom(attempt, id, error))
        return false;
    return check_no_damage_stays(attempt, error);
}
