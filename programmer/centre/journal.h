/*
 * What a station's ledger keeps for the centre: the name that it is known by there, its leases,
 * the rows still to be sent and those that it has borrowed. These are tables beside the records,
 * so the ledger's version stays as it is.
 */
#ifndef PROGRAMMER_CENTRE_JOURNAL_H
#define PROGRAMMER_CENTRE_JOURNAL_H

#include "programmer/centre/seal.h"

struct journal {
    char key[RECORD_KEY_SIZE];         /* a new one whenever the seal is not intact */
    char predecessor[RECORD_KEY_SIZE]; /* the last key, if this ledger has all its records */
    char last_sent[RECORD_KEY_SIZE];   /* an attempt that the centre has taken */
    int64_t borrowed_to;               /* no record up to this number of the centre's is news */
    bool has_joined;                   /* a run, not just a sync, has reached a centre with it */
    struct seal seal;
};

/* Adds the tables if they are not there, with every record still to be sent. */
bool journal_prepare(struct ledger *ledger, struct error *error);

bool journal_read(struct ledger *ledger, struct journal *journal, struct error *error);

/* The same, but a ledger whose seal is not intact first loses its leases and gets a new key. */
bool journal_verify(struct ledger *ledger, struct journal *journal, struct error *error);

/* For any ledger, with the tables or without, and for the one that a rehearsal lies over. */
bool journal_has_joined(struct ledger *ledger, bool *has_joined, struct error *error);

/* Runs SQL with the formats of sqlite3_mprintf(), in which %Q quotes a text. */
bool journal_run(struct ledger *ledger, struct error *error, const char *format, ...);

/* The same for a query that gives one number, or else 0. */
bool journal_number(struct ledger *ledger, int64_t *number, struct error *error, const char *format,
                    ...);

bool journal_count_unsent(struct ledger *ledger, int64_t *count, struct error *error);

/* `leases` is [[first, last], ...], as the centre has them under this journal's key. */
bool journal_set_leases(struct ledger *ledger, const struct journal *journal, const json_t *leases,
                        struct error *error);

struct leased {
    int64_t next; /* RECORD_NO_NUMBER if there is none */
    int64_t count;
};

/* The unused serials from `first` to `last` that this ledger holds. */
bool journal_leased(struct ledger *ledger, int64_t first, int64_t last, struct leased *leased,
                    struct error *error);

/* Both need ledger_begin(). A serial is taken only after the first, and with the second. */
bool journal_is_sealed(struct ledger *ledger, bool *is_sealed, struct error *error);
bool journal_reseal(struct ledger *ledger, struct error *error);

#endif
