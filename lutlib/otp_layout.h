/* The part of an OTP map that no datasheet gives, as a user's panel file supplies it. */
#ifndef LUTLIB_OTP_LAYOUT_H
#define LUTLIB_OTP_LAYOUT_H

#include <stdbool.h>

struct otp_layout {
    bool given;
};

#endif
