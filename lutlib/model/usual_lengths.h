/*
 * What public drivers' tables for a chip have in common, for starters to begin from. Times are in
 * milliseconds, at 50 Hz where a table gives no rate. 0 where no table of the kind is known.
 */
#ifndef LUTLIB_MODEL_USUAL_LENGTHS_H
#define LUTLIB_MODEL_USUAL_LENGTHS_H

#include <stdint.h>

struct usual_swings {
    uint16_t push_ms;  /* the drive that sets black or white */
    uint16_t shake_ms; /* one way */
    uint16_t shakes;
    uint16_t dark_ms; /* from white to each grey */
    uint16_t light_ms;
};

struct usual_lengths {
    struct usual_swings full;
    struct usual_swings fast;
    struct usual_swings partial;
    struct usual_swings grey4;
};

#endif
