/* The Solomon Systech chips that the programmer drives. */
#include "programmer/drivers/ssd/ssd.h"

#define NO_SPI_READS "it cannot be read over SPI"
#define NO_ID "its OTP has no place for a user ID"
#define NO_READING "it can sense VCOM but not report it; 'vcom burn --measured' senses and burns"
#define BLIND_LACKS                                                                                \
    {                                                                                              \
        [OPERATION_VCOM_MEASURE] = NO_READING, [OPERATION_VCOM_READ] = NO_SPI_READS,               \
        [OPERATION_OTP_READ] = NO_SPI_READS, [OPERATION_ID_READ] = NO_ID,                          \
        [OPERATION_ID_BURN] = NO_ID,                                                               \
    }

/* Waveshare's timing, since a longer pulse cuts its modules' power. The datasheets ask for less. */
#define SSD_BUS(write_hz)                                                                          \
    {                                                                                              \
        .busy_is_high = true, .most_write_hz = (write_hz), .most_read_hz = 2500000,                \
        .reset_pulses = 1, .reset_low_us = 2000, .reset_recovery_us = 20000,                       \
    }

/* IL3895 p42, SSD1681 p35. The SSD1608 gives only the middle of this range (p46). */
#define SSD_VPP .least_vpp_mv = 7250, .most_vpp_mv = 7750

/* IL3895 p21, SSD1608 p21 */
static const struct ssd_traits ssd1673 = {
    .short_y = true, .sense_ten_seconds = 0x09, .staging = {19, 250}};
static const struct ssd_traits ssd1608 = {.sense_ten_seconds = 0x09, .staging = {30, 320}};

#define LATER .answers = true, .has_old_ram = true, .sense_ten_seconds = 0x49
#define WITH_SENSOR_AND_ID LATER, .has_sensor = true, .has_user_id = true

/* Every published flow stages rows as wide as the sources (IL3895 p40, SSD1619A p42). */
static const struct ssd_traits ssd1680 = {WITH_SENSOR_AND_ID, .gives_lut = true,
                                          .tests_supplies = true, .staging = {22, 296}};

/* That takes 34 rows more than this chip has gates; its window after a reset has 296 (p31). */
static const struct ssd_traits ssd1681 = {WITH_SENSOR_AND_ID, .gives_lut = true,
                                          .tests_supplies = true, .staging = {25, 234}};

static const struct ssd_traits ssd1607 = {.sense_ten_seconds = 0x09};

/* The SSD1619A has a sensor and an ID, but the IL3897 neither, and nothing tells them apart. */
static const struct ssd_traits ssd1675a = {LATER, .staging = {20, 296}, .otp_bytes = 1975,
                                           .gives_lut = true};
static const struct ssd_traits ssd1675b = {WITH_SENSOR_AND_ID, .staging = {20, 296},
                                           .otp_bytes = 3960, .gives_lut = true};
static const struct ssd_traits ssd1677 = {WITH_SENSOR_AND_ID, .staging = {120, 680},
                                          .otp_bytes = 3910, .x_in_pixels = true};
static const struct ssd_traits ssd1683 = {WITH_SENSOR_AND_ID, .staging = {50, 300},
                                          .otp_bytes = 5640, .mode_1_is_red = true,
                                          .whole_degrees = true};

/* The order of the gates follows their number. A bypass, and on the older chips its value, too. */
#define PICTURE_BITS(scan_at, ram_option)                                                          \
    {                                                                                              \
        {SSD_DRIVER_OUTPUT, (scan_at), .mask = 0x07},                                              \
            {SSD_FIRST_GATE, WHOLE_REGISTER, .mask = 0xff},                                        \
            {SSD_RAM_OPTION, 0, (ram_option), .is_fixed = true}, {0},                              \
    }

static const struct picture_bits ssd1673_bits[] = PICTURE_BITS(1, 0xfc);
static const struct picture_bits older_bits[] = PICTURE_BITS(2, 0xfc);
static const struct picture_bits later_bits[] = PICTURE_BITS(2, 0xff);

#define UNSURE_ID "an SSD1619A has one, an IL3897 has none, and nothing tells them apart"

#define UNBURNED(driver, id_peek)                                                                  \
    {                                                                                              \
        .name = #driver, .display = &ssd_display_ops, .traits = &(driver),                         \
        .picture_bits = later_bits, .bus = SSD_BUS(12500000),                                      \
        .peeks = PEEKS_VCOM_AND_OTP | (id_peek),                                                   \
        .lacks = {LACKS_BURNS, [OPERATION_VCOM_READ] = NO_MAP, [OPERATION_ID_READ] = UNSURE_ID,    \
                  [OPERATION_OTP_READ] = NO_MAP},                                                  \
    }

/* Panel datasheets ask for 40 ns of data hold, which is less than the chip's own 20 MHz. */
#define SSD168X(driver)                                                                            \
    {                                                                                              \
        .name = #driver, .display = &ssd_display_ops, .otp = &ssd_cells_ops, .traits = &(driver),  \
        .picture_bits = later_bits, .bus = SSD_BUS(12500000), SSD_VPP,                             \
        .documentation =                                                                           \
            "inferred: the datasheet lists the commands but no sequence, so this "                 \
            "follows the SSD1619A's (p41-42). No harmless test shows that a blank "                \
            "panel will read back as it is burned, or that a used cell shows, or takes "           \
            "a second burn, so the first panel of a kind may be lost",                             \
    }

const struct chip_driver ssd_drivers[] = {
    {
        .name = "ssd1673",
        .display = &ssd_display_ops,
        .otp = &ssd_blind_ops,
        .status_pin = &ssd_status_pin_ops,
        .traits = &ssd1673,
        .picture_bits = ssd1673_bits,
        .bus = SSD_BUS(4000000),
        SSD_VPP,
        .documentation = "documented (IL3895 p39-40), but for burning a given VCOM, which is "
                         "inferred",
        .lacks = BLIND_LACKS,
    },
    {
        .name = "ssd1608",
        .display = &ssd_display_ops,
        .otp = &ssd_blind_ops,
        .traits = &ssd1608,
        .picture_bits = older_bits,
        .bus = SSD_BUS(4000000),
        SSD_VPP,
        .documentation =
            "documented (SSD1608 p42-44), but the datasheet gives two row widths for "
            "the image, and burning a given VCOM is inferred; no harmless test tells the widths "
            "apart, and the wrong one loses the bank, so prove it on a spare "
            "panel",
        .lacks = BLIND_LACKS,
    },
    SSD168X(ssd1680),
    SSD168X(ssd1681),
    {
        .name = "ssd1607",
        .display = &ssd_display_ops,
        .traits = &ssd1607,
        .picture_bits = older_bits,
        .bus = SSD_BUS(4000000),
        .lacks = {LACKS_BURNS, [OPERATION_VCOM_MEASURE] = NO_SPI_READS,
                  [OPERATION_VCOM_READ] = NO_SPI_READS, [OPERATION_OTP_READ] = NO_SPI_READS,
                  [OPERATION_ID_READ] = NO_ID},
    },
    UNBURNED(ssd1675a, 0),
    UNBURNED(ssd1675b, 1U << OPERATION_ID_READ),
    UNBURNED(ssd1677, 1U << OPERATION_ID_READ),
    UNBURNED(ssd1683, 1U << OPERATION_ID_READ),
    {0},
};
