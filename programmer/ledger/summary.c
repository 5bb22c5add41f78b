#include "programmer/ledger/summary.h"

#include <math.h>

#include "programmer/ledger/census.h"
#include "programmer/ledger/control.h"
#include "programmer/ledger/database.h"
#include "programmer/ledger/merge.h"

/* All of these but the causes read the tables of the census. */
static const char totals_sql[] =
    "SELECT * FROM ("
    "  SELECT coalesce(sum(n), 0) AS units, coalesce(sum(n * passed), 0) AS passed,"
    "    coalesce(sum(n * (failed AND NOT passed)), 0) AS failed,"
    "    coalesce(sum(n * (NOT failed AND NOT passed)), 0) AS unfinished,"
    "    round(100.0 * sum(n * passed) / sum(n), 2) AS yield_percent,"
    "    round(100.0 * sum(n * at_once) / sum(n), 2) AS first_pass_yield_percent FROM units), ("
    "  SELECT coalesce(sum(n * (result <> 'scrapped')), 0) AS attempts,"
    "    coalesce(sum(n * (result = 'already-done')), 0) AS already_done,"
    "    coalesce(sum(n * (result = 'scrapped')), 0) AS scrapped,"
    "    coalesce(sum(n * (result = 'pass' AND verification IS 'unverified')), 0) AS unverified"
    "  FROM results), (SELECT min(first_at) AS first_at, max(last_at) AS last_at FROM span)";

/* Beside max(), SQLite takes a bare column from the row that has the maximum. */
#define CAUSES_SQL                                                                                 \
    "SELECT cause, attempts, round(100.0 * attempts / sum(attempts) OVER (), 2) AS percent,"       \
    "  message AS latest_message FROM ("                                                           \
    "  SELECT coalesce(cause, result) AS cause, count(*) AS attempts, message, max(started_at)"    \
    "  FROM attempts WHERE result IN ('fail', 'unfinished')"

static const char adapters_sql[] =
    "SELECT station, adapter, sum(n) AS attempts, sum(n * passed) AS passed,"
    "  round(100.0 * sum(n * passed) / sum(n), 2) AS pass_percent "
    "FROM adapters GROUP BY 1, 2 ORDER BY station, length(adapter), adapter";

static const char vcom_sql[] =
    "WITH spread AS ("
    "  SELECT panel, least_mv, most_mv, sum(n) AS units, total(n * mv) / sum(n) AS mean,"
    "    min(mv) AS min_mv, max(mv) AS max_mv,"
    "    square_root((total(n * mv * mv) - total(n * mv) * total(n * mv) / sum(n))"
    "      / (sum(n) - 1)) AS sigma"
    "  FROM measured GROUP BY 1, 2, 3)"
    "SELECT panel, least_mv, most_mv, units, round(mean, 1) AS mean_mv,"
    "  round(sigma, 1) AS sigma_mv, min_mv, max_mv,"
    "  round(min(most_mv - mean, mean - least_mv) / (3 * sigma), 2) AS cpk "
    "FROM spread ORDER BY 1, 2, 3";

static const char distribution_sql[] =
    "SELECT panel, least_mv, most_mv, mv AS vcom_mv, n AS units FROM measured ORDER BY 1, 2, 3, 4";

static const char cycle_sql[] =
    "SELECT panel, n AS units, CAST(total_us / n AS INTEGER) AS mean_us, median_us, p95_us, max_us "
    "FROM cycles ORDER BY 1";

static const char steps_sql[] =
    "SELECT panel, step, CAST(total_us / n AS INTEGER) AS mean_us FROM steps "
    "ORDER BY 1, places / n, 2";

static const struct {
    const char *key;
    const char *sql;
} lists[] = {
    {"adapters", adapters_sql}, {"vcom", vcom_sql},   {"vcom_distribution", distribution_sql},
    {"cycle", cycle_sql},       {"steps", steps_sql},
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

static bool find_causes(struct ledger *ledger, const struct ledger_filter *filter, json_t **rows,
                        struct error *error)
{
    struct buffer sql = {0};

    buffer_puts(&sql, CAUSES_SQL);
    database_put_filter(&sql, ledger, filter);
    buffer_puts(&sql, " GROUP BY 1) ORDER BY attempts DESC, cause");
    bool ok =
        buffer_check(&sql, error) && database_query_json(ledger, buffer_text(&sql), rows, error);
    buffer_free(&sql);
    return ok;
}

static bool fill(struct ledger *ledger, const struct ledger_filter *filter, struct ledger *census,
                 json_t *summary, struct error *error)
{
    json_t *rows;

    sqlite3_create_function(census->database, "square_root", 1, SQLITE_UTF8, NULL, square_root,
                            NULL, NULL);
    if (!ledger_take_census(ledger, filter, census, error) ||
        !put(summary, "version", json_integer(SUMMARY_VERSION), error) ||
        !database_query_json(census, totals_sql, &rows, error))
        return false;
    bool ok = put(summary, "totals", json_incref(json_array_get(rows, 0)), error);
    json_decref(rows);
    ok = ok && find_causes(ledger, filter, &rows, error) && put(summary, "causes", rows, error);
    for (size_t i = 0; ok && i < ARRAY_SIZE(lists); i++)
        ok = database_query_json(census, lists[i].sql, &rows, error) &&
             put(summary, lists[i].key, rows, error);
    ok = ok && ledger_control_charts(ledger, filter, &rows, error) &&
         put(summary, "control", rows, error);
    return ok && ledger_collisions(ledger, &rows, error) && put(summary, "collisions", rows, error);
}

bool ledger_summary_make(struct ledger *ledger, const struct ledger_filter *filter,
                         json_t **summary, struct error *error)
{
    struct ledger *census;

    *summary = NULL;
    if (!ledger_open("the report's figures", LEDGER_SCRATCH, &census, error))
        return false;
    *summary = json_object();

    /* One transaction, so that the figures agree with each other while the line runs on. */
    bool ok = database_run(ledger, "BEGIN", error) && fill(ledger, filter, census, *summary, error);
    ledger_close(census);
    if (ledger_end(ledger, ok, error))
        return true;
    json_decref(*summary);
    *summary = NULL;
    return false;
}
