/* The modes, and which named row each puts in which of the chip's lanes. */
#ifndef LUTLIB_MODEL_MODE_H
#define LUTLIB_MODEL_MODE_H

#include <stdbool.h>

enum mode {
    MODE_ABSOLUTE,
    MODE_DIFFERENTIAL,
    MODE_GREY4,
    MODE_TRICOLOUR,
    MODE_COUNT,
    MODE_UNKNOWN = MODE_COUNT,
};

/* In the order in which they are printed. */
enum row_name {
    ROW_TO_BLACK,
    ROW_TO_DARK_GREY,
    ROW_TO_LIGHT_GREY,
    ROW_TO_WHITE,
    ROW_TO_RED,
    ROW_BLACK_TO_WHITE,
    ROW_WHITE_TO_BLACK,
    ROW_BLACK_TO_BLACK,
    ROW_WHITE_TO_WHITE,
    ROW_VCOM,
    ROW_COUNT,
    ROW_NONE = ROW_COUNT,
};

/*
 * A lane is a row of the hardware's LUT. The four source lanes are numbered by the pixel's RAM
 * bits, 2 * old + new with 1 for white, and named for what that means in differential mode.
 */
enum lane {
    LANE_BB,
    LANE_BW,
    LANE_WB,
    LANE_WW,
    LANE_VCOM,
    LANE_COUNT,
};

/* Both end with NULL. */
extern const char *const mode_names[];
extern const char *const row_names[];

bool mode_has_row(enum mode mode, enum row_name row);

#endif
