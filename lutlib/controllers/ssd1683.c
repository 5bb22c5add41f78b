/* SSD1683 (datasheet rev 1.0): every lane has its own timing, in groups of seven bytes. */
#include "lutlib/controllers/ssd.h"

#define GROUP_BYTES 7 /* RP, four phases of level and length, SR[AB], SR[CD] */
#define RATE_BYTE 224
#define GATES_ON_START 225
#define NO_SLOT LANE_COUNT

/* Where each lane is stored, and how many groups it has. */
struct form {
    uint8_t slots[LANE_COUNT];
    uint8_t groups;
};

/*
 * p17. Its names put the new colour first: LUTWB, the fourth table, turns black to white (table
 * 6-5 on p13). Only so do the greys of Waveshare's and GxEPD2's drivers come out in order.
 */
static const struct form black_and_white = {
    {[LANE_VCOM] = 0, [LANE_WW] = 1, [LANE_WB] = 2, [LANE_BW] = 3, [LANE_BB] = 4}, 6};

/* p16 */
static const struct form three_colour = {
    {[LANE_VCOM] = 0, [LANE_WB] = 1, [LANE_BW] = 2, [LANE_BB] = 3, [LANE_WW] = NO_SLOT}, 8};

/* p13 */
static const enum row_name lanes_tricolour[] = {
    ROW_TO_BLACK, ROW_TO_WHITE, ROW_TO_RED, ROW_NONE, ROW_VCOM,
};

/* p14-17 */
static struct location locate(const struct layout *layout, enum mode mode, struct lut_field field)
{
    const struct form *form = mode == MODE_TRICOLOUR ? &three_colour : &black_and_white;
    size_t start = GROUP_BYTES * (form->slots[field.lane] * form->groups + field.group);
    unsigned gates_bit = 2 * field.group + field.index;

    if (field.group >= form->groups || field.index >= layout->phases ||
        form->slots[field.lane] == NO_SLOT)
        return NOWHERE;
    switch (field.kind) {
    case FIELD_RATE:
        return location_at(RATE_BYTE, 0, 4);
    case FIELD_GATES_ON:
        return location_at(GATES_ON_START + gates_bit / 8, gates_bit % 8, 1);
    default:
        return in_seven_byte_group(start, field);
    }
}

static const struct layout layout = {
    .tables = {{.opcode = SSD_LUT, .length = 227}},
    .table_count = 1,
    .modes =
        {
            [MODE_ABSOLUTE] = {lanes_absolute},
            [MODE_DIFFERENTIAL] = {lanes_differential},
            [MODE_GREY4] = {lanes_black_first}, /* as in Waveshare's tables */
            [MODE_TRICOLOUR] = {lanes_tricolour},
        },
    .phases = 4,
    .source_levels = {LEVEL_G, LEVEL_H, LEVEL_L, LEVEL_R},
    .vcom_levels = {LEVEL_G, LEVEL_H, LEVEL_L, LEVEL_Z},
    .locate = locate,
};

/* p23 */
static const struct span red_scale[] = {
    {0x8e, 0xcc, 1, 2400, 100, SPAN_LISTED},
    {0x22, 0x4b, 1, 8800, 200, SPAN_LISTED},
    ONE_CODE(0x21, 8600, SPAN_ALIAS),
    {0},
};

/* p15 */
static const struct span rate_scale[] = {
    {0x1, 0x5, 1, 25000, 25000, SPAN_LISTED},
    {0x9, 0xc, 1, 37500, 25000, SPAN_LISTED},
    {0},
};

/* p22-23, p31, and p15 for the end option */
static const struct setting_field settings[SETTING_COUNT] = {
    [SETTING_GATE] = WHOLE_BYTE(SSD_GATE_VOLTAGE, 0, ssd_gate_scale),
    [SETTING_HIGH] =
        WHOLE_BYTE(SSD_SOURCE_VOLTAGE, 0, SCALE({0x21, 0x4b, 1, 8600, 200, SPAN_LISTED})),
    [SETTING_RED] = WHOLE_BYTE(SSD_SOURCE_VOLTAGE, 1, red_scale),
    [SETTING_LOW] = WHOLE_BYTE(SSD_SOURCE_VOLTAGE, 2, ssd_low_scale),
    [SETTING_VCOM] = WHOLE_BYTE(SSD_VCOM, 0, ssd_vcom_scale),
    [SETTING_FRAME_RATE] = {.scale = rate_scale, .scale_is_partial = true},
    [SETTING_END] = PARTLY_KNOWN_BYTE(SSD_END_OPTION, 0, ssd_end_scale),
};

const struct controller ssd1683 = {
    .name = "ssd1683",
    .family = &ssd_family,
    .layout = &layout,
    .sources = 400,
    .gates = 300,
    .settings = settings,
    .registers = ssd_registers, /* but p34 gives no reset value for the end option */
    .border = &border_ssd1683,
    .tail = {SSD_END_OPTION, SSD_GATE_VOLTAGE, SSD_SOURCE_VOLTAGE, SSD_VCOM},
};
