#include "programmer/centre/inquiry.h"

#include <poll.h>

#include "programmer/centre/journal.h"

#define ROLL_CALL_MS 3000
#define ROLL_CALL_INTERVAL_MS 100

/*
 * Only a ledger with a lease or a claim can burn an ID. One at rest may have started a run while
 * the server was down, so a rest from before that no longer counts. The longest silent comes first.
 */
static const char absent_sql[] =
    "SELECT json_build_array(coalesce(station, journal), heard_at > now() - interval '5 seconds') "
    "FROM journals j WHERE journal <> $1 AND heard_at < $2 AND NOT retired"
    "  AND NOT (resting AND heard_at > pg_postmaster_start_time())"
    "  AND (EXISTS (SELECT FROM leases WHERE journal = j.journal)"
    "    OR EXISTS (SELECT FROM claims WHERE journal = j.journal)) ORDER BY heard_at LIMIT 1";

bool centre_claim(struct centre *centre, struct ledger *ledger, const char *id_hex,
                  const struct record *attempt, char rival[RECORD_NAME_SIZE], struct error *error)
{
    json_t *station = json_from_text(attempt->station);
    json_t *answer = NULL;
    const char *name = "";
    struct journal journal;

    bool ok =
        (station || FAIL_NO_MEMORY(error)) && journal_verify(ledger, &journal, error) &&
        centre_ask(centre, "SELECT to_json(coalesce(claim($1, $2, $3, $4), ''))",
                   PARAMETERS(id_hex, attempt->attempt, journal.key, json_string_value(station)),
                   &answer, error);
    json_unpack(answer, "[s]", &name);
    snprintf(rival, RECORD_NAME_SIZE, "%s", name);
    json_decref(station);
    json_decref(answer);
    return ok;
}

static bool find_absent(struct centre *centre, const char *key, const char *since,
                        char station[RECORD_NAME_SIZE], int *may_yet_answer, struct error *error)
{
    const char *name = "";
    json_t *answer;

    if (!centre_ask(centre, absent_sql, PARAMETERS(key, since), &answer, error))
        return false;
    *may_yet_answer = false;
    json_unpack(answer, "[[sb]]", &name, may_yet_answer);
    snprintf(station, RECORD_NAME_SIZE, "%s", name);
    json_decref(answer);
    return true;
}

bool centre_call_roll(struct centre *centre, struct ledger *ledger, char silent[RECORD_NAME_SIZE],
                      struct error *error)
{
    uint64_t deadline_ms = centre_clock_ms() + ROLL_CALL_MS;
    struct journal journal;
    json_t *now = NULL;
    int may_yet_answer;

    bool ok = journal_read(ledger, &journal, error) &&
              centre_ask(centre, "SELECT to_json(now())", NULL, &now, error);
    while (ok) {
        ok = find_absent(centre, journal.key, json_string_value(json_array_get(now, 0)), silent,
                         &may_yet_answer, error);
        if (!ok || !may_yet_answer || centre_clock_ms() >= deadline_ms)
            break;
        poll(NULL, 0, ROLL_CALL_INTERVAL_MS);
    }
    json_decref(now);
    return ok;
}

bool centre_next_free(struct centre *centre, int64_t first, int64_t last, int64_t *serial,
                      struct error *error)
{
    json_t *answer;

    if (!centre_ask(centre, "SELECT next_free($1, $2)",
                    PARAMETERS(decimal_of(first).text, decimal_of(last).text), &answer, error))
        return false;
    *serial = json_integer_value(json_array_get(answer, 0));
    json_decref(answer);
    return true;
}
