/* Recognising a panel that another station may have seen. */
#include <poll.h>
#include <string.h>

#include "programmer/centre/borrow.h"
#include "programmer/centre/courier.h"
#include "programmer/centre/inquiry.h"
#include "programmer/line/attempt.h"
#include "programmer/line/past_burn.h"

#define ANSWER_PATIENCE_MS 10000
#define GLANCE_PATIENCE_MS 1000
#define RETRY_MS 200

struct consultation {
    struct attempt *attempt;
    struct centre centre;
    bool calls_roll;
    char rival[RECORD_NAME_SIZE];  /* a station that has claimed the barcode */
    char silent[RECORD_NAME_SIZE]; /* one whose latest burns are unknown */
};

/* The records are borrowed last, so that they include whatever the other answers rest on. */
static bool ask(struct consultation *consultation, struct error *error)
{
    const struct attempt *attempt = consultation->attempt;
    const struct holding *holding = &attempt->holding;
    struct centre *centre = &consultation->centre;
    struct ledger *ledger = attempt->nest->ledger;
    struct id_spelling label = id_spell(&attempt->scanned);
    struct sought_unit subject = {
        .id_hex = holding->newest.has_id ? holding->id.hex : "",
        .scanned_hex = label.hex,
        .text = attempt->scan ? label.text : holding->id.text,
        .may_be_torn = holding->newest.has_id || !attempt->scan,
    };
    bool claims = attempt->scan && !attempt->nest->station->dry_run &&
                  strcmp(label.hex, holding->id.hex) != 0;

    if (!centre_connect(centre, error))
        return false;
    if (claims &&
        !centre_claim(centre, ledger, label.hex, attempt->record, consultation->rival, error))
        return false;
    if (consultation->calls_roll && !centre_call_roll(centre, ledger, consultation->silent, error))
        return false;
    return centre_borrow(centre, ledger, &subject, error);
}

static bool insist(struct consultation *consultation, struct error *error)
{
    struct attempt *attempt = consultation->attempt;
    const atomic_int *stop = attempt->nest->options.stop;
    int wait_ms = attempt->loaded->job.central.wait_us / 1000;
    uint64_t deadline_ms = centre_clock_ms() + (uint64_t)wait_ms;
    const char *step = atomic_exchange(&attempt->nest->activity, "waiting for the centre");
    bool ok;

    consultation->centre.patience_ms = MIN(wait_ms, ANSWER_PATIENCE_MS);
    while (!(ok = ask(consultation, error)) && centre_clock_ms() < deadline_ms && !(stop && *stop))
        poll(NULL, 0, RETRY_MS);
    attempt->nest->activity = step;
    if (ok)
        return true;
    attempt->cause = CAUSE_CENTRE;
    error->status = STATUS_REFUSED;
    error_prefix(error, "%s needs the centre; load the panel again once it is back: ",
                 attempt->scan ? "a barcode" : "a panel that was burned before");
    return false;
}

static bool is_untouched(const struct holding *holding)
{
    const struct otp_contents *contents = holding->contents;

    return !holding->newest.has_id && contents->vcom_cell == 0 &&
           is_blank(contents->otp, contents->otp_length, holding->target.controller->otp->blank);
}

/* Without an ID the newest word is welcome, but no burn waits for a centre that is away. */
static void glance(struct consultation *consultation)
{
    const struct attempt *attempt = consultation->attempt;
    const struct station *station = attempt->nest->station;
    const struct job *job = &attempt->loaded->job;
    bool is_up = station->courier ? courier_news(station->courier).is_up : station->saw_centre;
    struct error ignored;

    consultation->centre.patience_ms = GLANCE_PATIENCE_MS;
    if (is_up && job_burns(job) && !job->no_readback && !is_untouched(&attempt->holding) &&
        (!job->id_text || job->waveform_count == 0 || !job->vcom.burns))
        ask(consultation, &ignored);
}

/* An ID is burned first, so it is whole if the burn of its unit has gone further. */
static bool find_id_proved(struct attempt *attempt, bool *is_proved, struct error *error)
{
    const struct recognition *recognition = &attempt->recognition;
    struct likeness likeness = {0};

    bool ok = !recognition->carries_whole_id ||
              past_burn_compare(attempt->nest->ledger, &recognition->history.latest, true,
                                &attempt->holding, &likeness, error);
    *is_proved = likeness.is_past_id;
    return attempt_blame(attempt, ok, CAUSE_ID, error);
}

/* Any other may be what is left of an ID whose intent is still in another station's ledger. */
static bool recognise_before_all(struct consultation *consultation, struct error *error)
{
    struct attempt *attempt = consultation->attempt;
    const struct history *history = &attempt->recognition.history;

    consultation->calls_roll = true;
    if (!insist(consultation, error))
        return false;

    bool ok = attempt_recognise_by_id(attempt, error);
    if (!consultation->silent[0])
        return ok;
    if (!ok) {
        error_append(error, "; the centre may lack records of station %s", consultation->silent);
        return false;
    }
    error_set(error, STATUS_REFUSED, NO_PLACE,
              "this may be a burn that station %s has not reported; run 'ledger sync' there",
              consultation->silent);
    if (history->known && !history->passed && !attempt->scan)
        error_append(error, ", or if it is %s, use 'run --finish'",
                     record_unit_name(&history->latest).text);
    return false;
}

static bool recognise_with_centre(struct consultation *consultation, struct error *error)
{
    struct attempt *attempt = consultation->attempt;
    bool is_proved = false;

    if (!insist(consultation, error))
        return false;
    if (consultation->rival[0])
        return FAIL(
            error, STATUS_REFUSED,
            "the barcode is in use at station %s; check the label, or run 'ledger sync' there",
            consultation->rival);
    if (!attempt->loaded->job.id_text)
        return true;

    bool ok = attempt_recognise_by_id(attempt, error);
    if (!attempt->holding.newest.has_id || attempt->nest->station->finishes ||
        (!ok && error->status != STATUS_REFUSED))
        return ok;
    if (ok && !find_id_proved(attempt, &is_proved, error))
        return false;
    return is_proved || recognise_before_all(consultation, error);
}

bool attempt_consult(struct attempt *attempt, struct error *error)
{
    const struct job *job = &attempt->loaded->job;
    const struct otp_summary *held = &attempt->holding.newest;
    struct consultation consultation = {
        attempt, .centre = {job->central.url, .stop = attempt->nest->options.stop}};
    bool needs_centre = attempt->scan || attempt->nest->station->finishes ||
                        (job->id_text && held->has_id && !id_is_a_makers(&held->id));
    bool ok;

    if (needs_centre) {
        ok = recognise_with_centre(&consultation, error);
    } else {
        glance(&consultation);
        ok = !job->id_text || attempt_recognise_by_id(attempt, error);
    }
    centre_disconnect(&consultation.centre);
    return ok;
}
