/* All that can be read back from a panel's OTP, and what it means. No I/O. */
#ifndef PROGRAMMER_OTP_CONTENTS_H
#define PROGRAMMER_OTP_CONTENTS_H

#include "lutlib/otp/otp.h"

#define ID_MAX_BYTES 64
#define ID_CELL_BYTES 10
#define OPTION_SPARE_VCOM 0x80 /* in the first byte (SSD1681 p30) */

struct otp_contents {
    uint8_t otp[OTP_MAX_BANK_BYTES]; /* every bank, in address order */
    size_t otp_length;
    bool is_unproved; /* it read blank, as it would from a chip that does not answer */

    /* The SSD1680 and SSD1681 keep these outside the address space. Otherwise they are zero. */
    bool has_cells;
    uint8_t option[OTP_DISPLAY_OPTION_BYTES];
    uint8_t id_cell[ID_CELL_BYTES];
    uint8_t vcom_cell;
};

struct user_id {
    uint8_t bytes[ID_MAX_BYTES];
    size_t length;
};

/* What a panel holds. Where no bank is live yet, the VCOM and ID are a half-burned one's. */
struct otp_summary {
    bool has_waveform; /* that the chip would use */
    bool is_misfit;    /* see contents_require_fit(); nothing is then read through the layout */
    bool has_vcom;
    bool vcom_is_built_in; /* the built-in waveform's, on a panel with no other */
    bool vcom_varies;      /* between bands; this is the first one's */
    uint8_t vcom_code;
    struct value vcom; /* millivolts, or the bare code if its meaning is unknown */
    bool has_id;       /* some byte of it is not blank */
    struct user_id id; /* the whole area, blank bytes included; empty if there is no such area */
};

void contents_summarise(const struct otp_contents *contents, struct target target,
                        struct otp_summary *summary);

/* Fails with STATUS_INVALID if the live bank is not laid out as the panel file says. */
bool contents_require_fit(const struct otp_contents *contents, struct target target,
                          struct error *error);

/* The OTP, then the option, ID and VCOM cells if the chip has them. */
void contents_put_bytes(struct buffer *out, const struct otp_contents *contents);

struct difference {
    size_t count; /* of bytes, outside the chip maker's areas */
    char text[96];
};

struct difference contents_compare(const struct otp_contents *found,
                                   const struct otp_contents *wanted, struct target target);

/* Whether the option reads blank, though only it could tell the OTP's two waveforms apart. */
bool contents_lack_option(const struct otp_contents *contents, const struct otp_map *map);

/* See otp_main_bank(). */
const uint8_t *contents_main_bank(const struct otp_contents *contents, const struct otp_map *map);

/* NULL if the chip would use none. */
const uint8_t *contents_live_bank(const struct otp_contents *contents, const struct otp_map *map);

bool is_blank(const uint8_t *bytes, size_t length, uint8_t blank);

/* False unless the bank's slots hold a VCOM, and all the same one. */
bool bank_vcom(struct target target, const uint8_t *bank, uint8_t *code);

/* The different codes that its slots hold, in the order of the slots. Returns how many. */
size_t bank_vcoms(struct target target, const uint8_t *bank, uint8_t codes[OTP_MAX_SLOTS]);

/* Millivolts, or the bare code if its meaning is unknown. */
struct value vcom_of_code(const struct controller *controller, uint8_t code);

struct id_text {
    char text[2 * ID_MAX_BYTES + 1];
};

/* Hex digits; and for messages, the text in quotes if the bytes are text. */
struct id_text id_hex(const uint8_t *bytes, size_t length);
struct id_text id_text(const uint8_t *bytes, size_t length);

struct id_spelling {
    char text[ID_MAX_BYTES + 1]; /* without the padding; "" unless the rest is printable ASCII */
    char hex[2 * ID_MAX_BYTES + 1];
};

struct id_spelling id_spell(const struct user_id *id);

/* The room for a user ID, 0 if there is none, and the byte that pads a shorter one. */
size_t id_capacity(struct target target);
uint8_t id_blank_byte(struct target target);

/* otp_spare_id() lies among a bank's register defaults, and is an ID only while they are off. */
bool spare_id_is_free(const struct otp_contents *contents, struct target target);

/* Defaults that are off mean nothing to the chip, so there a wanted bank takes the panel's bytes.
 */
void keep_idle_defaults(uint8_t *wanted, const uint8_t *bank, struct target target);

#endif
