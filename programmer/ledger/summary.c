#include "programmer/ledger/summary.h"

#include <math.h>

#include "programmer/ledger/database.h"
#include "programmer/ledger/merge.h"

/* A finished panel that is loaded again is no new unit. */
static const char totals_sql[] =
    "WITH units AS ("
    "  SELECT max(result = 'pass') AS passed, max(result IN ('fail', 'scrapped')) AS failed,"
    "    min(number) IS min(iif(result = 'pass', number, NULL)) AS at_once"
    "  FROM attempts WHERE result <> 'already-done' GROUP BY unit),"
    "counts AS ("
    "  SELECT count(*) AS units, count(nullif(passed, 0)) AS passed,"
    "    count(nullif(failed AND NOT passed, 0)) AS failed,"
    "    count(nullif(NOT failed AND NOT passed, 0)) AS unfinished,"
    "    round(100.0 * avg(passed), 2) AS yield_percent,"
    "    round(100.0 * avg(at_once), 2) AS first_pass_yield_percent FROM units)"
    "SELECT * FROM counts, ("
    "  SELECT count(nullif(result <> 'scrapped', 0)) AS attempts,"
    "    count(nullif(result = 'already-done', 0)) AS already_done,"
    "    count(nullif(result = 'scrapped', 0)) AS scrapped,"
    "    count(nullif(result = 'pass' AND verification IS 'unverified', 0)) AS unverified,"
    "    min(started_at) AS first_at, max(started_at) AS last_at FROM attempts)";

/* Beside max(), SQLite takes a bare column from the row that has the maximum. */
static const char causes_sql[] =
    "SELECT cause, attempts, round(100.0 * attempts / sum(attempts) OVER (), 2) AS percent,"
    "  message AS latest_message FROM ("
    "  SELECT coalesce(cause, result) AS cause, count(*) AS attempts, message, max(started_at)"
    "  FROM attempts WHERE result IN ('fail', 'unfinished') GROUP BY 1)"
    "ORDER BY attempts DESC, cause";

static const char adapters_sql[] =
    "SELECT station, adapter, count(*) AS attempts, sum(result = 'pass') AS passed,"
    "  round(100.0 * avg(result = 'pass'), 2) AS pass_percent "
    "FROM attempts WHERE result NOT IN ('already-done', 'scrapped') GROUP BY 1, 2 "
    "ORDER BY station, length(adapter), adapter";

/* Each unit counts once, with its latest measurement, whether that passed or not. */
#define MEASURED                                                                                   \
    "WITH measured AS ("                                                                           \
    "  SELECT panel, vcom_least_mv AS least_mv, vcom_most_mv AS most_mv,"                          \
    "    vcom_measured_mv AS mv, max(number) FROM attempts"                                        \
    "  WHERE vcom_measured_mv IS NOT NULL AND result <> 'already-done' GROUP BY unit)"

static const char vcom_sql[] = MEASURED
    ", spread AS ("
    "  SELECT panel, least_mv, most_mv, count(*) AS units, avg(mv) AS mean,"
    "    min(mv) AS min_mv, max(mv) AS max_mv,"
    "    square_root((total(mv * mv) - total(mv) * total(mv) / count(*)) / (count(*) - 1)) AS sigma"
    "  FROM measured GROUP BY 1, 2, 3)"
    "SELECT panel, least_mv, most_mv, units, round(mean, 1) AS mean_mv,"
    "  round(sigma, 1) AS sigma_mv, min_mv, max_mv,"
    "  round(min(most_mv - mean, mean - least_mv) / (3 * sigma), 2) AS cpk "
    "FROM spread ORDER BY 1, 2, 3";

static const char distribution_sql[] =
    MEASURED "SELECT panel, least_mv, most_mv, mv AS vcom_mv, count(*) AS units "
             "FROM measured GROUP BY 1, 2, 3, 4 ORDER BY 1, 2, 3, 4";

/* Percentiles are by nearest rank. */
static const char cycle_sql[] =
    "WITH ranked AS ("
    "  SELECT panel, cycle_us, row_number() OVER (PARTITION BY panel ORDER BY cycle_us) AS place,"
    "    count(*) OVER (PARTITION BY panel) AS places"
    "  FROM attempts WHERE result = 'pass' AND cycle_us IS NOT NULL)"
    "SELECT panel, count(*) AS units, CAST(avg(cycle_us) AS INTEGER) AS mean_us,"
    "  min(iif(2 * place >= places, cycle_us, NULL)) AS median_us,"
    "  min(iif(100 * place >= 95 * places, cycle_us, NULL)) AS p95_us, max(cycle_us) AS max_us "
    "FROM ranked GROUP BY 1 ORDER BY 1";

static const char steps_sql[] =
    "SELECT panel, json_extract(value, '$.name') AS step,"
    "  CAST(avg(json_extract(value, '$.duration_us')) AS INTEGER) AS mean_us "
    "FROM attempts, json_each(steps) WHERE result = 'pass' GROUP BY 1, 2 ORDER BY 1, avg(key)";

static const struct {
    const char *key;
    const char *sql;
} lists[] = {
    {"causes", causes_sql}, {"adapters", adapters_sql},
    {"vcom", vcom_sql},     {"vcom_distribution", distribution_sql},
    {"cycle", cycle_sql},   {"steps", steps_sql},
};

/* SQLite's own sqrt() is a build option. */
static void square_root(sqlite3_context *context, int count, sqlite3_value **values)
{
    if (count == 1 && sqlite3_value_type(values[0]) != SQLITE_NULL)
        sqlite3_result_double(context, sqrt(fmax(sqlite3_value_double(values[0]), 0)));
}

static bool put(json_t *summary, const char *key, json_t *value, struct error *error)
{
    return json_object_set_new(summary, key, value) == 0 || FAIL_NO_MEMORY(error);
}

static bool fill(struct ledger *ledger, json_t *summary, struct error *error)
{
    json_t *rows;

    if (!put(summary, "version", json_integer(SUMMARY_VERSION), error) ||
        !database_query_json(ledger, totals_sql, &rows, error))
        return false;
    bool ok = put(summary, "totals", json_incref(json_array_get(rows, 0)), error);
    json_decref(rows);
    for (size_t i = 0; ok && i < ARRAY_SIZE(lists); i++)
        ok = database_query_json(ledger, lists[i].sql, &rows, error) &&
             put(summary, lists[i].key, rows, error);
    return ok && ledger_collisions(ledger, &rows, error) && put(summary, "collisions", rows, error);
}

bool ledger_summary_make(struct ledger *ledger, json_t **summary, struct error *error)
{
    sqlite3_create_function(ledger->database, "square_root", 1, SQLITE_UTF8, NULL, square_root,
                            NULL, NULL);
    *summary = json_object();

    /* One transaction, so that the figures agree with each other while the line runs on. */
    bool ok = database_run(ledger, "BEGIN", error) && fill(ledger, *summary, error);
    if (ledger_end(ledger, ok, error))
        return true;
    json_decref(*summary);
    *summary = NULL;
    return false;
}
