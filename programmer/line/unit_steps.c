/* One unit's way along the burn route, with each step timed for the record. */
#include "programmer/line/attempt.h"

/* The intent is on disk already; this catches a ledger that has gone since. */
static bool intent_is_stored(void *context, struct burn *burn, struct error *error)
{
    const struct attempt *attempt = context;

    (void)burn;
    return ledger_is_in_place(attempt->nest->ledger, error);
}

static bool plan(void *context, struct burn *burn, struct error *error)
{
    struct attempt *attempt = context;

    (void)burn;
    return attempt->is_golden || attempt_plan(attempt, error);
}

static void note_measurement(struct attempt *attempt)
{
    static const char *const causes[] = {
        [VCOM_FAULT_READING] = CAUSE_VCOM_MEASURE,
        [VCOM_FAULT_SPREAD] = CAUSE_VCOM_SPREAD,
        [VCOM_FAULT_LIMITS] = CAUSE_VCOM_LIMITS,
    };
    const struct vcom_measurement *measurement = &attempt->burn.measurement;
    struct record *record = attempt->record;
    struct buffer list = {0};

    if (measurement->fault != VCOM_FAULT_NONE)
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

bool attempt_run_steps(struct attempt *attempt, struct error *error)
{
    const struct burn_client client = {
        .context = attempt,
        .begin = begin_stage,
        .end = end_stage,
        .after = {[STAGE_IDENTIFY] = attempt_screen_unread,
                  [STAGE_READ] = attempt_screen_read,
                  [STAGE_MEASURE] = attempt_check_drift},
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
