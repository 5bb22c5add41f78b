/* Which of a capture's channels is which of the panel's wires. */
#ifndef FORMATS_CAPTURE_CHANNELS_H
#define FORMATS_CAPTURE_CHANNELS_H

#include "lutlib/base/findings.h"

#define CHANNELS_MAX 1024
#define CHANNEL_NAME_BYTES 64
#define NO_CHANNEL (-1)

enum wire {
    WIRE_CLOCK,
    WIRE_DATA,
    WIRE_SELECT,
    WIRE_DC,
    WIRE_RESET,
    WIRE_BUSY,
    WIRE_COUNT,
};

#define WIRE_BIT(wire) (1U << (wire))

struct channels {
    char names[CHANNELS_MAX]
              [CHANNEL_NAME_BYTES]; /* empty for a column or a probe that is not in use */
    size_t count;
};

/* A name that is too long is cut. */
bool channels_add(struct channels *channels, const char *name, size_t length, struct place place,
                  struct error *error);

/* `given` are the values of --channel, ending with NULL. A note says what was matched. */
bool channels_match(const struct channels *channels, const char *const given[],
                    int of_wire[WIRE_COUNT], struct findings *notes, struct error *error);

#endif
