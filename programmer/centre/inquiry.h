/* The questions that a unit has to put to the centre itself. */
#ifndef PROGRAMMER_CENTRE_INQUIRY_H
#define PROGRAMMER_CENTRE_INQUIRY_H

#include "programmer/centre/connection.h"
#include "programmer/ledger/ledger.h"

/*
 * Keeps a barcode from every other ledger until this attempt's record is at the centre. `rival` is
 * "", or the station that has done so first. Asking again is harmless.
 */
bool centre_claim(struct centre *centre, struct ledger *ledger, const char *id_hex,
                  const struct record *attempt, char rival[RECORD_NAME_SIZE], struct error *error);

/*
 * Waits until the centre has every intent that other ledgers made before the call. `silent` is "",
 * or a station for which that cannot be known.
 */
bool centre_call_roll(struct centre *centre, struct ledger *ledger, char silent[RECORD_NAME_SIZE],
                      struct error *error);

/* Where the next lease of this range would start; past `last` if there is none. */
bool centre_next_free(struct centre *centre, int64_t first, int64_t last, int64_t *serial,
                      struct error *error);

#endif
