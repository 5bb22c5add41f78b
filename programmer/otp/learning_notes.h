/* What the files behind learning.h share. */
#ifndef PROGRAMMER_OTP_LEARNING_NOTES_H
#define PROGRAMMER_OTP_LEARNING_NOTES_H

#include "programmer/otp/learning.h"

/* Replaces what the evidence says of the field. */
void learning_note(struct learning *learning, const char *field, const char *format, ...)
    PRINTF_LIKE(3, 4);

void learning_place(struct learning *learning, enum setting setting, size_t at);

/* For the voltages, once the frame rate is placed. */
void learning_name_candidates(struct learning *learning);

#endif
