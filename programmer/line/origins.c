#include "programmer/line/origins.h"

#include <string.h>

#include "programmer/line/past_burn.h"

struct search {
    const struct nest *nest;
    const struct holding *holding;
    enum ledger_selection among;
    const char *except;    /* a unit's key, or NULL */
    const int64_t *serial; /* or NULL for any */
    struct origins found;
    struct damage damage;
};

static void add_origin(struct origins *origins, const struct record *record, bool seen)
{
    if (origins->count++ == 0 || (seen && !origins->seen))
        origins->likeliest = *record;
    origins->seen |= seen;
}

static bool try_burn(void *context, const struct record *record, struct error *error)
{
    struct search *search = context;
    bool went_on = search->among == LEDGER_FINISHED_BURNS;
    struct likeness likeness;

    if (search->except && strcmp(record->unit, search->except) == 0)
        return true;
    if (search->serial && record->serial != *search->serial)
        return true;
    if (!past_burn_compare(search->nest->ledger, record, went_on, search->holding, &likeness,
                           error))
        return false;
    if (likeness.possible && !(went_on && (likeness.vcom_is_torn || likeness.waveform_is_torn)))
        add_origin(&search->found, record, likeness.seen);
    if (likeness.vcom_is_torn)
        add_origin(&search->damage.vcom, record, likeness.seen);
    if (likeness.waveform_is_torn)
        add_origin(&search->damage.waveform, record, likeness.seen);
    return true;
}

static bool run_search(struct search *search, struct origins *origins, struct error *error)
{
    const struct station *station = search->nest->station;
    struct ledger_query query = {.selection = search->among};

    if (search->among == LEDGER_FINISHED_BURNS) {
        query.value = station->loaded->target.panel->name;
        query.text = search->holding->id.hex;
    } else if (search->among != LEDGER_SCRAPPED_BURNS && station->mark.text[0]) {
        query.value = station->mark.text;
    }

    bool ok = ledger_each(search->nest->ledger, query, try_burn, search, error);
    *origins = search->found;
    return ok;
}

bool origins_interrupted(const struct nest *nest, const struct holding *holding, const char *except,
                         struct origins *origins, struct error *error)
{
    struct search search = {nest, holding, LEDGER_INTERRUPTED, .except = except};

    return run_search(&search, origins, error);
}

bool origins_with_serial(const struct nest *nest, const struct holding *holding, int64_t serial,
                         struct origins *origins, struct error *error)
{
    struct search search = {nest, holding, LEDGER_INTERRUPTED, .serial = &serial};

    return run_search(&search, origins, error);
}

bool origins_scrapped(const struct nest *nest, const struct holding *holding,
                      struct origins *origins, struct error *error)
{
    struct search search = {nest, holding, .among = LEDGER_SCRAPPED_BURNS};

    return run_search(&search, origins, error);
}

bool origins_finished(const struct nest *nest, const struct holding *holding,
                      struct origins *origins, struct error *error)
{
    struct search search = {nest, holding, .among = LEDGER_FINISHED_BURNS};

    return run_search(&search, origins, error);
}

bool origins_of_damage(const struct nest *nest, const struct holding *holding,
                       struct damage *damage, struct error *error)
{
    struct search search = {nest, holding, .among = LEDGER_FAILED_BURNS};
    struct origins any;

    bool ok = run_search(&search, &any, error);
    *damage = search.damage;
    return ok;
}
