/* The panel in the socket, in the terms in which the ledger is asked about it. */
#ifndef PROGRAMMER_LINE_HOLDING_H
#define PROGRAMMER_LINE_HOLDING_H

#include "programmer/ledger/record.h"
#include "programmer/otp/contents.h"

struct holding {
    struct target target;
    const struct otp_contents *contents; /* borrowed */
    struct otp_summary newest;           /* a half-burned bank counts before a live one */
    struct id_spelling id;
    char fingerprint[RECORD_HASH_SIZE]; /* the SHA-256 of all but the chip maker's areas */
};

void holding_make(struct holding *holding, struct target target,
                  const struct otp_contents *contents);

/* Whether burning more bits can turn the one into the other. */
bool id_is_part_of(const struct user_id *part, const struct user_id *whole, uint8_t blank);

/* Whether it is one that panel makers are known to ship. */
bool id_is_a_makers(const struct user_id *id);

#endif
