#include "programmer/ledger/ledger.h"

#include <sha2.h>
#include <string.h>

#include "programmer/ledger/database.h"

#define UNIT_HAS(condition)                                                                        \
    "EXISTS (SELECT 1 FROM attempts AS other WHERE other.unit = attempts.unit AND (" condition ")" \
    ")"

/* Left to itself, SQLite would read the whole table to save a sort. */
#define FAILED_BURN                                                                                \
    "number IN (SELECT number FROM attempts INDEXED BY interrupted "                               \
    "WHERE burned AND result <> 'pass')"

#define UNDER_WAY "other.result = 'unfinished' AND other.attempt LIKE '%' || ?1"
#define BURNED_LATER "other.burned AND other.number > attempts.number"

static const char failed_burns[] = FAILED_BURN " AND NOT " UNIT_HAS(UNDER_WAY);

static const char interrupted[] = FAILED_BURN
    " AND NOT " UNIT_HAS("other.result IN ('pass', 'scrapped') OR " BURNED_LATER " OR " UNDER_WAY);

static const char unfinished[] = FAILED_BURN " AND result = 'unfinished'";

static const char scrapped_burns[] = FAILED_BURN " AND " UNIT_HAS("other.result = 'scrapped'");

static const char finished_burns[] =
    "number IN (SELECT min(number) FROM attempts WHERE burned AND panel = ?1 "
    "AND (id_hex IS NULL OR id_hex = ?2) AND (result = 'pass' OR " UNIT_HAS(
        "other.result = 'pass'") ") GROUP BY prior_sha256, image_sha256, vcom_mv, id_hex)";

static const char burned_images[] =
    "number IN (SELECT min(number) FROM attempts WHERE burned AND panel = ?1 "
    "AND image_sha256 IS NOT NULL GROUP BY job_sha256, image_sha256)";

static const char *const conditions[] = {
    [LEDGER_ALL] = "1",
    [LEDGER_WITH_SERIAL] = "serial = ?1",
    [LEDGER_WITH_ID] = "id_text = ?1 OR id_hex = lower(?1)",
    [LEDGER_WITH_ID_BYTES] = "id_hex = ?1 OR id_left_hex = ?1 OR id_text = ?2",
    [LEDGER_OF_UNIT] = "unit = lower(?1)",
    [LEDGER_FAILED_BURNS] = failed_burns,
    [LEDGER_INTERRUPTED] = interrupted,
    [LEDGER_UNFINISHED] = unfinished,
    [LEDGER_UNSENT] = "number IN (SELECT number FROM outbox WHERE place <= ?1)",
    [LEDGER_SCRAPPED_BURNS] = scrapped_burns,
    [LEDGER_FINISHED_BURNS] = finished_burns,
    [LEDGER_BURNED_IMAGES] = burned_images,
};

/* SQLite would go on writing to a file that has been deleted, and the records would go with it. */
bool ledger_is_in_place(struct ledger *ledger, struct error *error)
{
    int moved = 0;

    sqlite3_file_control(ledger->database, "main", SQLITE_FCNTL_HAS_MOVED, &moved);
    if (!moved || !sqlite3_db_filename(ledger->database, "main")[0])
        return true;
    error_set(error, STATUS_USAGE, NO_PLACE,
              "the ledger was moved or deleted while in use; put it back");
    error_name_file(error, ledger->path);
    return false;
}

bool ledger_begin(struct ledger *ledger, struct error *error)
{
    return ledger_is_in_place(ledger, error) && database_run(ledger, "BEGIN IMMEDIATE", error);
}

bool ledger_end(struct ledger *ledger, bool ok, struct error *error)
{
    if (ok && database_run(ledger, "COMMIT", error))
        return true;
    sqlite3_exec(ledger->database, "ROLLBACK", NULL, NULL, NULL);
    return false;
}

