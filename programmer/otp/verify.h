/* Comparing a panel with the files that it should have been burned from. No I/O. */
#ifndef PROGRAMMER_OTP_VERIFY_H
#define PROGRAMMER_OTP_VERIFY_H

#include "programmer/otp/request.h"

/*
 * Compares the bank in use. The user ID and a VCOM that the files lack are the panel's own, unless
 * the request gives them. Fails with STATUS_INVALID and the first difference.
 */
bool verify_contents(const struct panel *panel, const struct burn_request *request,
                     const struct otp_contents *present, struct error *error);

#endif
