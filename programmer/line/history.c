#include "programmer/line/history.h"

#include <string.h>

struct history_search {
    struct history *history;
    struct id_spelling id;
    struct id_spelling blank;
    char first_unit[RECORD_KEY_SIZE];
};

static bool note_attempt(void *context, const struct record *record, struct error *error)
{
    struct history_search *search = context;
    struct history *history = search->history;
    bool meant_for_it = strcmp(record->id_hex, search->id.hex) == 0;

    (void)error;
    if (!meant_for_it && strcmp(record->id_left_hex, search->id.hex) == 0) {
        history->left = true;
        return true;
    }
    if (!search->first_unit[0])
        RECORD_SET(search->first_unit, record->unit);
    history->given_twice |= !meant_for_it || strcmp(search->first_unit, record->unit) != 0;
    if (!meant_for_it)
        return true;
    if (!history->known || (!history->passed && record->burned) ||
        strcmp(record->result, RESULT_PASS) == 0)
        history->latest = *record;
    history->known = true;
    history->attempts++;
    history->may_have_taken |=
        record->burned && strcmp(record->id_left_hex, search->blank.hex) != 0;
    if (record->burned && record->vcom_measured_mv != RECORD_NO_NUMBER) {
        history->measured = true;
        history->measured_mv = (int32_t)record->vcom_measured_mv;
    }
    history->passed |= record_passed(record);
    history->scrapped |= strcmp(record->result, RESULT_SCRAPPED) == 0;
    history->id_took |= record->verification[0] || strcmp(record->id_left_hex, record->id_hex) == 0;
    return true;
}

bool history_of(const struct nest *nest, const struct user_id *id, struct history *history,
                struct error *error)
{
    struct user_id blank = {.length = id->length};

    memset(blank.bytes, id_blank_byte(nest->station->loaded->target), blank.length);

    struct history_search search = {
        .history = history, .id = id_spell(id), .blank = id_spell(&blank)};
    struct ledger_query query = {
        .selection = LEDGER_WITH_ID_BYTES, .value = search.id.hex, .text = search.id.text};

    *history = (struct history){0};
    return ledger_each(nest->ledger, query, note_attempt, &search, error);
}
