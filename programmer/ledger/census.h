/* One pass over a ledger, which boils its attempts down to the few rows that a report sums up. */
#ifndef PROGRAMMER_LEDGER_CENSUS_H
#define PROGRAMMER_LEDGER_CENSUS_H

#include "programmer/ledger/ledger.h"

/* Fills a scratch ledger with the tables that census.c lists. */
bool ledger_take_census(struct ledger *ledger, const struct ledger_filter *filter,
                        struct ledger *census, struct error *error);

#endif
