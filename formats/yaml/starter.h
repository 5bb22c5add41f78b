/* Commented waveforms to start from, balanced by construction. docs/tuning.md describes them. */
#ifndef FORMATS_YAML_STARTER_H
#define FORMATS_YAML_STARTER_H

#include "lutlib/base/buffer.h"
#include "lutlib/base/findings.h"
#include "lutlib/model/panel.h"

enum style {
    STYLE_FULL,
    STYLE_FAST,
    STYLE_PARTIAL,
    STYLE_GREY4,
    STYLE_TRICOLOUR,
    STYLE_COUNT,
    STYLE_PLAIN = STYLE_COUNT, /* a full refresh that is the same on every chip, of no set time */
};

/* Ends with NULL. */
extern const char *const style_names[];

struct starter_request {
    struct target target;
    const char *panel_path; /* how the waveform is to name a panel that is not built in */
    enum style style;
    int32_t time_us; /* of the refresh; 0 for the usual lengths */
};

/* Appends the YAML. A style or time that the chip cannot hold fails with the nearest that it can.
 */
bool starter_write(struct buffer *out, const struct starter_request *request,
                   struct findings *notes, struct error *error);

#endif
