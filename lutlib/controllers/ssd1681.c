/*
 * SSD1681 (datasheet rev 0.13) and SSD1680 (rev 0.14): twelve groups of two repeating pairs, each
 * group with its own frame rate. The page numbers hold for both.
 */
#include "lutlib/controllers/ssd.h"

#define GROUPS 12
#define TIMING_START 60
#define TIMING_BYTES 7 /* TP[A], TP[B], SR[AB], TP[C], TP[D], SR[CD], RP */
#define RATES_START 144
#define GATES_ON_START 150

/* p13-15 */
static struct location locate(const struct layout *layout, enum mode mode, struct lut_field field)
{
    size_t timing = TIMING_START + TIMING_BYTES * field.group;

    (void)mode;
    if (field.group >= GROUPS || field.index >= layout->phases)
        return NOWHERE;
    switch (field.kind) {
    case FIELD_LEVEL:
        return level_in_byte(GROUPS * field.lane + field.group, field.index);
    case FIELD_FRAMES:
        return location_at(timing + field.index + field.index / 2, 0, 8);
    case FIELD_PAIR_RUNS:
        return location_at(timing + 3 * field.index + 2, 0, 8);
    case FIELD_RUNS:
        return location_at(timing + 6, 0, 8);
    case FIELD_RATE:
        return rate_in_nibble(RATES_START, field.group);
    case FIELD_GATES_ON:
        return location_at(GATES_ON_START + field.group / 4,
                           7 - 2 * (field.group % 4) - field.index, 1);
    default:
        return NOWHERE;
    }
}

static const struct layout layout = {
    .tables = {{.opcode = SSD_LUT, .length = 153, .groups = GROUPS}},
    .table_count = 1,
    .modes = SSD_ALL_MODES,
    .phases = 4,
    .shared_timing = true,
    .runs_bias = 1,
    .source_levels = {LEVEL_G, LEVEL_H, LEVEL_L, LEVEL_R},
    .vcom_levels = {LEVEL_G, LEVEL_H, LEVEL_L, LEVEL_X},
    .locate = locate,
};

/* p14 has no table. 50 Hz has been timed on relatives; the rest is the SSD1683's. */
static const struct span rate_scale[] = {
    ONE_CODE(2, 50000, SPAN_LISTED),
    {1, 5, 1, 25000, 25000, SPAN_INFERRED},
    {0},
};

/* p20-21, p28, p31 */
static const struct setting_field settings[SETTING_COUNT] = {
    [SETTING_GATE] = WHOLE_BYTE(SSD_GATE_VOLTAGE, 0, ssd_gate_scale),
    [SETTING_HIGH] = WHOLE_BYTE(SSD_SOURCE_VOLTAGE, 0, ssd_high_scale),
    [SETTING_RED] = WHOLE_BYTE(SSD_SOURCE_VOLTAGE, 1, ssd_high_scale),
    [SETTING_LOW] = WHOLE_BYTE(SSD_SOURCE_VOLTAGE, 2, ssd_low_scale),
    [SETTING_VCOM] = WHOLE_BYTE(SSD_VCOM, 0, ssd_vcom_scale),
    [SETTING_FRAME_RATE] = {.scale = rate_scale, .scale_is_partial = true},
    [SETTING_END] = PARTLY_KNOWN_BYTE(SSD_END_OPTION, 0, ssd_end_scale),
};

const struct controller ssd1681 = {
    .name = "ssd1681",
    .family = &ssd_family,
    .layout = &layout,
    .sources = 200,
    .gates = 200,
    .settings = settings,
    .registers = ssd_registers,
    .border = &border_ssd1681,
    .tail = {SSD_END_OPTION, SSD_GATE_VOLTAGE, SSD_SOURCE_VOLTAGE, SSD_VCOM},
    .otp = &otp_map_ssd1681,
    .usual =
        {.full = {.push_ms = 200, .shake_ms = 160, .shakes = 3},
         .partial = {.push_ms = 320},
         .grey4 = {.push_ms = 500, .shake_ms = 400, .shakes = 4, .dark_ms = 160, .light_ms = 60}},
};

const struct controller ssd1680 = {
    .name = "ssd1680",
    .family = &ssd_family,
    .layout = &layout,
    .sources = 176,
    .gates = 296,
    .settings = settings,
    .registers = ssd_registers,
    .border = &border_ssd1681,
    .tail = {SSD_END_OPTION, SSD_GATE_VOLTAGE, SSD_SOURCE_VOLTAGE, SSD_VCOM},
    .otp = &otp_map_ssd1681,
    .usual =
        {.full = {.push_ms = 300, .shake_ms = 300, .shakes = 3},
         .fast = {.push_ms = 500},
         .partial = {.push_ms = 420},
         .grey4 = {.push_ms = 540, .shake_ms = 600, .shakes = 2, .dark_ms = 140, .light_ms = 40}},
};
