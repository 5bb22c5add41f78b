/* How a controller's OTP is divided into banks, and what each bank holds besides its slots. */
#ifndef LUTLIB_MODEL_OTP_MAP_H
#define LUTLIB_MODEL_OTP_MAP_H

#include "lutlib/model/otp_layout.h"

#define OTP_MAX_BANK_BYTES 5832
#define OTP_MAX_SLOTS 36
#define OTP_CHECK_CODE 0xa5

/* How the chip picks a slot for a temperature T. */
enum otp_rule {
    OTP_RULE_RANGES,     /* the last slot with low < T <= high, in 1/16 C */
    OTP_RULE_BOUNDARIES, /* the first slot with T <= its boundary, in whole degrees */
};

/* Offsets count from the start of a bank. */
struct otp_map {
    uint16_t bank_size;
    uint8_t bank_count;
    uint8_t first_bank; /* the one that wins when both are programmed */
    uint8_t blank;      /* burning moves bits away from this value */
    bool readable;      /* so dumps exist */

    enum otp_rule rule;
    uint8_t slot_count;
    uint16_t selectors;     /* where the ranges or boundaries start */
    bool has_fallback;      /* slot 0 has no range, and serves when no range matches */
    bool has_display_modes; /* a bit outside the image gives each slot to display mode 1 or 2 */
    uint8_t id_cell_bytes; /* of a user ID outside the image; 0 if the ID, if any, is in the bank */

    struct otp_area check_code; /* OTP_CHECK_CODE here makes the bank live */
    struct otp_area version;
    struct otp_area reserved;
    uint16_t built_in_vcom;   /* or 0; counts if `reserved` starts with OTP_CHECK_CODE */
    struct otp_area defaults; /* OTP_CHECK_CODE, then what registers hold after a reset */
    struct otp_area maker;    /* the chip maker's: send blank, and do not verify */
    struct otp_area spare_id; /* in the dump: where an ID goes if the layout has no place for one */
    struct otp_layout layout; /* not given if no datasheet has it; use otp_layout_of() */
};

#endif
