#include "programmer/centre/journal.h"

#include <string.h>

#include "programmer/ledger/database.h"

/* Triggers fill the outbox, so that it misses nothing that any command or release writes. */
static const char schema[] =
    "CREATE TABLE journal (key TEXT, predecessor TEXT, last_sent TEXT, borrowed_to INTEGER,\n"
    "  turn INTEGER, file TEXT, changed TEXT, boot TEXT, has_joined INTEGER);\n"
    "INSERT INTO journal VALUES ('', '', '', 0, 0, '', '', '', 0);\n"
    "CREATE TABLE leases (key TEXT, first INTEGER, last INTEGER, PRIMARY KEY (key, first, last));\n"
    "CREATE TABLE borrowed (number INTEGER PRIMARY KEY);\n"
    "CREATE TABLE outbox (place INTEGER PRIMARY KEY AUTOINCREMENT, number INTEGER NOT NULL);\n"
    "INSERT INTO outbox (number) SELECT number FROM attempts ORDER BY number;\n"
    "CREATE TRIGGER added AFTER INSERT ON attempts\n"
    "  BEGIN INSERT INTO outbox (number) VALUES (new.number); END;\n"
    "CREATE TRIGGER completed AFTER UPDATE ON attempts\n"
    "  BEGIN INSERT INTO outbox (number) VALUES (new.number); END;\n";

static bool query(struct ledger *ledger, json_t **rows, struct error *error, const char *format,
                  va_list arguments)
{
    char *sql = sqlite3_vmprintf(format, arguments);

    if (!sql)
        return FAIL_NO_MEMORY(error);
    bool ok =
        rows ? database_query_json(ledger, sql, rows, error) : database_run(ledger, sql, error);
    sqlite3_free(sql);
    return ok;
}

bool journal_run(struct ledger *ledger, struct error *error, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    bool ok = query(ledger, NULL, error, format, arguments);
    va_end(arguments);
    return ok;
}

bool journal_number(struct ledger *ledger, int64_t *number, struct error *error, const char *format,
                    ...)
{
    json_t *rows = NULL;
    va_list arguments;

    va_start(arguments, format);
    bool ok = query(ledger, &rows, error, format, arguments);
    va_end(arguments);
    *number = json_integer_value(json_object_iter_value(json_object_iter(json_array_get(rows, 0))));
    json_decref(rows);
    return ok;
}

static bool find_tables(struct ledger *ledger, int64_t *found, struct error *error)
{
    return journal_number(ledger, found, error,
                          "SELECT 1 FROM sqlite_master WHERE name = 'journal'");
}

bool journal_prepare(struct ledger *ledger, struct error *error)
{
    int64_t found;

    bool ok = ledger_begin(ledger, error) && find_tables(ledger, &found, error) &&
              (found || database_run(ledger, schema, error));
    return ledger_end(ledger, ok, error);
}

static const char *text_in(const json_t *row, const char *key)
{
    const char *text = json_string_value(json_object_get(row, key));

    return text ? text : "";
}

bool journal_read(struct ledger *ledger, struct journal *journal, struct error *error)
{
    json_t *rows;

    if (!database_query_json(ledger, "SELECT * FROM journal", &rows, error))
        return false;

    const json_t *row = json_array_get(rows, 0);
    RECORD_SET(journal->key, text_in(row, "key"));
    RECORD_SET(journal->predecessor, text_in(row, "predecessor"));
    RECORD_SET(journal->last_sent, text_in(row, "last_sent"));
    RECORD_SET(journal->seal.file, text_in(row, "file"));
    RECORD_SET(journal->seal.changed, text_in(row, "changed"));
    RECORD_SET(journal->seal.boot, text_in(row, "boot"));
    journal->seal.turn = json_integer_value(json_object_get(row, "turn"));
    journal->borrowed_to = json_integer_value(json_object_get(row, "borrowed_to"));
    journal->has_joined = json_integer_value(json_object_get(row, "has_joined"));
    json_decref(rows);
    return true;
}

