/* Harmless experiments that settle, on a real panel, what the datasheets leave open. */
#ifndef PROGRAMMER_DEVICE_QUALIFY_H
#define PROGRAMMER_DEVICE_QUALIFY_H

#include "programmer/device/device.h"

enum trial_result {
    TRIAL_PASS,
    TRIAL_FAIL,
    TRIAL_LEARNED, /* there was nothing to expect */
    TRIAL_SKIPPED,
};

extern const char *const trial_result_names[];

struct observation {
    char name[40];
    enum trial_result verdict;
    char text[512];
    const char *quantity; /* what `value` is, with its unit: "rate_millihz"; or NULL */
    int64_t value;
};

struct observer {
    void (*observe)(void *context, const struct observation *observation);
    void *context;
};

/*
 * Goes on to the end whatever the chip answers, unless BUSY is dead, the link is lost or a stop
 * comes. VPP stays off throughout.
 */
bool device_qualify(struct device *device, struct observer observer, struct error *error);

#endif
