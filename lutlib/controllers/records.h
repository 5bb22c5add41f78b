/* What the controllers' records are built from. Only this folder includes it. */
#ifndef LUTLIB_CONTROLLERS_RECORDS_H
#define LUTLIB_CONTROLLERS_RECORDS_H

#include "lutlib/model/border.h"
#include "lutlib/model/controller.h"
#include "lutlib/model/otp_map.h"

/* The rows that each mode puts in the lanes. */
extern const enum row_name lanes_absolute[LANE_COUNT];
extern const enum row_name lanes_differential[LANE_COUNT];
extern const enum row_name lanes_black_first[LANE_COUNT];

extern const struct otp_map otp_map_ssd1673;
extern const struct otp_map otp_map_ssd1608;
extern const struct otp_map otp_map_ssd1681; /* also the ssd1680's */
extern const struct otp_map otp_map_uc8175;
extern const struct otp_map otp_map_uc8151d;
extern const struct otp_map otp_outline_uc8176;

extern const struct border_control border_ssd1608; /* also the ssd1607's and the ssd1673's */
extern const struct border_control border_ssd1681; /* and those from the ssd1675a to the ssd1680 */
extern const struct border_control border_ssd1683;
extern const struct border_control border_uc8151; /* and the other five-table chips' */
extern const struct border_control border_uc8175;
extern const struct border_control border_uc8179;

#define SCALE(...) ((const struct span[]){__VA_ARGS__, {0}})
#define ONE_CODE(code, value, kind)                                                                \
    {                                                                                              \
        code, code, 1, value, 0, kind                                                              \
    }
#define WHOLE_BYTE(opcode, index, scale)                                                           \
    {                                                                                              \
        opcode, index, 0, 8, scale, false                                                          \
    }
#define PARTLY_KNOWN_BYTE(opcode, index, scale)                                                    \
    {                                                                                              \
        opcode, index, 0, 8, scale, true                                                           \
    }

/* Four phases to a byte, the first in bits 7:6. */
static inline struct location level_in_byte(size_t offset, unsigned phase)
{
    return location_at(offset, 6 - 2 * phase, 2);
}

/* A repeat count, four phases of level and length, and a repeat count for each half. */
static inline struct location in_seven_byte_group(size_t start, struct lut_field field)
{
    switch (field.kind) {
    case FIELD_RUNS:
        return location_at(start, 0, 8);
    case FIELD_LEVEL:
        return location_at(start + 1 + field.index, 6, 2);
    case FIELD_FRAMES:
        return location_at(start + 1 + field.index, 0, 6);
    case FIELD_PAIR_RUNS:
        return location_at(start + 5 + field.index, 0, 8);
    default:
        return NOWHERE;
    }
}

#endif
