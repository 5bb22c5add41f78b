/* A panel: a controller, the glass's size and limits, and how to set the chip up for it. */
#ifndef LUTLIB_MODEL_PANEL_H
#define LUTLIB_MODEL_PANEL_H

#include "lutlib/model/controller.h"
#include "lutlib/model/otp_layout.h"
#include "lutlib/model/registers.h"

struct range {
    int32_t least;
    int32_t most;
    bool given;
};

/* A range that is not given allows everything. */
static inline bool range_allows(struct range range, int32_t value)
{
    return !range.given || (value >= range.least && value <= range.most);
}

struct panel {
    char name[64];
    char description[128];
    bool built_in;
    const struct controller *controller;
    uint16_t width;  /* along the sources */
    uint16_t height; /* along the gates */
    struct registers setup;
    struct value defaults[SETTING_COUNT];
    struct range limits_mv[VOLTAGE_COUNT];
    struct range temperature_mc;
    struct otp_layout otp_layout;
};

/* What a waveform is compiled for. The panel is borrowed, and NULL if only the chip is known. */
struct target {
    const struct controller *controller;
    const struct panel *panel;
};

#endif
