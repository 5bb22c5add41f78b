/* One round between a ledger and the centre. Any round may be cut short, or made twice. */
#ifndef PROGRAMMER_CENTRE_EXCHANGE_H
#define PROGRAMMER_CENTRE_EXCHANGE_H

#include "programmer/centre/connection.h"
#include "programmer/ledger/ledger.h"

struct lease_terms {
    int64_t first; /* the job's serials */
    int64_t last;
    int64_t size; /* 0 to lease none */
};

struct exchange {
    struct centre centre;
    struct ledger *ledger; /* after journal_prepare() */
    const char *station;   /* for others' messages; "" leaves the name that the centre has */
    struct lease_terms terms;
    _Atomic int64_t wanted_from; /* leased serials below this one are of no use */

    int64_t added;   /* rows that the centre did not have, in all rounds */
    bool is_used_up; /* after the last round, the ledger holds no serial and the centre has none */
};

/* Sends all that is unsent, and takes another lease if less than half of one is left. */
bool exchange_round(struct exchange *exchange, struct error *error);

/* A last round. If no run is using the ledger, the centre learns that no more is to come. */
bool exchange_last_round(struct exchange *exchange, struct error *error);

#endif
