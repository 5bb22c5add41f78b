/*
 * A station that shares a central record; see docs/centre.md. Under a job without one, each of
 * these leaves things to the ledger.
 */
#ifndef PROGRAMMER_LINE_CENTRAL_H
#define PROGRAMMER_LINE_CENTRAL_H

#include "programmer/line/nest.h"

/* Before the nests are opened. A dry run only reads the centre. */
bool central_join(struct station *station, struct error *error);

/* After they are closed. Appends a note if records are still to be sent. */
void central_leave(struct station *station, struct buffer *note);

/* Lines for the job's description. */
bool central_describe(struct buffer *out, const struct nest *nest, struct error *error);

/* The first of the job's serials, from `from` on, that this station may give; or RECORD_NO_NUMBER.
 */
bool central_next_serial(const struct nest *nest, int64_t from, int64_t *serial,
                         struct error *error);

/* In the transaction that takes such a serial. */
bool central_note_serial_taken(const struct nest *nest, struct error *error);

/*
 * When there was none, and outside any transaction. True if it is worth looking again. Otherwise
 * the error is replaced, unless the job's serials really are used up.
 */
bool central_await_lease(const struct nest *nest, struct error *error);

/* After a record is written. It never waits. */
void central_send_soon(const struct nest *nest);

#endif
