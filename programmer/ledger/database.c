/* Opening a ledger: its schema, its version and how it reaches the disk. */
#include "programmer/ledger/database.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "formats/base/file.h"

#define APPLICATION_ID 0x4550444c /* "EPDL" */
#define LOCK_TIMEOUT_MS 30000
#define LOCK_RETRY_MS 2

/* Serials and IDs are not UNIQUE: a unit may have many attempts, and a merge keeps collisions. */
static const char schema[] =
    "CREATE TABLE attempts (\n"
    "  number INTEGER PRIMARY KEY,\n"
    "  started_at TEXT NOT NULL, serial INTEGER, id_text TEXT, id_hex TEXT,\n"
    "  result TEXT NOT NULL, cause TEXT, message TEXT, exit_code INTEGER,\n"
    "  burned INTEGER NOT NULL, verification TEXT,\n"
    "  vcom_mv INTEGER, vcom_measured_mv INTEGER, vcom_readings_mv TEXT,\n"
    "  vcom_least_mv INTEGER, vcom_most_mv INTEGER,\n"
    "  cycle_us INTEGER, steps TEXT,\n"
    "  panel TEXT, station TEXT, adapter TEXT, operator TEXT, tool_version TEXT,\n"
    "  job_sha256 TEXT, image_sha256 TEXT, prior_sha256 TEXT, id_left_hex TEXT,\n"
    "  unit TEXT NOT NULL, attempt TEXT NOT NULL UNIQUE);\n"
    "CREATE TABLE contents (sha256 TEXT PRIMARY KEY NOT NULL, bytes BLOB NOT NULL);\n"
    "CREATE INDEX by_unit ON attempts (unit);\n"
    "CREATE INDEX by_serial ON attempts (serial);\n"
    "CREATE INDEX by_id_text ON attempts (id_text);\n"
    "CREATE INDEX by_id_hex ON attempts (id_hex);\n"
    "CREATE INDEX by_id_left ON attempts (id_left_hex) WHERE id_left_hex IS NOT NULL;\n"
    "CREATE INDEX interrupted ON attempts (station) WHERE burned AND result <> 'pass';\n";

static const char *mend_for(int code)
{
    switch (code) {
    case SQLITE_BUSY:
        return "; close the program that is holding it";
    case SQLITE_NOTADB:
        return "; is it the right file?";
    case SQLITE_CORRUPT:
        return "; restore it from a backup, and start the job's serials above any given since";
    case SQLITE_CANTOPEN:
    case SQLITE_READONLY:
        return "; check that its folder exists, and that both can be written";
    default:
        return "";
    }
}

bool database_fail(const struct ledger *ledger, struct error *error)
{
    error_set(error, STATUS_USAGE, NO_PLACE, "cannot use the ledger: %s%s",
              sqlite3_errmsg(ledger->database), mend_for(sqlite3_errcode(ledger->database)));
    error_name_file(error, ledger->path);
    return false;
}

bool database_run(struct ledger *ledger, const char *sql, struct error *error)
{
    return sqlite3_exec(ledger->database, sql, NULL, NULL, NULL) == SQLITE_OK ||
           database_fail(ledger, error);
}

bool database_prepare(struct ledger *ledger, const char *sql, sqlite3_stmt **statement,
                      struct error *error)
{
    return sqlite3_prepare_v2(ledger->database, sql, -1, statement, NULL) == SQLITE_OK ||
           database_fail(ledger, error);
}

bool database_prepare_built(struct ledger *ledger, struct buffer *sql, sqlite3_stmt **statement,
                            struct error *error)
{
    bool ok =
        buffer_check(sql, error) && database_prepare(ledger, buffer_text(sql), statement, error);

    buffer_free(sql);
    return ok;
}

bool database_finish(struct ledger *ledger, sqlite3_stmt *statement, int code, struct error *error)
{
    bool ok = code == SQLITE_DONE || database_fail(ledger, error);

    sqlite3_finalize(statement);
    return ok;
}

static json_t *column_to_json(sqlite3_stmt *statement, int column)
{
    switch (sqlite3_column_type(statement, column)) {
    case SQLITE_INTEGER:
        return json_integer(sqlite3_column_int64(statement, column));
    case SQLITE_FLOAT:
        return json_real(sqlite3_column_double(statement, column));
    default:
        return json_from_text((const char *)sqlite3_column_text(statement, column));
    }
}

static bool append_row(json_t *rows, sqlite3_stmt *statement)
{
    json_t *row = json_object();
    bool ok = json_array_append_new(rows, row) == 0;

    for (int i = 0; ok && i < sqlite3_column_count(statement); i++)
        ok = json_object_set_new(row, sqlite3_column_name(statement, i),
                                 column_to_json(statement, i)) == 0;
    return ok;
}

bool database_query_json(struct ledger *ledger, const char *sql, json_t **rows, struct error *error)
{
    sqlite3_stmt *statement;
    int code;

    *rows = NULL;
    if (!database_prepare(ledger, sql, &statement, error))
        return false;

    json_t *found = json_array();
    while ((code = sqlite3_step(statement)) == SQLITE_ROW && append_row(found, statement))
        continue;
    if (!database_finish(ledger, statement, code, error)) {
        json_decref(found);
        return false;
    }
    *rows = found;
    return found || FAIL_NO_MEMORY(error);
}

/* SQLite's own handler backs off to 100 ms, which would show in the cycle time of a busy line. */
static int wait_for_lock(void *context, int tries)
{
    (void)context;
    return tries < LOCK_TIMEOUT_MS / LOCK_RETRY_MS && sqlite3_sleep(LOCK_RETRY_MS) > 0;
}

