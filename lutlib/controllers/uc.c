#include "lutlib/controllers/uc.h"

#define GROUP_BYTES 6 /* levels, four lengths, repeat */
#define PSR_MONOCHROME 0x10

/* Program mode, and the burn itself. */
static const uint8_t burn_opcodes[] = {0xa0, 0xa1};

const struct family uc_family = {
    .name = "UC",
    .burn_opcodes = burn_opcodes,
    .burn_opcode_count = sizeof(burn_opcodes),
    .image_opcodes = {0x10, 0x13},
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

/* UC8175c p16, UC8151c p16-17, UC8179c p19-21 */
struct location uc_locate(const struct layout *layout, enum mode mode, struct lut_field field)
{
    const struct table *table = layout->tables;
    const struct table *end = table + layout->table_count;
    size_t start = GROUP_BYTES * field.group;

    (void)mode;
    while (table < end && table->lane != field.lane)
        start += table++->length;
    if (table == end || field.group >= table->groups || field.index >= layout->phases)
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
