/* Finding one's way around the bytes of an image or dump. */
#ifndef LUTLIB_OTP_BANK_H
#define LUTLIB_OTP_BANK_H

#include "lutlib/otp/otp.h"

#define SLOT_BIT(slot) ((uint64_t)1 << (slot))

struct bank {
    const struct otp_map *map;
    const uint8_t *bytes;
    size_t offset; /* in the image or dump */
};

struct bank bank_at(const struct otp_map *map, const uint8_t *bytes, size_t index);

/* The main bank of a document that otp_read() has accepted. */
struct bank bank_of(const struct document *document);

bool bank_area_is_blank(struct bank bank, struct otp_area area);
bool bank_is_blank(struct bank bank);
struct place bank_place(struct bank bank, size_t offset);

bool area_has(struct otp_area area, size_t offset);
struct otp_area slot_area(const struct otp_layout *layout, size_t slot);

/* Whether a table or a setting takes this byte of a slot. */
bool slot_has_field(const struct otp_layout *layout, size_t offset);

/* How many slots the layout is known to have. */
size_t layout_slot_count(const struct otp_map *map, const struct otp_layout *layout);

/* The first byte after the documented header. */
size_t header_size(const struct otp_map *map);

/* The byte of a slot that goes to this byte of a register, or NULL. */
const struct otp_slot_byte *slot_byte_of(const struct otp_layout *layout, uint8_t opcode,
                                         size_t index);

/* The byte of a slot that has the setting, or NULL. */
const struct otp_slot_byte *slot_byte_of_setting(const struct otp_layout *layout,
                                                 const struct controller *controller,
                                                 enum setting setting);

#endif
