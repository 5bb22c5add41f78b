/* Between one band and the bytes of its slot. */
#ifndef LUTLIB_OTP_SLOT_H
#define LUTLIB_OTP_SLOT_H

#include "lutlib/otp/bank.h"

/* Fills the slot's fields and leaves its other bytes alone. `vcom` is as for otp_build(). */
bool slot_write(const struct entry *entry, struct value vcom, uint8_t *slot, enum otp_vcom *source,
                struct findings *notes, struct error *error);

/* Notes what no slot can hold. Fails if that differs between the bands of one waveform. */
bool slots_note_leftovers(const struct entry *entries, size_t count, struct findings *notes,
                          struct error *error);

/* Fills the entry's program and origin; its target must be set. */
bool slot_read(struct bank bank, size_t slot, enum mode mode, struct entry *entry,
               struct error *error);

#endif
