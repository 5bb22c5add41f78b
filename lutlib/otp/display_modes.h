/* An SSD1681 image does not say which display mode each slot is for. Command 0x37 does. */
#ifndef LUTLIB_OTP_DISPLAY_MODES_H
#define LUTLIB_OTP_DISPLAY_MODES_H

#include "lutlib/otp/bank.h"

/* Display mode 2 compares the old image with the new one; mode 1 serves every other use. */
bool is_display_mode2(const struct otp_map *map, enum mode mode);

/* The slots that are probably for display mode 2. `mode` is the user's, or MODE_UNKNOWN. */
bool display_modes_infer(struct bank bank, struct target target, enum mode mode,
                         uint64_t *mode2_slots, struct error *error);

#endif
