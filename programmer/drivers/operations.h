/* What a panel can be asked to do, and what those operations take and give. */
#ifndef PROGRAMMER_DRIVERS_OPERATIONS_H
#define PROGRAMMER_DRIVERS_OPERATIONS_H

#include "lutlib/model/program.h"
#include "programmer/drivers/picture.h"
#include "programmer/otp/contents.h"

/* Sensing repeats to within this, which is no fault and no reason to use up a spare. */
#define VCOM_SAME_READING_MV 100

enum operation {
    OPERATION_UPLOAD,
    OPERATION_VCOM_MEASURE,
    OPERATION_VCOM_READ,
    OPERATION_VCOM_BURN,
    OPERATION_ID_READ,
    OPERATION_ID_BURN,
    OPERATION_OTP_READ,
    OPERATION_OTP_BURN,
    OPERATION_COUNT,
};

/* Needs no device. Fails with the reason: STATUS_REFUSED for a burn, otherwise STATUS_USAGE. */
bool panel_supports(const struct panel *panel, enum operation operation, struct error *error);

/* The nearest VCOM that the chip can hold, such as for the mean of several readings. */
int32_t panel_nearest_vcom_mv(const struct panel *panel, int32_t vcom_mv);

struct identity {
    char evidence[200]; /* what was seen, in words */
    bool has_temperature;
    int32_t temperature_mc;
};

/* What the panel has said of itself around the refreshes with a program. */
struct glass_facts {
    bool is_surveyed;
    struct value own_vcom; /* absent if it holds none, or cannot say */
    uint8_t own_vcom_code;
    bool has_temperature;
    int32_t temperature_mc;
    bool lut_was_read_back; /* and equal, at the last refresh */
};

#define PEEK_MAX_OTP_BYTES 8192

/* What is read of a chip that is not burned. */
struct peek {
    uint8_t otp[PEEK_MAX_OTP_BYTES];
    size_t otp_length;
    struct value vcom;
    uint8_t vcom_code;
    struct user_id id;
};

struct refresh {
    const struct program *program; /* NULL for the waveform in OTP */
    const struct picture *picture;
    const struct picture *base; /* what the glass shows now; NULL for white */
    bool has_temperature;       /* for the OTP waveform, in place of the sensor's */
    int32_t temperature_mc;
};

#endif
