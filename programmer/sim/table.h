/* Plays LUTs in which each row is a table with its own timing: the UC chips' and the SSD1683's. */
#ifndef PROGRAMMER_SIM_TABLE_H
#define PROGRAMMER_SIM_TABLE_H

#include <stddef.h>

#include "programmer/sim/glass.h"

enum sim_level {
    SIM_LEVEL_GROUND,
    SIM_LEVEL_HIGH,
    SIM_LEVEL_LOW,
    SIM_LEVEL_THIRD, /* the red rail or floating; on VCOM, always floating */
    SIM_LEVELS,
};

/* A byte of levels, four lengths, and a repeat count. */
#define SIM_SHORT_GROUP_BYTES 6

/* A repeat count, four bytes of a level and a length, and a repeat count for each half. */
#define SIM_LONG_GROUP_BYTES 7

struct sim_table {
    const uint8_t *bytes;
    size_t length;
    bool can_stop; /* a level byte of FF ends the refresh */
};

/* All that a refresh's tables have in common. */
struct sim_player {
    size_t group_bytes;
    bool skips_idle_groups; /* if not, a group that takes no time ends its table */
    bool ends_with_vcom;    /* if not, with the longest table */
    bool third_level_floats;
    unsigned trailing_frames;
    uint64_t frame_ticks;
    int32_t level_mv[SIM_LEVELS];
    struct sim_table vcom;

    /* With all gates on no pixel gets its own drive. The model gives each a white one's levels. */
    unsigned gates_on; /* a bit for each short group, or for each half of a long one */
    const uint8_t *white;
};

struct sim_stroke sim_table_play(const struct sim_player *player, struct sim_table table);

/* One group of two phases, whose levels are in the top four bits. */
void sim_table_put_group(uint8_t *group, size_t group_bytes, uint8_t levels, uint8_t frames);

#endif
