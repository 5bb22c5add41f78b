#include "programmer/ledger/recent.h"

#include "programmer/ledger/database.h"

static const char recent[] =
    "SELECT result, coalesce(cause, ''), burned, vcom_measured_mv, attempt LIKE '%' || ?4, "
    "coalesce(24 * (julianday('now') - julianday(started_at)), -1) FROM attempts "
    "WHERE number > (SELECT max(number) FROM attempts) - 100000 "
    "AND station = ?1 AND adapter = ?2 AND job_sha256 = ?3 ORDER BY number DESC";

static struct recent_attempt read_row(sqlite3_stmt *row)
{
    bool was_measured = sqlite3_column_type(row, 3) != SQLITE_NULL;

    return (struct recent_attempt){
        .result = (const char *)sqlite3_column_text(row, 0),
        .cause = (const char *)sqlite3_column_text(row, 1),
        .burned = sqlite3_column_int(row, 2),
        .vcom_measured_mv = was_measured ? sqlite3_column_int(row, 3) : RECORD_NO_NUMBER,
        .is_this_runs = sqlite3_column_int(row, 4),
        .age_hours = sqlite3_column_double(row, 5),
    };
}

bool ledger_each_recent(struct ledger *ledger, struct recent_query query, recent_visitor *visit,
                        void *context, struct error *error)
{
    const char *const values[] = {query.station, query.adapter, query.job_sha256, query.run_mark};
    sqlite3_stmt *statement;
    int code;

    if (!database_prepare(ledger, recent, &statement, error))
        return false;
    for (size_t i = 0; i < ARRAY_SIZE(values); i++)
        sqlite3_bind_text(statement, (int)i + 1, values[i], -1, SQLITE_STATIC);
    while ((code = sqlite3_step(statement)) == SQLITE_ROW) {
        struct recent_attempt attempt = read_row(statement);

        if (!visit(context, &attempt))
            return database_finish(ledger, statement, SQLITE_DONE, error);
    }
    return database_finish(ledger, statement, code, error);
}
