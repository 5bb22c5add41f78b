/* UC8179 (datasheet C0.6). Its border table, 25, drives no pixel and is kept as a register. */
#include "lutlib/controllers/uc.h"

/* p19-22 */
static const struct layout layout = {
    .tables = {{UC_LUTC, 60, LANE_VCOM, 10},
               {UC_LUTWW, 42, LANE_WW, 7},
               {UC_LUTBW, 60, LANE_BW, 10},
               {UC_LUTWB, 60, LANE_WB, 10},
               {UC_LUTBB, 60, LANE_BB, 10}},
    UC_FIVE_TABLES(7),
    .stop_lanes = 1U << LANE_VCOM,
    .locate = uc_locate,
};

/* p13 */
static const struct span gate_scale[] = {
    {0, 3, 1, 9000, 1000, SPAN_LISTED},
    {4, 7, 1, 17000, 1000, SPAN_LISTED},
    {0},
};

/* p24 */
static const struct span rate_scale[] = {
    {0x0, 0x3, 1, 5000, 5000, SPAN_LISTED},
    {0x4, 0xc, 1, 30000, 10000, SPAN_LISTED},
    {0xd, 0xe, 1, 130000, 20000, SPAN_LISTED},
    ONE_CODE(0xf, 200000, SPAN_LISTED),
    {0},
};

/* p13-14, p24, p35 */
static const struct setting_field settings[SETTING_COUNT] = {
    [SETTING_GATE] = {UC_PWR, PWR_GATE, 0, 3, gate_scale},
    [SETTING_HIGH] = {UC_PWR, PWR_VDH, 0, 6, uc_wide_high_scale},
    [SETTING_LOW] = {UC_PWR, PWR_VDL, 0, 6, uc_wide_low_scale},
    [SETTING_RED] = {UC_PWR, PWR_VDHR, 0, 6, uc_wide_high_scale},
    [SETTING_VCOM] = {UC_VDCS, 0, 0, 7, SCALE({0x00, 0x4f, 1, -100, -50, SPAN_LISTED})},
    [SETTING_FRAME_RATE] = {UC_PLL, 0, 0, 4, rate_scale},
};

/* p13, p22, p24, p35 */
static const struct setting_register registers[] = {
    {UC_PWR, 5, 4, {0x07, 0x17, 0x3a, 0x3a, 0x03}},
    {UC_LUTOPT, 2, 2, {0}},
    {UC_PLL, 1, 1, {0x06}},
    {UC_VDCS, 1, 1, {0}},
    {0},
};

/* The datasheets of the GD7965 and IL0326 have the same codes, and leave out the LUT pages. */
const struct controller uc8179 = {
    .name = "uc8179",
    .aliases = {"gd7965", "il0326"},
    .family = &uc_family,
    .layout = &layout,
    .sources = 800,
    .gates = 600,
    .settings = settings,
    .registers = registers,
    .border = &border_uc8179,
    .mode_rules = uc_colour_rules,
    .gates_on = {.opcode = UC_LUTOPT, .index = 1, .width = 8}, /* p22 */
    .later_gates_on = {.opcode = UC_LUTOPT, .shift = 6, .width = 2},
    .usual = {.full = {.push_ms = 300, .shake_ms = 300, .shakes = 2},
              .fast = {.push_ms = 1000},
              .partial = {.push_ms = 600}},
};
