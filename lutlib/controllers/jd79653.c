/*
 * Fitipower's JD79653 (datasheet JD79653A 0.01): the UC8253's LUT, with other voltage codes. Its
 * rates by group (25, 31) and its limit on groups (26) are kept as bare registers.
 */
#include "lutlib/controllers/uc.h"

/* p22-23. Larger codes clamp. */
static const struct span high_scale[] = {
    {0x00, 0x39, 1, 3600, 200, SPAN_LISTED},
    {0x3a, 0x3f, 1, 15000, 0, SPAN_OUTSIDE},
    {0},
};

static const struct span low_scale[] = {
    {0x00, 0x39, 1, -3600, -200, SPAN_LISTED},
    {0x3a, 0x3f, 1, -15000, 0, SPAN_OUTSIDE},
    {0},
};

/* p21-24, p49-50, p70. The top two bits of the red level are named, but not explained. */
static const struct setting_field settings[SETTING_COUNT] = {
    [SETTING_GATE] = {UC_PWR, PWR_GATE, 0, 4, SCALE({0x0, 0xc, 1, 10000, 1000, SPAN_LISTED})},
    [SETTING_HIGH] = {UC_PWR, PWR_VDH, 0, 6, high_scale},
    [SETTING_LOW] = {UC_PWR, PWR_VDL, 0, 6, low_scale},
    [SETTING_RED] = PARTLY_KNOWN_BYTE(UC_PWR, PWR_VDHR, uc_wide_high_scale),
    [SETTING_VCOM] = {UC_VDCS, 0, 0, 6, SCALE({0x00, 0x3a, 1, -100, -50, SPAN_LISTED})},
    [SETTING_FRAME_RATE] = {UC_PLL, 0, 0, 6, uc_rate_scale},
    [SETTING_END] = {UC_LUTOPT, 0, 7, 1, uc_end_scale},
};

static const struct setting_register registers[] = {
    {UC_PWR, 5, 4, {0x03, 0x0a, 0x39, 0x39, 0x06}},
    {UC_LUTOPT, 3, 3, {0}},
    {UC_PLL, 1, 1, {0x3c}},
    {UC_VDCS, 1, 1, {0}},
    {0},
};

const struct controller jd79653 = {
    .name = "jd79653",
    .aliases = {"jd79653a"},
    .family = &uc_family,
    .layout = &uc_seven_byte_layout,
    .sources = 200,
    .gates = 200,
    .settings = settings,
    .registers = registers,
    .border = &border_uc8151,
    .mode_rules = uc_colour_rules,
    UC_GATES_ON_BY_HALVES,
};
