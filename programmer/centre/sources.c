#include "programmer/centre/sources.h"

#include "programmer/centre/rows.h"
#include "programmer/centre/url.h"
#include "programmer/ledger/merge.h"

/* $1 is an object of terms, and one that is left out allows any row. */
static const char rows_sql[] =
    "SELECT to_json(a) FROM attempts a"
    "  WHERE ($1::json->>'since' IS NULL OR started_at >= $1->>'since')"
    "  AND ($1->>'until' IS NULL OR started_at < $1->>'until')"
    "  AND ($1->>'job' IS NULL OR starts_with(job_sha256, $1->>'job'))"
    "  AND ($1->>'station' IS NULL OR station = $1->>'station')"
    "  AND ($1->>'operator' IS NULL OR operator = $1->>'operator')"
    "  AND ($1->>'serial' IS NULL OR serial = ($1->>'serial')::bigint)"
    "  AND ($1->>'unit' IS NULL OR unit = lower($1->>'unit'))"
    "  AND ($1->>'id' IS NULL OR id_text = $1->>'id' OR id_hex = lower($1->>'id')) "
    "ORDER BY number";

struct copy {
    struct ledger *into;
    json_t *hashes;
};

static bool copy_row(void *context, json_t *row, struct error *error)
{
    struct copy *copy = context;
    struct record record;

    rows_note_hashes(row, copy->hashes);
    return rows_read(row, &record, error) && ledger_put(copy->into, &record, error);
}

static void put_term(json_t *terms, const char *key, const char *value)
{
    if (value)
        json_object_set_new(terms, key, json_from_text(value));
}

/* Whether a unit is interrupted depends on rows that a filter would leave out. */
static json_t *terms_of(struct ledger_query query)
{
    json_t *terms = json_object();

    put_term(terms, "serial", query.selection == LEDGER_WITH_SERIAL ? query.value : NULL);
    put_term(terms, "id", query.selection == LEDGER_WITH_ID ? query.value : NULL);
    put_term(terms, "unit", query.selection == LEDGER_OF_UNIT ? query.value : NULL);
    if (!query.filter || query.selection == LEDGER_INTERRUPTED)
        return terms;
    put_term(terms, "since", query.filter->since);
    put_term(terms, "until", query.filter->until);
    put_term(terms, "job", query.filter->job);
    put_term(terms, "station", query.filter->station);
    put_term(terms, "operator", query.filter->operator_name);
    return terms;
}

static bool copy_centre(struct ledger *into, const char *url, struct ledger_query query,
                        struct error *error)
{
    struct centre centre = {.url = url, .patience_ms = CENTRE_PATIENCE_MS};
    struct copy copy = {into, json_object()};
    struct buffer terms = {0};

    json_put(&terms, terms_of(query));
    bool ok =
        buffer_check(&terms, error) && centre_connect(&centre, error) &&
        centre_ask(&centre, "SET statement_timeout = 0", NULL, NULL, error) &&
        centre_each(&centre, rows_sql, PARAMETERS(buffer_text(&terms)), copy_row, &copy, error) &&
        rows_fetch_contents(&centre, copy.hashes, into, error);
    centre_disconnect(&centre);
    json_decref(copy.hashes);
    buffer_free(&terms);
    return ok;
}

bool sources_check(const char *name, struct error *error)
{
    struct centre centre = {.url = name, .patience_ms = CENTRE_PATIENCE_MS};
    struct ledger *ledger = NULL;

    bool ok = centre_is_url(name) ? centre_connect(&centre, error)
                                  : ledger_open(name, LEDGER_READ, &ledger, error);
    centre_disconnect(&centre);
    ledger_close(ledger);
    return ok;
}

bool sources_merge(struct ledger *into, const char *const names[], size_t count,
                   struct ledger_query query, int64_t *added, struct error *error)
{
    int64_t before = 0;
    int64_t after = 0;

    bool ok = ledger_begin(into, error) && ledger_count(into, LEDGER_ALL, &before, error);
    for (size_t i = 0; ok && i < count; i++)
        ok = centre_is_url(names[i]) ? copy_centre(into, names[i], query, error)
                                     : ledger_merge(into, names[i], error);
    ok = ok && ledger_count(into, LEDGER_ALL, &after, error);
    *added = after - before;
    return ledger_end(into, ok, error);
}

bool sources_open(const char *const names[], size_t count, struct ledger_query query,
                  struct ledger **ledger, struct error *error)
{
    int64_t added;

    if (count == 1 && !centre_is_url(names[0]))
        return ledger_open(names[0], LEDGER_READ, ledger, error);
    if (ledger_open("the temporary ledger", LEDGER_SCRATCH, ledger, error) &&
        sources_merge(*ledger, names, count, query, &added, error))
        return true;
    ledger_close(*ledger);
    *ledger = NULL;
    return false;
}

bool sources_send(const char *url, const char *const names[], size_t count, struct error *error)
{
    struct centre centre = {.url = url, .patience_ms = CENTRE_PATIENCE_MS};
    const struct ledger_query all = {.selection = LEDGER_ALL};
    struct ledger *ledger = NULL;
    int64_t added = 0;

    bool ok = sources_open(names, count, all, &ledger, error) && centre_connect(&centre, error) &&
              rows_send(&centre, ledger, all, &added, error);
    centre_disconnect(&centre);
    ledger_close(ledger);
    return ok;
}
