/* UC8151C (datasheet A0.1), UC8151D (B0.6) and UC8176 (A0.1). */
#include "lutlib/controllers/uc.h"

#define LUTC_GATES_ON_BYTE 42
#define LUTC_VCOM_HIGH_BYTE 43

/* The VCOM table ends in two masks with a bit for each group (UC8151c p16). */
static struct location locate_with_masks(const struct layout *layout, enum mode mode,
                                         struct lut_field field)
{
    if (field.kind == FIELD_GATES_ON && field.group < layout->tables[0].groups)
        return location_at(LUTC_GATES_ON_BYTE, field.group, 1);
    if (field.kind == FIELD_OTHER && field.group < layout->tables[0].groups)
        return location_at(LUTC_VCOM_HIGH_BYTE, field.group, 1);
    return uc_locate(layout, mode, field);
}

static const struct layout layout_c = {
    .tables = {{UC_LUTC, 44, LANE_VCOM, 7},
               {UC_LUTWW, 42, LANE_WW, 7},
               {UC_LUTBW, 42, LANE_BW, 7},
               {UC_LUTWB, 42, LANE_WB, 7},
               {UC_LUTBB, 42, LANE_BB, 7}},
    UC_FIVE_TABLES(0),
    .stop_lanes = 1U << LANE_VCOM,
    .locate = locate_with_masks,
};

/* The UC8151d datasheet has no LUT pages; the lengths are from the GDEW0154M10's. */
static const struct layout layout_d = {
    .tables = {{UC_LUTC, 60, LANE_VCOM, 10},
               {UC_LUTWW, 36, LANE_WW, 6},
               {UC_LUTBW, 60, LANE_BW, 10},
               {UC_LUTWB, 36, LANE_WB, 6},
               {UC_LUTBB, 36, LANE_BB, 6}},
    UC_FIVE_TABLES(6),
    .stop_lanes = 1U << LANE_VCOM,
    .locate = uc_locate,
};

/* UC8151c p12-13 and p23, UC8176c p13-14 and p25. Neither says that larger VCOM codes clamp. */
static const struct setting_field settings_c[SETTING_COUNT] = {
    [SETTING_GATE] = {UC_PWR, PWR_GATE, 0, 2, SCALE({0, 3, 1, 16000, -1000, SPAN_LISTED})},
    [SETTING_HIGH] = {UC_PWR, PWR_VDH, 0, 6, uc_high_scale},
    [SETTING_LOW] = {UC_PWR, PWR_VDL, 0, 6, uc_low_scale},
    [SETTING_RED] = {UC_PWR, PWR_VDHR, 0, 6, uc_high_scale},
    [SETTING_VCOM] = {UC_VDCS, 0, 0, 6, SCALE({0x00, 0x3a, 1, -100, -50, SPAN_LISTED})},
    [SETTING_FRAME_RATE] = {UC_PLL, 0, 0, 6, uc_rate_scale},
};

/* UC8151d p12: the same codes give 4 V more than on the C. */
static const struct span high_scale_d[] = {
    {0x00, 0x2b, 1, 6400, 200, SPAN_LISTED},
    {0x2c, 0x3f, 1, 15000, 0, SPAN_OUTSIDE},
    {0},
};

static const struct span low_scale_d[] = {
    {0x00, 0x2b, 1, -6400, -200, SPAN_LISTED},
    {0x2c, 0x3f, 1, -15000, 0, SPAN_OUTSIDE},
    {0},
};

/* UC8151d p12-13, p25 */
static const struct setting_field settings_d[SETTING_COUNT] = {
    [SETTING_GATE] = {UC_PWR, PWR_GATE, 0, 2, SCALE({0, 3, 1, 20000, -1000, SPAN_LISTED})},
    [SETTING_HIGH] = {UC_PWR, PWR_VDH, 0, 6, high_scale_d},
    [SETTING_LOW] = {UC_PWR, PWR_VDL, 0, 6, low_scale_d},
    [SETTING_RED] = {UC_PWR, PWR_VDHR, 0, 6, uc_high_scale},
    [SETTING_VCOM] = {UC_VDCS, 0, 0, 6, uc_vcom_scale},
    [SETTING_FRAME_RATE] = {UC_PLL, 0, 0, 6, uc_rate_scale},
};

static const struct setting_register registers_c[] = {
    {UC_PWR, 5, 4, {0x03, 0x00, 0x26, 0x26, 0x03}},
    {UC_PLL, 1, 1, {0x3c}},
    {UC_VDCS, 1, 1, {0}},
    {0},
};

static const struct setting_register registers_d[] = {
    {UC_PWR, 5, 4, {0x03, 0x00, 0x26, 0x26, 0x03}},
    {UC_LUTOPT, 2, 2, {0}},
    {UC_PLL, 1, 1, {0x3c}},
    {UC_VDCS, 1, 1, {0}},
    {0},
};

const struct controller uc8151c = {
    .name = "uc8151c",
    .aliases = {"il0373"},
    .family = &uc_family,
    .layout = &layout_c,
    .sources = 160,
    .gates = 296,
    .settings = settings_c,
    .registers = registers_c,
    .border = &border_uc8151,
    .mode_rules = uc_colour_rules,
    .usual = {.full = {.push_ms = 360, .shake_ms = 400, .shakes = 1}, .partial = {.push_ms = 400}},
};

const struct controller uc8151d = {
    .name = "uc8151d",
    .family = &uc_family,
    .layout = &layout_d,
    .sources = 160,
    .gates = 296,
    .settings = settings_d,
    .registers = registers_d,
    .border = &border_uc8151,
    .mode_rules = uc_colour_rules,
    .gates_on = {.opcode = UC_LUTOPT, .width = 6}, /* p16 */
    .otp = &otp_map_uc8151d,
    .usual = {.partial = {.push_ms = 500}},
};

/* Its datasheet omits the LUT pages; dumps of real panels have the UC8151C's layout. */
const struct controller uc8176 = {
    .name = "uc8176",
    .aliases = {"il0398"},
    .family = &uc_family,
    .layout = &layout_c,
    .otp_outline = &otp_outline_uc8176,
    .sources = 400,
    .gates = 300,
    .settings = settings_c,
    .registers = registers_c,
    .border = &border_uc8151,
    .mode_rules = uc_colour_rules,
    .usual = {.full = {.push_ms = 280, .shake_ms = 230, .shakes = 2}, .partial = {.push_ms = 290}},
};
