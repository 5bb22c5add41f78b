/* Which controllers some bytes could be meant for. */
#ifndef FORMATS_BYTES_GUESS_CONTROLLER_H
#define FORMATS_BYTES_GUESS_CONTROLLER_H

#include "lutlib/base/findings.h"
#include "lutlib/model/controller.h"

/* The joined tables, perhaps with opcodes in front or the settings behind. `bytes` may be NULL. */
bool fit_is_exact(const struct controller *controller, const uint8_t *bytes, size_t length);

/* Whether the bytes are so many that their start should not be taken for a LUT. */
bool fit_is_far_too_long(const struct controller *controller, size_t length);

/* Whether the command is a LUT, a voltage, the frame rate or the mode, rather than set-up. */
bool fit_is_waveform_command(const struct controller *controller, uint8_t opcode);

typedef bool fit_test(const struct controller *controller, void *context);

/* For a user who has not said --for. Fails, with their names, unless exactly one fits. */
bool fit_only_controller(fit_test *fits, void *context, const struct controller **controller,
                         struct findings *notes, struct error *error);

/* Appends "; it fits A and B" to the message, if it fits any. */
void fit_suggest(fit_test *fits, void *context, struct error *error);

#endif
