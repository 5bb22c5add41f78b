#include "lutlib/controllers/uc.h"

#define GROUP_BYTES 6      /* levels, four lengths, repeat */
#define LONG_GROUP_BYTES 7 /* repeat, four phases of level and length, a repeat for each half */
#define PSR_MONOCHROME 0x10

/* Program mode, and the burn itself. */
static const uint8_t burn_opcodes[] = {0xa0, 0xa1};

/* UC8151d p8-10, UC8179c p9-11 */
static const uint8_t passing_opcodes[] = {
    0x02, 0x04, 0x05, 0x07, 0x12, 0x17,                               /* power, sleep and refresh */
    0x11, 0x40, 0x43, 0x44, 0x51, 0x70, 0x71, 0x72, 0x80, 0x81, 0xa2, /* reads and measurements */
    0x90, 0x91, 0x92,                                                 /* the partial window */
};

/* The refresh, and the two automatic sequences that include it. */
static const struct command_pattern activations[] = {{.opcode = 0x12}, {0x17, 0xfd, 0xa5}};

/* UC8151d p11-15, UC8175c p11 */
static const struct protocol protocol = {
    .activations = activations,
    .activation_count = ARRAY_SIZE(activations),
    .soft_reset = {UC_PSR, 0x01, 0x00},
    .deep_sleep = {0x07, 0xff, 0xa5},
    .selects_otp = {UC_PSR, 0x20, 0x00},
    .control_reset = 0x0f,
    .lut_bit_name = "REG_EN (bit 5)",
    .passing_opcodes = passing_opcodes,
    .passing_opcode_count = sizeof(passing_opcodes),
};

const struct family uc_family = {
    .name = "UC",
    .burn_opcodes = burn_opcodes,
    .burn_opcode_count = sizeof(burn_opcodes),
    .image_opcodes = {0x10, 0x13},
    .protocol = &protocol,
};

/* LUTB, LUTR and LUTW take the places of LUTBB, LUTBW and LUTWB. */
const enum row_name uc_lanes_tricolour[] = {
    ROW_TO_BLACK, ROW_TO_RED, ROW_TO_WHITE, ROW_NONE, ROW_VCOM,
};

/* UC8151c p11, UC8151d p11, UC8176c p12, UC8179c p12 */
const struct mode_rule uc_colour_rules[] = {
    {UC_PSR, PSR_MONOCHROME, PSR_MONOCHROME, ~(1U << MODE_TRICOLOUR)},
    {UC_PSR, PSR_MONOCHROME, 0, 1U << MODE_TRICOLOUR},
    {0},
};

/* UC8175c p12, UC8151c p12-13, UC8176c p13-14. Larger codes clamp. */
const struct span uc_high_scale[] = {
    {0x00, 0x2b, 1, 2400, 200, SPAN_LISTED},
    {0x2c, 0x3f, 1, 11000, 0, SPAN_OUTSIDE},
    {0},
};

const struct span uc_low_scale[] = {
    {0x00, 0x2b, 1, -2400, -200, SPAN_LISTED},
    {0x2c, 0x3f, 1, -11000, 0, SPAN_OUTSIDE},
    {0},
};

/* UC8175c p25, UC8151d p25 */
const struct span uc_vcom_scale[] = {
    {0x00, 0x3a, 1, -100, -50, SPAN_LISTED},
    {0x3b, 0x3f, 1, -3000, 0, SPAN_OUTSIDE},
    {0},
};

/* UC8179c p14, UC8253c p16-17 */
const struct span uc_wide_high_scale[] = {{0x00, 0x3f, 1, 2400, 200, SPAN_LISTED}, {0}};
const struct span uc_wide_low_scale[] = {{0x00, 0x3f, 1, -2400, -200, SPAN_LISTED}, {0}};

#define PLL(m, n, hz) ONE_CODE((m) << 3 | (n), (hz)*1000, SPAN_LISTED)
#define PLL_ROW(m, a, b, c, d, e, f, g)                                                            \
    PLL(m, 1, a), PLL(m, 2, b), PLL(m, 3, c), PLL(m, 4, d), PLL(m, 5, e), PLL(m, 6, f), PLL(m, 7, g)

/* UC8151c p18, UC8151d p17, UC8176c p17. Code 29 is avoided: its 150 Hz does not fit the rest. */
const struct span uc_rate_scale[] = {
    PLL_ROW(7, 200, 100, 67, 50, 40, 33, 29),
    PLL_ROW(6, 171, 86, 57, 43, 34, 29, 24),
    ONE_CODE(0x29, 150000, SPAN_ALIAS),
    PLL(5, 2, 72),
    PLL(5, 3, 48),
    PLL(5, 4, 36),
    PLL(5, 5, 29),
    PLL(5, 6, 24),
    PLL(5, 7, 20),
    PLL_ROW(4, 114, 57, 38, 29, 23, 19, 16),
    PLL_ROW(3, 86, 43, 29, 21, 17, 14, 12),
    PLL_ROW(2, 57, 29, 19, 14, 11, 10, 8),
    PLL_ROW(1, 29, 14, 10, 7, 6, 5, 4),
    {0},
};

/* Where the field's group begins in the tables joined. False if there is no such group. */
static bool find_group(const struct layout *layout, struct lut_field field, size_t group_bytes,
                       size_t *start)
{
    const struct table *table = layout->tables;
    const struct table *end = table + layout->table_count;

    *start = group_bytes * field.group;
    while (table < end && table->lane != field.lane)
        *start += table++->length;
    return table < end && field.group < table->groups && field.index < layout->phases;
}

/* UC8175c p16, UC8151c p16-17, UC8179c p19-21 */
struct location uc_locate(const struct layout *layout, enum mode mode, struct lut_field field)
{
    size_t start;

    (void)mode;
    if (!find_group(layout, field, GROUP_BYTES, &start))
        return NOWHERE;
    switch (field.kind) {
    case FIELD_LEVEL:
        return level_in_byte(start, field.index);
    case FIELD_FRAMES:
        return location_at(start + 1 + field.index, 0, 8);
    case FIELD_RUNS:
        return location_at(start + 5, 0, 8);
    default:
        return NOWHERE;
    }
}

static struct location locate_long(const struct layout *layout, enum mode mode,
                                   struct lut_field field)
{
    size_t start;

    (void)mode;
    return find_group(layout, field, LONG_GROUP_BYTES, &start) ? in_seven_byte_group(start, field)
                                                               : NOWHERE;
}

/*
 * UC8253c and UC8276c p22-24 and p44, JD79653A p42-46 and p93. A half that runs 0 times is skipped:
 * GxEPD2's tables go on after one. The pages on the stop code speak of a level byte, which these
 * groups do not have, so none is modelled.
 */
const struct layout uc_seven_byte_layout = {
    .tables = {{UC_LUTC, 56, LANE_VCOM, 8},
               {UC_LUTWW, 42, LANE_WW, 6},
               {UC_LUTBW, 56, LANE_BW, 8},
               {UC_LUTWB, 56, LANE_WB, 8},
               {UC_LUTBB, 56, LANE_BB, 8}},
    UC_FIVE_TABLES(6),
    .locate = locate_long,
};

/* EOPT: UC8253c and UC8276c p25, JD79653A p49 */
const struct span uc_end_scale[] = {
    ONE_CODE(0, END_OPTION_NORMAL, SPAN_LISTED),
    ONE_CODE(1, END_OPTION_KEEP, SPAN_LISTED),
    {0},
};
