/* The ranges or boundaries by which a chip picks a slot. */
#ifndef LUTLIB_OTP_SELECTION_H
#define LUTLIB_OTP_SELECTION_H

#include "lutlib/otp/bank.h"

#define LAST_BOUNDARY 0x7f /* ends the search, however hot it is */
#define RANGE_BYTES 3

/* What a slot's range or boundary asks for, by either rule. Where claims overlap, the last wins. */
struct temperatures selection_claim(struct bank bank, size_t slot);
bool selection_uses(struct bank bank, size_t slot);

/* One past the last slot in use, and whether any before that is unused. */
size_t selection_reach(struct bank bank);
bool selection_has_holes(struct bank bank);

/* Where the slot's range or boundary is stored; empty if it needs none. */
struct otp_area selection_area(const struct otp_map *map, size_t slot);

struct selected {
    struct temperatures temperatures;
    size_t slot;
};

#define MAX_SELECTED (2 * OTP_MAX_SLOTS)

/* Which of `slots` wins at which temperatures, coldest first. Returns how many runs there are. */
size_t selection_list(struct bank bank, uint64_t slots, struct selected list[MAX_SELECTED]);

/* Whether the chip picks some slot at every temperature, whatever the image says. */
bool selection_is_total(const struct otp_map *map);

/* Stores a slot's range or boundary. An edge that the chip cannot hold is an error. */
bool selection_write(const struct otp_map *map, uint8_t *bank, size_t slot,
                     struct temperatures temperatures, struct place place, struct error *error);

#endif
