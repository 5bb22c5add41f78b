/*
 * Which unit a panel is. Only its ID can say, and that is burned first; so a panel with a blank ID
 * is a new unit, and a serial that never reached its panel is simply not used again.
 */
#ifndef PROGRAMMER_LINE_RECOGNISE_H
#define PROGRAMMER_LINE_RECOGNISE_H

#include "programmer/line/nest.h"

/* What the ledger knows of the unit that an ID was meant for. */
struct history {
    bool known;
    struct record latest; /* the attempt that passed, or else the last that burned */
    bool passed;
    bool measured; /* by an attempt that burned */
    int32_t measured_mv;
    size_t attempts;
    bool id_took;        /* the ID has been read back from a panel */
    bool may_have_taken; /* a burn began, and was not seen to leave the ID blank */
    bool ambiguous;      /* a second unit has it too, by a merge or by a burn that went wrong */
};

struct recognition {
    struct history history; /* not known for a new unit */
    bool carries_whole_id;
};

bool history_of(const struct nest *nest, const struct user_id *id, struct history *history,
                struct error *error);

/* `scanned` is NULL unless the job scans. Refuses a panel if going on could repeat an ID. */
bool recognise(struct nest *nest, const struct otp_contents *contents,
               const struct user_id *scanned, struct recognition *recognition, struct error *error);

/* Like contents_summarise(), but a half-burned bank counts before a live one. */
void summarise_newest(const struct otp_contents *contents, struct target target,
                      struct otp_summary *summary);

/* Whether burning more bits can turn the one into the other. */
bool id_is_part_of(const struct user_id *part, const struct user_id *whole, uint8_t blank);

#endif
