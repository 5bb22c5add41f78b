/*
 * Where a controller keeps each field of its LUT. Encoding, decoding, finding reserved bits and
 * showing the bytes behind a step all go through locate(), so a new layout is only this record.
 */
#ifndef LUTLIB_MODEL_LAYOUT_H
#define LUTLIB_MODEL_LAYOUT_H

#include "lutlib/model/mode.h"
#include "lutlib/model/row.h"

#define LUT_MAX_BYTES 288
#define LUT_MAX_TABLES 5
#define LUT_MAX_GROUPS 12
#define LUT_MAX_PHASES 20
#define LUT_PAIRS 2 /* phases A B, and C D */

enum field {
    FIELD_LEVEL,     /* by lane, group and phase */
    FIELD_FRAMES,    /* by lane, group and phase */
    FIELD_RUNS,      /* by lane and group */
    FIELD_PAIR_RUNS, /* by lane, group and pair */
    FIELD_RATE,      /* by group */
    FIELD_GATES_ON,  /* by group and pair */
    FIELD_OTHER,     /* by group: documented, but only a raw patch sets it */
};

struct lut_field {
    enum field kind;
    enum lane lane;
    unsigned group;
    unsigned index; /* the phase or the pair */
};

struct bits {
    uint16_t offset; /* in the tables joined, without opcodes */
    uint8_t shift;
    uint8_t width; /* 0 if the layout has no such field */
};

/* Cells that the hardware shares have the same location. */
struct location {
    struct bits low;
    struct bits high; /* for a field that is split over two bytes */
};

/* The data of one command. */
struct table {
    uint8_t opcode;
    uint16_t length;
    enum lane lane; /* where a table holds one lane */
    uint8_t groups; /* stored in it, per lane */
};

/* How a mode uses the LUT. */
struct mode_use {
    const enum row_name *rows; /* by lane; ROW_NONE if unused. NULL if the chip lacks the mode */
    uint8_t live_groups;       /* if fewer run than a table stores; otherwise 0 */
};

struct layout {
    struct table tables[LUT_MAX_TABLES]; /* in opcode order */
    size_t table_count;
    struct mode_use modes[MODE_COUNT];
    unsigned phases;     /* in a group */
    bool shared_timing;  /* all lanes have the same lengths and repeats */
    unsigned runs_bias;  /* runs = stored count + bias */
    bool ends_when_idle; /* a group that takes no time ends its lane, instead of being skipped */
    unsigned stop_lanes; /* bit per lane in which a group of four level codes 3 ends the refresh */
    unsigned trailing_frames; /* at 0 V, added by the chip */
    enum level source_levels[4];
    enum level vcom_levels[4];
    struct location (*locate)(const struct layout *layout, enum mode mode, struct lut_field field);
};

size_t layout_size(const struct layout *layout);
size_t layout_table_offset(const struct layout *layout, size_t table);

/* The index of the table, or -1. */
int layout_find_table(const struct layout *layout, uint8_t opcode);

bool layout_has(const struct layout *layout, enum mode mode, struct lut_field field);

/* The largest value that the field can store; 0 if it does not exist. */
unsigned layout_field_max(const struct layout *layout, enum mode mode, struct lut_field field);

/* Groups that the lane stores, 0 if there is no such lane, and how many of them can run. */
unsigned layout_stored_groups(const struct layout *layout, enum mode mode, enum lane lane);
unsigned layout_usable_groups(const struct layout *layout, enum mode mode, enum lane lane);

/* The lane that a pixel of this row is sent through, or LANE_COUNT if the chip has none. */
enum lane layout_lane_of(const struct layout *layout, enum mode mode, enum row_name row);

/* Sets the bits that belong to some field, in layout_size() bytes. The rest are reserved. */
void layout_used_bits(const struct layout *layout, enum mode mode, uint8_t *mask);

/* The most that a group (FIELD_RUNS) or a pair (FIELD_PAIR_RUNS) can run; 0 without a counter. */
unsigned layout_most_runs(const struct layout *layout, enum mode mode, enum field field,
                          enum lane lane);

/* The lane's four levels, by code. */
const enum level *layout_levels(const struct layout *layout, enum lane lane);

/* The level that ends the refresh if all of a group's phases have it, or LEVEL_COUNT. */
enum level layout_stop_level(const struct layout *layout, enum lane lane);

/* The code of a level in this lane, or -1 if the chip lacks it. */
int layout_level_code(const struct layout *layout, enum lane lane, enum level level);

/* For locate(). */
#define NOWHERE ((struct location){{0, 0, 0}, {0, 0, 0}})
static inline struct location location_at(size_t offset, unsigned shift, unsigned width)
{
    return (struct location){.low = {(uint16_t)offset, (uint8_t)shift, (uint8_t)width}};
}

/* Reads or writes one field of the joined tables. */
unsigned location_read(struct location location, const uint8_t *bytes);
void location_write(struct location location, uint8_t *bytes, unsigned value);

#endif
