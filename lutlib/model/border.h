/*
 * The border: one more electrode, round the pixels. A register ties it to a lane or a level. It has
 * no image and never changes colour, so a differential lane's push on it is never paid back.
 */
#ifndef LUTLIB_MODEL_BORDER_H
#define LUTLIB_MODEL_BORDER_H

#include "lutlib/model/figures.h"

enum border_kind {
    BORDER_UNKNOWN,
    BORDER_FOLLOWS, /* a lane */
    BORDER_HELD,    /* at a level */
    BORDER_AT_VCOM,
    BORDER_FLOATS,
    BORDER_OWN_TABLE, /* which is kept as a register, and not decoded */
};

struct border {
    enum border_kind kind;
    enum lane lane;
    enum level level;
};

/* What some bits of the register's first byte select. The first rule that matches counts. */
struct border_rule {
    uint8_t mask; /* 0 ends a list */
    uint8_t value;
    struct border border;
};

struct border_control {
    uint8_t opcode;
    uint8_t length;
    uint8_t reset[2];
    const struct border_rule *rules;
    const struct border_rule *tricolour_rules; /* NULL if they are the same */
    uint8_t rest_mask;
    uint8_t rest_value;
    uint8_t tricolour_rest_value;

    /* Where a polarity bit is 0, the bits that it reverses select the opposite way. */
    uint8_t polarity;
    uint8_t reversed;
};

/* What the border does under these registers. Unknown unless they hold its register. */
struct border border_in(const struct program *program, const struct registers *registers);

/*
 * The border register that a refresh with this program should have: the program's own, or else the
 * panel's, which is rested in differential mode. False if neither has one.
 */
bool border_register(const struct program *program, struct register_write *write);

/* What it does under that register. */
struct border border_of(const struct program *program);

/* Adds a register that rests the border, with its other bits as the panel and the mode want. */
bool border_rest(struct program *program, struct place place, struct error *error);

/* The charge that each update leaves on the border. `rows[0]` is the row that it follows, if any.
 */
struct drift border_drift(struct border border, const struct figures *figures,
                          const struct lut *lut);

#endif
