/* From a panel that is read and measured to a plan whose intent is on disk. */
#include <inttypes.h>
#include <string.h>

#include "programmer/line/attempt.h"
#include "programmer/line/central.h"

#define MOST_SERIALS_PASSED_OVER 100

/* Other adapters may use up a small lease first, each time. */
#define MOST_LEASES_AWAITED 100

static bool next_serial(struct attempt *attempt, int64_t from, int64_t *serial, struct error *error)
{
    const struct serial_range *range = &attempt->loaded->job.serials;

    *serial = RECORD_NO_NUMBER;
    attempt->cause = CAUSE_LEDGER;
    return !range->given || from > range->last ||
           central_next_serial(attempt->nest, from, serial, error);
}

/*
 * Passes over any serial whose ID is taken, as by another template or by a burn that went wrong.
 * With the range used up, the serial is RECORD_NO_NUMBER.
 */
static bool next_serial_and_id(struct attempt *attempt, int64_t from, int64_t *serial,
                               struct user_id *id, struct error *error)
{
    const struct job *job = &attempt->loaded->job;
    struct template_values values = {.serial = from - 1};
    struct history history;
    time_t now = time(NULL);

    localtime_r(&now, &values.date);
    *id = attempt->scanned;
    do {
        if (!next_serial(attempt, values.serial + 1, serial, error))
            return false;
        if (*serial == RECORD_NO_NUMBER || !job->id_text || template_scans(&job->id))
            return true;
        values.serial = *serial;
        if (!job_make_id(attempt->loaded, &values, id, error) ||
            !history_of(attempt->nest, id, &history, error))
            return false;
    } while (history.known || history.given_twice || history.left || id_is_a_makers(id));
    return true;
}

/* A panel with a part of an ID may not be able to take the next one, but one soon after it. */
static bool choose_serial_and_id(struct attempt *attempt, int64_t *serial, struct user_id *id,
                                 struct error *error)
{
    struct target target = attempt->loaded->target;
    int64_t first = attempt->loaded->job.serials.first;
    int64_t from = first;
    const struct otp_summary *held = &attempt->holding.newest;

    bool has_part = held->has_id && attempt->loaded->job.id_text && !attempt->scan;
    for (int i = 0; has_part && i <= MOST_SERIALS_PASSED_OVER; i++, from = *serial + 1) {
        if (!next_serial_and_id(attempt, from, serial, id, error))
            return false;
        if (*serial == RECORD_NO_NUMBER)
            break;
        if (id_is_part_of(&held->id, id, id_blank_byte(target)))
            return true;
    }
    return next_serial_and_id(attempt, first, serial, id, error);
}

static bool refuse_used_up(struct attempt *attempt, struct error *error)
{
    const struct serial_range *range = &attempt->loaded->job.serials;

    attempt->cause = CAUSE_SERIALS;
    return FAIL(error, STATUS_REFUSED,
                "the serials %" PRId64 "-%" PRId64 " are used up; give the job a new range",
                range->first, range->last);
}

/* Another adapter may have been given the same barcode since this panel was recognised. */
static bool check_scan_unchanged(struct attempt *attempt, struct error *error)
{
    struct history history;

    if (!attempt->scan)
        return true;
    if (!history_of(attempt->nest, &attempt->scanned, &history, error))
        return false;
    attempt->cause = CAUSE_ID;
    if (history.attempts != attempt->recognition.history.attempts)
        return FAIL(error, STATUS_REFUSED,
                    "the barcode %s has just gone to another panel; check the label",
                    attempt->scan);
    return true;
}

static bool plan_new_unit(struct attempt *attempt, struct error *error)
{
    struct record *record = attempt->record;
    struct user_id id;
    int64_t serial;

    if (!choose_serial_and_id(attempt, &serial, &id, error))
        return false;
    if (attempt->loaded->job.serials.given && serial == RECORD_NO_NUMBER)
        return refuse_used_up(attempt, error);
    if (id.length > 0 && !attempt_plan_burns(attempt, &id, error))
        return false;

    attempt->cause = CAUSE_LEDGER;
    if (serial != RECORD_NO_NUMBER && !central_note_serial_taken(attempt->nest, error))
        return false;

    struct id_spelling spelling = id_spell(&id);
    record->serial = serial;
    RECORD_SET(record->id_hex, spelling.hex);
    RECORD_SET(record->id_text, spelling.text);
    return true;
}

/* Without an ID, which unit the panel is depends on whether anything is left to burn. */
static bool plan_unit_without_id(struct attempt *attempt, struct error *error)
{
    const struct job *job = &attempt->loaded->job;
    struct recognition *recognition = &attempt->recognition;

    if (job_burns(job) && !attempt_plan_burns(attempt, &(struct user_id){0}, error))
        return false;
    if (!job_burns(job) || job->no_readback)
        return plan_new_unit(attempt, error);

    bool ok = recognise_by_contents(attempt->nest, &attempt->holding,
                                    attempt->burn.plan.step_count == 0, recognition, error);
    if (!attempt_blame(attempt, ok, CAUSE_REFUSED, error))
        return false;
    attempt->already_done = recognition->is_reloaded;
    if (recognition->history.known)
        record_join_unit(attempt->record, &recognition->history.latest);
    return recognition->is_reloaded || recognition->history.known || plan_new_unit(attempt, error);
}

