#include "programmer/ledger/merge.h"

#include <unistd.h>

#include "programmer/ledger/database.h"

#define COLLISIONS_IN(kind, claims)                                                                \
    "SELECT '" kind "' AS kind, value, count(DISTINCT unit) AS units, "                            \
    "replace(group_concat(DISTINCT station), ',', ', ') AS stations "                              \
    "FROM (" claims ") WHERE value IS NOT NULL GROUP BY value HAVING units > 1"

/* An index alone shows the few values that are in several rows, and only those rows are read. */
#define SERIALS                                                                                    \
    "SELECT serial AS value, unit, station FROM attempts "                                         \
    "WHERE serial IN (SELECT serial FROM attempts GROUP BY 1 HAVING count(*) > 1)"

/* Until it passes or is scrapped, a unit also has any other's ID that its burn may have left. */
#define IDS                                                                                        \
    "SELECT coalesce(id_text, id_hex) AS value, unit, station FROM attempts "                      \
    "WHERE id_text IN (SELECT id_text FROM attempts GROUP BY 1 HAVING count(*) > 1) "              \
    "OR id_hex IN (SELECT id_hex FROM attempts GROUP BY 1 HAVING count(*) > 1 "                    \
    "UNION ALL SELECT id_left_hex FROM attempts WHERE id_left_hex IS NOT NULL) UNION ALL "         \
    "SELECT coalesce(given.id_text, given.id_hex), "                                               \
    "torn.unit, torn.station "                                                                     \
    "FROM attempts AS torn CROSS JOIN attempts AS given "                                          \
    "ON given.id_hex = torn.id_left_hex "                                                          \
    "WHERE torn.id_left_hex IS NOT NULL AND NOT EXISTS "                                           \
    "(SELECT 1 FROM attempts AS other "                                                            \
    "WHERE other.unit = torn.unit AND other.result IN "                                            \
    "('pass', 'scrapped', 'golden'))"

static bool copy_record(void *into, const struct record *record, struct error *error)
{
    return ledger_put(into, record, error);
}

static bool copy_contents(struct ledger *into, struct ledger *from, struct error *error)
{
    char sha256[RECORD_HASH_SIZE];
    sqlite3_stmt *statement;
    int code;

    if (!database_prepare(from, "SELECT bytes FROM contents", &statement, error))
        return false;
    while ((code = sqlite3_step(statement)) == SQLITE_ROW) {
        const uint8_t *bytes = sqlite3_column_blob(statement, 0);
        size_t length = (size_t)sqlite3_column_bytes(statement, 0);

        if (length > 0 && !ledger_put_contents(into, bytes, length, sha256, error)) {
            sqlite3_finalize(statement);
            return false;
        }
    }
    return database_finish(from, statement, code, error);
}

/* Contents are copied last: if the station is running, none that a copied row names is missed. */
bool ledger_merge(struct ledger *into, const char *path, struct error *error)
{
    const struct ledger_query all = {.selection = LEDGER_ALL};
    struct ledger *from;

    bool ok = ledger_open(path, LEDGER_READ, &from, error) &&
              ledger_each(from, all, copy_record, into, error) && copy_contents(into, from, error);
    ledger_close(from);
    return ok;
}

bool ledger_open_rehearsal(const char *path, struct ledger **ledger, struct error *error)
{
    *ledger = NULL;
    if (!ledger_check_not_moved(path, error) || !ledger_open(path, LEDGER_SCRATCH, ledger, error))
        return false;
    if (access(path, F_OK) != 0 || ledger_open(path, LEDGER_READ, &(*ledger)->base, error))
        return true;
    ledger_close(*ledger);
    *ledger = NULL;
    return false;
}

bool ledger_collisions(struct ledger *ledger, json_t **collisions, struct error *error)
{
    static const char sql[] =
        COLLISIONS_IN("serial", SERIALS) " UNION ALL " COLLISIONS_IN("id", IDS);

    return database_query_json(ledger, sql, collisions, error);
}
