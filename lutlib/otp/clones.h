/*
 * Cloning onto a chip whose layout no panel file gives. What a search finds in the two banks is
 * never built on, but it can show that a clone would ruin the panel.
 */
#ifndef LUTLIB_OTP_CLONES_H
#define LUTLIB_OTP_CLONES_H

#include "lutlib/otp/otp.h"

/*
 * `own` is the panel's live bank, or NULL. `form` is that of the file: a dump has run on a chip,
 * and an image may never have. Fails with STATUS_REFUSED. Passes whatever has a layout.
 */
bool otp_admit_clone(const struct otp_image *image, enum otp_form form, const uint8_t *own,
                     struct findings *notes, struct error *error);

#endif
