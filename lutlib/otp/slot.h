/* Between one band and the bytes of its slot. */
#ifndef LUTLIB_OTP_SLOT_H
#define LUTLIB_OTP_SLOT_H

#include "lutlib/otp/bank.h"

/* Fills the slot's fields and leaves its other bytes alone. `vcom` is as for otp_build(). */
bool slot_write(const struct entry *entry, struct value vcom, uint8_t *slot, enum otp_vcom *source,
                struct findings *notes, struct error *error);

/* Its tables alone. */
bool slot_write_tables(const struct entry *entry, uint8_t *slot, struct error *error);

/* Notes what no slot can hold. Fails if that differs between the bands of one waveform. */
bool slots_note_leftovers(const struct entry *entries, size_t count, struct findings *notes,
                          struct error *error);

/* Fills the entry's program and origin; its target must be set. */
bool slot_read(struct bank bank, const struct otp_layout *layout, size_t slot, enum mode mode,
               struct entry *entry, struct error *error);

/* Fills the document's entries: one for each run of temperatures that selects a slot. */
bool slots_read(struct bank bank, const struct otp_layout *layout, enum mode mode,
                struct document *document, struct error *error);

/* The bits of a slot's byte that its setting takes: in a learned layout, not the whole of it. */
uint8_t slot_byte_bits(const struct controller *controller, const struct otp_layout *layout,
                       const struct otp_slot_byte *byte);

#endif
