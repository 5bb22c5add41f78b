/* What a sweep varies: `push=8:24:4`, or `vcom=-1V,-1.4V`. */
#ifndef PROGRAMMER_DEVICE_SWEEP_VALUES_H
#define PROGRAMMER_DEVICE_SWEEP_VALUES_H

#include "lutlib/base/error.h"

#define SWEEP_MAX_VALUES 16
#define SWEEP_MAX_NAME 63
#define SWEEP_MAX_VALUE 15

struct sweep_values {
    char sets[SWEEP_MAX_VALUES][SWEEP_MAX_NAME + SWEEP_MAX_VALUE + 2]; /* "push=8", for --set */
    size_t name_length;
    size_t count;
};

/* NAME=FIRST:LAST:STEP, which may run downwards, or NAME=A,B,C. */
bool sweep_values_parse(const char *text, struct sweep_values *values, struct error *error);

/* "8" */
static inline const char *sweep_value(const struct sweep_values *values, size_t index)
{
    return values->sets[index] + values->name_length + 1;
}

#endif
