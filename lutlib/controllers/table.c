/* The list of controllers, and finding one in it. */
#include "lutlib/controllers/records.h"

extern const struct controller ssd1607, ssd1608, ssd1673, ssd1675a, ssd1675b, ssd1677, ssd1680,
    ssd1681, ssd1683, uc8151c, uc8151d, uc8175, uc8176, uc8179, uc8253, uc8276, il91874, jd79653;

const struct controller *const controllers[] = {
    &ssd1607, &ssd1608, &ssd1673, &ssd1675a, &ssd1675b, &ssd1677, &ssd1680,
    &ssd1681, &ssd1683, &uc8151c, &uc8151d,  &uc8175,   &uc8176,  &uc8179,
    &uc8253,  &uc8276,  &il91874, &jd79653,  NULL,
};

const enum row_name lanes_absolute[] = {
    ROW_TO_BLACK, ROW_TO_WHITE, ROW_TO_BLACK, ROW_TO_WHITE, ROW_VCOM,
};

const enum row_name lanes_differential[] = {
    ROW_BLACK_TO_BLACK, ROW_BLACK_TO_WHITE, ROW_WHITE_TO_BLACK, ROW_WHITE_TO_WHITE, ROW_VCOM,
};

const enum row_name lanes_black_first[] = {
    ROW_TO_BLACK, ROW_TO_DARK_GREY, ROW_TO_LIGHT_GREY, ROW_TO_WHITE, ROW_VCOM,
};
