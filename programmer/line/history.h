/* What the ledger knows of the unit that an ID was meant for. */
#ifndef PROGRAMMER_LINE_HISTORY_H
#define PROGRAMMER_LINE_HISTORY_H

#include "programmer/line/nest.h"

struct history {
    bool known;
    struct record latest; /* the attempt that passed, or else the last that burned */
    bool passed;
    bool scrapped;
    bool measured; /* by an attempt that burned */
    int32_t measured_mv;
    size_t attempts;
    bool id_took;        /* the ID has been read back from a panel */
    bool may_have_taken; /* a burn began, and was not seen to leave the ID blank */
    bool given_twice;    /* as a merge may show */
    bool left;           /* by a failed burn of another unit */
};

bool history_of(const struct nest *nest, const struct user_id *id, struct history *history,
                struct error *error);

#endif
