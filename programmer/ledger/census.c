#include "programmer/ledger/census.h"

#include <stdlib.h>
#include <string.h>

#include "programmer/ledger/database.h"
#include "programmer/ledger/tally.h"

enum topic {
    TOPIC_UNITS,
    TOPIC_RESULTS,
    TOPIC_ADAPTERS,
    TOPIC_MEASURED,
    TOPIC_STEPS,
    TOPIC_CYCLES,
    TOPIC_SPAN,
    TOPIC_COUNT,
};

/* A row has two names, three numbers, its count and two sums. Those that mean nothing are a to g.
 */
static const struct {
    const char *name;
    const char *columns;
} tables[] = {
    [TOPIC_UNITS] = {"units", "a, b, passed, failed, at_once, n, f, g"},
    [TOPIC_RESULTS] = {"results", "result, verification, c, d, e, n, f, g"},
    [TOPIC_ADAPTERS] = {"adapters", "station, adapter, passed, d, e, n, f, g"},
    [TOPIC_MEASURED] = {"measured", "panel, b, least_mv, most_mv, mv, n, f, g"},
    [TOPIC_STEPS] = {"steps", "panel, step, c, d, e, n, total_us, places"},
    [TOPIC_CYCLES] = {"cycles", "panel, b, median_us, p95_us, max_us, n, total_us, g"},
    [TOPIC_SPAN] = {"span", "first_at, last_at, c, d, e, n, f, g"},
};

enum column {
    UNIT,
    STARTED_AT,
    RESULT,
    VERIFICATION,
    STATION,
    ADAPTER,
    PANEL,
    LEAST_MV,
    MOST_MV,
    MEASURED_MV,
    CYCLE_US,
    STEPS
};
#define COLUMNS                                                                                    \
    "unit, started_at, result, verification, station, adapter, panel, vcom_least_mv, "             \
    "vcom_most_mv, vcom_measured_mv, cycle_us, steps"

struct unit {
    char key[RECORD_KEY_SIZE];
    size_t attempts;
    bool passed;
    bool failed;
    bool at_once;
    bool is_measured;
    char panel[RECORD_NAME_SIZE];
    struct tally_key measured; /* the latest measurement, whether that passed or not */
};

struct count {
    sqlite3_stmt *row;
    struct tally_table topics[TOPIC_COUNT];
    struct unit unit;
    char first_at[RECORD_TIME_SIZE];
    char last_at[RECORD_TIME_SIZE];
};

static const char *text_at(const struct count *count, enum column column)
{
    return (const char *)sqlite3_column_text(count->row, (int)column);
}

static int64_t number_at(const struct count *count, enum column column)
{
    if (sqlite3_column_type(count->row, (int)column) == SQLITE_NULL)
        return RECORD_NO_NUMBER;
    return sqlite3_column_int64(count->row, (int)column);
}

static void close_unit(struct count *count)
{
    const struct unit *unit = &count->unit;
    struct tally_key fate = {.numbers = {unit->passed, unit->failed, unit->at_once}};

    if (unit->attempts > 0)
        tally_add(&count->topics[TOPIC_UNITS], fate, 0, 0);
    if (unit->is_measured)
        tally_add(&count->topics[TOPIC_MEASURED], unit->measured, 0, 0);
    count->unit = (struct unit){0};
}

static void add_to_unit(struct count *count, const char *result)
{
    struct unit *unit = &count->unit;
    const char *key = text_at(count, UNIT);
    const char *panel = text_at(count, PANEL);

    if (key && strcmp(key, unit->key) != 0) {
        close_unit(count);
        RECORD_SET(unit->key, key);
    }
    unit->passed |= strcmp(result, RESULT_PASS) == 0;
    unit->failed |= strcmp(result, RESULT_FAIL) == 0 || strcmp(result, RESULT_SCRAPPED) == 0;
    if (unit->attempts++ == 0)
        unit->at_once = unit->passed;
    if (number_at(count, MEASURED_MV) == RECORD_NO_NUMBER)
        return;
    unit->is_measured = true;
    RECORD_SET(unit->panel, panel ? panel : "");
    unit->measured = (struct tally_key){
        {panel ? unit->panel : NULL},
        {number_at(count, LEAST_MV), number_at(count, MOST_MV), number_at(count, MEASURED_MV)}};
}

/* Where the value starts, if `text` is at this key. */
static const char *value_of(const char *text, const char *key)
{
    size_t length = strlen(key);

    return strncmp(text, key, length) == 0 ? text + length + strspn(text + length, " ") : NULL;
}

static const char *past_string(const char *text)
{
    for (text++; *text && *text != '"'; text++)
        text += text[0] == '\\' && text[1];
    return text + (*text != '\0');
}

/* Takes each step's name and time from [{"name": ..., "duration_us": ...}]. A parser's tree for
 * each row would be most of a report's time. */
static void add_steps(struct count *count, const char *panel, const char *text)
{
    char name[32] = "";
    double duration_us = 0;
    int place = 0;

    for (int depth = 0; text && *text; text = *text == '"' ? past_string(text) : text + 1) {
        const char *value;

        if (*text == '{') {
            depth++;
        } else if (*text == '}' && --depth == 0) {
            tally_add(&count->topics[TOPIC_STEPS], (struct tally_key){.names = {panel, name}},
                      duration_us, place++);
        } else if (*text != '"' || depth != 1) {
            continue;
        } else if ((value = value_of(text, "\"name\":")) != NULL && *value == '"') {
            size_t length = MIN(strcspn(value + 1, "\""), sizeof(name) - 1);

            memcpy(name, value + 1, length);
            name[length] = '\0';
        } else if ((value = value_of(text, "\"duration_us\":")) != NULL) {
            duration_us = (double)strtoll(value, NULL, 10);
        }
    }
}

