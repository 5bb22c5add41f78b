/* The half of otp_keep_own_bytes() that is for layouts written by hand. */
#ifndef LUTLIB_OTP_GAPS_H
#define LUTLIB_OTP_GAPS_H

#include "lutlib/otp/otp.h"

bool gaps_fill(struct otp_image *image, const uint8_t *own, struct findings *notes,
               struct error *error);

#endif
