/* Which of the ledger's burns could have left a panel as it is. */
#ifndef PROGRAMMER_LINE_ORIGINS_H
#define PROGRAMMER_LINE_ORIGINS_H

#include "programmer/line/holding.h"
#include "programmer/line/nest.h"

struct origins {
    size_t count;
    struct record likeliest; /* the first that was seen to leave it so, or else the first */
    bool seen;
};

/* Among units that are still to be finished; but not the one with the key `except`, or NULL. */
bool origins_interrupted(const struct nest *nest, const struct holding *holding, const char *except,
                         struct origins *origins, struct error *error);

/* The same, but only the unit with this serial. */
bool origins_with_serial(const struct nest *nest, const struct holding *holding, int64_t serial,
                         struct origins *origins, struct error *error);

bool origins_scrapped(const struct nest *nest, const struct holding *holding,
                      struct origins *origins, struct error *error);

/* Among units that passed. Those that were given the same count as one. */
bool origins_finished(const struct nest *nest, const struct holding *holding,
                      struct origins *origins, struct error *error);

/* Failed burns that left the panel's VCOM or waveform neither as it was nor as it was meant. */
struct damage {
    struct origins vcom;
    struct origins waveform;
};

bool origins_of_damage(const struct nest *nest, const struct holding *holding,
                       struct damage *damage, struct error *error);

#endif
