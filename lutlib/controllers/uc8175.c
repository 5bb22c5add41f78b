/* UC8175 (datasheet UC8175c B0.8): one table to white and one to black, and none for VCOM. */
#include "lutlib/controllers/uc.h"

#define CDI_DIFFERENTIAL 0x20

/* In absolute mode the old image plays no part, so each table serves two lanes (p20). */
static struct location locate(const struct layout *layout, enum mode mode, struct lut_field field)
{
    if (mode == MODE_ABSOLUTE && field.lane == LANE_BB)
        field.lane = LANE_WB;
    if (mode == MODE_ABSOLUTE && field.lane == LANE_WW)
        field.lane = LANE_BW;
    return uc_locate(layout, mode, field);
}

/* p16, p33-34 */
static const struct layout layout = {
    .tables = {{UC_LUTWB, 42, LANE_BW, 7}, {UC_LUTBB, 42, LANE_WB, 7}}, /* LUTW, LUTB */
    .table_count = 2,
    .modes = {[MODE_ABSOLUTE] = {lanes_absolute}, [MODE_DIFFERENTIAL] = {lanes_differential}},
    .phases = 4,
    .ends_when_idle = true,
    .stop_lanes = (1U << LANE_VCOM) - 1,
    .trailing_frames = 2,
    .source_levels = {LEVEL_G, LEVEL_H, LEVEL_L, LEVEL_Z},
    .locate = locate,
};

/* p17 */
static const struct span rate_scale[] = {
    {0x00, 0x27, 1, 2500, 2500, SPAN_LISTED},
    {0x28, 0x3f, 1, 100000, 0, SPAN_ALIAS},
    {0},
};

/* p12 */
static const struct span gate_scale[] = {
    {0, 5, 1, 16000, -1000, SPAN_LISTED},
    {6, 7, 1, 11000, 0, SPAN_OUTSIDE},
    {0},
};

static const struct setting_field settings[SETTING_COUNT] = {
    [SETTING_GATE] = {UC_PWR, PWR_GATE, 0, 3, gate_scale},
    [SETTING_HIGH] = {UC_PWR, PWR_VDH, 0, 6, uc_high_scale},
    [SETTING_LOW] = {UC_PWR, PWR_VDL, 0, 6, uc_low_scale},
    [SETTING_VCOM] = {UC_VDCS, 0, 0, 6, uc_vcom_scale},
    [SETTING_FRAME_RATE] = {UC_PLL, 0, 0, 6, rate_scale},
};

/* p12, p17, p25 */
static const struct setting_register registers[] = {
    {UC_PWR, 4, 4, {0x03, 0x00, 0x26, 0x26}},
    {UC_LUTOPT, 2, 1, {0}}, /* only IL0323 p17 has the second byte */
    {UC_PLL, 1, 1, {0x13}},
    {UC_VDCS, 1, 1, {0}},
    {0},
};

/* p20 */
static const struct mode_rule mode_rules[] = {
    {UC_CDI, CDI_DIFFERENTIAL, CDI_DIFFERENTIAL, 1U << MODE_DIFFERENTIAL},
    {UC_CDI, CDI_DIFFERENTIAL, 0, 1U << MODE_ABSOLUTE},
    {0},
};

const struct controller uc8175 = {
    .name = "uc8175",
    .aliases = {"il0323"},
    .family = &uc_family,
    .layout = &layout,
    .sources = 80,
    .gates = 160,
    .settings = settings,
    .registers = registers,
    .border = &border_uc8175,
    .mode_rules = mode_rules,
    .gates_on = {.opcode = UC_LUTOPT, .width = 7},
    .otp = &otp_map_uc8175,
    .usual = {.full = {.push_ms = 1500, .shake_ms = 300, .shakes = 0},
              .fast = {.push_ms = 1500},
              .partial = {.push_ms = 1000}},
};
