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
    UC_TRES = 0x61,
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
    UC_CCSET = 0xe0,
    UC_TSSET = 0xe5,
};

#define UC_REV_BYTES 3
#define UC_BLANK 0xff

/* What a chip says of itself after a reset. */
struct uc_answers {
    uint8_t flags;
    uint8_t revision[UC_REV_BYTES];
};

struct uc_traits {
    bool (*is_this_chip)(struct device *device, const struct uc_answers *answers);
    size_t revision_bytes;
    bool has_crc;
    bool two_tables; /* a UC8175's PSR, CDI, TRES and TSC */
    uint8_t reset_cdi;
    bool has_ranges; /* PGM takes a range byte */
    bool can_retire; /* the datasheet has the chip pass over a spoilt first bank */
};

static inline const struct uc_traits *uc_traits(const struct device *device)
{
    return device->driver->traits;
}

extern const struct display_ops uc_display_ops;
extern const struct otp_ops uc_otp_ops;

/* identity.c */
bool uc_is_uc8175(struct device *device, const struct uc_answers *answers);
bool uc_is_uc8151d(struct device *device, const struct uc_answers *answers);
bool uc_is_uc8151c(struct device *device, const struct uc_answers *answers);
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

/* spare_id.c: both do nothing unless the ID's place is otp_spare_id() */
bool uc_plan_spare_id(struct burn_plan *plan, struct error *error);
bool uc_spare_id_admits(const struct burn_plan *plan, const uint8_t *wanted, struct error *error);

/* banks_plan.c */
bool uc_plan(struct burn_plan *plan, struct error *error);

#endif
