#include "programmer/line/process.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "programmer/ledger/recent.h"
#include "programmer/line/reason.h"

/* Without --loop there is no start of a shift, so a check holds for as long as one lasts. */
#define GOLDEN_HOLDS_HOURS 12

/* The ID as the panel holds it, padding included. */
static bool golden_id(const struct loaded_job *loaded, struct user_id *id, struct error *error)
{
    const struct job_ids *written = &loaded->job.golden.id;
    const char *text = written->texts[0];
    size_t length = written->is_hex ? strlen(text) / 2 : strlen(text);

    if (!job_check_id_fits(loaded, length, "'epdprog id read' shows the golden panel's", error))
        return false;
    memset(id->bytes, id_blank_byte(loaded->target), sizeof(id->bytes));
    if (!written->is_hex)
        memcpy(id->bytes, text, length);
    else if (!hex_parse(text, written->place, id->bytes, sizeof(id->bytes), &id->length, error))
        return false;
    id->length = id_capacity(loaded->target);
    return true;
}

bool golden_admit(const struct loaded_job *loaded, struct error *error)
{
    const struct job_golden *golden = &loaded->job.golden;
    struct user_id id;

    if (golden->id.count == 0)
        return true;
    if (!panel_supports(loaded->target.panel, OPERATION_ID_READ, error) ||
        !golden_id(loaded, &id, error))
        return false;
    if (is_blank(id.bytes, id.length, id_blank_byte(loaded->target)) || id_is_a_makers(&id))
        return FAIL(error, STATUS_REFUSED,
                    "other panels have this ID too; give the golden panel one of its own with "
                    "'epdprog id burn'");

    int32_t nearest_mv = panel_nearest_vcom_mv(loaded->target.panel, golden->vcom_mv);
    if (quantity_distance(nearest_mv, golden->vcom_mv) > golden->tolerance_mv)
        return FAIL(error, STATUS_REFUSED,
                    "no reading of this chip is within the tolerance; the nearest is %s",
                    quantity_text(nearest_mv, UNIT_VOLT).text);
    return true;
}

bool golden_is(const struct loaded_job *loaded, const struct holding *holding)
{
    struct user_id id;
    struct error ruled_out;

    return loaded->job.golden.id.count > 0 && golden_id(loaded, &id, &ruled_out) &&
           strcmp(id_spell(&id).hex, holding->id.hex) == 0;
}

static bool refuse_if_golden(void *context, const struct record *record, struct error *error)
{
    (void)context;
    if (strcmp(record->result, RESULT_GOLDEN) != 0)
        return true;
    return FAIL(error, STATUS_REFUSED,
                "this is a golden panel, which is never burned; take it out");
}

bool golden_check_never_was(const struct nest *nest, const struct holding *holding,
                            struct error *error)
{
    struct ledger_query query = {LEDGER_WITH_ID_BYTES, .value = holding->id.hex, .text = ""};

    return !holding->newest.has_id ||
           ledger_each(nest->ledger, query, refuse_if_golden, NULL, error);
}

static bool look_back(const struct nest *nest, recent_visitor *visit, void *context,
                      struct error *error)
{
    const struct buffer *source = &nest->station->loaded->source;
    char job_sha256[RECORD_HASH_SIZE];

    ledger_hash(source->data, source->length, job_sha256);

    struct recent_query query = {nest->station->name, device_adapter_name(nest->device), job_sha256,
                                 nest->station->mark.text};
    return ledger_each_recent(nest->ledger, query, visit, context, error);
}

struct golden_search {
    bool loops;
    int64_t units_left;
    bool is_due;
};

static bool seek_golden(void *context, const struct recent_attempt *attempt)
{
    struct golden_search *search = context;
    bool is_fresh = attempt->age_hours >= 0 && attempt->age_hours < GOLDEN_HOLDS_HOURS;

    if (strcmp(attempt->result, RESULT_GOLDEN) == 0) {
        search->is_due = attempt->cause[0] || !(search->loops ? attempt->is_this_runs : is_fresh);
        return false;
    }
    search->units_left -= attempt->burned || strcmp(attempt->result, RESULT_PASS) == 0;
    return search->units_left > 0;
}

bool golden_is_due(const struct nest *nest, bool *is_due, struct error *error)
{
    const struct job_golden *golden = &nest->station->loaded->job.golden;
    struct golden_search search = {nest->station->loops, golden->every, .is_due = true};

    *is_due = false;
    if (golden->id.count == 0 || nest->station->dry_run)
        return true;
    if (!look_back(nest, seek_golden, &search, error))
        return false;
    *is_due = search.is_due;
    return true;
}

struct drift_window {
    const struct job_drift *rule;
    bool loops;
    int64_t count;
    int64_t sum_mv; /* of the distances from the target */
};

/* A loop stops at a drift, so whoever has started it again has seen to the cause. */
static bool add_to_window(void *context, const struct recent_attempt *attempt)
{
    struct drift_window *window = context;

    if (window->count == window->rule->over ||
        (window->loops && strcmp(attempt->cause, CAUSE_VCOM_DRIFT) == 0))
        return false;
    if (attempt->vcom_measured_mv != RECORD_NO_NUMBER &&
        strcmp(attempt->cause, CAUSE_VCOM_LIMITS) != 0 &&
        strcmp(attempt->result, RESULT_GOLDEN) != 0 &&
        strcmp(attempt->result, RESULT_ALREADY_DONE) != 0) {
        window->sum_mv += attempt->vcom_measured_mv - window->rule->target_mv;
        window->count++;
    }
    return true;
}

/*
 * Units that the window still lacks count as on target, so a large shift need not wait for it to
 * fill: with a limit of 50 mV over 10, the third unit that is 200 mV off is refused.
 */
bool drift_check(const struct nest *nest, int32_t measured_mv, struct error *error)
{
    const struct job_drift *rule = &nest->station->loaded->job.drift;
    struct drift_window window = {rule, nest->station->loops, 1, measured_mv - rule->target_mv};

    if (rule->over == 0)
        return true;
    if (!look_back(nest, add_to_window, &window, error))
        return false;
    if (llabs(window.sum_mv) <= rule->limit_mv * rule->over)
        return true;
    return FAIL(
        error, STATUS_REFUSED,
        "VCOM has drifted to %s; that is the mean of this adapter's last %" PRId64
        ", against a target of %s, so check the fixture and the lot",
        quantity_text(rule->target_mv + (int32_t)(window.sum_mv / window.count), UNIT_VOLT).text,
        window.count, quantity_text(rule->target_mv, UNIT_VOLT).text);
}
