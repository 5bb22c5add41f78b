/* Where each chip's OTP keeps its slots, ranges and header. */
#include "lutlib/controllers/ssd.h"
#include "lutlib/controllers/uc.h"

/* IL3895 p20-23 */
const struct otp_map otp_map_ssd1673 = {
    .bank_size = 242,
    .bank_count = 2,
    .first_bank = 1,
    .blank = 0x00,
    .rule = OTP_RULE_RANGES,
    .slot_count = 7,
    .selectors = 224,
    .has_fallback = true,
    .layout.given = true,
    .layout.stride = 32,
    .layout.tables = {{0, 29}},
    .layout.bytes = {{29, SSD_DUMMY_LINES, 0},
                     {30, SSD_SOURCE_VOLTAGE, 0},
                     {31, SSD_LINE_WIDTH, 0}},
    .layout.byte_count = 3,
};

/* SSD1608 p21-23 */
const struct otp_map otp_map_ssd1608 = {
    .bank_size = 242,
    .bank_count = 2,
    .first_bank = 1,
    .blank = 0x00,
    .rule = OTP_RULE_RANGES,
    .slot_count = 7,
    .selectors = 224,
    .has_fallback = true,
    .layout.given = true,
    .layout.stride = 32,
    .layout.tables = {{0, 30}},
    .layout.bytes = {{30, SSD_SOURCE_VOLTAGE, 0}},
    .layout.byte_count = 1,
};

/* SSD1681 p15-18 */
const struct otp_map otp_map_ssd1681 = {
    .bank_size = 5832,
    .bank_count = 1,
    .blank = 0x00,
    .readable = true,
    .rule = OTP_RULE_RANGES,
    .slot_count = 36,
    .selectors = 5724,
    .has_display_modes = true,
    .id_cell_bytes = 10,
    .layout.given = true,
    .layout.stride = 159,
    .layout.tables = {{0, 153}},
    .layout.bytes = {{153, SSD_END_OPTION, 0},
                     {154, SSD_GATE_VOLTAGE, 0},
                     {155, SSD_SOURCE_VOLTAGE, 0},
                     {156, SSD_SOURCE_VOLTAGE, 1},
                     {157, SSD_SOURCE_VOLTAGE, 2},
                     {158, SSD_VCOM, 0}},
    .layout.byte_count = 6,
};

/* UC8175c p36-40 */
const struct otp_map otp_map_uc8175 = {
    .bank_size = 0x400,
    .bank_count = 2,
    .first_bank = 1,
    .blank = 0xff,
    .readable = true,
    .rule = OTP_RULE_BOUNDARIES,
    .slot_count = 10,
    .selectors = 0x003,
    .check_code = {0x000, 1},
    .version = {0x001, 2},
    .reserved = {0x00c, 5},
    .built_in_vcom = 0x00d, /* on the first revision (IL0323 p39) */
    .defaults = {0x011, 15},
    .maker = {0x3f0, 16},
    .layout.given = true,
    .layout.start = 0x030,
    .layout.stride = 0x60,
    .layout.tables = {{0x06, 42}, {0x30, 42}},
    .layout.bytes = {{0, UC_PLL, 0},
                     {1, UC_PWR, PWR_GATE},
                     {2, UC_PWR, PWR_VDH},
                     {3, UC_PWR, PWR_VDL},
                     {4, UC_VDCS, 0},
                     {5, UC_LUTOPT, 0}},
    .layout.byte_count = 6,
    .layout.user_id = {0x020, 16},
};

/*
 * UC8151d p36-38, which do not say where the slots are. The burn flow (p27) leaves FF0-FFF out of
 * its comparison; the same bytes of bank 0 are left alone by analogy with the UC8175.
 */
const struct otp_map otp_map_uc8151d = {
    .bank_size = 0x800,
    .bank_count = 2,
    .first_bank = 0,
    .blank = 0xff,
    .readable = true,
    .rule = OTP_RULE_BOUNDARIES,
    .slot_count = 10,
    .selectors = 0x002,
    .check_code = {0x000, 1},
    .version = {0x001, 1},
    .defaults = {0x00b, 19},
    .maker = {0x7f0, 16},
    .spare_id = {0x80c, 16}, /* register defaults only while 80B is A5 (p38) */
};

/* UC8176c p29 and p34-35. The settings' order is what two dumps from the EPD-nRF5 project suggest.
 */
const struct otp_map otp_outline_uc8176 = {
    .bank_size = 0x1000,
    .bank_count = 1,
    .blank = 0xff,
    .readable = true,
    .rule = OTP_RULE_BOUNDARIES,
    .slot_count = 15,
    .selectors = 0x002,
    .check_code = {0x000, 1},
    .version = {0x001, 1},
    .defaults = {0x020, 20},
    .layout.bytes = {{0, UC_PLL, 0},
                     {1, UC_PWR, PWR_GATE},
                     {2, UC_PWR, PWR_VDH},
                     {3, UC_PWR, PWR_VDL},
                     {4, UC_PWR, PWR_VDHR},
                     {5, UC_VDCS, 0}},
    .layout.byte_count = 6,
};
