/* What a family's commands do in time: which start a refresh, and which take a LUT away again. */
#ifndef LUTLIB_MODEL_PROTOCOL_H
#define LUTLIB_MODEL_PROTOCOL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A command whose first data byte has these bits. With a mask of 0 it needs no data. */
struct command_pattern {
    uint8_t opcode;
    uint8_t mask;
    uint8_t value;
};

struct protocol {
    const struct command_pattern *activations; /* run what the control register selects */
    size_t activation_count;
    struct command_pattern soft_reset;
    struct command_pattern deep_sleep; /* only a reset ends it */

    /* The control register, with the bits that make an activation use the OTP's waveform. */
    struct command_pattern selects_otp;
    uint8_t control_reset;
    uint8_t display_bits;     /* an activation without them refreshes nothing; 0 if all refresh */
    uint8_t loading_bits;     /* copy it over the LUT; 0 if it only runs in the LUT's place */
    const char *lut_bit_name; /* of the bit that selects the LUT, where nothing is copied */

    /* Reads, windows and power switches: they leave nothing behind that shapes the drive. */
    const uint8_t *passing_opcodes;
    size_t passing_opcode_count;

    bool busy_is_high;
};

static inline bool pattern_has_byte(struct command_pattern pattern, uint8_t byte)
{
    return (byte & pattern.mask) == pattern.value;
}

static inline bool protocol_displays(const struct protocol *protocol, uint8_t control)
{
    return (control & protocol->display_bits) == protocol->display_bits;
}

#endif
