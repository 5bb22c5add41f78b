/* UC8253 and UC8276 (both datasheets A0.6, which agree page for page but for the size). */
#include "lutlib/controllers/uc.h"

/* p17-18. Bit 7 halves the step. */
static const struct span red_scale[] = {
    {0x00, 0x3f, 1, 2400, 200, SPAN_LISTED},
    {0x80, 0xfe, 1, 2400, 100, SPAN_LISTED},
    {0},
};

/* p26 */
static const struct span rate_scale[] = {
    {0x00, 0x17, 1, 5000, 5000, SPAN_LISTED},
    {0x18, 0x1f, 1, 130000, 10000, SPAN_LISTED},
    {0},
};

/* p16-18, p25-26, p36. A step of VCOM is twice that of the older chips. */
static const struct setting_field settings[SETTING_COUNT] = {
    [SETTING_GATE] = {UC_PWR, PWR_GATE, 0, 4, SCALE({0x0, 0xa, 1, 20000, -1000, SPAN_LISTED})},
    [SETTING_HIGH] = {UC_PWR, PWR_VDH, 0, 6, uc_wide_high_scale},
    [SETTING_LOW] = {UC_PWR, PWR_VDL, 0, 6, uc_wide_low_scale},
    [SETTING_RED] = WHOLE_BYTE(UC_PWR, PWR_VDHR, red_scale),
    [SETTING_VCOM] = {UC_VDCS, 0, 0, 7, SCALE({0x00, 0x7e, 1, -100, -100, SPAN_LISTED})},
    [SETTING_FRAME_RATE] = {UC_PLL, 0, 0, 5, rate_scale},
    [SETTING_END] = {UC_LUTOPT, 0, 7, 1, uc_end_scale},
};

static const struct setting_register registers[] = {
    {UC_PWR, 5, 4, {0x03, 0x10, 0x3f, 0x3f, 0x0d}},
    {UC_LUTOPT, 5, 3, {0x00, 0x00, 0x00, 0xff, 0x00}},
    {UC_PLL, 1, 1, {0x09}},
    {UC_VDCS, 1, 1, {0}},
    {0},
};

const struct controller uc8253 = {
    .name = "uc8253",
    .family = &uc_family,
    .layout = &uc_seven_byte_layout,
    .sources = 240,
    .gates = 480,
    .settings = settings,
    .registers = registers,
    .border = &border_uc8151,
    .mode_rules = uc_colour_rules,
    UC_GATES_ON_BY_HALVES,
};

const struct controller uc8276 = {
    .name = "uc8276",
    .family = &uc_family,
    .layout = &uc_seven_byte_layout,
    .sources = 400,
    .gates = 300,
    .settings = settings,
    .registers = registers,
    .border = &border_uc8151,
    .mode_rules = uc_colour_rules,
    UC_GATES_ON_BY_HALVES,
};
