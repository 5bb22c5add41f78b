/*
 * The ink, as the simplest model that tells black from white: a pixel moves in proportion to
 * voltage x time and stops at either end. It predicts nothing about a real panel's greys.
 */
#ifndef PROGRAMMER_SIM_GLASS_H
#define PROGRAMMER_SIM_GLASS_H

#include <stdbool.h>
#include <stdint.h>

/* A pixel is a shade from black to white, or red. */
enum {
    SIM_BLACK = 0,
    SIM_WHITE = 240,
    SIM_RED = 255,
};

/* What a stretch of waveform does to any pixel: shift it, then hold it between two stops. */
struct sim_stroke {
    int64_t shift; /* these three in millivolt-microseconds toward white */
    int64_t darkest;
    int64_t lightest;
    unsigned pushes; /* stretches of drive in one direction; the three flags need one at least */
    bool starts_dark;
    bool ends_dark;
    bool ends_red; /* its last drive is the second positive rail */
    uint64_t ticks;
    uint64_t dark_ticks;
    uint64_t light_ticks;
};

/* A stroke for each pair of RAM bits, at 2 x old + new. */
#define SIM_STROKES 4

/* Positive voltages drive toward black. */
struct sim_stroke sim_stroke(int32_t across_mv, bool red_rail, uint64_t ticks);
struct sim_stroke sim_stroke_none(void);
struct sim_stroke sim_stroke_then(struct sim_stroke first, struct sim_stroke second);
struct sim_stroke sim_stroke_times(struct sim_stroke stroke, unsigned runs);
uint8_t sim_stroke_apply(const struct sim_stroke *stroke, uint8_t pixel);

/* Whether one of them turns white to black and one turns black to white. */
bool sim_strokes_draw(const struct sim_stroke strokes[SIM_STROKES]);

void sim_pixel_rgb(uint8_t pixel, uint8_t rgb[3]);

#endif
