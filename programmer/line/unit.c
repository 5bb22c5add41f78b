#include "programmer/line/unit.h"

#include <string.h>

#include "programmer/line/attempt.h"
#include "programmer/line/central.h"

static bool burns(const struct attempt *attempt)
{
    return job_burns(&attempt->loaded->job);
}

/* The intent is on disk already; this catches a ledger that has gone since. */
static bool intent_is_stored(void *context, struct burn *burn, struct error *error)
{
    const struct attempt *attempt = context;

    (void)burn;
    return ledger_is_in_place(attempt->nest->ledger, error);
}

static bool plan(void *context, struct burn *burn, struct error *error)
{
    (void)burn;
    return attempt_plan(context, error);
}

static void note_measurement(struct attempt *attempt)
{
    static const char *const causes[] = {
        [VCOM_FAULT_NONE] = CAUSE_VCOM_MEASURE,
        [VCOM_FAULT_READING] = CAUSE_VCOM_MEASURE,
        [VCOM_FAULT_SPREAD] = CAUSE_VCOM_SPREAD,
        [VCOM_FAULT_LIMITS] = CAUSE_VCOM_LIMITS,
    };
    const struct vcom_measurement *measurement = &attempt->burn.measurement;
    struct record *record = attempt->record;
    struct buffer list = {0};

    attempt->cause = causes[measurement->fault];
    record->vcom_least_mv = attempt->burn.vcom_rule.limits_mv.least;
    record->vcom_most_mv = attempt->burn.vcom_rule.limits_mv.most;
    if (measurement->fault == VCOM_FAULT_NONE || measurement->fault == VCOM_FAULT_LIMITS)
        record->vcom_measured_mv = measurement->vcom_mv;
    for (size_t i = 0; i < measurement->count; i++)
        buffer_printf(&list, "%c%d", i == 0 ? '[' : ',', (int)measurement->readings_mv[i]);
    buffer_puts(&list, measurement->count > 0 ? "]" : "");
    RECORD_SET(record->vcom_readings_mv, buffer_text(&list));
    buffer_free(&list);
}

static json_t *step_to_json(const char *name, const char *result, uint64_t duration_us)
{
    return json_pack("{sssssI}", "name", name, "result", result, "duration_us",
                     (json_int_t)duration_us);
}

static json_t *burns_to_json(const struct burn_plan *plan)
{
    json_t *list = json_array();

    for (const struct burn_step *step = plan->steps; step < plan->steps + plan->step_count; step++)
        json_array_append_new(list,
                              step_to_json(step_kind_names[step->kind],
                                           step_result_names[step->result], step->duration_us));
    return list;
}

/* `cause` is what a failure is blamed on, unless the step names a closer one. */
static void begin_step(struct attempt *attempt, const char *name, const char *cause)
{
    attempt->step_start_us = device_clock_us(attempt->nest->device);
    attempt->nest->activity = name;
    attempt->cause = cause;
}

/* Returns the step's entry, which the attempt owns. */
static json_t *end_step(struct attempt *attempt, bool ok)
{
    uint64_t duration_us = device_clock_us(attempt->nest->device) - attempt->step_start_us;
    json_t *entry = step_to_json(attempt->nest->activity, ok ? "ok" : "failed", duration_us);

    return json_array_append_new(attempt->steps, entry) == 0 ? entry : NULL;
}

static void begin_stage(void *context, enum burn_stage stage)
{
    static const struct {
        const char *name;
        const char *cause;
    } stages[] = {
        [STAGE_IDENTIFY] = {"identify", CAUSE_PANEL},
        [STAGE_READ] = {"read", CAUSE_READ},
        [STAGE_MEASURE] = {"measure", CAUSE_VCOM_MEASURE},
        [STAGE_PLAN] = {"plan", CAUSE_REFUSED},
        [STAGE_BURN] = {"burn", CAUSE_BURN},
    };

    begin_step(context, stages[stage].name, stages[stage].cause);
}

static void end_stage(void *context, enum burn_stage stage, bool ok)
{
    struct attempt *attempt = context;

    /* Without readings of the job's own, the stage only holds a kept VCOM against the glass. */
    if (stage == STAGE_MEASURE && attempt->burn.vcom_rule.readings > 0)
        note_measurement(attempt);
    else if (stage == STAGE_MEASURE && attempt->burn.measurement.fault == VCOM_FAULT_NONE)
        attempt->cause = CAUSE_REFUSED;
    if (stage == STAGE_BURN && !attempt->burn.plan.began)
        attempt->cause = CAUSE_REFUSED;

    json_t *entry = end_step(attempt, ok);
    if (stage == STAGE_BURN)
        json_object_set_new(entry, "burns", burns_to_json(&attempt->burn.plan));
}

static bool show_pattern(struct attempt *attempt, struct error *error)
{
    uint64_t duration_us;

    begin_step(attempt, "pattern", CAUSE_PATTERN);
    bool ok = device_show_from_otp(attempt->nest->device, attempt->loaded->job.pattern,
                                   &duration_us, error);
    end_step(attempt, ok);
    return ok;
}

