/* A ledger_filter as SQL. */
#include "programmer/ledger/database.h"

/* `format` has one %Q, which quotes the value. */
static void put_term(struct buffer *sql, const char *format, const char *value)
{
    char *term = value ? sqlite3_mprintf(format, value) : NULL;

    sql->failed |= value && !term;
    if (term)
        buffer_printf(sql, " AND %s", term);
    sqlite3_free(term);
}

void database_put_filter(struct buffer *sql, const struct ledger *ledger,
                         const struct ledger_filter *filter)
{
    if (!filter)
        return;
    put_term(sql, "started_at >= %Q", filter->since);
    put_term(sql, "started_at < %Q", filter->until);
    put_term(sql, "instr(job_sha256, %Q) = 1", filter->job);
    put_term(sql, "station = %Q", filter->station);
    put_term(sql, "operator = %Q", filter->operator_name);

    /* What a station has copied from the centre, to recognise panels by, is not its own work. */
    if (sqlite3_table_column_metadata(ledger->database, "main", "borrowed", NULL, NULL, NULL, NULL,
                                      NULL, NULL) == SQLITE_OK)
        buffer_puts(sql, " AND number NOT IN borrowed");
}
