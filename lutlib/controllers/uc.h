/* What UltraChip's controllers share. */
#ifndef LUTLIB_CONTROLLERS_UC_H
#define LUTLIB_CONTROLLERS_UC_H

#include "lutlib/controllers/records.h"

enum {
    UC_PSR = 0x00,
    UC_PWR = 0x01,
    UC_LUTC = 0x20,
    UC_LUTWW = 0x21,
    UC_LUTBW = 0x22,
    UC_LUTWB = 0x23,
    UC_LUTBB = 0x24,
    UC_LUTOPT = 0x2a,
    UC_PLL = 0x30,
    UC_CDI = 0x50,
    UC_VDCS = 0x82,
};

/* The bytes of PWR. */
enum {
    PWR_GATE = 1,
    PWR_VDH,
    PWR_VDL,
    PWR_VDHR
};

extern const struct family uc_family;
extern const enum row_name uc_lanes_tricolour[LANE_COUNT];
extern const struct mode_rule uc_colour_rules[];

/* 2.4 V to 11 V */
extern const struct span uc_high_scale[];
extern const struct span uc_low_scale[];

/* 2.4 V to 15 V */
extern const struct span uc_wide_high_scale[];
extern const struct span uc_wide_low_scale[];

extern const struct span uc_vcom_scale[];
extern const struct span uc_rate_scale[]; /* a multiplier and a divider of three bits each */
extern const struct span uc_end_scale[];

extern const struct layout uc_seven_byte_layout;

/* LUTOPT of the chips with that layout: after the options, a bit for each half of a group. */
#define UC_GATES_ON_BY_HALVES                                                                      \
    .gates_on = {.opcode = UC_LUTOPT, .index = 1, .width = 8},                                     \
    .later_gates_on = {.opcode = UC_LUTOPT, .index = 2, .width = 8}, .gates_on_by_halves = true

/* A table of six-byte groups for each lane. */
struct location uc_locate(const struct layout *layout, enum mode mode, struct lut_field field);

/*
 * Only `monochrome_groups` of a longer table run in the black-and-white modes. How a table ends is
 * on UC8151d p33-34. UC8151c p30 says less, and is taken to mean the same. UC8179c p44 agrees, but
 * has the trailing frames after the stop code too, where they are not counted.
 */
#define UC_FIVE_TABLES(monochrome_groups)                                                          \
    .table_count = 5,                                                                              \
    .modes = {[MODE_ABSOLUTE] = {lanes_absolute, monochrome_groups},                               \
              [MODE_DIFFERENTIAL] = {lanes_differential, monochrome_groups},                       \
              [MODE_GREY4] = {lanes_black_first, monochrome_groups},                               \
              [MODE_TRICOLOUR] = {uc_lanes_tricolour}},                                            \
    .phases = 4, .ends_when_idle = true, .trailing_frames = 2,                                     \
    .source_levels = {LEVEL_G, LEVEL_H, LEVEL_L, LEVEL_R},                                         \
    .vcom_levels = {LEVEL_G, LEVEL_H, LEVEL_L, LEVEL_Z}

#endif
