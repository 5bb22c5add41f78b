/*
 * Variants of a waveform side by side on one panel. Each strip has refreshes of its own, in which
 * all other pixels go through a row whose levels are replaced by G. That row's own pixels then need
 * a second refresh, in which it alone drives:
 *
 *                      to_black   to_dark_grey   to_light_grey   to_white
 *     first refresh    strip      strip          strip           G: the rest
 *     second refresh   G: the rest                               strip
 *
 * Absolute rows leave the two rows of unchanged pixels free, so they need only one.
 */
#ifndef PROGRAMMER_DEVICE_SWEEP_H
#define PROGRAMMER_DEVICE_SWEEP_H

#include "programmer/device/device.h"
#include "programmer/device/sweep_values.h"

/* Fill in the first three, and zero the rest. */
struct sweep {
    struct sweep_values values;
    struct program programs[SWEEP_MAX_VALUES]; /* one for each value, for a panel */
    const struct picture *base;                /* what the glass shows before */

    struct picture card;
};

/* Refuses values that would all draw the same, since no row uses the rail that they set. */
bool sweep_require_effect(const struct sweep *sweep, struct error *error);

/* Makes the card. Fails with STATUS_USAGE if a variant would reach beyond its own strip. */
bool sweep_prepare(struct sweep *sweep, struct error *error);

bool sweep_draw_strip(struct device *device, const struct sweep *sweep, size_t strip,
                      struct error *error);

/* One variant and its label on the whole glass, for what cannot lie side by side. */
bool sweep_draw_alone(struct device *device, const struct sweep *sweep, size_t index,
                      struct error *error);

/* Takes the glass from there back to the base, if the variant is one that depends on it. */
bool sweep_undo_alone(struct device *device, const struct sweep *sweep, size_t index,
                      struct error *error);

void sweep_free(struct sweep *sweep);

#endif
