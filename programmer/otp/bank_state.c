#include "programmer/otp/bank_state.h"

#include <stddef.h>

const char *const bank_state_names[] = {"fresh", "default-used", "spare-used", NULL};
const char *const bank_part_names[] = {"waveform", "vcom", NULL};

void bank_states_set(struct bank_states *states, enum bank_part part, int index)
{
    states->of[part] = (enum bank_state)(BANK_STATE_FRESH + index);
}

void bank_states_set_unnamed(struct bank_states *states, int index)
{
    bank_states_set(states, BANK_PART_WAVEFORM, index);
    bank_states_set(states, BANK_PART_VCOM, index);
    states->unnamed = true;
}

bool bank_states_given(const struct bank_states *states)
{
    return states->of[BANK_PART_WAVEFORM] != BANK_STATE_UNKNOWN ||
           states->of[BANK_PART_VCOM] != BANK_STATE_UNKNOWN;
}

bool bank_states_cover(const struct bank_states *states, bool burns_waveform, bool burns_vcom)
{
    return !(burns_waveform && burns_vcom && states->unnamed) &&
           (!burns_waveform || states->of[BANK_PART_WAVEFORM] != BANK_STATE_UNKNOWN) &&
           (!burns_vcom || states->of[BANK_PART_VCOM] != BANK_STATE_UNKNOWN);
}
