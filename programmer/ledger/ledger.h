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
    LEDGER_APPEND,  /* to a ledger that is there */
    LEDGER_WRITE,   /* creates the file on first use */
    LEDGER_SCRATCH, /* empty, and gone when it is closed; the path only names it in messages */
};

struct ledger;

bool ledger_open(const char *path, enum ledger_access access, struct ledger **ledger,
                 struct error *error);

/*
 * For a dry run: reads the ledger, if there is one, and keeps what is added apart from it until it
 * is closed. A query sees both, but does not relate the rows of one to those of the other.
 */
bool ledger_open_rehearsal(const char *path, struct ledger **ledger, struct error *error);

void ledger_close(struct ledger *ledger);

/* Fails if there is a write-ahead log, but no ledger beside it. ledger_open() checks this too. */
bool ledger_check_not_moved(const char *path, struct error *error);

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

void ledger_hash(const uint8_t *bytes, size_t length, char sha256[RECORD_HASH_SIZE]);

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
    LEDGER_OF_UNIT,       /* by its key */

    /* These two leave out the units that a run is working on, if its mark is the value. */
    LEDGER_FAILED_BURNS, /* attempts that burned and did not pass, whatever became of the unit */
    LEDGER_INTERRUPTED,  /* the last of those at each unit that has neither passed nor gone */

    LEDGER_UNFINISHED, /* intents to burn that have no outcome */
    LEDGER_UNSENT, /* in the outbox of a ledger that has one, up to the place that is the value */

    LEDGER_SCRAPPED_BURNS, /* failed burns at units that were scrapped */

    /* For a panel by name, one attempt of each kind. */
    LEDGER_FINISHED_BURNS, /* burns at units that passed, with no ID or with `text` in hex */
    LEDGER_BURNED_IMAGES,  /* each job and image that began to be burned */
};

/* Which attempts an export or a report is about. NULL allows any. */
struct ledger_filter {
    const char *since; /* times as in started_at; `until` itself is outside */
    const char *until;
    const char *job; /* the start of its SHA-256 */
    const char *station;
    const char *operator_name;
};

struct ledger_query {
    enum ledger_selection selection;
    const char *value;
    const char *text;
    bool by_time; /* not in the order of recording, which a clock that is set back cannot upset */
    const struct ledger_filter *filter; /* or NULL */
};

/* For a query by serial, ID or key that found nothing. Returns false. */
bool ledger_fail_no_unit(struct ledger_query query, struct error *error);

bool ledger_count(struct ledger *ledger, enum ledger_selection selection, int64_t *count,
                  struct error *error);

typedef bool ledger_visitor(void *context, const struct record *record, struct error *error);

/* Stops at the first failure of `visit`. */
bool ledger_each(struct ledger *ledger, struct ledger_query query, ledger_visitor *visit,
                 void *context, struct error *error);

#endif
