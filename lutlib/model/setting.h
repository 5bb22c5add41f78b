/* Voltages, the frame rate and the end option: as written, and as a controller encodes them. */
#ifndef LUTLIB_MODEL_SETTING_H
#define LUTLIB_MODEL_SETTING_H

#include "lutlib/base/quantity.h"

enum setting {
    SETTING_GATE,
    SETTING_GATE_LOW, /* only where it is not simply -gate */
    SETTING_HIGH,
    SETTING_LOW,
    SETTING_RED,
    SETTING_VCOM,
    SETTING_FRAME_RATE,
    SETTING_END,
    SETTING_COUNT,
};

#define VOLTAGE_COUNT SETTING_FRAME_RATE

/* The values of SETTING_END. */
enum end_option {
    END_OPTION_NORMAL,
    END_OPTION_KEEP, /* the sources keep their last level until power-off */
};

/* Both end with NULL. */
extern const char *const setting_names[];
extern const char *const end_option_names[];

enum value_kind {
    VALUE_ABSENT,
    VALUE_PHYSICAL, /* millivolts, millihertz or an enum end_option */
    VALUE_CODE,     /* the register's bits, whatever they mean */
};

struct value {
    enum value_kind kind;
    int32_t number;
    struct place place;
};

/* "-0.8V", "50Hz", "keep" or "0x2b". */
struct quantity_text value_text(enum setting setting, struct value value);

enum span_kind {
    SPAN_LISTED,
    SPAN_INFERRED, /* not in the datasheet; chosen with a note */
    SPAN_ALIAS,    /* a second code, or one that not every source lists; never chosen */
    SPAN_OUTSIDE,  /* past the chip's range, though drivers send it; never chosen */
};

/* Codes first, first + stride, ... last mean value, value + step, ... A stride of 0 ends a list. */
struct span {
    uint8_t first;
    uint8_t last;
    uint8_t stride;
    int32_t value;
    int32_t step;
    enum span_kind kind;
};

/* The span that has the code, or NULL if its meaning is unknown. */
const struct span *scale_read(const struct span *scale, uint8_t code, int32_t *value);

bool rate_is_met(int32_t wanted_millihz, int32_t actual_millihz);

/* A rate within 2% counts as met. Fails with the two nearest values; `*span` may be NULL. */
bool scale_find(const struct span *scale, enum setting setting, struct value wanted,
                const char *chip, uint8_t *code, const struct span **span, struct error *error);

/* Where a setting lives. Two settings may share bits, as `low` does where it mirrors `high`. */
struct setting_field {
    uint8_t opcode;
    uint8_t index; /* of the data byte */
    uint8_t shift;
    uint8_t width; /* 0 if the chip has no such field */
    const struct span *scale;
    bool scale_is_partial; /* codes outside it are unknown, rather than forbidden */
};

#endif
