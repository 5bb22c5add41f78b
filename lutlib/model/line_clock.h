/* The frame rate of chips that time a frame by its lines: (gates + dummy lines) x line time. */
#ifndef LUTLIB_MODEL_LINE_CLOCK_H
#define LUTLIB_MODEL_LINE_CLOCK_H

#include "lutlib/model/program.h"

struct line_timing {
    uint8_t dummy_lines;
    uint8_t width_code;
};

/* 0 if the codes' meaning is unknown. */
int32_t line_clock_rate_millihz(const struct line_clock *clock, unsigned gates,
                                struct line_timing timing);

/* The gate lines that the program has the chip scan, or else its panel's; 0 if neither says. */
unsigned line_clock_gates(const struct program *program);

/* The rate that the chip's reset values give for what the program leaves out; 0 if unknown. */
int32_t line_clock_reset_rate_millihz(const struct program *program);

/* Fails with the nearest rates if none is within 2%. */
bool line_clock_find(const struct controller *controller, unsigned gates, struct value wanted,
                     struct line_timing *timing, struct error *error);

#endif
