/*
 * Which unit a panel is. Its ID is burned first, so a panel with a blank one is a new unit, and a
 * serial that never reached its panel is simply not used again. A panel that could be either of two
 * units is refused until an engineer says which.
 */
#ifndef PROGRAMMER_LINE_RECOGNISE_H
#define PROGRAMMER_LINE_RECOGNISE_H

#include "programmer/line/history.h"
#include "programmer/line/origins.h"

struct recognition {
    struct history history; /* not known for a new unit */
    bool carries_whole_id;
    bool is_reloaded; /* without an ID: it holds what the line gave a unit that passed */

    /* After a refusal: the key of an interrupted unit that the panel may be. */
    char suspect[RECORD_KEY_SIZE];
};

/* `scanned` is NULL unless the job scans. Refuses a panel if going on could repeat an ID. */
bool recognise_by_id(const struct nest *nest, const struct holding *holding,
                     const struct user_id *scanned, struct recognition *recognition,
                     struct error *error);

/* For a job without an ID. `is_complete` says that there is nothing left for it to burn. */
bool recognise_by_contents(const struct nest *nest, const struct holding *holding, bool is_complete,
                           struct recognition *recognition, struct error *error);

#endif
