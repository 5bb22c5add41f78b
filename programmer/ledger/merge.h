/* Several stations' ledgers as one. */
#ifndef PROGRAMMER_LEDGER_MERGE_H
#define PROGRAMMER_LEDGER_MERGE_H

#include "programmer/ledger/ledger.h"

/*
 * Copies every attempt that `into` lacks, or nothing if any ledger cannot be read. A ledger that is
 * merged again adds only what is new in it.
 */
bool ledger_merge(struct ledger *into, const char *const paths[], size_t count, int64_t *added,
                  struct error *error);

/* A copy to try things on. It is empty if `path` is NULL or there is no such file yet. */
bool ledger_open_copy(const char *path, struct ledger **ledger, struct error *error);

/* Opens one ledger for reading, or several as if they were merged. */
bool ledger_open_all(const char *const paths[], size_t count, struct ledger **ledger,
                     struct error *error);

/* An array of {kind, value, units, stations}: each serial or ID that several units have. */
bool ledger_collisions(struct ledger *ledger, json_t **collisions, struct error *error);

#endif
