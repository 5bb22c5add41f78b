/* What the UltraChip sequences share. The names are the datasheets'. */
#ifndef PROGRAMMER_DRIVERS_UC_UC_H
#define PROGRAMMER_DRIVERS_UC_UC_H

#include "lutlib/controllers/uc.h"
#include "programmer/drivers/driver.h"

/* Besides those of the settings, which lutlib names. */
enum uc_opcode {
    UC_POF = 0x02,
    UC_PON = 0x04,
    UC_PMES = 0x05,
    UC_DSLP = 0x07,
    UC_DTM1 = 0x10,
    UC_DSP = 0x11,
    UC_DRF = 0x12,
    UC_DTM2 = 0x13,
    UC_AUTO = 0x17,
    UC_TSC = 0x40,
    UC_PBC = 0x44,
    UC_LPD = 0x51,
    UC_TRES = 0x61,
    UC_START = 0x62, /* the IL91874's GSST */
    UC_GSST = 0x65,
    UC_REV = 0x70,
    UC_FLG = 0x71,
    UC_CRC = 0x72,
    UC_AMV = 0x80,
    UC_VV = 0x81,
    UC_PTL = 0x90,
    UC_PTIN = 0x91,
    UC_PGM = 0xa0,
    UC_APG = 0xa1,
    UC_ROTP = 0xa2,
    UC_WAKE = 0xd2, /* in no datasheet; every driver of the UC8175 starts with it */
    UC_CCSET = 0xe0,
    UC_TSSET = 0xe5,
};

#define UC_REV_BYTES 7
#define UC_OTP_ANSWER_US 10000 /* that Pervasive Displays' drivers wait after ROTP */
#define UC_BLANK 0xff
#define UC_PSR_AT_RESET 0x0f /* UC8175c p11, UC8151d p11 */

/* What a chip says of itself after a reset. */
struct uc_answers {
    uint8_t flags;
    uint8_t revision[UC_REV_BYTES];
};

/* Where the datasheet of a chip that is not burned has its temperature ranges. */
struct uc_otp_shape {
    uint16_t bank_bytes;
    uint8_t banks;
    bool may_lack_dummy;
    uint8_t boundaries_at;
    uint8_t ranges;
    uint16_t ranges_at;
    uint16_t range_bytes;
    struct uc_stored {
        uint8_t at; /* in a range */
        uint8_t shift;
        uint8_t width; /* 0 if it is not there */
    } settings[SETTING_COUNT];
    struct uc_form {
        uint8_t tables_at; /* 0 if it is not known */
        uint8_t lengths[LUT_MAX_TABLES];
    } black_and_white, three_colour;
};

extern const struct uc_otp_shape uc8176_shape, uc8179_shape, uc8253_shape, uc8276_shape,
    jd79653_shape, il91874_shape;

struct uc_traits {
    bool (*is_this_chip)(struct device *device, const struct uc_answers *answers);
    size_t revision_bytes;
    bool has_crc;
    bool has_pump_flag;
    bool has_glass_check;
    bool psr_selects_otp;    /* by the bit with which the others select black and white */
    bool can_skip_unchanged; /* by the second bit of the data polarity */
    uint8_t first_opcode;    /* that goes before PSR, if the panel file has it; or 0 */
    uint8_t x_bytes;         /* of a source's number */
    uint8_t y_bytes;
    const struct uc_otp_shape *shape;
    uint8_t reset_cdi; /* of a chip that is burned */
    bool has_ranges;   /* PGM takes a range byte */
    bool can_retire;   /* the datasheet has the chip pass over a spoilt first bank */
};

static inline const struct uc_traits *uc_traits(const struct device *device)
{
    return device->driver->traits;
}

extern const struct display_ops uc_display_ops;
extern const struct otp_ops uc_otp_ops;
extern const struct sensing_ops uc_sensing_ops;

/* display.c */
void uc_send_resolution(struct device *device, unsigned sources, unsigned gates);
void uc_load(struct device *device, const struct program *program, bool from_otp);
void uc_power_on(struct device *device, uint8_t *degrees);
void uc_power_off(struct device *device);

/* identity.c */
bool uc_is_uc8175(struct device *device, const struct uc_answers *answers);
bool uc_is_uc8151d(struct device *device, const struct uc_answers *answers);
bool uc_is_uc8151c(struct device *device, const struct uc_answers *answers);
bool uc_is_uc8179(struct device *device, const struct uc_answers *answers);
bool uc_is_uc8253(struct device *device, const struct uc_answers *answers);
bool uc_is_uc8276(struct device *device, const struct uc_answers *answers);
bool uc_is_jd79653(struct device *device, const struct uc_answers *answers);
void uc_reset(struct device *device);
void uc_detect(struct device *device);
void uc_gather_replies(struct device *device, struct reply replies[MAX_REPLIES + 1]);

/* Resets the chip and checks that it is there and is the right one. */
struct uc_answers uc_wake(struct device *device);

/* Sends the data of DTM1, and returns what the chip then gives as their CRC. */
uint16_t uc_send_for_crc(struct device *device, const uint8_t *bytes, size_t length);

/* banks_read.c */
#define UC_RANGE_ALL 0x00 /* UC8175c p26. The range after a reset is none of these. */
#define UC_RANGE_OF_BANK(bank) ((uint8_t)(0x02 + (bank)))

/* Only a reset leaves program mode. */
struct uc_answers uc_enter_program_mode(struct device *device, uint8_t range);
void uc_read_otp(struct device *device, struct otp_contents *contents);
struct reply uc_ask_otp(struct device *device); /* the start of it, dummy and all */
void uc_prove_ranges(struct device *device, const struct burn_plan *plan);

/* ranges.c. Of a chip that is awake; it takes a reset to go on. False if two reads differ. */
bool uc_peek_otp(struct device *device, uint8_t *otp, size_t length);

/* NULL if the chip would use none. */
const uint8_t *uc_live_bank(const struct uc_otp_shape *shape, const uint8_t *otp, size_t *ranges);
uint8_t uc_stored_code(const struct uc_otp_shape *shape, const uint8_t *range,
                       enum setting setting);

/* Looks for the panel's own VCOM, and leaves the chip as a reset does. */
void uc_survey_otp(struct device *device);

/* extract.c */
void uc_extract(struct device *device, struct document *document, struct findings *notes);
void uc_peek(struct device *device, enum operation operation, struct peek *peek);

/* display.c: of the waveform in OTP */
enum mode uc_otp_mode(const struct device *device);

/* spare_id.c: both do nothing unless the ID's place is otp_spare_id() */
bool uc_plan_spare_id(struct burn_plan *plan, struct error *error);
bool uc_spare_id_admits(const struct burn_plan *plan, const uint8_t *wanted, struct error *error);

/* banks_plan.c */
bool uc_plan(struct burn_plan *plan, struct error *error);

#endif
