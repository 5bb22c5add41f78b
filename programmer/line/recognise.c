#include "programmer/line/recognise.h"

#include <inttypes.h>
#include <string.h>

static const char *id_shown(const struct id_spelling *id)
{
    return id->text[0] ? id->text : id->hex;
}

static bool fits_template(const struct loaded_job *loaded, const struct user_id *id)
{
    struct unit_id bytes = {.length = MIN(id->length, sizeof(bytes.bytes))};

    memcpy(bytes.bytes, id->bytes, bytes.length);
    return template_matches(&loaded->job.id, &bytes);
}

static bool take_for(const struct record *unit, struct recognition *recognition)
{
    recognition->history = (struct history){.known = true, .latest = *unit};
    return true;
}

static bool take_at_word(const struct nest *nest, const struct holding *holding,
                         struct recognition *recognition, struct error *error)
{
    int64_t serial = *nest->station->finishes;
    struct origins origins;

    if (!origins_with_serial(nest, holding, serial, &origins, error))
        return false;
    if (origins.count != 1)
        return FAIL(error, STATUS_REFUSED,
                    "this is not serial %" PRId64 "; no interrupted burn of that unit could have "
                    "left what the panel holds, so run without --finish",
                    serial);
    return take_for(&origins.likeliest, recognition);
}

/* `other` names what else the panel may be. */
static bool refuse_either(const char *other, const struct record *interrupted,
                          struct recognition *recognition, struct error *error)
{
    struct unit_name name = record_unit_name(interrupted);

    RECORD_SET(recognition->suspect, interrupted->unit);
    error_set(error, STATUS_REFUSED, NO_PLACE, "this may be %s or the interrupted %s; ", other,
              name.text);
    if (interrupted->serial != RECORD_NO_NUMBER)
        error_append(error, "if it is %s, finish it with 'run --finish %" PRId64 "'; ", name.text,
                     interrupted->serial);
    error_append(error, "if the panel of %s has left the line, record that with 'ledger scrap'",
                 name.text);
    return false;
}

static bool refuse_scrapped(const struct record *unit, struct error *error)
{
    return FAIL(error, STATUS_REFUSED, "%s was scrapped; take this panel off the line",
                record_unit_name(unit).text);
}

/* Two stations with copies of one ledger must not both finish a unit, unless a centre tells. */
static bool may_finish(const struct nest *nest, const struct record *unit)
{
    return nest->station->loaded->job.central.url ||
           strcmp(unit->station, nest->station->name) == 0;
}

/* With several units to choose from, the panel gets a new serial, if its bits allow one. */
static bool recognise_part(const struct nest *nest, const struct holding *holding,
                           struct recognition *recognition, struct error *error)
{
    struct origins interrupted;
    struct origins scrapped;

    if (!origins_interrupted(nest, holding, NULL, &interrupted, error))
        return false;
    if (!origins_scrapped(nest, holding, &scrapped, error))
        return false;
    if (interrupted.count == 0 && scrapped.count > 0)
        return refuse_scrapped(&scrapped.likeliest, error);
    if (interrupted.count == 0)
        return FAIL(error, STATUS_REFUSED,
                    "the panel already has the ID %s, which this ledger did not give; take it to "
                    "the station that did, or set it aside",
                    id_shown(&holding->id));
    if (fits_template(nest->station->loaded, &holding->newest.id) ||
        !may_finish(nest, &interrupted.likeliest))
        return refuse_either("another station's unit", &interrupted.likeliest, recognition, error);
    if (interrupted.count + scrapped.count == 1)
        return take_for(&interrupted.likeliest, recognition);
    return true;
}

/* For a panel that carries the whole ID of the unit in the history. */
static bool check_no_rival(const struct nest *nest, const struct holding *holding,
                           struct recognition *recognition, struct error *error)
{
    const struct record *owner = &recognition->history.latest;
    struct origins rivals;

    if (!origins_interrupted(nest, holding, owner->unit, &rivals, error))
        return false;
    if (rivals.count == 0)
        return true;
    return refuse_either(record_unit_name(owner).text, &rivals.likeliest, recognition, error);
}

static bool refuse_shared(const struct id_spelling *id, struct error *error)
{
    return FAIL(error, STATUS_REFUSED,
                "the ledger has the ID %s on another panel too; set this one aside", id_shown(id));
}

static bool recognise_carried(const struct nest *nest, const struct holding *holding,
                              struct recognition *recognition, struct error *error)
{
    struct history *history = &recognition->history;

    if (!history_of(nest, &holding->newest.id, history, error))
        return false;
    if (!history->known)
        return recognise_part(nest, holding, recognition, error);
    if (history->given_twice)
        return refuse_shared(&holding->id, error);
    if (!check_no_rival(nest, holding, recognition, error))
        return false;
    if (history->scrapped)
        return refuse_scrapped(&history->latest, error);
    if (!fits_template(nest->station->loaded, &holding->newest.id))
        return FAIL(error, STATUS_REFUSED,
                    "the panel already has the ID %s, from another job; is it from this lot?",
                    id_shown(&holding->id));
    recognition->carries_whole_id = true;
    return true;
}

