/*
 * SSD1675A, SSD1675B (datasheet rev 1.4) and SSD1677 (rev 1.0): seven or ten groups of four phases
 * and one repeat. Page numbers are the printed ones.
 */
#include "lutlib/controllers/ssd.h"

#define TIMING_BYTES 5 /* TP[A] to TP[D], RP */

/* IL3897 p15-16, SSD1675B p15, SSD1677 p17 */
static struct location locate(const struct layout *layout, enum mode mode, struct lut_field field)
{
    size_t groups = layout->tables[0].groups;
    size_t timing = LANE_COUNT * groups + TIMING_BYTES * field.group;
    size_t rates = (LANE_COUNT + TIMING_BYTES) * groups;

    (void)mode;
    if (field.group >= groups || field.index >= layout->phases)
        return NOWHERE;
    switch (field.kind) {
    case FIELD_LEVEL:
        return level_in_byte(groups * field.lane + field.group, field.index);
    case FIELD_FRAMES:
        return location_at(timing + field.index, 0, 8);
    case FIELD_RUNS:
        return location_at(timing + 4, 0, 8);
    case FIELD_RATE: /* The SSD1677's five bytes of rates, in an order that is inferred. */
        return rates < layout->tables[0].length ? rate_in_nibble(rates, field.group) : NOWHERE;
    default:
        return NOWHERE;
    }
}

#define LAYOUT(bytes, group_count)                                                                 \
    &(const struct layout)                                                                         \
    {                                                                                              \
        .tables = {{.opcode = SSD_LUT, .length = (bytes), .groups = (group_count)}},               \
        .table_count = 1, .modes = SSD_ALL_MODES, .phases = 4, .shared_timing = true,              \
        .runs_bias = 1, .source_levels = {LEVEL_G, LEVEL_H, LEVEL_L, LEVEL_R},                     \
        .vcom_levels = {LEVEL_G, LEVEL_H, LEVEL_L, LEVEL_X}, .locate = locate,                     \
    }

/* IL3897 p28, SSD1619A p31 and SSD1675B p31 list rates; these line times give all of them. */
static const struct line_clock line_clock = {
    .dummy_opcode = SSD_DUMMY_LINES,
    .width_opcode = SSD_LINE_WIDTH,
    .width_us = {0, 0, 16, 19, 22, 26, 30, 36, 42, 50, 58, 68, 88, 118, 158, 0},
    .usual_width = 0xa,
    .reset_lines = 296,
};

/*
 * The SSD1675A's record serves the IL3897 and the SSD1619A (rev 0.10), on p19-20 of both. Codes
 * that only the IL3897 has are read but never chosen.
 */
static const struct span gate_scale_a[] = {
    {0x03, 0x17, 1, 10000, 500, SPAN_LISTED},
    {0x18, 0x19, 1, 20500, 500, SPAN_ALIAS},
    {0},
};

static const struct span high_scale_a[] = {
    {0x8e, 0xce, 1, 2400, 100, SPAN_LISTED},
    {0x23, 0x4b, 1, 9000, 200, SPAN_LISTED},
    {0x4c, 0x50, 1, 17200, 200, SPAN_ALIAS},
    {0},
};

static const struct span low_scale_a[] = {
    {0x1a, 0x3a, 2, -9000, -500, SPAN_LISTED},
    {0x3c, 0x3e, 2, -17500, -500, SPAN_ALIAS},
    {0},
};

/* VCOM is as on SSD1619A p28. IL3897 p26 lists some values one code, or 25 mV, lower. */
static const struct setting_field settings_a[SETTING_COUNT] = {
    [SETTING_GATE] = WHOLE_BYTE(SSD_GATE_VOLTAGE, 0, gate_scale_a),
    [SETTING_HIGH] = WHOLE_BYTE(SSD_SOURCE_VOLTAGE, 0, high_scale_a),
    [SETTING_RED] = WHOLE_BYTE(SSD_SOURCE_VOLTAGE, 1, high_scale_a),
    [SETTING_LOW] = WHOLE_BYTE(SSD_SOURCE_VOLTAGE, 2, low_scale_a),
    [SETTING_VCOM] = WHOLE_BYTE(SSD_VCOM, 0, ssd_vcom_scale),
};

/* IL3897 p19-20, p26, p28 */
static const struct setting_register registers_a[] = {
    {SSD_GATE_VOLTAGE, 1, 1, {0x19}}, {SSD_SOURCE_VOLTAGE, 3, 3, {0x41, 0xa8, 0x32}},
    {SSD_VCOM, 1, 1, {0x00}},         {SSD_DUMMY_LINES, 1, 1, {0x30}},
    {SSD_LINE_WIDTH, 1, 1, {0x0a}},   {0},
};

const struct controller ssd1675a = {
    .name = "ssd1675a",
    .aliases = {"il3897", "ssd1619a"},
    .family = &ssd_family,
    .layout = LAYOUT(70, 7),
    .sources = 400, /* the SSD1619A's; the IL3897 has 160 by 296 */
    .gates = 300,
    .settings = settings_a,
    .registers = registers_a,
    .border = &border_ssd1681,
    .line_clock = &line_clock,
    .tail = {SSD_GATE_VOLTAGE, SSD_SOURCE_VOLTAGE, SSD_DUMMY_LINES, SSD_LINE_WIDTH},
    .usual = {.full = {.push_ms = 180, .shake_ms = 180, .shakes = 3}, .partial = {.push_ms = 200}},
};

