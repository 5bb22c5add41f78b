/* Commands other than the LUT's own, in the order in which they are sent. */
#ifndef LUTLIB_MODEL_REGISTERS_H
#define LUTLIB_MODEL_REGISTERS_H

#include "lutlib/base/error.h"

#define REGISTER_MAX_BYTES 64
#define REGISTERS_MAX 48

struct register_write {
    uint8_t opcode;
    uint8_t length;
    uint8_t data[REGISTER_MAX_BYTES];
    struct place place;
};

/* Whether both have the same data. False if either is NULL. */
bool register_writes_equal(const struct register_write *a, const struct register_write *b);

/* Each opcode at most once. */
struct registers {
    size_t count;
    struct register_write writes[REGISTERS_MAX];
};

const struct register_write *registers_find(const struct registers *registers, uint8_t opcode);

/* Replaces the write of the same opcode, or adds one at the end. */
bool registers_set(struct registers *registers, const struct register_write *write,
                   struct error *error);

#endif
