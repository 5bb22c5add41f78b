/* SSD1673: five groups of two phases. Pages are those of its equivalent, IL3895 rev 1.0. */
#include "lutlib/controllers/ssd.h"

#define GROUPS 5
#define TIMING_START 16

/* p19-20 */
static struct location locate(const struct layout *layout, enum mode mode, struct lut_field field)
{
    size_t timing = TIMING_START + 2 * field.group;

    (void)mode;
    if (field.group >= GROUPS || field.index >= layout->phases || field.lane == LANE_VCOM)
        return NOWHERE;
    switch (field.kind) {
    case FIELD_LEVEL:
        return location_at(2 * field.group + field.index, 2 * field.lane, 2);
    case FIELD_FRAMES:
        return location_at(timing + field.index, 0, 5);
    case FIELD_RUNS:
        return (struct location){location_at(timing, 5, 3).low, location_at(timing + 1, 5, 3).low};
    default:
        return NOWHERE;
    }
}

static const struct layout layout = {
    .tables = {{.opcode = SSD_LUT, .length = 29, .groups = GROUPS}},
    .table_count = 1,
    .modes = {[MODE_ABSOLUTE] = {lanes_absolute}, [MODE_DIFFERENTIAL] = {lanes_differential}},
    .phases = 2,
    .shared_timing = true,
    .runs_bias = 1,
    .source_levels = {LEVEL_G, LEVEL_H, LEVEL_L, LEVEL_X},
    .locate = locate,
};

/* p29 lists every fifth code up to 9B. Drivers send A8; its value is extrapolated. */
static const struct span vcom_scale[] = {
    {0x0f, 0x9b, 5, -200, -100, SPAN_LISTED},
    {0x0f, 0x9b, 1, -200, -20, SPAN_ALIAS},
    {0x9c, 0xcd, 1, -3020, -20, SPAN_OUTSIDE},
    {0},
};

/* p25 gives the meaning of the reset codes and of no others. */
static const struct setting_field settings[SETTING_COUNT] = {
    [SETTING_GATE] =
        PARTLY_KNOWN_BYTE(SSD_GATE_VOLTAGE, 0, SCALE(ONE_CODE(0x10, 22000, SPAN_LISTED))),
    [SETTING_GATE_LOW] =
        PARTLY_KNOWN_BYTE(SSD_GATE_VOLTAGE, 1, SCALE(ONE_CODE(0x0a, -20000, SPAN_LISTED))),
    [SETTING_HIGH] =
        PARTLY_KNOWN_BYTE(SSD_SOURCE_VOLTAGE, 0, SCALE(ONE_CODE(0x19, 15000, SPAN_LISTED))),
    [SETTING_LOW] =
        PARTLY_KNOWN_BYTE(SSD_SOURCE_VOLTAGE, 0, SCALE(ONE_CODE(0x19, -15000, SPAN_LISTED))),
    [SETTING_VCOM] = WHOLE_BYTE(SSD_VCOM, 0, vcom_scale),
};

/* p25, p29, p31 */
static const struct setting_register registers[] = {
    {SSD_GATE_VOLTAGE, 2, 2, {0x10, 0x0a}},
    {SSD_SOURCE_VOLTAGE, 1, 1, {0x19}},
    {SSD_VCOM, 1, 1, {0}},
    {SSD_DUMMY_LINES, 1, 1, {0x06}},
    {SSD_LINE_WIDTH, 1, 1, {0x0b}},
    {0},
};

/* p31 gives only code B. Code 8 is worked out from the refresh times that GxEPD2 records. */
static const struct line_clock line_clock = {
    .dummy_opcode = SSD_DUMMY_LINES,
    .width_opcode = SSD_LINE_WIDTH,
    .width_us = {[0x8] = 58, [0xb] = 78},
    .inferred_widths = 1U << 0x8,
    .usual_width = 0xb,
    .reset_lines = 250,
};

const struct controller ssd1673 = {
    .name = "ssd1673",
    .aliases = {"il3895", "ssd1673a"},
    .family = &ssd_family,
    .layout = &layout,
    .sources = 150,
    .gates = 250,
    .settings = settings,
    .registers = registers,
    .border = &border_ssd1608,
    .line_clock = &line_clock,
    .otp = &otp_map_ssd1673,
    .usual = {.full = {.push_ms = 600, .shake_ms = 600, .shakes = 3}, .partial = {.push_ms = 300}},
};
