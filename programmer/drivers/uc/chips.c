/* The UltraChip chips that the programmer drives. */
#include "programmer/drivers/uc/uc.h"

#define NARROW .x_bytes = 1, .y_bytes = 2
#define WIDE .x_bytes = 2, .y_bytes = 2

static const struct uc_traits uc8175 = {uc_is_uc8175,
                                        3,
                                        .has_crc = true,
                                        .reset_cdi = 0xd2,
                                        .psr_selects_otp = true,
                                        .can_skip_unchanged = true,
                                        .first_opcode = UC_WAKE,
                                        .x_bytes = 1,
                                        .y_bytes = 1,
                                        .has_ranges = true,
                                        .has_pump_flag = true,
                                        .has_glass_check = true};
static const struct uc_traits uc8151d = {
    uc_is_uc8151d, 2, NARROW, .reset_cdi = 0xd7, .can_retire = true, .has_glass_check = true};
static const struct uc_traits uc8151c = {uc_is_uc8151c, 3, NARROW};
static const struct uc_traits uc8176 = {uc_is_uc8151c, 3, WIDE, .shape = &uc8176_shape};
static const struct uc_traits uc8179 = {uc_is_uc8179, 7, WIDE, .shape = &uc8179_shape};
static const struct uc_traits uc8253 = {uc_is_uc8253, 5, NARROW, .shape = &uc8253_shape};
static const struct uc_traits uc8276 = {uc_is_uc8276, 5, WIDE, .shape = &uc8276_shape};
static const struct uc_traits il91874 = {uc_is_uc8151c, 3, WIDE, .shape = &il91874_shape};
static const struct uc_traits jd79653 = {uc_is_jd79653, 3, NARROW, .shape = &jd79653_shape};

/* The order of gates and sources is in PSR. */
static const struct picture_bits picture_bits[] = {
    {UC_PSR, 0, 0x0c, .usual = 0x0c},
    {UC_TRES, WHOLE_REGISTER, .mask = 0xff},
    {UC_START, WHOLE_REGISTER, .mask = 0xff},
    {UC_GSST, WHOLE_REGISTER, .mask = 0xff},
    {0},
};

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
    "No harmless test shows that a blank bank will burn as it is staged, read back as it is "      \
    "burned, or take more than one pass, so the first panel of a kind may be lost"

#define NO_OTP_MAP "its datasheet has no map of the OTP"

/* p58-61 of UltraChip's datasheets. GxEPD2 holds CS# low through a UC8179's planes. */
#define UNBURNED(driver, write_hz, read_hz, streams)                                               \
    {                                                                                              \
        .name = #driver, .display = &uc_display_ops, .traits = &(driver),                          \
        .picture_bits = picture_bits, .peeks = PEEKS_VCOM_AND_OTP,                                 \
        .bus = {.selects_per_byte = true,                                                          \
                .streams_writes = (streams),                                                       \
                .most_write_hz = (write_hz),                                                       \
                .most_read_hz = (read_hz),                                                         \
                .reset_pulses = 1,                                                                 \
                .reset_low_us = 2000,                                                              \
                .reset_recovery_us = 10000},                                                       \
        .lacks = {LACKS_BURNS, [OPERATION_VCOM_READ] = NO_MAP,                                     \
                  [OPERATION_ID_READ] = "epdprog knows no place for it; see 'otp dump'",           \
                  [OPERATION_OTP_READ] = NO_MAP},                                                  \
    }

const struct chip_driver uc_drivers[] = {
    {
        .name = "uc8175",
        .display = &uc_display_ops,
        .otp = &uc_otp_ops,
        .traits = &uc8175,
        .picture_bits = picture_bits,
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
        .picture_bits = picture_bits,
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
        .picture_bits = picture_bits,
        .bus = UC_BUS(2500000, 1, 10000),
        .lacks = {[OPERATION_VCOM_READ] = NO_OTP_MAP,
                  [OPERATION_VCOM_BURN] = NO_OTP_MAP,
                  [OPERATION_ID_READ] = NO_OTP_MAP,
                  [OPERATION_ID_BURN] = NO_OTP_MAP,
                  [OPERATION_OTP_READ] = NO_OTP_MAP,
                  [OPERATION_OTP_BURN] = NO_OTP_MAP},
    },
    UNBURNED(uc8176, 10000000, 6600000, false),
    UNBURNED(uc8179, 10000000, 6600000, true),
    UNBURNED(uc8253, 5800000, 2500000, false),
    UNBURNED(uc8276, 10000000, 2500000, false),
    UNBURNED(il91874, 10000000, 6600000, false),
    UNBURNED(jd79653, 10000000, 6600000, false),
    {0},
};
