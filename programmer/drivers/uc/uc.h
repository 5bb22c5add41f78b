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
    bool (*is_this_chip)(const struct uc_answers *answers);
    size_t revision_bytes;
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

/* Resets the chip and checks that it is there and is the right one. */
struct uc_answers uc_wake(struct device *device);

bool uc_plan(struct burn_plan *plan, struct error *error);

#endif