static bool plan_known_unit(struct attempt *attempt, struct error *error)
{
    const struct history *history = &attempt->recognition.history;
    struct user_id id = {0};

    if (!hex_parse(history->latest.id_hex, NO_PLACE, id.bytes, sizeof(id.bytes), &id.length, error))
        return false;
    bool planned = attempt_plan_burns(attempt, &id, error);
    attempt->already_done = history->passed;
    if (!history->passed || (planned && attempt->burn.plan.step_count == 0) ||
        strcmp(attempt->cause, CAUSE_LEDGER) == 0)
        return planned;
    return FAIL(error, STATUS_REFUSED,
                "this unit passed at %s, but it does not hold what this job burns; is it the right "
                "job?",
                history->latest.started_at);
}

bool attempt_blame(struct attempt *attempt, bool ok, const char *cause, const struct error *error)
{
    if (!ok)
        attempt->cause = error->status == STATUS_REFUSED ? cause : CAUSE_LEDGER;
    return ok;
}

bool attempt_store(struct attempt *attempt, struct error *error)
{
    struct ledger *ledger = attempt->nest->ledger;
    const struct buffer *job = &attempt->loaded->source;
    const struct otp_image *image = &attempt->burn.plan.image;
    struct record *record = attempt->record;
    struct buffer prior = {0};
    struct buffer steps = {0};

    contents_put_bytes(&prior, &attempt->burn.present);
    json_put(&steps, json_incref(attempt->steps));
    RECORD_SET(record->steps, buffer_text(&steps));
    bool ok = buffer_check(&prior, error) && buffer_check(&steps, error) &&
              ledger_put_contents(ledger, job->data, job->length, record->job_sha256, error) &&
              (prior.length == 0 || ledger_put_contents(ledger, prior.data, prior.length,
                                                        record->prior_sha256, error)) &&
              (image->length == 0 || ledger_put_contents(ledger, image->bytes, image->length,
                                                         record->image_sha256, error)) &&
              ledger_put(ledger, record, error);
    buffer_free(&prior);
    buffer_free(&steps);
    return ok;
}

static int64_t planned_vcom_mv(const struct burn_plan *plan, struct target target)
{
    uint8_t code = plan->vcom_code;

    if (plan->request.vcom != VCOM_GIVEN && plan->image.length > 0 && plan->after.vcom_cell)
        code = plan->after.vcom_cell;
    else if (plan->request.vcom != VCOM_GIVEN &&
             !(plan->image.length > 0 && bank_vcom(target, plan->image.bytes, &code)))
        return RECORD_NO_NUMBER;

    struct value vcom = vcom_of_code(target.controller, code);
    return vcom.kind == VALUE_PHYSICAL ? vcom.number : RECORD_NO_NUMBER;
}

static bool plan_unit(struct attempt *attempt, struct error *error)
{
    if (!attempt->loaded->job.id_text)
        return plan_unit_without_id(attempt, error) && attempt_check_lot(attempt, error);
    if (attempt->recognition.history.known)
        return plan_known_unit(attempt, error);
    return plan_new_unit(attempt, error);
}

static bool plan_and_store(struct attempt *attempt, struct error *error)
{
    struct record *record = attempt->record;

    if (!check_scan_unchanged(attempt, error))
        return false;
    if (!plan_unit(attempt, error)) {
        attempt->burn.plan = (struct burn_plan){0};
        return false;
    }
    record->vcom_mv = planned_vcom_mv(&attempt->burn.plan, attempt->loaded->target);
    if (attempt->burn.plan.step_count > 0)
        burn_describe(&attempt->outcome->plan, &attempt->burn.plan);
    RECORD_SET(record->result, RESULT_UNFINISHED);
    record->burned = attempt->burn.plan.step_count > 0;
    attempt->cause = CAUSE_LEDGER;
    return attempt->already_done || attempt_store(attempt, error);
}

/* Planning touches no adapter, so one that hangs can never hold the ledger's lock. */
static bool try_plan(struct attempt *attempt, struct error *error)
{
    struct ledger *ledger = attempt->nest->ledger;
    const struct record before = *attempt->record;

    attempt->cause = CAUSE_LEDGER;
    if (ledger_end(ledger, ledger_begin(ledger, error) && plan_and_store(attempt, error), error))
        return true;

    /* The serial was not claimed, so the record of this failure must not show it. */
    *attempt->record = before;
    return false;
}

bool attempt_plan(struct attempt *attempt, struct error *error)
{
    for (int leases = 0; !try_plan(attempt, error); leases++)
        if (strcmp(attempt->cause, CAUSE_SERIALS) != 0 || leases == MOST_LEASES_AWAITED ||
            !central_await_lease(attempt->nest, error))
            return false;
    central_send_soon(attempt->nest);
    return true;
}
