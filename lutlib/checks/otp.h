/* Checks of an image or dump as a whole. They are quiet on other documents. */
#ifndef LUTLIB_CHECKS_OTP_H
#define LUTLIB_CHECKS_OTP_H

#include "lutlib/checks/inspection.h"

void check_otp_check_code(const struct inspection *inspection);
void check_otp_boundaries(const struct inspection *inspection);
void check_otp_reserved(const struct inspection *inspection);
void check_otp_controller(const struct inspection *inspection);

#endif
