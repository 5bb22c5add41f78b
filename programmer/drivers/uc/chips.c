/* The UltraChip chips that the programmer drives. */
#include "programmer/drivers/uc/uc.h"

static const struct uc_traits uc8175 = {
    uc_is_uc8175, 3, .has_crc = true, .two_tables = true, .reset_cdi = 0xd2, .has_ranges = true};
static const struct uc_traits uc8151d = {uc_is_uc8151d, 2, .reset_cdi = 0xd7, .can_retire = true};
static const struct uc_traits uc8151c = {uc_is_uc8151c, 3, .reset_cdi = 0xd7};

/* UC8175c p32 and p47-48, UC8151d p32 and p45-46. The reset's times are Waveshare's, and Good
 * Display resets a UC8151D three times. */
#define UC_BUS(read_hz, pulses, recovery_us)                                                       \
    {                                                                                              \
        .selects_per_byte = true, .most_write_hz = 10000000, .most_read_hz = (read_hz),            \
        .reset_pulses = (pulses), .reset_low_us = 2000, .reset_recovery_us = (recovery_us),        \
    }

/* The datasheets give 7.75 V, no tolerance, and an absolute maximum of 8 V. This range is ours. */
#define UC_VPP .least_vpp_mv = 7600, .most_vpp_mv = 7900

#define UC_STAKE                                                                                   \
    "No harmless test shows that a blank panel will read back as it is burned, so the first of a " \
    "kind may be lost"

#define NO_OTP_MAP "its datasheet has no map of the OTP"

const struct chip_driver uc_drivers[] = {
    {
        .name = "uc8175",
        .display = &uc_display_ops,
        .otp = &uc_otp_ops,
        .traits = &uc8175,
        .bus = UC_BUS(2500000, 1, 20000),
        UC_VPP,
        .documentation = "documented (UC8175c p26-27, p36-40), but for burning in several passes, "
                         "which is inferred. " UC_STAKE,
    },
    {
        .name = "uc8151d",
        .display = &uc_display_ops,
        .otp = &uc_otp_ops,
        .traits = &uc8151d,
        .bus = UC_BUS(6600000, 3, 10000),
        UC_VPP,
        .documentation = "documented (UC8151d p26-27, p36-38), but not the layout of the "
                         "temperature blocks; several passes and retiring a bank are inferred, and "
                         "a chip that does not let a bank be retired has lost its spare. " UC_STAKE,
    },
    {
        .name = "uc8151c",
        .display = &uc_display_ops,
        .traits = &uc8151c,
        .bus = UC_BUS(2500000, 1, 10000),
        .lacks = {[OPERATION_VCOM_READ] = NO_OTP_MAP,
                  [OPERATION_VCOM_BURN] = NO_OTP_MAP,
                  [OPERATION_ID_READ] = NO_OTP_MAP,
                  [OPERATION_ID_BURN] = NO_OTP_MAP,
                  [OPERATION_OTP_READ] = NO_OTP_MAP,
                  [OPERATION_OTP_BURN] = NO_OTP_MAP},
    },
    {0},
};