static bool prepare_put(struct ledger *ledger, struct error *error)
{
    struct buffer sql = {0};

    buffer_puts(&sql, "INSERT INTO attempts (");
    record_put_names(&sql, "");
    buffer_puts(&sql, ") VALUES (");
    record_put_names(&sql, ":");
    buffer_puts(&sql, ") ON CONFLICT (attempt) DO UPDATE SET (");
    record_put_names(&sql, "");
    buffer_puts(&sql, ") = (");
    record_put_names(&sql, "excluded.");
    buffer_puts(&sql, ") WHERE result = '" RESULT_UNFINISHED "'");
    return database_prepare_built(ledger, &sql, &ledger->put, error);
}

static void bind_record(sqlite3_stmt *statement, const struct record *record)
{
    for (int i = 0; record_fields[i].name; i++) {
        const struct record_field *field = &record_fields[i];

        if (field_is_number(field) && record_number(record, field) != RECORD_NO_NUMBER)
            sqlite3_bind_int64(statement, i + 1, record_number(record, field));
        else if (!field_is_number(field) && record_text(record, field)[0])
            sqlite3_bind_text(statement, i + 1, record_text(record, field), -1, SQLITE_STATIC);
    }
}

bool ledger_put(struct ledger *ledger, const struct record *record, struct error *error)
{
    if (!ledger->put && !prepare_put(ledger, error))
        return false;
    bind_record(ledger->put, record);
    bool ok = sqlite3_step(ledger->put) == SQLITE_DONE || database_fail(ledger, error);
    sqlite3_reset(ledger->put);
    sqlite3_clear_bindings(ledger->put);
    return ok;
}

void ledger_hash(const uint8_t *bytes, size_t length, char sha256[RECORD_HASH_SIZE])
{
    SHA256Data(bytes, length, sha256);
}

bool ledger_put_contents(struct ledger *ledger, const uint8_t *bytes, size_t length,
                         char sha256[RECORD_HASH_SIZE], struct error *error)
{
    sqlite3_stmt *statement;

    ledger_hash(bytes, length, sha256);
    if (!database_prepare(ledger, "INSERT INTO contents VALUES (?, ?) ON CONFLICT DO NOTHING",
                          &statement, error))
        return false;
    sqlite3_bind_text(statement, 1, sha256, -1, SQLITE_STATIC);
    sqlite3_bind_blob64(statement, 2, bytes, length, SQLITE_STATIC);
    return database_finish(ledger, statement, sqlite3_step(statement), error);
}

bool ledger_get_contents(struct ledger *ledger, const char *sha256, struct buffer *contents,
                         struct error *error)
{
    sqlite3_stmt *statement;
    size_t length = contents->length;
    int code;

    if (ledger->base && !ledger_get_contents(ledger->base, sha256, contents, error))
        return false;
    if (contents->length > length)
        return true;
    if (!database_prepare(ledger, "SELECT bytes FROM contents WHERE sha256 = ?", &statement, error))
        return false;
    sqlite3_bind_text(statement, 1, sha256, -1, SQLITE_STATIC);
    while ((code = sqlite3_step(statement)) == SQLITE_ROW) {
        const void *bytes = sqlite3_column_blob(statement, 0);

        buffer_append(contents, bytes, (size_t)sqlite3_column_bytes(statement, 0));
    }
    return database_finish(ledger, statement, code, error) && buffer_check(contents, error);
}

bool ledger_next_serial(struct ledger *ledger, int64_t first, int64_t last, int64_t *serial,
                        struct error *error)
{
    sqlite3_stmt *statement;
    int code;

    *serial = first;
    if (ledger->base && !ledger_next_serial(ledger->base, first, last, serial, error))
        return false;
    if (*serial == RECORD_NO_NUMBER)
        return true;
    if (!database_prepare(ledger,
                          "SELECT serial FROM attempts WHERE serial BETWEEN ? AND ? "
                          "ORDER BY serial DESC LIMIT 1",
                          &statement, error))
        return false;
    sqlite3_bind_int64(statement, 1, *serial);
    sqlite3_bind_int64(statement, 2, last);
    while ((code = sqlite3_step(statement)) == SQLITE_ROW) {
        int64_t highest = sqlite3_column_int64(statement, 0);

        *serial = highest < last ? highest + 1 : RECORD_NO_NUMBER;
    }
    return database_finish(ledger, statement, code, error);
}