/* The label says which unit it is, if that unit's burn could have left the panel as it is. */
static bool check_part_of_scanned(const struct nest *nest, const struct holding *holding,
                                  const struct history *history, struct error *error)
{
    struct origins all;
    struct origins others;

    if (!origins_interrupted(nest, holding, NULL, &all, error))
        return false;
    if (!origins_interrupted(nest, holding, history->latest.unit, &others, error))
        return false;
    if (all.count == others.count)
        return FAIL(error, STATUS_REFUSED,
                    "the panel already has the ID %s, not the scanned one; check the label",
                    id_shown(&holding->id));
    return true;
}

static bool recognise_scanned(const struct nest *nest, const struct holding *holding,
                              const struct user_id *scanned, struct recognition *recognition,
                              struct error *error)
{
    struct history *history = &recognition->history;
    struct id_spelling label = id_spell(scanned);
    bool carries_it = strcmp(holding->id.hex, label.hex) == 0;

    if (!history_of(nest, scanned, history, error))
        return false;
    recognition->carries_whole_id = carries_it;
    if (history->given_twice || (history->left && !carries_it))
        return refuse_shared(&label, error);
    if (history->scrapped)
        return refuse_scrapped(&history->latest, error);
    if (history->id_took && !carries_it)
        return FAIL(error, STATUS_REFUSED,
                    "the barcode %s went into another panel at %s; check the label",
                    id_shown(&label), history->latest.started_at);
    if (history->may_have_taken && !holding->newest.has_id)
        return FAIL(error, STATUS_REFUSED,
                    "the barcode %s may be in another panel, whose burn began at %s; check the "
                    "label, and if it is right, give this panel a new one",
                    id_shown(&label), history->latest.started_at);
    if (!holding->newest.has_id)
        return true;
    if (!carries_it)
        return check_part_of_scanned(nest, holding, history, error);
    if (!history->known)
        return FAIL(error, STATUS_REFUSED,
                    "the panel already has the ID %s, which this ledger did not give",
                    id_shown(&label));
    return check_no_rival(nest, holding, recognition, error);
}

bool recognise_by_id(const struct nest *nest, const struct holding *holding,
                     const struct user_id *scanned, struct recognition *recognition,
                     struct error *error)
{
    *recognition = (struct recognition){0};
    if (id_is_a_makers(&holding->newest.id))
        return FAIL(error, STATUS_REFUSED,
                    "the panel has its maker's ID %s; firmware may tell lots apart by it, so take "
                    "'id' out of the job for these panels",
                    holding->id.hex);
    if (scanned && id_is_a_makers(scanned))
        return FAIL(error, STATUS_REFUSED, "the barcode is a panel maker's ID; check the label");
    if (nest->station->finishes)
        return take_at_word(nest, holding, recognition, error);
    if (scanned)
        return recognise_scanned(nest, holding, scanned, recognition, error);
    return !holding->newest.has_id || recognise_carried(nest, holding, recognition, error);
}

/* An intent without an outcome may be another program's, still at work; but not on this adapter. */
static bool is_surely_over(const struct nest *nest, const struct record *attempt)
{
    return strcmp(attempt->result, RESULT_UNFINISHED) != 0 ||
           (strcmp(attempt->station, nest->station->name) == 0 &&
            strcmp(attempt->adapter, device_adapter_name(nest->device)) == 0);
}

bool recognise_by_contents(const struct nest *nest, const struct holding *holding, bool is_complete,
                           struct recognition *recognition, struct error *error)
{
    struct origins interrupted;
    struct origins scrapped;
    struct origins finished = {0};
    const struct record *unit = &interrupted.likeliest;

    *recognition = (struct recognition){0};
    if (nest->station->finishes)
        return take_at_word(nest, holding, recognition, error);
    if (!origins_interrupted(nest, holding, NULL, &interrupted, error))
        return false;
    if (!origins_scrapped(nest, holding, &scrapped, error))
        return false;
    if ((is_complete || interrupted.count > 0 || scrapped.seen) &&
        !origins_finished(nest, holding, &finished, error))
        return false;

    if (interrupted.count == 0) {
        recognition->is_reloaded = is_complete && finished.count > 0;
        return finished.count > 0 || !scrapped.seen || refuse_scrapped(&scrapped.likeliest, error);
    }
    if (unit->id_hex[0])
        return FAIL(error, STATUS_REFUSED,
                    "this may be the interrupted %s; its job burns an ID, so finish it with that",
                    record_unit_name(unit).text);
    if (finished.count > 0 && unit->serial != RECORD_NO_NUMBER)
        return refuse_either("a finished panel", unit, recognition, error);
    if (may_finish(nest, unit) && is_surely_over(nest, unit))
        return take_for(unit, recognition);
    return true;
}
