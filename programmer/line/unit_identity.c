/* Which unit an attempt belongs to, and what it leaves in the ledger to know the panel by. */
#include <stdio.h>

#include "programmer/line/attempt.h"
#include "programmer/line/past_burn.h"
#include "programmer/line/signals.h"

/* A unit that is known by its whole ID keeps the VCOM that was measured for it. */
static void adopt_unit(struct attempt *attempt)
{
    const struct history *history = &attempt->recognition.history;
    const struct record *earlier = &history->latest;
    const struct job_vcom *limits = &attempt->loaded->job.vcom;

    attempt->keeps_vcom =
        attempt->recognition.carries_whole_id && history->measured && limits->burns &&
        earlier->vcom_mv >= limits->least_mv && earlier->vcom_mv <= limits->most_mv &&
        quantity_distance((int32_t)earlier->vcom_mv, history->measured_mv) <= limits->spread_mv;
    if (attempt->keeps_vcom) {
        attempt->burn.request.vcom_mv = (int32_t)earlier->vcom_mv;
        attempt->burn.vcom_rule.readings = 0;
    }
    record_join_unit(attempt->record, earlier);
}

/* Filed under that unit, the refusal adds none to the count, and a merge finds the shared ID. */
static void note_suspect(struct attempt *attempt)
{
    if (!attempt->recognition.suspect[0])
        return;
    RECORD_SET(attempt->record->unit, attempt->recognition.suspect);
    if (attempt->loaded->job.id_text)
        RECORD_SET(attempt->record->id_left_hex, attempt->holding.id.hex);
}

bool attempt_recognise_by_id(struct attempt *attempt, struct error *error)
{
    bool ok =
        recognise_by_id(attempt->nest, &attempt->holding, attempt->scan ? &attempt->scanned : NULL,
                        &attempt->recognition, error);

    return attempt_blame(attempt, ok, CAUSE_ID, error);
}

bool attempt_recognise(struct attempt *attempt, struct error *error)
{
    const struct template_values values = {.scan = attempt->scan};
    bool has_centre = attempt->loaded->job.central.url != NULL;

    attempt->cause = CAUSE_REFUSED;
    if (!spent_images_check(attempt->nest->spent, attempt->nest->device, error))
        return false;
    if (!attempt->loaded->job.id_text)
        return !has_centre || attempt_consult(attempt, error);
    attempt->cause = CAUSE_ID;
    if (attempt->scan && !job_make_id(attempt->loaded, &values, &attempt->scanned, error))
        return false;

    bool ok =
        has_centre ? attempt_consult(attempt, error) : attempt_recognise_by_id(attempt, error);
    if (ok && attempt->recognition.history.known)
        adopt_unit(attempt);
    return ok;
}

/* What a failure left tells this panel from others later, and may be another unit's ID. */
static void note_what_is_left(struct attempt *attempt)
{
    struct otp_contents contents = attempt->burn.plan.after;
    json_t *failed_step = json_array_get(attempt->steps, json_array_size(attempt->steps) - 1);
    struct holding left;
    struct error ignored;

    if (attempt->loaded->job.no_readback)
        return;
    if (!attempt->burn.plan.verified && !nest_cycle_supply(attempt->nest, &ignored))
        return;
    if (!attempt->burn.plan.verified &&
        !device_read_again(attempt->nest->device, &attempt->burn.present, &contents, &ignored))
        return;
    holding_make(&left, attempt->loaded->target, &contents);
    json_object_set_new(failed_step, STEP_LEFT_KEY, json_string(left.fingerprint));
    if (attempt->record->id_hex[0])
        RECORD_SET(attempt->record->id_left_hex, left.id.hex);
}

void attempt_note_traces(struct attempt *attempt)
{
    note_suspect(attempt);
    if (attempt->burn.plan.began)
        note_what_is_left(attempt);
}
