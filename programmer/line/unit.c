#include "programmer/line/unit.h"

#include <string.h>

#include "programmer/line/attempt.h"
#include "programmer/line/process.h"
#include "programmer/line/signals.h"
#include "programmer/line/central.h"

static void note_pass(struct attempt *attempt)
{
    const struct burn_plan *plan = &attempt->burn.plan;
    struct record *record = attempt->record;

    record->exit_code = STATUS_OK;
    RECORD_SET(record->result, attempt->already_done ? RESULT_ALREADY_DONE : RESULT_PASS);
    if (attempt->is_golden) {
        RECORD_SET(record->message, "the golden panel is within its tolerance");
    } else if (attempt->nest->station->dry_run && !attempt->already_done) {
        RECORD_SET(record->result, RESULT_DRY_RUN);
    } else if (job_burns(&attempt->loaded->job)) {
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
    if (record->exit_code == STATUS_OK) {
        error_append(&error, "; then load this panel again");
        note_failure(attempt, CAUSE_LEDGER, &error);
    } else if (strcmp(record->cause, CAUSE_LEDGER) != 0) {
        error_prefix(&error, "%s. This is not recorded: ", record->message);
        RECORD_SET(record->message, error.message);
    }
    attempt->outcome->stops_line = true;
}

/* The hook may be a camera, so it has its say before the verdict is recorded. */
static void tell_after(struct attempt *attempt)
{
    struct record *record = attempt->record;
    struct error error;

    if (attempt_tell_after(attempt, &error))
        return;
    if (record_passed(record)) {
        attempt_note_traces(attempt);
        note_failure(attempt, CAUSE_HOOK, &error);
    } else {
        error_prefix(&error, "%s. The hook failed too: ", record->message);
        RECORD_SET(record->message, error.message);
    }
}

static void reach_verdict(struct attempt *attempt)
{
    struct error failure;

    if (attempt_run_steps(attempt, &failure)) {
        note_pass(attempt);
    } else {
        const char *cause = true_cause(attempt);

        if (attempt->is_golden && strcmp(cause, CAUSE_VCOM_LIMITS) == 0) {
            cause = CAUSE_GOLDEN;
            error_prefix(&failure,
                         "the golden panel is out of tolerance; check the fixture, for its ");
        }
        note_failure(attempt, cause, &failure);
    }
    if (attempt->is_golden)
        RECORD_SET(attempt->record->result, RESULT_GOLDEN);
    tell_after(attempt);
}

/* `pass` sends a panel on to be built in, which neither a dry run nor the golden panel may do. */
static enum lamp lamp_for(const struct attempt *attempt)
{
    if (attempt->record->exit_code != STATUS_OK)
        return LAMP_FAIL;
    return attempt->is_golden || attempt->nest->station->dry_run ? LAMP_NONE : LAMP_PASS;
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
    struct error found_by_next_unit;

    buffer_truncate(&outcome->plan, 0);
    outcome->stops_line = false;
    outcome->stops_adapter = false;
    if (!nest_begin_unit(nest, error) || !start_record(nest, &outcome->record, error)) {
        nest_end_unit(nest, LAMP_FAIL);
        return false;
    }

    const struct id_template *id = &nest->station->loaded->job.id;
    struct attempt attempt = {
        .nest = nest,
        .loaded = nest->station->loaded,
        .outcome = outcome,
        .record = &outcome->record,
        .scan = template_scans(id) && !template_asks_hook(id) ? scan : NULL,
        .steps = json_array(),
        .burn.request = job_request(nest->station->loaded, 0),
        .burn.vcom_rule = job_vcom_rule(nest->station->loaded),
        .burn.measures_only = !job_burns(&nest->station->loaded->job),
        .burn.dry_run = nest->station->dry_run,
    };
    reach_verdict(&attempt);
    store_outcome(&attempt);
    central_send_soon(nest);
    if (nest->device)
        golden_is_due(nest, &outcome->golden_is_due, &found_by_next_unit);
    nest_end_unit(nest, lamp_for(&attempt));
    json_decref(attempt.steps);
    nest->activity = NULL;
    return true;
}