bool journal_has_joined(struct ledger *ledger, bool *has_joined, struct error *error)
{
    struct ledger *kept = ledger->base ? ledger->base : ledger;
    struct journal journal = {0};
    int64_t found;

    bool ok = find_tables(kept, &found, error) && (!found || journal_read(kept, &journal, error));
    *has_joined = journal.has_joined;
    return ok;
}

static bool check_seal(struct ledger *ledger, struct journal *journal, enum seal_state *state,
                       struct error *error)
{
    struct seal found;

    if (!journal_read(ledger, journal, error) || !seal_read(ledger, &found, error))
        return false;
    *state = seal_compare(&journal->seal, &found);
    return true;
}

bool journal_is_sealed(struct ledger *ledger, bool *is_sealed, struct error *error)
{
    struct journal journal;
    enum seal_state state = SEAL_BROKEN;

    bool ok = check_seal(ledger, &journal, &state, error);
    *is_sealed = state == SEAL_INTACT;
    return ok;
}

bool journal_reseal(struct ledger *ledger, struct error *error)
{
    struct seal seal;

    return seal_renew(ledger, &seal, error) &&
           journal_run(ledger, error,
                       "UPDATE journal SET turn = %lld, file = %Q, changed = %Q, boot = %Q",
                       (long long)seal.turn, seal.file, seal.changed, seal.boot);
}

/* A predecessor that is still noted was never reported, so the centre knows no key after it. */
static bool start_anew(struct ledger *ledger, enum seal_state state, struct error *error)
{
    return journal_run(ledger, error,
                       "DELETE FROM leases; UPDATE journal SET key = lower(hex(randomblob(16))), "
                       "predecessor = iif(%d, coalesce(nullif(predecessor, ''), key), '')",
                       state == SEAL_LAPSED) &&
           journal_reseal(ledger, error);
}

bool journal_verify(struct ledger *ledger, struct journal *journal, struct error *error)
{
    enum seal_state state;

    bool ok = ledger_begin(ledger, error) && check_seal(ledger, journal, &state, error);
    if (ok && state != SEAL_INTACT)
        ok = start_anew(ledger, state, error) && journal_read(ledger, journal, error);
    return ledger_end(ledger, ok, error);
}

bool journal_count_unsent(struct ledger *ledger, int64_t *count, struct error *error)
{
    return journal_number(ledger, count, error, "SELECT count(DISTINCT number) FROM outbox");
}

bool journal_set_leases(struct ledger *ledger, const struct journal *journal, const json_t *leases,
                        struct error *error)
{
    struct buffer list = {0};

    json_put(&list, json_deep_copy(leases));

    /* Leases that stay as they are cost no write. */
    bool ok = buffer_check(&list, error) && ledger_begin(ledger, error) &&
              journal_run(ledger, error,
                          "DELETE FROM leases WHERE json_array(first, last) NOT IN "
                          "(SELECT value FROM json_each(%Q)); INSERT OR IGNORE INTO leases "
                          "SELECT %Q, json_extract(value, '$[0]'), json_extract(value, '$[1]') "
                          "FROM json_each(%Q)",
                          buffer_text(&list), journal->key, buffer_text(&list));
    buffer_free(&list);
    return ledger_end(ledger, ok, error);
}

bool journal_leased(struct ledger *ledger, int64_t first, int64_t last, struct leased *leased,
                    struct error *error)
{
    json_t *leases;

    *leased = (struct leased){.next = RECORD_NO_NUMBER};
    bool ok = database_query_json(
        ledger, "SELECT first, last FROM leases JOIN journal USING (key) ORDER BY first DESC",
        &leases, error);
    for (size_t i = 0; ok && i < json_array_size(leases); i++) {
        const json_t *lease = json_array_get(leases, i);
        int64_t low = MAX(first, json_integer_value(json_object_get(lease, "first")));
        int64_t high = MIN(last, json_integer_value(json_object_get(lease, "last")));
        int64_t next = RECORD_NO_NUMBER;

        ok = low > high || ledger_next_serial(ledger, low, high, &next, error);
        if (ok && next != RECORD_NO_NUMBER)
            *leased = (struct leased){next, leased->count + high - next + 1};
    }
    json_decref(leases);
    return ok;
}
