/* All that can be read back from a panel's OTP, and what it means. No I/O. */
#ifndef PROGRAMMER_CONTENTS_H
#define PROGRAMMER_CONTENTS_H

#include "lutlib/otp.h"

#define ID_MAX_BYTES 64
#define ID_CELL_BYTES 10

struct contents {
    uint8_t otp[OTP_MAX_BANK_BYTES]; /* every bank, in address order */
    size_t otp_length;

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
struct summary {
    bool has_waveform; /* that the chip would use */
    bool has_vcom;
    uint8_t vcom_code;
    struct value vcom; /* millivolts, or the bare code if its meaning is unknown */
    bool has_id;       /* some byte of it is not blank */
    struct user_id id; /* the whole area, blank bytes included; empty if there is no such area */
};

void contents_summarise(const struct contents *contents, struct target target,
                        struct summary *summary);

/* The OTP, then the option, ID and VCOM cells if the chip has them. */
void contents_put_bytes(struct buffer *out, const struct contents *contents);

/* The room for a user ID, 0 if there is none, and the byte that pads a shorter one. */
size_t id_capacity(struct target target);
uint8_t id_blank_byte(struct target target);

#endif
