/* What a UC8175's or UC8151D's bank should hold after a burn, whichever bank that will be. */
#ifndef PROGRAMMER_DRIVERS_UC_BANKS_WANTED_H
#define PROGRAMMER_DRIVERS_UC_BANKS_WANTED_H

#include "programmer/otp/plan.h"

struct banks {
    struct burn_plan *plan;
    const struct otp_map *map;
    struct otp_area id;
    int live;                           /* or -1 */
    uint8_t wanted[OTP_MAX_BANK_BYTES]; /* but for the maker's area */
};

static inline uint8_t *planned_bank(const struct banks *banks, int bank)
{
    return banks->plan->after.otp + (size_t)bank * banks->map->bank_size;
}

static inline size_t own_bytes(const struct banks *banks)
{
    return banks->map->maker.offset;
}

/* Fills `wanted`. What the request leaves out comes from the bank in use, or a half-burned one. */
bool uc_want_bank(struct banks *banks, struct error *error);

/* Whether the bank holds what is wanted, apart from its ID and one more area. */
bool uc_is_wanted_but_for(const struct banks *banks, const uint8_t *bank, struct otp_area area);

#endif
