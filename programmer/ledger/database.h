/* The ledger's SQLite side, for the files that query it. Others use ledger.h. */
#ifndef PROGRAMMER_LEDGER_DATABASE_H
#define PROGRAMMER_LEDGER_DATABASE_H

#include <sqlite3.h>

#include "programmer/ledger/ledger.h"

struct ledger {
    sqlite3 *database;
    sqlite3_stmt *put;   /* kept, because a merge runs it for every row */
    struct ledger *base; /* what a rehearsal lies over */
    char path[];         /* as the user gave it */
};

/* Turns SQLite's last complaint into an error that names the file. Returns false. */
bool database_fail(const struct ledger *ledger, struct error *error);

/* Where no log can be made, as on archive media, SQLite must be told that nothing changes. */
bool database_is_archived(const char *path);

bool database_run(struct ledger *ledger, const char *sql, struct error *error);
bool database_prepare(struct ledger *ledger, const char *sql, sqlite3_stmt **statement,
                      struct error *error);

/* The same, and frees the text. */
bool database_prepare_built(struct ledger *ledger, struct buffer *sql, sqlite3_stmt **statement,
                            struct error *error);

/* Appends " AND ..." for each of the filter's terms, as conditions on `attempts`. */
void database_put_filter(struct buffer *sql, const struct ledger *ledger,
                         const struct ledger_filter *filter);

/* Finalises a statement whose last step gave `code`, and fails unless that was its end. */
bool database_finish(struct ledger *ledger, sqlite3_stmt *statement, int code, struct error *error);

/* Every row, as an array of objects that are keyed by the columns' names. */
bool database_query_json(struct ledger *ledger, const char *sql, json_t **rows,
                         struct error *error);

#endif
