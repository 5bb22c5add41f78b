/*
 * Where a bank of OTP keeps its slots, one for each temperature band. A chip's OTP map has one;
 * where no datasheet gives it, a user's panel file does.
 */
#ifndef LUTLIB_MODEL_OTP_LAYOUT_H
#define LUTLIB_MODEL_OTP_LAYOUT_H

#include "lutlib/model/layout.h"
#include "lutlib/model/setting.h"

#define OTP_MAX_SLOT_BYTES 16 /* besides the LUT */
#define OTP_MAX_USER_ID_BYTES 16

/* For a layout from a panel file. */
#define OTP_MAX_BLOCK_BYTES 256
#define OTP_MAX_FACTORY_BYTES 0x800

/* Beside the settings in `unproved`: which of WW and BW is which, and which of WB and BB. */
#define OTP_TRANSITIONS SETTING_COUNT

/* A length of 0 means that there is no such area. */
struct otp_area {
    uint16_t offset;
    uint16_t length;
};

/* A byte of a slot that the chip loads into a register. */
struct otp_slot_byte {
    uint16_t offset;
    uint8_t opcode;
    uint8_t index; /* of the register's data byte */
};

struct otp_layout {
    bool given;
    uint16_t start; /* of the first slot in the bank */
    uint16_t stride;
    struct otp_area tables[LUT_MAX_TABLES]; /* in a slot; may be shorter than the LUT's own */
    struct otp_slot_byte bytes[OTP_MAX_SLOT_BYTES];
    size_t byte_count;
    struct otp_area user_id; /* in the bank */

    /* Bytes of a slot that mean nothing to the tools, but whose values the user knows. */
    bool is_fixed[OTP_MAX_BLOCK_BYTES];
    uint8_t fixed[OTP_MAX_BLOCK_BYTES];

    /* A layout that was learned from a panel comes with that panel's bank, which images patch. */
    bool has_factory;
    uint8_t factory[OTP_MAX_FACTORY_BYTES];
    uint8_t slot_count; /* how many slots the factory uses, and so were seen; 0 means the map's */
    unsigned unproved;  /* bit per enum setting whose place is only a candidate; OTP_TRANSITIONS */
};

#endif
