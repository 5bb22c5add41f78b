/* IL91874 (datasheet 0.3), which is Fitipower's EK79652: a UC8151C with its VCOM masks in front. */
#include "lutlib/controllers/uc.h"

enum {
    LUTC_GATES_ON_BYTE,
    LUTC_VCOM_HIGH_BYTE,
    LUTC_MASK_BYTES
};

/* p36-41 */
static struct location locate(const struct layout *layout, enum mode mode, struct lut_field field)
{
    struct location location = uc_locate(layout, mode, field);

    if (field.kind == FIELD_GATES_ON && field.group < layout->tables[0].groups)
        return location_at(LUTC_GATES_ON_BYTE, field.group, 1);
    if (field.kind == FIELD_OTHER && field.group < layout->tables[0].groups)
        return location_at(LUTC_VCOM_HIGH_BYTE, field.group, 1);
    if (field.lane == LANE_VCOM && location.low.width > 0)
        location.low.offset += LUTC_MASK_BYTES;
    return location;
}

/* How a table ends is on p71. */
static const struct layout layout = {
    .tables = {{UC_LUTC, 44, LANE_VCOM, 7},
               {UC_LUTWW, 42, LANE_WW, 7},
               {UC_LUTBW, 42, LANE_BW, 7},
               {UC_LUTWB, 42, LANE_WB, 7},
               {UC_LUTBB, 42, LANE_BB, 7}},
    UC_FIVE_TABLES(0),
    .stop_lanes = 1U << LANE_VCOM,
    .locate = locate,
};

/*
 * p42, to within 0.02 Hz: bits 7:6 divide by 1, 2, 4 or 8, and bit 5 makes the rest count down.
 * The summary on p18 has the divider a bit lower, but drivers send 90 for 50 Hz, as here.
 */
static const struct span rate_scale[] = {
    {0x00, 0x0f, 1, 156250, 2757, SPAN_LISTED}, {0x20, 0x3f, 1, 153480, -2757, SPAN_LISTED},
    {0x40, 0x5f, 1, 78120, 1379, SPAN_LISTED},  {0x60, 0x7f, 1, 76750, -1379, SPAN_LISTED},
    {0x80, 0x9f, 1, 39066, 689, SPAN_LISTED},   {0xa0, 0xba, 1, 38370, -689, SPAN_LISTED},
    {0xc2, 0xdf, 1, 20220, 345, SPAN_LISTED},   {0},
};

/* p21. Bit 6 makes it negative, which only a bare code asks for. */
static const struct span red_scale[] = {
    {0x00, 0x2b, 1, 2400, 200, SPAN_LISTED},
    {0x40, 0x6b, 1, -2400, -200, SPAN_ALIAS},
    {0},
};

/* p20-21, p42, p58. It is not said that larger codes clamp. */
static const struct setting_field settings[SETTING_COUNT] = {
    [SETTING_GATE] = {UC_PWR, PWR_GATE, 0, 2, SCALE({0, 3, 1, 16000, -1000, SPAN_LISTED})},
    [SETTING_HIGH] = {UC_PWR, PWR_VDH, 0, 6, SCALE({0x00, 0x2b, 1, 2400, 200, SPAN_LISTED})},
    [SETTING_LOW] = {UC_PWR, PWR_VDL, 0, 6, SCALE({0x00, 0x2b, 1, -2400, -200, SPAN_LISTED})},
    [SETTING_RED] = {UC_PWR, PWR_VDHR, 0, 7, red_scale},
    [SETTING_VCOM] = {UC_VDCS, 0, 0, 7, SCALE({0x00, 0x4e, 1, -100, -50, SPAN_LISTED})},
    [SETTING_FRAME_RATE] = WHOLE_BYTE(UC_PLL, 0, rate_scale),
};

static const struct setting_register registers[] = {
    {UC_PWR, 5, 4, {0x03, 0x00, 0x26, 0x26, 0x03}},
    {UC_PLL, 1, 1, {0x3c}},
    {UC_VDCS, 1, 1, {0}},
    {0},
};

/* PDTM1, PDTM2 and PDRF: p33-35 */
static const struct window_commands windows = {
    .image_opcodes = {0x14, 0x15},
    .refresh_opcode = 0x16,
    .window_bytes = 8,
};

const struct controller il91874 = {
    .name = "il91874",
    .aliases = {"ek79652"},
    .family = &uc_family,
    .layout = &layout,
    .sources = 320,
    .gates = 300,
    .settings = settings,
    .registers = registers,
    .windows = &windows,
    .border = &border_uc8151,
    .mode_rules = uc_colour_rules,
};
