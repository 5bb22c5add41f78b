#include "programmer/centre/borrow.h"

#include "programmer/centre/journal.h"
#include "programmer/centre/rows.h"
#include "programmer/ledger/database.h"

/*
 * Numbers are not committed in order, and most new intents are about to pass. So the mark is only
 * moved past records that are older than a statement or a burn can be.
 */
#define SETTLED "received_at < now() - interval '2 minutes'"

static const char mark_sql[] =
    "SELECT number FROM records WHERE number > $1 AND " SETTLED " ORDER BY number DESC LIMIT 1";

/* $1 is the mark, $2 the units with an intent that is open here, and the rest the subject. */
static const char news_sql[] =
    "WITH wanted AS ("
    "  SELECT unit FROM attempts WHERE number > $1 AND burned AND result <> 'pass'"
    "    AND (result <> 'unfinished' OR $3 OR " SETTLED ")"
    "  UNION SELECT unit FROM records"
    "    WHERE number > $1 AND unit <> attempt AND result <> 'already-done'"
    "  UNION SELECT unit FROM records r WHERE number > $1 AND burned AND result = 'pass'"
    "    AND id_hex IS NULL AND number = (SELECT min(number) FROM records"
    "      WHERE burned AND result = 'pass' AND id_hex IS NULL"
    "      AND kind_of(job_sha256, image_sha256, prior_sha256, vcom_mv)"
    "        = kind_of(r.job_sha256, r.image_sha256, r.prior_sha256, r.vcom_mv))"
    "  UNION SELECT json_array_elements_text($2)"
    "  UNION SELECT unit FROM records"
    "    WHERE id_hex IN ($4, $5) OR id_left_hex IN ($4, $5) OR id_text = $6)"
    "SELECT to_json(a) FROM attempts a WHERE unit = ANY (ARRAY(TABLE wanted)) "
    "ORDER BY (SELECT min(number) FROM records WHERE attempt = a.attempt)";

static bool note_open_unit(void *units, const struct record *record, struct error *error)
{
    return json_array_append_new(units, json_from_text(record->unit)) == 0 || FAIL_NO_MEMORY(error);
}

static bool ask_for_news(struct centre *centre, struct ledger *ledger, int64_t mark,
                         const struct sought_unit *subject, json_t **rows, struct error *error)
{
    const struct ledger_query open = {.selection = LEDGER_UNFINISHED};
    const struct sought_unit about = subject ? *subject : (struct sought_unit){"", "", "", false};
    json_t *units = json_array();
    struct buffer list = {0};

    bool ok = ledger_each(ledger, open, note_open_unit, units, error);
    json_put(&list, units);
    ok = ok && buffer_check(&list, error) &&
         centre_ask(centre, news_sql,
                    PARAMETERS(decimal_of(mark).text, buffer_text(&list),
                               about.may_be_torn ? "true" : "false", about.id_hex,
                               about.scanned_hex, about.text),
                    rows, error);
    buffer_free(&list);
    return ok;
}

static bool put_row(struct ledger *ledger, const json_t *row, struct error *error)
{
    struct record record;
    int64_t lies_below = 0;

    if (!rows_read(row, &record, error))
        return false;
    if (ledger->base &&
        !journal_number(ledger->base, &lies_below, error,
                        "SELECT 1 FROM attempts WHERE attempt = %Q", record.attempt))
        return false;
    return lies_below || ledger_put(ledger, &record, error);
}

/* What came from the centre need not go back to it. */
static bool put_rows(struct ledger *ledger, const json_t *rows, int64_t mark, struct error *error)
{
    int64_t last_row;
    int64_t last_place;

    if (!journal_number(ledger, &last_row, error, "SELECT max(number) FROM attempts") ||
        !journal_number(ledger, &last_place, error, "SELECT max(place) FROM outbox"))
        return false;
    for (size_t i = 0; i < json_array_size(rows); i++)
        if (!put_row(ledger, json_array_get(rows, i), error))
            return false;
    return journal_run(
        ledger, error,
        "INSERT OR IGNORE INTO borrowed SELECT number FROM attempts WHERE number > %lld;"
        "DELETE FROM outbox WHERE place > %lld;"
        "UPDATE journal SET borrowed_to = %lld WHERE borrowed_to < %lld",
        (long long)last_row, (long long)last_place, (long long)mark, (long long)mark);
}

bool centre_borrow(struct centre *centre, struct ledger *ledger, const struct sought_unit *subject,
                   struct error *error)
{
    json_t *hashes = json_object();
    json_t *mark = NULL;
    json_t *rows = NULL;
    struct journal journal;

    bool ok = journal_read(ledger, &journal, error) &&
              centre_ask(centre, mark_sql, PARAMETERS(decimal_of(journal.borrowed_to).text), &mark,
                         error) &&
              ask_for_news(centre, ledger, journal.borrowed_to, subject, &rows, error);
    for (size_t i = 0; i < json_array_size(rows); i++)
        rows_note_hashes(json_array_get(rows, i), hashes);

    /* The ledger is locked only once the server has said all. */
    ok = ok && rows_fetch_contents(centre, hashes, ledger, error) &&
         ledger_end(ledger,
                    ledger_begin(ledger, error) &&
                        put_rows(ledger, rows, json_integer_value(json_array_get(mark, 0)), error),
                    error);
    json_decref(hashes);
    json_decref(mark);
    json_decref(rows);
    return ok;
}
