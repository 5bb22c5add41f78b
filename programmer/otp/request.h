/* What a burn is asked to put into a panel. */
#ifndef PROGRAMMER_OTP_REQUEST_H
#define PROGRAMMER_OTP_REQUEST_H

#include "programmer/otp/bank_state.h"
#include "programmer/otp/payload.h"

enum vcom_request {
    VCOM_NOT_REQUESTED,
    VCOM_GIVEN,
    VCOM_SENSED_BY_CHIP, /* for chips that can sense and burn a value but not report it */
};

/* Any of a waveform, a VCOM and an ID. All that it points to is borrowed. */
struct burn_request {
    const struct payload *payload; /* or NULL */
    enum vcom_request vcom;
    int32_t vcom_mv;
    const struct program *sense_conditions; /* for VCOM_SENSED_BY_CHIP; may be NULL */
    int32_t sense_us;                       /* likewise; 0 for the chip's usual time */
    struct user_id id;                      /* empty for none */
    bool assume_blank;                      /* the user's word for contents that are unproved */
    bool no_readback;
    struct bank_states bank_states;
};

#endif
