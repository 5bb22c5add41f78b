/*
 * The bytes of a block that a panel file's layout does not explain. The chip may load any of them,
 * and ff in the wrong one turns all gates on (UC8151d p16), so a burn never makes them up.
 */
#ifndef LUTLIB_OTP_KEPT_H
#define LUTLIB_OTP_KEPT_H

#include "lutlib/otp/otp.h"

/* Fails with STATUS_REFUSED if the bank is not laid out as the panel file says. */
bool otp_require_fit(struct target target, const uint8_t *bank, struct error *error);

/*
 * Gives an image the unexplained bytes of the panel that it is for, whose live bank is `own`, or
 * NULL if there is none. Fails with STATUS_REFUSED where nothing says what they should be.
 */
bool otp_keep_own_bytes(struct otp_image *image, const uint8_t *own, struct findings *notes,
                        struct error *error);

/* Notes the bytes among a block's settings and tables that the image can only leave blank. */
void otp_note_gaps(const struct otp_image *image, struct findings *notes);

/* For a learned layout: whether what the image leaves alone is the same in all the bank's blocks.
 */
bool otp_blocks_keep_alike(const struct otp_image *image, const uint8_t *bank);

/* Fails if the layout was learned without proof of where VCOM is. */
bool otp_require_vcom_proof(struct target target, struct error *error);

#endif