static bool run_steps(struct attempt *attempt, struct error *error)
{
    const struct burn_client client = {
        .context = attempt,
        .begin = begin_stage,
        .end = end_stage,
        .after = {[STAGE_READ] = attempt_recognise},
        .plan = plan,
        .approve = intent_is_stored,
    };
    uint64_t start_us = device_clock_us(attempt->nest->device);

    bool ok = burn_run(attempt->nest->device, &attempt->burn, &client, error);
    if (ok && attempt->loaded->job.has_pattern && !attempt->burn.dry_run)
        ok = show_pattern(attempt, error);
    if (!ok)
        attempt_note_traces(attempt);
    attempt->record->cycle_us = (int64_t)(device_clock_us(attempt->nest->device) - start_us);
    attempt->record->burned = attempt->burn.plan.began;
    return ok;
}

static void note_pass(struct attempt *attempt)
{
    const struct burn_plan *plan = &attempt->burn.plan;
    struct record *record = attempt->record;

    record->exit_code = STATUS_OK;
    RECORD_SET(record->result, attempt->already_done ? RESULT_ALREADY_DONE : RESULT_PASS);
    if (attempt->nest->station->dry_run && !attempt->already_done) {
        RECORD_SET(record->result, RESULT_DRY_RUN);
    } else if (burns(attempt)) {
        RECORD_SET(record->verification,
                   plan->verified || plan->step_count == 0 ? "verified" : "unverified");
        RECORD_SET(record->message, plan->began && !plan->verified ? plan->evidence : "");
        if (attempt->nest->station->finishes)
            RECORD_SET(record->message, "taken for this unit at the operator's word");
    }
}

static void note_failure(struct attempt *attempt, const char *cause, const struct error *error)
{
    bool promises_no_burn = error->status == STATUS_NO_DEVICE || error->status == STATUS_REFUSED;
    struct record *record = attempt->record;
    struct error named = *error;

    if (error->file[0])
        error_prefix(&named, "%s: ", error->file);
    RECORD_SET(record->result, RESULT_FAIL);
    RECORD_SET(record->cause, cause);
    RECORD_SET(record->message, named.message);
    record->exit_code = record->burned && promises_no_burn ? STATUS_BURN_FAILED : error->status;
    if (attempt->burn.plan.began && attempt->burn.plan.verified)
        RECORD_SET(record->verification, "verified");
    attempt->outcome->stops_line =
        strcmp(cause, CAUSE_LEDGER) == 0 || strcmp(cause, CAUSE_SERIALS) == 0;
}

static const char *true_cause(struct attempt *attempt)
{
    const atomic_int *stop = attempt->nest->options.stop;

    if (stop && *stop)
        return CAUSE_STOPPED;
    return nest_drop_dead_link(attempt->nest) ? CAUSE_LINK : attempt->cause;
}

/* A unit without a record is no pass. Its intent is on disk, so loading it again completes it. */
static void store_outcome(struct attempt *attempt)
{
    struct ledger *ledger = attempt->nest->ledger;
    struct record *record = attempt->record;
    struct error error;

    if (ledger_end(ledger, ledger_begin(ledger, &error) && attempt_store(attempt, &error), &error))
        return;
    if (record_passed(record)) {
        error_append(&error, "; then load this panel again");
        note_failure(attempt, CAUSE_LEDGER, &error);
    } else if (strcmp(record->cause, CAUSE_LEDGER) != 0) {
        error_prefix(&error, "%s. This is not recorded: ", record->message);
        RECORD_SET(record->message, error.message);
    }
    attempt->outcome->stops_line = true;
}

static bool start_record(struct nest *nest, struct record *record, struct error *error)
{
    if (!record_start(record, error))
        return false;
    record_put_mark(record, &nest->station->mark);
    RECORD_SET(record->panel, nest->station->loaded->target.panel->name);
    RECORD_SET(record->station, nest->station->name);
    RECORD_SET(record->operator_name, nest->station->operator_name);
    RECORD_SET(record->adapter, device_adapter_name(nest->device));
    return true;
}

bool unit_run(struct nest *nest, const char *scan, struct outcome *outcome, struct error *error)
{
    struct error failure;

    buffer_truncate(&outcome->plan, 0);
    outcome->stops_line = false;
    if (!nest_connect(nest, error) || !start_record(nest, &outcome->record, error))
        return false;

    struct attempt attempt = {
        .nest = nest,
        .loaded = nest->station->loaded,
        .outcome = outcome,
        .record = &outcome->record,
        .scan = template_scans(&nest->station->loaded->job.id) ? scan : NULL,
        .steps = json_array(),
        .burn.request = job_request(nest->station->loaded, 0),
        .burn.vcom_rule = job_vcom_rule(nest->station->loaded),
        .burn.measures_only = !job_burns(&nest->station->loaded->job),
        .burn.dry_run = nest->station->dry_run,
    };
    if (run_steps(&attempt, &failure))
        note_pass(&attempt);
    else
        note_failure(&attempt, true_cause(&attempt), &failure);
    store_outcome(&attempt);
    central_send_soon(nest);
    json_decref(attempt.steps);
    nest->activity = NULL;
    return true;
}
