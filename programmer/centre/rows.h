/* Records and their contents on the way to the centre and back. */
#ifndef PROGRAMMER_CENTRE_ROWS_H
#define PROGRAMMER_CENTRE_ROWS_H

#include "programmer/centre/connection.h"
#include "programmer/ledger/ledger.h"

/* Sends what the query finds, with its contents. What the centre has already is left alone. */
bool rows_send(struct centre *centre, struct ledger *ledger, struct ledger_query query,
               int64_t *added, struct error *error);

/* From to_json() of a row of the centre's `attempts`. */
bool rows_read(const json_t *row, struct record *record, struct error *error);

/* Adds the hashes that the row names to the keys of an object. */
void rows_note_hashes(const json_t *row, json_t *hashes);

/* Copies those of the contents that the ledger lacks. */
bool rows_fetch_contents(struct centre *centre, json_t *hashes, struct ledger *ledger,
                         struct error *error);

#endif
