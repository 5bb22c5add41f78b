/*
 * What an earlier burn may have left in its panel. Bits only move away from blank, so the panel is
 * somewhere between what it held before and what was meant: a cut ID 0003 is 0000, 0001, 0002 or
 * 0003. If the panel could be read after the failure, the ledger knows which.
 */
#ifndef PROGRAMMER_LINE_PAST_BURN_H
#define PROGRAMMER_LINE_PAST_BURN_H

#include "programmer/ledger/ledger.h"
#include "programmer/line/holding.h"

/* In a failed step of a record: the fingerprint of what the panel held afterwards. */
#define STEP_LEFT_KEY "left_sha256"

struct likeness {
    bool possible;   /* the burn could have left the panel as it is */
    bool seen;       /* and was seen to leave one just so */
    bool is_past_id; /* and it would have gone beyond its first burn, which has the ID */

    /* If it is possible, or the panel has the unit's ID: what is neither as before nor as meant. */
    bool vcom_is_torn;
    bool waveform_is_torn;
};

/* `went_on` says that the unit was burned further, so that what this attempt left is no guide. */
bool past_burn_compare(struct ledger *ledger, const struct record *record, bool went_on,
                       const struct holding *holding, struct likeness *likeness,
                       struct error *error);

#endif
