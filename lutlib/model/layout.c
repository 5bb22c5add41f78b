#include "lutlib/model/layout.h"

#include <string.h>

#define STOP_LEVEL_CODE 3

size_t layout_table_offset(const struct layout *layout, size_t table)
{
    size_t offset = 0;

    for (size_t i = 0; i < table; i++)
        offset += layout->tables[i].length;
    return offset;
}

size_t layout_size(const struct layout *layout)
{
    return layout_table_offset(layout, layout->table_count);
}

int layout_find_table(const struct layout *layout, uint8_t opcode)
{
    for (size_t i = 0; i < layout->table_count; i++)
        if (layout->tables[i].opcode == opcode)
            return (int)i;
    return -1;
}

unsigned layout_field_max(const struct layout *layout, enum mode mode, struct lut_field field)
{
    struct location location = layout->locate(layout, mode, field);

    return (1U << (location.low.width + location.high.width)) - 1;
}

bool layout_has(const struct layout *layout, enum mode mode, struct lut_field field)
{
    return layout_field_max(layout, mode, field) > 0;
}

static unsigned count_groups(const struct layout *layout, enum mode mode, enum lane lane)
{
    unsigned count = LUT_MAX_GROUPS;

    while (count > 0 &&
           !layout_has(layout, mode, (struct lut_field){FIELD_LEVEL, lane, count - 1, 0}))
        count--;
    return count;
}

unsigned layout_stored_groups(const struct layout *layout, enum mode mode, enum lane lane)
{
    const enum row_name *rows = layout->modes[mode].rows;

    return rows && rows[lane] != ROW_NONE ? count_groups(layout, mode, lane) : 0;
}

unsigned layout_usable_groups(const struct layout *layout, enum mode mode, enum lane lane)
{
    unsigned stored = layout_stored_groups(layout, mode, lane);
    unsigned live = layout->modes[mode].live_groups;

    return live > 0 ? MIN(stored, live) : stored;
}

enum lane layout_lane_of(const struct layout *layout, enum mode mode, enum row_name row)
{
    /* Of two lanes for red, drivers fill the one with both RAM bits set. */
    static const enum lane preferred[] = {LANE_BB, LANE_BW, LANE_WW, LANE_WB, LANE_VCOM};

    for (size_t i = 0; layout->modes[mode].rows && i < ARRAY_SIZE(preferred); i++)
        if (layout->modes[mode].rows[preferred[i]] == row &&
            layout_has(layout, mode, (struct lut_field){.kind = FIELD_LEVEL, .lane = preferred[i]}))
            return preferred[i];
    return LANE_COUNT;
}

unsigned layout_most_runs(const struct layout *layout, enum mode mode, enum field field,
                          enum lane lane)
{
    unsigned most = layout_field_max(layout, mode, (struct lut_field){field, lane, 0, 0});

    return most ? most + layout->runs_bias : 0;
}

const enum level *layout_levels(const struct layout *layout, enum lane lane)
{
    return lane == LANE_VCOM ? layout->vcom_levels : layout->source_levels;
}

enum level layout_stop_level(const struct layout *layout, enum lane lane)
{
    return layout->stop_lanes >> lane & 1 ? layout_levels(layout, lane)[STOP_LEVEL_CODE]
                                          : LEVEL_COUNT;
}

int layout_level_code(const struct layout *layout, enum lane lane, enum level level)
{
    const enum level *levels = layout_levels(layout, lane);

    for (int code = 0; code < (int)ARRAY_SIZE(layout->source_levels); code++)
        if (levels[code] == level)
            return code;
    return -1;
}

static void mark_fields(const struct layout *layout, enum mode mode, struct lut_field field,
                        unsigned count, uint8_t *mask)
{
    for (field.index = 0; field.index < count; field.index++)
        location_write(layout->locate(layout, mode, field), mask, ~0U);
}

void layout_used_bits(const struct layout *layout, enum mode mode, uint8_t *mask)
{
    memset(mask, 0, layout_size(layout));
    for (enum lane lane = 0; lane < LANE_COUNT; lane++) {
        for (unsigned group = count_groups(layout, mode, lane); group-- > 0;) {
            mark_fields(layout, mode, (struct lut_field){FIELD_LEVEL, lane, group, 0},
                        layout->phases, mask);
            if (layout->shared_timing && lane > 0)
                continue;
            mark_fields(layout, mode, (struct lut_field){FIELD_FRAMES, lane, group, 0},
                        layout->phases, mask);
            mark_fields(layout, mode, (struct lut_field){FIELD_RUNS, lane, group, 0}, 1, mask);
            mark_fields(layout, mode, (struct lut_field){FIELD_PAIR_RUNS, lane, group, 0},
                        LUT_PAIRS, mask);
            mark_fields(layout, mode, (struct lut_field){FIELD_RATE, lane, group, 0}, 1, mask);
            mark_fields(layout, mode, (struct lut_field){FIELD_GATES_ON, lane, group, 0}, LUT_PAIRS,
                        mask);
            mark_fields(layout, mode, (struct lut_field){FIELD_OTHER, lane, group, 0}, 1, mask);
        }
    }
}

static unsigned read_bits(struct bits bits, const uint8_t *bytes)
{
    return (unsigned)bytes[bits.offset] >> bits.shift & ((1U << bits.width) - 1);
}

static void write_bits(struct bits bits, uint8_t *bytes, unsigned value)
{
    unsigned mask = ((1U << bits.width) - 1) << bits.shift;

    bytes[bits.offset] = (uint8_t)((bytes[bits.offset] & ~mask) | (value << bits.shift & mask));
}

unsigned location_read(struct location location, const uint8_t *bytes)
{
    return read_bits(location.low, bytes) | read_bits(location.high, bytes) << location.low.width;
}

void location_write(struct location location, uint8_t *bytes, unsigned value)
{
    write_bits(location.low, bytes, value);
    write_bits(location.high, bytes, value >> location.low.width);
}
