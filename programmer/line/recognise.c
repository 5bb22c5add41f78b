#include "programmer/line/recognise.h"

#include <string.h>

struct history_search {
    struct history *history;
    struct id_spelling id;
    struct id_spelling blank;
    char first_unit[RECORD_KEY_SIZE];
};

/* Looks for interrupted units of whose ID the panel holds a part. */
struct part_search {
    const struct loaded_job *loaded;
    const struct user_id *part;
    struct record match;
    size_t units; /* counted up to "more than one" */
};

static const char *id_shown(const struct id_spelling *id)
{
    return id->text[0] ? id->text : id->hex;
}

static bool note_attempt(void *context, const struct record *record, struct error *error)
{
    struct history_search *search = context;
    struct history *history = search->history;
    bool meant_for_it = strcmp(record->id_hex, search->id.hex) == 0;

    (void)error;
    if (!search->first_unit[0])
        RECORD_SET(search->first_unit, record->unit);
    history->ambiguous |= !meant_for_it || strcmp(search->first_unit, record->unit) != 0;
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

void summarise_newest(const struct otp_contents *contents, struct target target,
                      struct otp_summary *summary)
{
    const struct otp_map *map = target.controller->otp;
    struct otp_contents without_live = *contents;
    struct otp_summary other;

    contents_summarise(contents, target, summary);
    if (summary->has_id || contents->otp_length == 0 || map->bank_count < 2)
        return;
    int live = otp_live_bank(map, contents->otp, contents->otp_length);
    if (live < 0)
        return;
    memset(without_live.otp + (size_t)live * map->bank_size, map->blank, map->bank_size);
    contents_summarise(&without_live, target, &other);
    if (other.has_id || (other.has_vcom && !other.has_waveform)) {
        *summary = other;
        summary->has_waveform = false;
    }
}

bool id_is_part_of(const struct user_id *part, const struct user_id *whole, uint8_t blank)
{
    for (size_t i = 0; i < part->length; i++)
        if ((part->bytes[i] ^ blank) & ~(whole->bytes[i] ^ blank))
            return false;
    return part->length == whole->length;
}

static bool fits_template(const struct loaded_job *loaded, const struct user_id *id)
{
    struct unit_id bytes = {.length = MIN(id->length, sizeof(bytes.bytes))};

    memcpy(bytes.bytes, id->bytes, bytes.length);
    return template_matches(&loaded->job.id, &bytes);
}

static bool try_interrupted(void *context, const struct record *record, struct error *error)
{
    struct part_search *search = context;
    struct user_id whole = {0};

    /* An attempt that was seen to leave another ID was at another panel. */
    if (!record->id_hex[0] ||
        (record->id_left_hex[0] && strcmp(record->id_left_hex, id_spell(search->part).hex) != 0))
        return true;
    if (!hex_parse(record->id_hex, NO_PLACE, whole.bytes, sizeof(whole.bytes), &whole.length,
                   error))
        return false;
    if (id_is_part_of(search->part, &whole, id_blank_byte(search->loaded->target))) {
        search->units += strcmp(search->match.unit, record->unit) != 0;
        search->match = *record;
    }
    return true;
}

/* With several units to choose from, the panel gets a new serial, if its bits allow one. */
static bool recognise_part(struct nest *nest, const struct user_id *carried,
                           struct history *history, struct error *error)
{
    struct ledger_query query = {.selection = LEDGER_INTERRUPTED, .value = nest->station->name};
    struct part_search search = {.loaded = nest->station->loaded, .part = carried};
    struct id_spelling id = id_spell(carried);

    if (!fits_template(search.loaded, carried) &&
        !ledger_each(nest->ledger, query, try_interrupted, &search, error))
        return false;
    if (search.units == 0 && history->ambiguous)
        return FAIL(
            error, STATUS_REFUSED,
            "a failed burn left the ID %s, which could be another unit's; set the panel aside",
            id_shown(&id));
    if (search.units == 0)
        return FAIL(error, STATUS_REFUSED,
                    "the panel already has the ID %s, which this ledger did not give; take it to "
                    "the station that did, or set it aside",
                    id_shown(&id));
    *history = (struct history){.known = search.units == 1, .latest = search.match};
    return true;
}

static bool refuse_ambiguous(const struct user_id *carried, struct error *error)
{
    struct id_spelling id = id_spell(carried);

    return FAIL(error, STATUS_REFUSED,
                "the ledger has the ID %s on another panel too; set this one aside", id_shown(&id));
}

static bool recognise_carried(struct nest *nest, const struct user_id *carried,
                              struct recognition *recognition, struct error *error)
{
    struct history *history = &recognition->history;
    struct id_spelling id = id_spell(carried);

    if (!history_of(nest, carried, history, error))
        return false;
    if (!history->known)
        return recognise_part(nest, carried, history, error);
    if (history->ambiguous)
        return refuse_ambiguous(carried, error);
    if (!fits_template(nest->station->loaded, carried))
        return FAIL(error, STATUS_REFUSED,
                    "the panel already has the ID %s, from another job; is it from this lot?",
                    id_shown(&id));
    recognition->carries_whole_id = true;
    return true;
}

static bool recognise_scanned(struct nest *nest, const struct otp_summary *summary,
                              const struct user_id *scanned, struct recognition *recognition,
                              struct error *error)
{
    uint8_t blank = id_blank_byte(nest->station->loaded->target);
    struct history *history = &recognition->history;
    struct id_spelling carried = id_spell(&summary->id);
    struct id_spelling label = id_spell(scanned);

    if (!history_of(nest, scanned, history, error))
        return false;
    recognition->carries_whole_id = strcmp(carried.hex, label.hex) == 0;
    if (history->ambiguous)
        return refuse_ambiguous(scanned, error);
    if (history->id_took && !recognition->carries_whole_id)
        return FAIL(error, STATUS_REFUSED,
                    "the barcode %s went into another panel at %s; check the label",
                    id_shown(&label), history->latest.started_at);
    if (history->may_have_taken && !summary->has_id)
        return FAIL(error, STATUS_REFUSED,
                    "the barcode %s may be in another panel, whose burn began at %s; check the "
                    "label, and if it is right, give this panel a new one",
                    id_shown(&label), history->latest.started_at);
    if (summary->has_id && !(history->known && id_is_part_of(&summary->id, scanned, blank)))
        return FAIL(error, STATUS_REFUSED, "the panel already has the ID %s, %s",
                    id_shown(&carried),
                    recognition->carries_whole_id ? "which this ledger did not give"
                                                  : "not the scanned one; check the label");
    return true;
}

bool recognise(struct nest *nest, const struct otp_contents *contents,
               const struct user_id *scanned, struct recognition *recognition, struct error *error)
{
    struct otp_summary summary;

    *recognition = (struct recognition){0};
    summarise_newest(contents, nest->station->loaded->target, &summary);
    if (scanned)
        return recognise_scanned(nest, &summary, scanned, recognition, error);
    return !summary.has_id || recognise_carried(nest, &summary.id, recognition, error);
}
