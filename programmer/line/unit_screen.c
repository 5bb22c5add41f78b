/* Whether the panel in the socket may be a unit of this job, at this moment. */
#include <ctype.h>
#include <fnmatch.h>
#include <string.h>

#include "programmer/line/attempt.h"
#include "programmer/line/process.h"
#include "programmer/otp/versions.h"

/* With nothing asked for, no plan made and a dry run besides, the route has no way to VPP. */
static void take_as_golden(struct attempt *attempt)
{
    const struct job_golden *golden = &attempt->loaded->job.golden;
    struct burn *burn = &attempt->burn;

    attempt->is_golden = true;
    burn->request = (struct burn_request){0};
    burn->measures_only = true;
    burn->dry_run = true;
    burn->vcom_rule.limits_mv.least = golden->vcom_mv - golden->tolerance_mv;
    burn->vcom_rule.limits_mv.most = golden->vcom_mv + golden->tolerance_mv;

    /* As with an ID that a failed burn left, no new unit is ever given it. */
    RECORD_SET(attempt->record->id_left_hex, attempt->holding.id.hex);
}

static bool check_golden_not_due(struct attempt *attempt, struct error *error)
{
    bool is_due;

    if (!golden_is_due(attempt->nest, &is_due, error))
        return false;
    return !is_due || FAIL(error, STATUS_REFUSED,
                           "the golden panel is due; load %.64s, and then this one again",
                           attempt->loaded->job.golden.id.texts[0]);
}

static bool matches_any(const char *const patterns[], size_t count, const char *text, bool is_hex)
{
    for (size_t i = 0; i < count; i++) {
        char pattern[2 * RECORD_ID_SIZE];

        RECORD_SET(pattern, patterns[i]);
        for (char *at = pattern; is_hex && *at; at++)
            *at = (char)tolower((unsigned char)*at);
        if (fnmatch(pattern, text, 0) == 0)
            return true;
    }
    return false;
}

static bool check_id(const struct job_ids *ids, const struct holding *holding, struct error *error)
{
    const char *spelling = ids->is_hex || !holding->id.text[0] ? holding->id.hex : holding->id.text;

    if (ids->count == 0)
        return true;
    if (!holding->newest.has_id && holding->newest.is_misfit)
        return FAIL(error, STATUS_REFUSED,
                    "the panel's bank does not fit the otp_layout; is it from this lot?");
    if (!holding->newest.has_id)
        return FAIL(error, STATUS_REFUSED, "the panel has no ID; is it from this lot?");
    if (matches_any(ids->texts, ids->count, ids->is_hex ? holding->id.hex : holding->id.text,
                    ids->is_hex))
        return true;
    return FAIL(error, STATUS_REFUSED, "the panel has the ID %s; is it from this lot?", spelling);
}

static bool check_version(const struct job_expect *expect, const struct holding *holding,
                          struct error *error)
{
    if (expect->version_count == 0)
        return true;

    struct waveform_version version = contents_version(holding->contents, holding->target);
    if (!version.given)
        return FAIL(error, STATUS_REFUSED,
                    "the panel has no waveform version; is it from this lot?");
    for (size_t i = 0; i < expect->version_count; i++)
        if (expect->versions[i] == version.number)
            return true;
    return FAIL(error, STATUS_REFUSED, "the panel has waveform version %u; is it from this lot?",
                (unsigned)version.number);
}

/* A unit that the ledger knows was held to this at first, and its burns have changed it since. */
bool attempt_check_lot(struct attempt *attempt, struct error *error)
{
    const struct job_expect *expect = &attempt->loaded->job.expect;

    if (attempt->recognition.history.known)
        return true;

    bool has_jobs_waveform = attempt->already_done && attempt->loaded->job.waveform_count > 0;
    if (check_id(&expect->ids, &attempt->holding, error) &&
        (has_jobs_waveform || check_version(expect, &attempt->holding, error)))
        return true;
    attempt->cause = CAUSE_EXPECT;
    return false;
}

static bool screen(struct attempt *attempt, struct error *error)
{
    const struct job *job = &attempt->loaded->job;

    if (golden_is(attempt->loaded, &attempt->holding)) {
        take_as_golden(attempt);
        return true;
    }
    if (!attempt_blame(attempt, check_golden_not_due(attempt, error), CAUSE_GOLDEN, error))
        return false;
    if (!attempt_ask_before(attempt, error))
        return false;
    if (!job_burns(job))
        return attempt_check_lot(attempt, error);
    if (!attempt_recognise(attempt, error))
        return false;

    /* By now the ledger also has what a centre knows of this ID. */
    bool never_was = golden_check_never_was(attempt->nest, &attempt->holding, error);
    if (!attempt_blame(attempt, never_was, CAUSE_GOLDEN, error))
        return false;

    /* Without an ID, only the plan shows whether the unit is known. */
    return !job->id_text || attempt_check_lot(attempt, error);
}

bool attempt_screen_read(void *context, struct burn *burn, struct error *error)
{
    struct attempt *attempt = context;

    holding_make(&attempt->holding, attempt->loaded->target, &burn->present);
    return screen(attempt, error);
}

bool attempt_screen_unread(void *context, struct burn *burn, struct error *error)
{
    struct attempt *attempt = context;
    const struct job *job = &attempt->loaded->job;

    if (!burn->measures_only)
        return true;
    if (job->golden.id.count + job->expect.ids.count + job->expect.version_count == 0)
        return screen(attempt, error);
    attempt->cause = CAUSE_READ;
    if (device_read_what_fits(attempt->nest->device, &burn->present, error))
        return attempt_screen_read(attempt, burn, error);
    burn->present = (struct otp_contents){0};
    return false;
}

bool attempt_check_drift(void *context, struct burn *burn, struct error *error)
{
    struct attempt *attempt = context;

    if (attempt->is_golden || burn->vcom_rule.readings == 0)
        return true;
    if (drift_check(attempt->nest, burn->measurement.vcom_mv, error))
        return true;
    attempt->outcome->stops_adapter = error->status == STATUS_REFUSED;
    return attempt_blame(attempt, false, CAUSE_VCOM_DRIFT, error);
}
