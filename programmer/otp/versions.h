/* The waveform's version that a panel holds, and the plans that give it one. */
#ifndef PROGRAMMER_OTP_VERSIONS_H
#define PROGRAMMER_OTP_VERSIONS_H

#include "lutlib/otp/version.h"
#include "programmer/otp/plan.h"

/* That of the bank in use, or of the display option. Not given if the panel has none. */
struct waveform_version contents_version(const struct otp_contents *contents, struct target target);

/* ", as version 7", for a step that burns it; nothing for one that is not given. */
void plan_put_version(struct buffer *out, struct waveform_version version);

/* Puts the image's version into a display option, if the present bits allow it. */
bool plan_version_in_option(struct burn_plan *plan, uint8_t *option, struct error *error);

/*
 * For a bank of plan->after that lacks nothing else: adds the step, if any, that gives it the
 * version of `wanted`. False if its bits do not allow that, so that it takes another bank.
 */
bool plan_version_in_bank(struct burn_plan *plan, int bank, const uint8_t *wanted);

#endif
