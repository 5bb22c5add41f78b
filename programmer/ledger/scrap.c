#include "programmer/ledger/scrap.h"

#include <string.h>

struct unit_search {
    struct record first;
    bool found;
};

static bool note_attempt(void *context, const struct record *record, struct error *error)
{
    struct unit_search *search = context;
    struct unit_name name = record_unit_name(record);

    if (!search->found)
        search->first = *record;
    search->found = true;
    if (strcmp(record->unit, search->first.unit) != 0)
        return FAIL(error, STATUS_INVALID, "several units have the %s; choose one with --unit",
                    name.text);
    if (record_passed(record))
        return FAIL(error, STATUS_INVALID, "%s passed at %s; only one that did not is scrapped",
                    name.text, record->started_at);
    if (strcmp(record->result, RESULT_SCRAPPED) == 0)
        return FAIL(error, STATUS_INVALID, "%s was already scrapped at %s", name.text,
                    record->started_at);
    return true;
}

static bool append_row(struct ledger *ledger, struct ledger_query query, struct record *record,
                       struct error *error)
{
    struct unit_search search = {0};

    if (!ledger_each(ledger, query, note_attempt, &search, error))
        return false;
    if (!search.found)
        return ledger_fail_no_unit(query, error);
    record_join_unit(record, &search.first);
    RECORD_SET(record->panel, search.first.panel);
    RECORD_SET(record->result, RESULT_SCRAPPED);
    return ledger_put(ledger, record, error);
}

bool ledger_scrap(struct ledger *ledger, struct ledger_query query, struct record *record,
                  struct error *error)
{
    bool ok = ledger_begin(ledger, error) && append_row(ledger, query, record, error);

    return ledger_end(ledger, ok, error);
}
