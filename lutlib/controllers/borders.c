/* What each controller's border register selects. */
#include "lutlib/controllers/ssd.h"
#include "lutlib/controllers/uc.h"

/* clang-format off */
#define RULES(...) ((const struct border_rule[]){__VA_ARGS__, {0}})
#define FOLLOWS(followed) {.kind = BORDER_FOLLOWS, .lane = (followed)}
#define HELD(at) {.kind = BORDER_HELD, .level = (at)}
#define AT_VCOM {.kind = BORDER_AT_VCOM}
#define FLOATS {.kind = BORDER_FLOATS}
#define OWN_TABLE {.kind = BORDER_OWN_TABLE}

/* SSD1608 p35, SSD1607 p39, IL3895 p31. These cannot tie it to VCOM, and reset to floating. */
const struct border_control border_ssd1608 = {
    .opcode = SSD_BORDER, .length = 1, .reset = {0x71},
    .rules = RULES({0x43, 0x00, FOLLOWS(LANE_BB)}, {0x43, 0x01, FOLLOWS(LANE_BW)},
                   {0x43, 0x02, FOLLOWS(LANE_WB)}, {0x43, 0x03, FOLLOWS(LANE_WW)},
                   {0x70, 0x40, HELD(LEVEL_G)}, {0x70, 0x50, HELD(LEVEL_H)},
                   {0x70, 0x60, HELD(LEVEL_L)}, {0x70, 0x70, FLOATS}),
    .rest_mask = 0xf0, .rest_value = 0x70,
};

/* SSD1681, SSD1680 and SSD1675B p31, SSD1677 p32, IL3897 p29. Waveshare rests it with 80. */
const struct border_control border_ssd1681 = {
    .opcode = SSD_BORDER, .length = 1, .reset = {0xc0},
    .rules = RULES({0xc3, 0x00, FOLLOWS(LANE_BB)}, {0xc3, 0x01, FOLLOWS(LANE_BW)},
                   {0xc3, 0x02, FOLLOWS(LANE_WB)}, {0xc3, 0x03, FOLLOWS(LANE_WW)},
                   {0xf0, 0x40, HELD(LEVEL_G)}, {0xf0, 0x50, HELD(LEVEL_H)},
                   {0xf0, 0x60, HELD(LEVEL_L)}, {0xf0, 0x70, HELD(LEVEL_R)},
                   {0xc0, 0x80, AT_VCOM}, {0xc0, 0xc0, FLOATS}),
    .rest_mask = 0xff, .rest_value = 0x80,
};

/* SSD1683 p34, which does not say which table each of its four codes for a row follows. */
const struct border_control border_ssd1683 = {
    .opcode = SSD_BORDER, .length = 1, .reset = {0xc0},
    .rules = RULES({0xf0, 0x40, HELD(LEVEL_G)}, {0xf0, 0x50, HELD(LEVEL_H)},
                   {0xf0, 0x60, HELD(LEVEL_L)}, {0xf0, 0x70, HELD(LEVEL_R)},
                   {0xc0, 0x80, AT_VCOM}, {0xc0, 0xc0, FLOATS}),
    .rest_mask = 0xff, .rest_value = 0x80,
};

/*
 * UC8151d and UC8176c p20, UC8253c and UC8276c p29, IL91874 p48-49, JD79653A p57-58. The UC8151c's
 * datasheet has no table, and is taken to mean the same. GxEPD2 rests it with 17.
 */
const struct border_control border_uc8151 = {
    .opcode = UC_CDI, .length = 1, .reset = {0xd7},
    .rules = RULES({0xc0, 0x00, FLOATS}, {0xc0, 0x40, FOLLOWS(LANE_WB)},
                   {0xc0, 0x80, FOLLOWS(LANE_BW)}, {0xc0, 0xc0, FLOATS}),
    .tricolour_rules = RULES({0xc0, 0x00, FOLLOWS(LANE_BB)}, {0xc0, 0x40, FOLLOWS(LANE_WB)},
                             {0xc0, 0x80, FOLLOWS(LANE_BW)}, {0xc0, 0xc0, FLOATS}),
    .rest_mask = 0xc0, .rest_value = 0x00, .tricolour_rest_value = 0xc0,
    .polarity = 0x10, .reversed = 0xc0,
};

/* UC8175c p20. Waveshare and GxEPD2 rest it with f2. */
const struct border_control border_uc8175 = {
    .opcode = UC_CDI, .length = 1, .reset = {0xd2},
    .rules = RULES({0xc0, 0x00, FLOATS}, {0xc0, 0x40, FOLLOWS(LANE_WB)},
                   {0xc0, 0x80, FOLLOWS(LANE_BW)}, {0xc0, 0xc0, AT_VCOM}),
    .rest_mask = 0xc0, .rest_value = 0xc0,
    .polarity = 0x10, .reversed = 0xc0,
};

/* UC8179c p27 */
const struct border_control border_uc8179 = {
    .opcode = UC_CDI, .length = 2, .reset = {0x31, 0x07},
    .rules = RULES({0x80, 0x80, FLOATS},
                   {0x30, 0x00, FOLLOWS(LANE_BB)}, {0x30, 0x10, FOLLOWS(LANE_WB)},
                   {0x30, 0x20, FOLLOWS(LANE_BW)}, {0x30, 0x30, OWN_TABLE}),
    .rest_mask = 0x80, .rest_value = 0x80,
    .polarity = 0x01, .reversed = 0x30,
};
/* clang-format on */
