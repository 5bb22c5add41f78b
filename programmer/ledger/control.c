#include "programmer/ledger/control.h"

#include <math.h>
#include <string.h>

#include "programmer/ledger/database.h"

#define MOST_POINTS 200

/* Three sigmas of single values, from the mean distance between neighbours: 3 / d2, d2 = 1.128. */
#define LIMIT_PER_MOVING_RANGE 2.66

/* Readings come in steps of up to this, so most neighbours are equal and one step is no signal. */
#define LEAST_LIMIT_MV 100

enum column {
    STATION,
    ADAPTER,
    PANEL,
    STARTED_AT,
    MEASURED_MV,
    KIND
};

#define POINTS_SQL                                                                                 \
    "SELECT coalesce(station, ''), coalesce(adapter, ''), coalesce(panel, ''), started_at,"        \
    " vcom_measured_mv, CASE WHEN result = 'golden' THEN 'golden'"                                 \
    " WHEN cause = 'vcom-drift' THEN 'drift' ELSE 'unit' END FROM attempts"                        \
    " WHERE vcom_measured_mv IS NOT NULL AND result <> 'already-done'"

static const char *text_at(sqlite3_stmt *row, enum column column)
{
    return (const char *)sqlite3_column_text(row, column);
}

/* Rows come newest first. False if memory ran out. */
static bool add_point(json_t *by_name, sqlite3_stmt *row, struct buffer *name)
{
    buffer_truncate(name, 0);
    for (enum column column = STATION; column <= PANEL; column++) {
        buffer_puts(name, text_at(row, column));
        buffer_put(name, '\n');
    }

    json_t *chart = json_object_get(by_name, buffer_text(name));
    if (!chart) {
        chart = json_pack("{sososos[]}", "station", json_from_text(text_at(row, STATION)),
                          "adapter", json_from_text(text_at(row, ADAPTER)), "panel",
                          json_from_text(text_at(row, PANEL)), "points");
        if (json_object_set_new_nocheck(by_name, buffer_text(name), chart) != 0)
            return false;
    }

    json_t *points = json_object_get(chart, "points");
    return json_array_size(points) == MOST_POINTS ||
           json_array_insert_new(points, 0,
                                 json_pack("{sosiss}", "started_at",
                                           json_from_text(text_at(row, STARTED_AT)), "vcom_mv",
                                           sqlite3_column_int(row, MEASURED_MV), "kind",
                                           text_at(row, KIND))) == 0;
}

static bool is_kind(const json_t *point, const char *kind)
{
    return strcmp(json_string_value(json_object_get(point, "kind")), kind) == 0;
}

static double mv_of(const json_t *point)
{
    return json_number_value(json_object_get(point, "vcom_mv"));
}

static json_t *whole_or_null(double value, bool is_known)
{
    return is_known ? json_integer(llround(value)) : json_null();
}

/* The golden panel is of no lot, so it is drawn but not counted. */
static bool add_limits(json_t *chart)
{
    const json_t *points = json_object_get(chart, "points");
    const json_t *previous = NULL;
    const json_t *point;
    double sum_mv = 0;
    double moves_mv = 0;
    int count = 0;
    int beyond = 0;
    int drifts = 0;
    size_t i;

    json_array_foreach(points, i, point)
    {
        if (is_kind(point, "golden"))
            continue;
        sum_mv += mv_of(point);
        moves_mv += previous ? fabs(mv_of(point) - mv_of(previous)) : 0;
        drifts += is_kind(point, "drift");
        count++;
        previous = point;
    }

    double mean_mv = round(sum_mv / MAX(count, 1));
    double reach_mv =
        round(fmax(LEAST_LIMIT_MV, LIMIT_PER_MOVING_RANGE * moves_mv / MAX(count - 1, 1)));
    json_array_foreach(points, i, point) beyond +=
        !is_kind(point, "golden") && fabs(mv_of(point) - mean_mv) > reach_mv;
    return json_object_update_new(chart, json_pack("{sisosososisi}", "measured", count, "mean_mv",
                                                   whole_or_null(mean_mv, count > 0), "lower_mv",
                                                   whole_or_null(mean_mv - reach_mv, count > 1),
                                                   "upper_mv",
                                                   whole_or_null(mean_mv + reach_mv, count > 1),
                                                   "beyond", beyond, "drift_stops", drifts)) == 0;
}

static int compare_charts(const json_t *a, const json_t *b)
{
    static const char *const keys[] = {"station", "adapter", "panel"};
    int order = 0;

    for (size_t i = 0; order == 0 && i < ARRAY_SIZE(keys); i++)
        order = strcmp(json_string_value(json_object_get(a, keys[i])),
                       json_string_value(json_object_get(b, keys[i])));
    return order;
}

static bool list_in_order(json_t *by_name, json_t *charts)
{
    const char *name;
    json_t *chart;

    json_object_foreach(by_name, name, chart)
    {
        size_t at = json_array_size(charts);

        while (at > 0 && compare_charts(json_array_get(charts, at - 1), chart) > 0)
            at--;
        if (!add_limits(chart) || json_array_insert(charts, at, chart) != 0)
            return false;
    }
    return true;
}

bool ledger_control_charts(struct ledger *ledger, const struct ledger_filter *filter,
                           json_t **charts, struct error *error)
{
    struct buffer sql = {0};
    struct buffer name = {0};
    sqlite3_stmt *row;
    int code;

    buffer_puts(&sql, POINTS_SQL);
    database_put_filter(&sql, ledger, filter);
    buffer_puts(&sql, " ORDER BY number DESC");
    if (!database_prepare_built(ledger, &sql, &row, error))
        return false;

    json_t *by_name = json_object();
    while ((code = sqlite3_step(row)) == SQLITE_ROW)
        name.failed |= !add_point(by_name, row, &name);
    *charts = json_array();
    name.failed |= !list_in_order(by_name, *charts);

    bool ok = database_finish(ledger, row, code, error) && buffer_check(&name, error);
    if (!ok)
        json_decref(*charts);
    json_decref(by_name);
    buffer_free(&name);
    return ok;
}
