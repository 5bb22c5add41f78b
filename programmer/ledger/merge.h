/* Several stations' ledgers as one. */
#ifndef PROGRAMMER_LEDGER_MERGE_H
#define PROGRAMMER_LEDGER_MERGE_H

#include "programmer/ledger/ledger.h"

/* Copies every attempt that `into` lacks, and completes its intents. Needs ledger_begin(). */
bool ledger_merge(struct ledger *into, const char *path, struct error *error);

/* An array of {kind, value, units, stations}: each serial or ID that several units have. */
bool ledger_collisions(struct ledger *ledger, json_t **collisions, struct error *error);

#endif
