/* SSD1608 (datasheet rev 1.1): twenty phases and no repeats, which the model holds as one long
 * group. */
#include "lutlib/controllers/ssd.h"

#define PHASES 20

/* p20-22 */
static struct location locate(const struct layout *layout, enum mode mode, struct lut_field field)
{
    (void)mode;
    if (field.group > 0 || field.index >= layout->phases || field.lane == LANE_VCOM)
        return NOWHERE;
    switch (field.kind) {
    case FIELD_LEVEL:
        return location_at(field.index, 2 * field.lane, 2);
    case FIELD_FRAMES:
        return location_at(PHASES + field.index / 2, field.index % 2 ? 4 : 0, 4);
    default:
        return NOWHERE;
    }
}

static const struct layout layout = {
    .tables = {{.opcode = SSD_LUT, .length = 30, .groups = 1}},
    .table_count = 1,
    .modes = {[MODE_ABSOLUTE] = {lanes_absolute}, [MODE_DIFFERENTIAL] = {lanes_differential}},
    .phases = PHASES,
    .shared_timing = true,
    .runs_bias = 1,
    .source_levels = {LEVEL_G, LEVEL_H, LEVEL_L, LEVEL_X},
    .locate = locate,
};

/* p26. For VCOM p5 gives only the range and the step; the codes are the IL3895's. */
static const struct setting_field settings[SETTING_COUNT] = {
    [SETTING_GATE] = {SSD_GATE_VOLTAGE, 0, 4, 4, SCALE({0x0, 0xe, 1, 15000, 500, SPAN_LISTED})},
    [SETTING_GATE_LOW] = {SSD_GATE_VOLTAGE, 0, 0, 4,
                          SCALE({0x0, 0xa, 1, -15000, -500, SPAN_LISTED})},
    [SETTING_HIGH] = {SSD_SOURCE_VOLTAGE, 0, 0, 4, SCALE({0x0, 0xe, 1, 10000, 500, SPAN_LISTED})},
    [SETTING_LOW] = {SSD_SOURCE_VOLTAGE, 0, 0, 4, SCALE({0x0, 0xe, 1, -10000, -500, SPAN_LISTED})},
    [SETTING_VCOM] = WHOLE_BYTE(SSD_VCOM, 0, SCALE({0x0f, 0xcd, 1, -200, -20, SPAN_INFERRED})),
};

/* p26, p34 */
static const struct setting_register registers[] = {
    {SSD_GATE_VOLTAGE, 1, 1, {0xea}}, {SSD_SOURCE_VOLTAGE, 1, 1, {0x0a}}, {SSD_VCOM, 1, 1, {0}},
    {SSD_DUMMY_LINES, 1, 1, {0x02}},  {SSD_LINE_WIDTH, 1, 1, {0x08}},     {0},
};

/* p34 */
#define LINE_CLOCK(lines)                                                                          \
    {                                                                                              \
        .dummy_opcode = SSD_DUMMY_LINES, .width_opcode = SSD_LINE_WIDTH,                           \
        .width_us = {30, 34, 38, 40, 44, 46, 52, 56, 62, 68, 78, 88, 104, 125, 156, 208},          \
        .usual_width = 0x8, .reset_lines = (lines)                                                 \
    }

static const struct line_clock line_clock = LINE_CLOCK(320);

const struct controller ssd1608 = {
    .name = "ssd1608",
    .aliases = {"il3820"},
    .family = &ssd_family,
    .layout = &layout,
    .sources = 240,
    .gates = 320,
    .settings = settings,
    .registers = registers,
    .border = &border_ssd1608,
    .line_clock = &line_clock,
    .otp = &otp_map_ssd1608,
    .usual = {.full = {.push_ms = 300, .shake_ms = 300, .shakes = 1}, .partial = {.push_ms = 320}},
};

/*
 * The SSD1607 (datasheet rev 0.20) has the same LUT, voltages and line times (p26, p31, p38). It is
 * no alias, because it has fewer lines, and RAM too narrow for the way an SSD1608 is burned.
 */
static const struct setting_register registers_1607[] = {
    {SSD_GATE_VOLTAGE, 1, 1, {0xea}}, {SSD_SOURCE_VOLTAGE, 1, 1, {0x0a}}, {SSD_VCOM, 1, 1, {0}},
    {SSD_DUMMY_LINES, 1, 1, {0x16}},  {SSD_LINE_WIDTH, 1, 1, {0x08}},     {0},
};

static const struct line_clock line_clock_1607 = LINE_CLOCK(300);

const struct controller ssd1607 = {
    .name = "ssd1607",
    .aliases = {"il3829"},
    .is_never_guessed = true,
    .family = &ssd_family,
    .layout = &layout,
    .sources = 200,
    .gates = 300,
    .settings = settings,
    .registers = registers_1607,
    .border = &border_ssd1608,
    .line_clock = &line_clock_1607,
};
