/*
 * The record of every attempt, in an SQLite file that many processes may share. A struct ledger is
 * one connection and belongs to one thread.
 */
#ifndef PROGRAMMER_LEDGER_LEDGER_H
#define PROGRAMMER_LEDGER_LEDGER_H

#include "programmer/ledger/record.h"

#define LEDGER_SCHEMA_VERSION 1

enum ledger_access {
    LEDGER_READ,
    LEDGER_WRITE,   /* creates the file on first use */
    LEDGER_SCRATCH, /* empty, and gone when it is closed; the path only names it in messages */
};

struct ledger;

bool ledger_open(const char *path, enum ledger_access access, struct ledger **ledger,
                 struct error *error);
void ledger_close(struct ledger *ledger);

/* Fails if the file has been moved or deleted since it was opened. */
bool ledger_is_in_place(struct ledger *ledger, struct error *error);

/*
 * Between these two no one else can write, so what was looked up still holds when it is acted on.
 * ledger_end() undoes everything unless `ok`; when it returns true, the changes are on disk.
 */
bool ledger_begin(struct ledger *ledger, struct error *error);
bool ledger_end(struct ledger *ledger, bool ok, struct error *error);

/* Adds the attempt, or completes it if it is there as unfinished. An outcome is never changed. */
bool ledger_put(struct ledger *ledger, const struct record *record, struct error *error);

/* Jobs, images and prior contents are kept once each, under their SHA-256. */
bool ledger_put_contents(struct ledger *ledger, const uint8_t *bytes, size_t length,
                         char sha256[RECORD_HASH_SIZE], struct error *error);

/* Appends nothing if the ledger has none with this hash. */
bool ledger_get_contents(struct ledger *ledger, const char *sha256, struct buffer *contents,
                         struct error *error);

/* The one after the highest that the range has given; RECORD_NO_NUMBER if it is used up. */
bool ledger_next_serial(struct ledger *ledger, int64_t first, int64_t last, int64_t *serial,
                        struct error *error);

enum ledger_selection {
    LEDGER_ALL,
    LEDGER_WITH_SERIAL,
    LEDGER_WITH_ID,       /* as text or in hex */
    LEDGER_WITH_ID_BYTES, /* in hex, given or left by a failed burn; or else as `text` */
    LEDGER_INTERRUPTED,   /* at this station: attempts that burned, at units that never passed */
};

struct ledger_query {
    enum ledger_selection selection;
    const char *value;
    const char *text;
    bool by_time; /* not in the order of recording, which a clock that is set back cannot upset */
};

typedef bool ledger_visitor(void *context, const struct record *record, struct error *error);

/* Stops at the first failure of `visit`. */
bool ledger_each(struct ledger *ledger, struct ledger_query query, ledger_visitor *visit,
                 void *context, struct error *error);

#endif