/* SSD1675B p21, SSD1677 p23 */
static const struct span low_from_9v[] = {{0x1a, 0x3a, 2, -9000, -500, SPAN_LISTED}, {0}};

/* SSD1675B p20-21, p28. It gives no voltage for the gate's reset code, 00. */
static const struct setting_field settings_b[SETTING_COUNT] = {
    [SETTING_GATE] =
        WHOLE_BYTE(SSD_GATE_VOLTAGE, 0, SCALE({0x07, 0x17, 1, 12000, 500, SPAN_LISTED})),
    [SETTING_HIGH] = WHOLE_BYTE(SSD_SOURCE_VOLTAGE, 0, ssd_high_scale),
    [SETTING_RED] = WHOLE_BYTE(SSD_SOURCE_VOLTAGE, 1, ssd_high_scale),
    [SETTING_LOW] = WHOLE_BYTE(SSD_SOURCE_VOLTAGE, 2, low_from_9v),
    [SETTING_VCOM] = WHOLE_BYTE(SSD_VCOM, 0, ssd_vcom_scale),
};

/* SSD1675B p20-21, p28, p31 */
static const struct setting_register registers_b[] = {
    {SSD_GATE_VOLTAGE, 1, 1, {0x00}}, {SSD_SOURCE_VOLTAGE, 3, 3, {0x41, 0xa8, 0x32}},
    {SSD_VCOM, 1, 1, {0x00}},         {SSD_DUMMY_LINES, 1, 1, {0x30}},
    {SSD_LINE_WIDTH, 1, 1, {0x0a}},   {0},
};

const struct controller ssd1675b = {
    .name = "ssd1675b",
    .family = &ssd_family,
    .layout = LAYOUT(100, 10),
    .sources = 160,
    .gates = 296,
    .settings = settings_b,
    .registers = registers_b,
    .border = &border_ssd1681,
    .line_clock = &line_clock,
    .tail = {SSD_GATE_VOLTAGE, SSD_SOURCE_VOLTAGE, SSD_VCOM, SSD_DUMMY_LINES, SSD_LINE_WIDTH},
    .usual = {.full = {.push_ms = 600, .shake_ms = 300, .shakes = 4}, .partial = {.push_ms = 200}},
};

/* SSD1677 p22 */
static const struct span gate_scale_77[] = {
    {0x07, 0x17, 1, 12000, 500, SPAN_LISTED},
    ONE_CODE(0x00, 20000, SPAN_ALIAS),
    {0},
};

/* SSD1677 p30, whose -3.2 V for 84 is taken as a misprint. */
static const struct span vcom_scale_77[] = {
    {0x08, 0xa0, 4, -200, -100, SPAN_LISTED},
    {0x08, 0xa0, 1, -200, -25, SPAN_ALIAS},
    {0},
};

/* SSD1677 p23. The datasheet has no table of rates; GxEPD2_SOLUM_ESL timed this one code. */
static const struct setting_field settings_77[SETTING_COUNT] = {
    [SETTING_GATE] = WHOLE_BYTE(SSD_GATE_VOLTAGE, 0, gate_scale_77),
    [SETTING_HIGH] =
        WHOLE_BYTE(SSD_SOURCE_VOLTAGE, 0, SCALE({0x23, 0x4b, 1, 9000, 200, SPAN_LISTED})),
    [SETTING_RED] = WHOLE_BYTE(SSD_SOURCE_VOLTAGE, 1, ssd_high_scale),
    [SETTING_LOW] = WHOLE_BYTE(SSD_SOURCE_VOLTAGE, 2, low_from_9v),
    [SETTING_VCOM] = WHOLE_BYTE(SSD_VCOM, 0, vcom_scale_77),
    [SETTING_FRAME_RATE] = {.scale = SCALE(ONE_CODE(2, 50000, SPAN_LISTED)),
                            .scale_is_partial = true},
};

/* SSD1677 p22-23, p30 */
static const struct setting_register registers_77[] = {
    {SSD_GATE_VOLTAGE, 1, 1, {0x00}},
    {SSD_SOURCE_VOLTAGE, 3, 3, {0x41, 0xa8, 0x32}},
    {SSD_VCOM, 1, 1, {0x00}},
    {0},
};

const struct controller ssd1677 = {
    .name = "ssd1677",
    .family = &ssd_family,
    .layout = LAYOUT(105, 10),
    .sources = 960,
    .gates = 680,
    .settings = settings_77,
    .registers = registers_77,
    .border = &border_ssd1681,
    .tail = {SSD_GATE_VOLTAGE, SSD_SOURCE_VOLTAGE, SSD_VCOM},
    .tail_padding = 2,
    .usual =
        {.fast = {.push_ms = 300},
         .partial = {.push_ms = 360},
         .grey4 = {.push_ms = 280, .shake_ms = 160, .shakes = 3, .dark_ms = 80, .light_ms = 40}},
};
