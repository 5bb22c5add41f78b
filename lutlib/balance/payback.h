/*
 * Paying each closed path's charge back ahead of its rows' final drives. No driven frame is taken
 * away. `L5 G4 H20 G3` owes 15 frames of L. It has 4 idle frames inside, and can start 2 later and
 * still end at rest, so 9 frames are added in front of all rows:
 *
 *     L9 L2 L5 L4 H20 G1
 */
#ifndef LUTLIB_BALANCE_PAYBACK_H
#define LUTLIB_BALANCE_PAYBACK_H

#include "lutlib/balance/film.h"

/* Which idle frames may be used. Each kind saves time, and may cost edges that the chip lacks. */
enum idle_use {
    IDLE_BEHIND = 1, /* after the final drive, by starting the row later */
    IDLE_INSIDE = 2, /* between drives; a pause of one frame is kept */
    IDLE_ALL = 3,
};

/* Adds as few frames as will do. The arena owns the result's frames. */
bool film_pay_back(const struct film *film, unsigned idle_uses, struct arena *arena,
                   struct film *paid, struct error *error);

#endif
