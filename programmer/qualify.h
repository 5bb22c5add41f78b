/* Harmless experiments that settle, on a real panel, what the datasheets leave open. */
#ifndef PROGRAMMER_QUALIFY_H
#define PROGRAMMER_QUALIFY_H

#include "programmer/device.h"

enum verdict {
    VERDICT_PASS,
    VERDICT_FAIL,
    VERDICT_LEARNED, /* there was nothing to expect */
    VERDICT_SKIPPED,
};

extern const char *const verdict_names[];

struct observation {
    char name[40];
    enum verdict verdict;
    char text[400];
    const char *quantity; /* what `value` is, with its unit: "rate_mhz"; or NULL */
    int64_t value;
};

struct observer {
    void (*observe)(void *context, const struct observation *observation);
    void *context;
};

/* Fails only if it cannot go on: no panel, a lost link or a stop. VPP stays off throughout. */
bool device_qualify(struct device *device, struct observer observer, struct error *error);

#endif
