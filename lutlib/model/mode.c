#include "lutlib/model/mode.h"

#include <stddef.h>

const char *const mode_names[] = {"absolute", "differential", "grey4", "tricolour", NULL};

const char *const row_names[] = {
    [ROW_TO_BLACK] = "to_black",
    [ROW_TO_DARK_GREY] = "to_dark_grey",
    [ROW_TO_LIGHT_GREY] = "to_light_grey",
    [ROW_TO_WHITE] = "to_white",
    [ROW_TO_RED] = "to_red",
    [ROW_BLACK_TO_WHITE] = "black_to_white",
    [ROW_WHITE_TO_BLACK] = "white_to_black",
    [ROW_BLACK_TO_BLACK] = "black_to_black",
    [ROW_WHITE_TO_WHITE] = "white_to_white",
    [ROW_VCOM] = "vcom",
    [ROW_COUNT] = NULL,
};

bool mode_has_row(enum mode mode, enum row_name row)
{
    switch (row) {
    case ROW_TO_BLACK:
    case ROW_TO_WHITE:
        return mode != MODE_DIFFERENTIAL;
    case ROW_TO_DARK_GREY:
    case ROW_TO_LIGHT_GREY:
        return mode == MODE_GREY4;
    case ROW_TO_RED:
        return mode == MODE_TRICOLOUR;
    case ROW_VCOM:
        return true;
    case ROW_NONE:
        return false;
    default:
        return mode == MODE_DIFFERENTIAL;
    }
}
