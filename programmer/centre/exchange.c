#include "programmer/centre/exchange.h"

#include <sys/file.h>
#include <unistd.h>

#include "programmer/centre/journal.h"
#include "programmer/centre/rows.h"

#define PLACES_AT_ONCE 1000
#define RESTING_PATIENCE_MS 5000

/* The newest are enough: a ledger takes no more for a range while it has half of one left. */
#define MY_LEASES                                                                                  \
    "to_json(ARRAY(SELECT json_build_array(first, last) FROM leases WHERE journal = $1 "           \
    "ORDER BY leased_at DESC LIMIT 16))"

static const char greeting_sql[] =
    "SELECT json_build_array(now(),"
    "  $2 = '' OR EXISTS (SELECT FROM records WHERE attempt = $2), " MY_LEASES ")";

/* $3 is from before the outbox was read: the centre now has every intent older than that. */
static const char heard_sql[] =
    "WITH handed_over AS (UPDATE journals SET retired = true, rested_at = $3 WHERE journal = $5)"
    "INSERT INTO journals AS old"
    "  VALUES ($1, nullif($2, ''), $3, CASE WHEN $4 THEN $3::timestamptz END, $4) "
    "ON CONFLICT (journal) DO UPDATE SET station = coalesce(excluded.station, old.station),"
    "  heard_at = $3, rested_at = coalesce(excluded.rested_at, old.rested_at), resting = $4,"
    "  retired = false";

/* For a centre that is new to this ledger, or was itself restored from a backup. */
static bool start_over(struct ledger *ledger, struct error *error)
{
    bool ok =
        ledger_begin(ledger, error) &&
        journal_run(ledger, error,
                    "DELETE FROM outbox; UPDATE journal SET last_sent = '', borrowed_to = 0;"
                    "INSERT INTO outbox (number) SELECT number FROM attempts ORDER BY number");

    return ledger_end(ledger, ok, error);
}

static bool strike_off(struct ledger *ledger, long long place, struct error *error)
{
    bool ok = ledger_begin(ledger, error) &&
              journal_run(ledger, error,
                          "UPDATE journal SET last_sent = coalesce((SELECT attempt FROM outbox "
                          "JOIN attempts USING (number) WHERE place = %lld), last_sent);"
                          "DELETE FROM outbox WHERE place <= %lld",
                          place, place);

    return ledger_end(ledger, ok, error);
}

static bool empty_outbox(struct exchange *exchange, struct error *error)
{
    int64_t end;
    int64_t place = 0;

    if (!journal_number(exchange->ledger, &end, error, "SELECT max(place) FROM outbox"))
        return false;
    while (place < end) {
        if (!journal_number(exchange->ledger, &place, error, "SELECT min(place) FROM outbox"))
            return false;
        place = place == 0 ? end : MIN(place + PLACES_AT_ONCE - 1, end);

        struct decimal bound = decimal_of(place);
        struct ledger_query unsent = {LEDGER_UNSENT, .value = bound.text};
        if (!rows_send(&exchange->centre, exchange->ledger, unsent, &exchange->added, error) ||
            !strike_off(exchange->ledger, place, error))
            return false;
    }
    return true;
}

/* If the answer is lost, the next greeting brings the lease. */
static bool renew_lease(struct exchange *exchange, const struct journal *journal,
                        struct error *error)
{
    const struct lease_terms *terms = &exchange->terms;
    json_t *granted = NULL;
    json_t *leases = NULL;
    int64_t from = MAX(terms->first, exchange->wanted_from);
    struct leased leased;

    exchange->is_used_up = false;
    if (!journal_leased(exchange->ledger, from, terms->last, &leased, error))
        return false;
    if (2 * leased.count >= terms->size)
        return true;

    bool ok = centre_ask(&exchange->centre, "SELECT to_json(lease($1, $2, $3, $4))",
                         PARAMETERS(journal->key, decimal_of(terms->first).text,
                                    decimal_of(terms->last).text, decimal_of(terms->size).text),
                         &granted, error) &&
              centre_ask(&exchange->centre, "SELECT " MY_LEASES, PARAMETERS(journal->key), &leases,
                         error) &&
              journal_set_leases(exchange->ledger, journal, json_array_get(leases, 0), error);
    exchange->is_used_up = leased.count == 0 && json_is_false(json_array_get(granted, 0));
    json_decref(granted);
    json_decref(leases);
    return ok;
}

static bool say_heard(struct exchange *exchange, const struct journal *journal, const char *time,
                      bool rests, struct error *error)
{
    json_t *station = json_from_text(exchange->station);

    bool ok = (station || FAIL_NO_MEMORY(error)) &&
              centre_ask(&exchange->centre, heard_sql,
                         PARAMETERS(journal->key, json_string_value(station), time,
                                    rests ? "true" : "false", journal->predecessor),
                         NULL, error);
    json_decref(station);
    return ok && (!journal->predecessor[0] ||
                  journal_run(exchange->ledger, error,
                              "UPDATE journal SET predecessor = '' WHERE key = %Q", journal->key));
}

/* A station with a range of its own may sync too, and goes on without the centre. */
static bool note_joined(struct exchange *exchange, const struct journal *journal,
                        struct error *error)
{
    bool is_run = exchange->station[0] || exchange->terms.size > 0;

    return !is_run || journal->has_joined ||
           journal_run(exchange->ledger, error, "UPDATE journal SET has_joined = 1");
}

/* Records go before a lease is asked for, so that it lies above an older ledger's serials. */
static bool make_round(struct exchange *exchange, bool rests, struct error *error)
{
    struct journal journal;
    json_t *greeting;
    json_t *leases;
    const char *time;
    int knows_us;

    if (!journal_verify(exchange->ledger, &journal, error) ||
        !centre_connect(&exchange->centre, error) ||
        !centre_ask(&exchange->centre, greeting_sql, PARAMETERS(journal.key, journal.last_sent),
                    &greeting, error))
        return false;

    bool ok = (json_unpack(greeting, "[[sbo]]", &time, &knows_us, &leases) == 0 ||
               FAIL_NO_MEMORY(error)) &&
              note_joined(exchange, &journal, error) &&
              journal_set_leases(exchange->ledger, &journal, leases, error) &&
              (knows_us || start_over(exchange->ledger, error)) && empty_outbox(exchange, error) &&
              say_heard(exchange, &journal, time, rests, error) &&
              (exchange->terms.size == 0 || renew_lease(exchange, &journal, error));
    json_decref(greeting);
    return ok;
}

bool exchange_round(struct exchange *exchange, struct error *error)
{
    return make_round(exchange, false, error);
}

/* The long part comes first, since no run can start while the seal is locked. */
bool exchange_last_round(struct exchange *exchange, struct error *error)
{
    if (!make_round(exchange, false, error))
        return false;

    int seal = seal_open(exchange->ledger, error);
    if (seal < 0)
        return false;
    exchange->centre.patience_ms = MIN(exchange->centre.patience_ms, RESTING_PATIENCE_MS);
    bool ok = flock(seal, LOCK_EX | LOCK_NB) != 0 || make_round(exchange, true, error);
    close(seal);
    return ok;
}
