/*
 * Where a bank of OTP keeps its slots, one for each temperature band. A chip's OTP map has one;
 * where no datasheet gives it, a user's panel file does.
 */
#ifndef LUTLIB_MODEL_OTP_LAYOUT_H
#define LUTLIB_MODEL_OTP_LAYOUT_H

#include "lutlib/model/layout.h"

#define OTP_MAX_SLOT_BYTES 16 /* besides the LUT */
#define OTP_MAX_USER_ID_BYTES 16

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
};

#endif
