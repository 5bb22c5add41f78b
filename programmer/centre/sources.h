/* Ledgers and centres alike, as the operands of export, report and merge. */
#ifndef PROGRAMMER_CENTRE_SOURCES_H
#define PROGRAMMER_CENTRE_SOURCES_H

#include "programmer/ledger/ledger.h"

/* Fails as reading it would. */
bool sources_check(const char *name, struct error *error);

/*
 * Copies every attempt that `into` lacks, or nothing if any source cannot be read. From a centre,
 * those that the query cannot find may be left out.
 */
bool sources_merge(struct ledger *into, const char *const names[], size_t count,
                   struct ledger_query query, int64_t *added, struct error *error);

/* Opens one ledger for reading, or else a merged copy that is good for this query. */
bool sources_open(const char *const names[], size_t count, struct ledger_query query,
                  struct ledger **ledger, struct error *error);

/* Adds every attempt of the sources to a centre. */
bool sources_send(const char *url, const char *const names[], size_t count, struct error *error);

#endif
