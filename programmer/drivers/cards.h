/* Pictures that are drawn to be judged by eye. */
#ifndef PROGRAMMER_DRIVERS_CARDS_H
#define PROGRAMMER_DRIVERS_CARDS_H

#include "programmer/drivers/picture.h"

/* Dark grey on the left, light on the right, and between them dithers of 1 to 8 ninths black. */
bool card_of_greys(struct picture *picture, const struct panel *panel, enum mode mode,
                   struct error *error);

/* What `transitions` is drawn over: a band of each ink, which that pattern's bars then cross. */
bool card_before_transitions(struct picture *picture, const struct panel *panel, enum mode mode,
                             struct error *error);

/* Strips of equal height down the panel: a label on the left, and a bar of each ink. */
bool card_of_strips(struct picture *picture, const struct panel *panel, enum mode mode,
                    const char *const labels[], size_t count, struct error *error);

/* The strip that a row of pixels is in. */
static inline size_t card_strip_at(const struct picture *picture, size_t count, size_t y)
{
    return y * count / picture->height;
}

#endif
