/* Closing a unit that will never be finished. */
#ifndef PROGRAMMER_LEDGER_SCRAP_H
#define PROGRAMMER_LEDGER_SCRAP_H

#include "programmer/ledger/ledger.h"

/*
 * Appends `record`, which has been started and says who and why, as the end of the one unit that
 * the query finds. Fails with STATUS_INVALID if there is none or several, or if it is closed.
 */
bool ledger_scrap(struct ledger *ledger, struct ledger_query query, struct record *record,
                  struct error *error);

#endif
