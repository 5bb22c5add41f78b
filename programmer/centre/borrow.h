/*
 * Copies into a station's ledger what it needs to know of other stations' units. The rules for a
 * panel that is loaded again then hold across stations just as they are written for one.
 */
#ifndef PROGRAMMER_CENTRE_BORROW_H
#define PROGRAMMER_CENTRE_BORROW_H

#include "programmer/centre/connection.h"
#include "programmer/ledger/ledger.h"

/* A panel's ID, its barcode, and the text of the one that counts. Any may be "". */
struct sought_unit {
    const char *id_hex;
    const char *scanned_hex;
    const char *text;
    bool may_be_torn; /* by a burn so new that it looks to be under way */
};

/*
 * Every unit that has had a failed burn, and one of each kind that passed without an ID. With a
 * subject, also the units that its IDs went to.
 */
bool centre_borrow(struct centre *centre, struct ledger *ledger, const struct sought_unit *subject,
                   struct error *error);

#endif
