/* What a user may say about an input, for every reader. */
#ifndef FORMATS_BASE_INPUT_OPTIONS_H
#define FORMATS_BASE_INPUT_OPTIONS_H

#include "lutlib/decode/refreshes.h"

#define INPUT_MAX_LISTED 32

struct input_options {
    struct target target; /* overrides the file's own; no controller if it is not given */
    bool has_mode;
    enum mode mode;
    bool mode_chooses; /* the caller takes one of a file's waveforms by it */
    bool otp;          /* bytes are an OTP image or dump */
    const char *symbols[INPUT_MAX_LISTED + 1];  /* --symbol; ends with NULL */
    const char *sets[INPUT_MAX_LISTED + 1];     /* NAME=VALUE; ends with NULL */
    const char *channels[INPUT_MAX_LISTED + 1]; /* WIRE=NAME; ends with NULL */
    struct refresh_choice refresh;
};

/* MODE_UNKNOWN unless one was asked for. */
static inline enum mode input_mode(const struct input_options *options)
{
    return options->has_mode ? options->mode : MODE_UNKNOWN;
}

#endif
