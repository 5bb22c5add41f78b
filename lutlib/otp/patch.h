/* An image for a learned layout: the factory's bank, with only what is proved replaced. */
#ifndef LUTLIB_OTP_PATCH_H
#define LUTLIB_OTP_PATCH_H

#include "lutlib/otp/otp.h"

/* The bands must leave no gap. `vcom` is as for otp_build(); left out, it stays the factory's. */
bool otp_patch(struct series bands, struct value vcom, struct otp_image *image,
               struct findings *notes, struct error *error);

#endif