static void add_cycle(struct count *count, const char *panel, int64_t cycle_us)
{
    struct tally_table *cycles = &count->topics[TOPIC_CYCLES];
    struct tally_row *row =
        tally_add(cycles, (struct tally_key){.names = {panel}}, (double)cycle_us, 0);

    if (!row)
        return;
    buffer_append(&row->values, &cycle_us, sizeof(cycle_us));
    cycles->failed = row->values.failed;
}

static int by_size(const void *a, const void *b)
{
    return (*(const int64_t *)a > *(const int64_t *)b) -
           (*(const int64_t *)a < *(const int64_t *)b);
}

/* Percentiles are by nearest rank. */
static void rank_cycles(struct tally_table *cycles)
{
    static const int64_t percents[TALLY_NUMBERS] = {50, 95, 100};

    for (size_t i = 0; !cycles->failed && i < cycles->count; i++) {
        struct tally_row *row = &cycles->rows[i];
        int64_t *times_us = (void *)row->values.data;

        qsort(times_us, (size_t)row->count, sizeof(*times_us), by_size);
        for (size_t k = 0; k < TALLY_NUMBERS; k++)
            row->key.numbers[k] = times_us[(percents[k] * row->count - 1) / 100];
    }
}

static void add_attempt(struct count *count, const char *result, const char *started_at)
{
    bool passed = strcmp(result, RESULT_PASS) == 0;
    struct tally_key outcome = {.names = {result, text_at(count, VERIFICATION)}};
    struct tally_key place = {{text_at(count, STATION), text_at(count, ADAPTER)}, {passed}};

    if (!count->first_at[0] || strcmp(started_at, count->first_at) < 0)
        RECORD_SET(count->first_at, started_at);
    if (strcmp(started_at, count->last_at) > 0)
        RECORD_SET(count->last_at, started_at);
    tally_add(&count->topics[TOPIC_RESULTS], outcome, 0, 0);

    /* A finished panel that is loaded again is no new unit. */
    if (strcmp(result, RESULT_ALREADY_DONE) == 0)
        return;
    add_to_unit(count, result);
    if (strcmp(result, RESULT_SCRAPPED) != 0)
        tally_add(&count->topics[TOPIC_ADAPTERS], place, 0, 0);
    if (passed)
        add_steps(count, text_at(count, PANEL), text_at(count, STEPS));
    if (passed && number_at(count, CYCLE_US) != RECORD_NO_NUMBER)
        add_cycle(count, text_at(count, PANEL), number_at(count, CYCLE_US));
}

/* Keys start with the time, so the order of units is nearly that of the file. */
static bool count_rows(struct ledger *ledger, const struct ledger_filter *filter,
                       struct count *count, struct error *error)
{
    struct buffer sql = {0};
    int code;

    buffer_puts(&sql, "SELECT " COLUMNS " FROM attempts WHERE result <> '" RESULT_GOLDEN "'");
    database_put_filter(&sql, ledger, filter);
    buffer_puts(&sql, " ORDER BY unit, number");
    if (!database_prepare_built(ledger, &sql, &count->row, error))
        return false;
    while ((code = sqlite3_step(count->row)) == SQLITE_ROW)
        if (text_at(count, RESULT) && text_at(count, STARTED_AT))
            add_attempt(count, text_at(count, RESULT), text_at(count, STARTED_AT));
    close_unit(count);
    rank_cycles(&count->topics[TOPIC_CYCLES]);
    if (count->first_at[0])
        tally_add(&count->topics[TOPIC_SPAN],
                  (struct tally_key){.names = {count->first_at, count->last_at}}, 0, 0);
    return database_finish(ledger, count->row, code, error);
}

static int store_row(sqlite3_stmt *insert, const struct tally_row *row)
{
    int column = 1;

    sqlite3_reset(insert);
    sqlite3_clear_bindings(insert);
    for (size_t i = 0; i < TALLY_NAMES; i++)
        sqlite3_bind_text(insert, column++, row->key.names[i], -1, SQLITE_STATIC);
    for (size_t i = 0; i < TALLY_NUMBERS; i++, column++)
        if (row->key.numbers[i] != RECORD_NO_NUMBER)
            sqlite3_bind_int64(insert, column, row->key.numbers[i]);
    sqlite3_bind_int64(insert, column++, row->count);
    sqlite3_bind_double(insert, column++, row->sums[0]);
    sqlite3_bind_double(insert, column, row->sums[1]);
    return sqlite3_step(insert);
}

static bool store_topic(struct ledger *census, enum topic topic, const struct tally_table *table,
                        struct error *error)
{
    sqlite3_stmt *insert;
    int code = SQLITE_DONE;
    char sql[160];

    if (table->failed)
        return FAIL_NO_MEMORY(error);
    snprintf(sql, sizeof(sql), "CREATE TABLE %s (%s)", tables[topic].name, tables[topic].columns);
    if (!database_run(census, sql, error))
        return false;
    snprintf(sql, sizeof(sql), "INSERT INTO %s VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
             tables[topic].name);
    if (!database_prepare(census, sql, &insert, error))
        return false;
    for (size_t i = 0; code == SQLITE_DONE && i < table->count; i++)
        code = store_row(insert, &table->rows[i]);
    return database_finish(census, insert, code, error);
}

bool ledger_take_census(struct ledger *ledger, const struct ledger_filter *filter,
                        struct ledger *census, struct error *error)
{
    struct count count = {0};

    bool ok = count_rows(ledger, filter, &count, error);
    for (enum topic topic = 0; topic < TOPIC_COUNT; topic++) {
        ok = ok && store_topic(census, topic, &count.topics[topic], error);
        tally_free(&count.topics[topic]);
    }
    return ok;
}