bool ledger_fail_no_unit(struct ledger_query query, struct error *error)
{
    static const char *const names[] = {
        [LEDGER_WITH_SERIAL] = "serial", [LEDGER_WITH_ID] = "ID", [LEDGER_OF_UNIT] = "key"};

    return FAIL(error, STATUS_INVALID, "no unit has the %s '%s'; is it in another ledger?",
                names[query.selection], query.value);
}

bool ledger_count(struct ledger *ledger, enum ledger_selection selection, int64_t *count,
                  struct error *error)
{
    struct buffer sql = {0};
    sqlite3_stmt *statement;
    int code;

    *count = 0;
    if (ledger->base && !ledger_count(ledger->base, selection, count, error))
        return false;
    buffer_printf(&sql, "SELECT count(*) FROM attempts WHERE %s", conditions[selection]);
    if (!database_prepare_built(ledger, &sql, &statement, error))
        return false;
    while ((code = sqlite3_step(statement)) == SQLITE_ROW)
        *count += sqlite3_column_int64(statement, 0);
    return database_finish(ledger, statement, code, error);
}

/* False if the value is not one that this program could have written. */
static bool read_field(sqlite3_stmt *statement, int column, struct record *record)
{
    const struct record_field *field = &record_fields[column];
    char *member = (char *)record + field->offset;
    int type = sqlite3_column_type(statement, column);

    if (type == SQLITE_NULL)
        return true;
    if (field_is_number(field)) {
        int64_t number = sqlite3_column_int64(statement, column);

        memcpy(member, &number, sizeof(number));
        return type == SQLITE_INTEGER;
    }
    const unsigned char *text = sqlite3_column_text(statement, column);
    return text && (size_t)snprintf(member, field->size, "%s", text) < field->size;
}

static bool read_record(const struct ledger *ledger, sqlite3_stmt *statement, struct record *record,
                        struct error *error)
{
    record_clear(record);
    for (int i = 0; record_fields[i].name; i++) {
        if (read_field(statement, i, record))
            continue;
        error_set(error, STATUS_INVALID, NO_PLACE,
                  "the attempt of %s has a damaged '%s'; was the ledger edited?",
                  record->started_at, record_fields[i].name);
        error_name_file(error, ledger->path);
        return false;
    }
    return true;
}

bool ledger_each(struct ledger *ledger, struct ledger_query query, ledger_visitor *visit,
                 void *context, struct error *error)
{
    struct buffer sql = {0};
    sqlite3_stmt *statement;
    struct record record;
    int code;

    if (ledger->base && !ledger_each(ledger->base, query, visit, context, error))
        return false;

    /* Only the rows' numbers are sorted, which takes a fiftieth of the room. */
    buffer_puts(&sql, "SELECT ");
    record_put_names(&sql, "");
    buffer_printf(&sql, " FROM (SELECT number AS chosen FROM attempts WHERE (%s)",
                  conditions[query.selection]);
    database_put_filter(&sql, ledger, query.filter);
    buffer_printf(&sql, " ORDER BY %s LIMIT -1) CROSS JOIN attempts ON number = chosen",
                  query.by_time ? "started_at, number" : "number");
    if (!database_prepare_built(ledger, &sql, &statement, error))
        return false;
    if (query.value)
        sqlite3_bind_text(statement, 1, query.value, -1, SQLITE_STATIC);
    if (query.text)
        sqlite3_bind_text(statement, 2, query.text, -1, SQLITE_STATIC);
    while ((code = sqlite3_step(statement)) == SQLITE_ROW) {
        if (!read_record(ledger, statement, &record, error) || !visit(context, &record, error)) {
            sqlite3_finalize(statement);
            return false;
        }
    }
    return database_finish(ledger, statement, code, error);
}
