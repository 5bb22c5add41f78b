/* Where the chips that are read but not burned keep their temperature ranges. */
#include "programmer/drivers/uc/uc.h"

/* clang-format off */
#define A_BYTE_EACH(rate_bits, gate_bits, vcom_bits)                                               \
    [SETTING_FRAME_RATE] = {0, 0, rate_bits}, [SETTING_GATE] = {1, 0, gate_bits},                  \
    [SETTING_HIGH] = {2, 0, 6}, [SETTING_LOW] = {3, 0, 6}, [SETTING_RED] = {4, 0, 6},              \
    [SETTING_VCOM] = {5, 0, vcom_bits}

/* UC8176c p34-35. What a range holds is as in the two dumps that EPD-nRF5 published. */
const struct uc_otp_shape uc8176_shape = {
    .bank_bytes = 0x1000, .banks = 1, .boundaries_at = 0x02,
    .ranges = 15, .ranges_at = 0x100, .range_bytes = 0x100,
    .settings = {A_BYTE_EACH(6, 2, 6)},
    .black_and_white = {6, {44, 42, 42, 42, 42}},
    .three_colour = {6, {44, 42, 42, 42, 42}},
};

/* UC8179c p47-51. Its datasheet alone draws ROTP without a dummy byte. */
const struct uc_otp_shape uc8179_shape = {
    .bank_bytes = 0xc00, .banks = 2, .may_lack_dummy = true, .boundaries_at = 0x01,
    .ranges = 12, .ranges_at = 0x49, .range_bytes = 247,
    .settings = {[SETTING_FRAME_RATE] = {0, 4, 4}, [SETTING_GATE] = {0, 0, 3},
                 [SETTING_HIGH] = {1, 0, 6}, [SETTING_LOW] = {2, 0, 6}, [SETTING_RED] = {3, 0, 6},
                 [SETTING_VCOM] = {5, 0, 7}},
    .black_and_white = {6, {42, 42, 42, 42, 42}},
    .three_colour = {7, {60, 0, 60, 60, 60}},
};

#define SEVEN_BYTE_RANGE                                                                           \
    .range_bytes = 233, .settings = {A_BYTE_EACH(5, 4, 7), [SETTING_END] = {6, 7, 1}},             \
    .black_and_white = {9, {42, 42, 42, 42, 42}}, .three_colour = {9, {56, 0, 56, 56, 56}}

/* UC8253c p47-52 */
const struct uc_otp_shape uc8253_shape = {
    .bank_bytes = 0x1000, .banks = 2, .boundaries_at = 0x1a, .ranges = 17, .ranges_at = 0x2a,
    SEVEN_BYTE_RANGE,
};

/* UC8276c p47-51 */
const struct uc_otp_shape uc8276_shape = {
    .bank_bytes = 0xc00, .banks = 2, .boundaries_at = 0x1d, .ranges = 12, .ranges_at = 0x28,
    SEVEN_BYTE_RANGE,
};

/* JD79653A p90-91. It keeps a rate for each group, of which this is the first. */
const struct uc_otp_shape jd79653_shape = {
    .bank_bytes = 0xc00, .banks = 2, .boundaries_at = 0x01,
    .ranges = 12, .ranges_at = 0x0c, .range_bytes = 240,
    .settings = {[SETTING_VCOM] = {0, 0, 6}, [SETTING_GATE] = {1, 0, 4}, [SETTING_HIGH] = {2, 0, 6},
                 [SETTING_LOW] = {3, 0, 6}, [SETTING_RED] = {4, 0, 8}, [SETTING_END] = {5, 7, 1},
                 [SETTING_FRAME_RATE] = {8, 0, 6}},
    .black_and_white = {14, {42, 42, 42, 42, 42}},
    .three_colour = {16, {56, 0, 56, 56, 56}},
};

/* IL91874 p67-69. After VCOM, its decimal and hexadecimal addresses are one apart. */
const struct uc_otp_shape il91874_shape = {
    .bank_bytes = 0x1000, .banks = 1, .boundaries_at = 0x02,
    .ranges = 15, .ranges_at = 0x100, .range_bytes = 0x100,
    .settings = {[SETTING_VCOM] = {4, 0, 6}},
};
/* clang-format on */