static bool read_version(struct ledger *ledger, bool *is_empty, struct error *error)
{
    json_int_t application = 0;
    json_int_t version = 0;
    json_int_t tables = 0;
    json_t *rows;

    if (!database_query_json(ledger,
                             "SELECT *, (SELECT count(*) FROM sqlite_master) AS tables "
                             "FROM pragma_application_id, pragma_user_version",
                             &rows, error))
        return false;
    json_unpack(rows, "[{sIsIsI}]", "application_id", &application, "user_version", &version,
                "tables", &tables);
    json_decref(rows);
    *is_empty = application == 0 && tables == 0;
    if (!*is_empty && application != APPLICATION_ID)
        return FAIL(error, STATUS_USAGE, "this database is not a ledger; is it the right file?");
    if (!*is_empty && version != LEDGER_SCHEMA_VERSION)
        return FAIL(error, STATUS_USAGE,
                    "this release reads ledgers of version %d, not %lld; get a newer release",
                    LEDGER_SCHEMA_VERSION, (long long)version);
    return true;
}

/* Another process may be doing the same, so the file is looked at again under the lock. */
static bool create_schema(struct ledger *ledger, struct error *error)
{
    char stamp[96];
    bool is_empty;

    snprintf(stamp, sizeof(stamp), "PRAGMA application_id = %d; PRAGMA user_version = %d",
             APPLICATION_ID, LEDGER_SCHEMA_VERSION);
    bool ok =
        ledger_begin(ledger, error) && read_version(ledger, &is_empty, error) &&
        (!is_empty || (database_run(ledger, schema, error) && database_run(ledger, stamp, error)));
    return ledger_end(ledger, ok, error);
}

/* With a write-ahead log, a long export does not hold up the line. The switch skips the handler. */
static bool use_write_ahead_log(struct ledger *ledger, struct error *error)
{
    int tries = 0;
    int code;

    do
        code = sqlite3_exec(ledger->database, "PRAGMA journal_mode = WAL", NULL, NULL, NULL);
    while (code == SQLITE_BUSY && wait_for_lock(NULL, tries++));
    return code == SQLITE_OK || database_fail(ledger, error);
}

/* As a URI, so that a file may be called ":memory:" or "file:x" and still be a file. */
static void put_uri(struct buffer *uri, const char *path)
{
    buffer_puts(uri, path[0] == '/' ? "file://" : "file:./");
    for (; *path; path++)
        buffer_printf(uri, strchr("%?#", *path) ? "%%%02x" : "%c", *path);
}

static bool must_exist(enum ledger_access access)
{
    return access == LEDGER_READ || access == LEDGER_APPEND;
}

static bool open_file(struct ledger *ledger, enum ledger_access access, struct error *error)
{
    /* A reader also asks to write, since only then does SQLite clear the log away on closing. */
    int flags = SQLITE_OPEN_URI | SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX;
    struct buffer uri = {0};
    struct stat status;

    if (access != LEDGER_SCRATCH && !ledger_check_not_moved(ledger->path, error))
        return false;
    if (access == LEDGER_WRITE && !file_claim(ledger->path, FILE_STORE, error))
        return false;
    if (must_exist(access) && stat(ledger->path, &status) != 0)
        return FAIL(error, STATUS_USAGE, "cannot open it: %s", strerror(errno));
    if (access != LEDGER_SCRATCH && file_is_folder(ledger->path))
        return FAIL(error, STATUS_USAGE, "this is a folder; name the ledger's file");
    if (access != LEDGER_SCRATCH)
        put_uri(&uri, ledger->path);
    if (!must_exist(access))
        flags |= SQLITE_OPEN_CREATE;
    if (access == LEDGER_READ && database_is_archived(ledger->path))
        buffer_puts(&uri, "?immutable=1");

    bool ok = buffer_check(&uri, error) &&
              (sqlite3_open_v2(buffer_text(&uri), &ledger->database, flags, NULL) == SQLITE_OK ||
               database_fail(ledger, error));
    buffer_free(&uri);
    if (ok)
        sqlite3_busy_handler(ledger->database, wait_for_lock, NULL);
    return ok;
}

static bool prepare_for(struct ledger *ledger, enum ledger_access access, struct error *error)
{
    bool is_empty;

    if (!read_version(ledger, &is_empty, error))
        return false;
    if (must_exist(access) && is_empty)
        return FAIL(error, STATUS_USAGE, "the file is empty, not a ledger; is it the right one?");
    if (access == LEDGER_READ)
        return database_run(ledger, "PRAGMA query_only = ON", error);
    return use_write_ahead_log(ledger, error) &&
           database_run(ledger, "PRAGMA synchronous = FULL", error) && create_schema(ledger, error);
}

bool ledger_open(const char *path, enum ledger_access access, struct ledger **ledger,
                 struct error *error)
{
    size_t path_size = strlen(path) + 1;

    /* Not named, for it may hold a password. */
    *ledger = NULL;
    if (strstr(path, "postgresql://") || strstr(path, "postgres://"))
        return FAIL(error, STATUS_USAGE,
                    "a centre's URL will not do here; name a station's ledger file");
    *ledger = calloc(1, sizeof(**ledger) + path_size);
    if (!*ledger)
        return FAIL_NO_MEMORY(error);
    memcpy((*ledger)->path, path, path_size);
    if (open_file(*ledger, access, error) && prepare_for(*ledger, access, error))
        return true;
    error_name_file(error, path);
    ledger_close(*ledger);
    *ledger = NULL;
    return false;
}

void ledger_close(struct ledger *ledger)
{
    if (!ledger)
        return;
    ledger_close(ledger->base);
    sqlite3_finalize(ledger->put);
    sqlite3_close(ledger->database);
    free(ledger);
}
