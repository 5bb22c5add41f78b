/*
 * The user's word for what a chip that cannot be read holds. Its waveform and its VCOM each have a
 * default and a spare, and are used up independently (SSD1608 p42).
 */
#ifndef PROGRAMMER_OTP_BANK_STATE_H
#define PROGRAMMER_OTP_BANK_STATE_H

#include <stdbool.h>

enum bank_state {
    BANK_STATE_UNKNOWN,
    BANK_STATE_FRESH,
    BANK_STATE_DEFAULT_USED,
    BANK_STATE_SPARE_USED,
};

enum bank_part {
    BANK_PART_WAVEFORM,
    BANK_PART_VCOM,
    BANK_PART_COUNT,
};

/* Both end with NULL. The states start at BANK_STATE_FRESH. */
extern const char *const bank_state_names[];
extern const char *const bank_part_names[];

struct bank_states {
    enum bank_state of[BANK_PART_COUNT];
    bool unnamed; /* one word was given for all parts, so it is good for a burn of only one */
};

/* `index` is into bank_state_names. */
void bank_states_set(struct bank_states *states, enum bank_part part, int index);
void bank_states_set_unnamed(struct bank_states *states, int index);

bool bank_states_given(const struct bank_states *states);

/* Whether each part that is burned has a state that is known to be its own. */
bool bank_states_cover(const struct bank_states *states, bool burns_waveform, bool burns_vcom);

#endif
