/* The Solomon Systech chips. Their power times are those that GxEPD2 records, rounded. */
#include "programmer/sim/ssd/ssd.h"

/* SSD1608 p34, SSD1607 p38. */
static const uint8_t ssd1608_line_us[] = {30, 34, 38, 40, 44,  46,  52,  56,
                                          62, 68, 78, 88, 104, 125, 156, 208};

/* IL3895 p31 gives code B, and GxEPD2's times code 8. The rest are the SSD1608's, moved along. */
static const uint8_t ssd1673_line_us[] = {30, 30, 34, 38, 40, 44,  46,  52,
                                          58, 62, 68, 78, 88, 104, 125, 156};

/* Worked out from the rates on SSD1675B p31. A code that is not listed is as its neighbour. */
static const uint8_t ssd1675_line_us[] = {16, 16, 16, 19, 22, 26,  30,  36,
                                          42, 50, 58, 68, 88, 118, 158, 158};

/* What the imaginary maker puts in a slot: 20 V on the gates, +15, +5 and -15 V, and 50 Hz. */
#define TAIL(...) .tail = {__VA_ARGS__}
#define END_OPTION SIM_SSD_END_OPTION, 1, .usual = {0x22}
#define GATE SIM_SSD_GATE_VOLTAGE, 1, .usual = {0x17}
#define SOURCES SIM_SSD_SOURCE_VOLTAGE, 3, .usual = {0x41, 0xa8, 0x32}
#define VCOM SIM_SSD_VCOM, 1, .usual = {0}
#define DUMMY_LINES(count) SIM_SSD_DUMMY_LINES, 1, .usual = {count}
#define LINE_WIDTH(code) SIM_SSD_LINE_WIDTH, 1, .usual = {code}

#define OLDER .has_banks = true, .slots = 7, .slot_bytes = 32, .range_bytes = 3

/* IL3895 p19-22 and p27 */
static const struct sim_ssd_model ssd1673 = {
    OLDER,
    .format = &sim_ssd_pairs_format,
    .lut_bytes = 29,
    .line_us = ssd1673_line_us,
    .y_bytes = 1,
    .plane_bits = {{.bypass = 0x40, .value = 0x10, .invert = 0x04},
                   {.bypass = 0x80, .value = 0x20, .invert = 0x08}},
    TAIL({DUMMY_LINES(0x06)}, {SIM_SSD_SOURCE_VOLTAGE, 1, {0x19}}, {LINE_WIDTH(0x0b)}),
};

/* SSD1608 p20-22 and p31 */
static const struct sim_ssd_model ssd1608 = {
    OLDER,
    .format = &sim_ssd_phases_format,
    .lut_bytes = 30,
    .line_us = ssd1608_line_us,
    .y_bytes = 2,
    .plane_bits = {[SIM_OLD_PLANE] = {.bypass = 0x80, .value = 0x10}},
    TAIL({SIM_SSD_SOURCE_VOLTAGE, 1, {0x0a}}),
};

#define LATER                                                                                      \
    .has_old_ram = true, .y_bytes = 2,                                                             \
    .plane_bits = {{.bypass = 0x04, .invert = 0x08}, {.bypass = 0x40, .invert = 0x80}}

/* IL3897 p15-17. It reserves all of register 0x37's modes; Waveshare sets ping-pong in byte 4. */
static const struct sim_ssd_model ssd1675a = {
    LATER,
    .format = &sim_ssd_groups_format,
    .lut_bytes = 70,
    .groups = 7,
    .slots = 25,
    .slot_bytes = 76,
    .range_bytes = 3,
    .ping_pong_at = 4,
    .line_us = ssd1675_line_us,
    TAIL({GATE}, {SOURCES}, {DUMMY_LINES(0x30)}, {LINE_WIDTH(0x0a)}),
};

/* SSD1675B p15-18 */
static const struct sim_ssd_model ssd1675b = {
    LATER,
    .format = &sim_ssd_groups_format,
    .lut_bytes = 100,
    .groups = 10,
    .slots = 36,
    .slot_bytes = 107,
    .range_bytes = 3,
    .ping_pong_at = 5,
    .line_us = ssd1675_line_us,
    TAIL({GATE}, {SOURCES}, {VCOM}, {DUMMY_LINES(0x30)}, {LINE_WIDTH(0x0a)}),
};

/* SSD1677 p17-20 */
static const struct sim_ssd_model ssd1677 = {
    LATER,
    .format = &sim_ssd_groups_format,
    .lut_bytes = 105,
    .groups = 10,
    .slots = 34,
    .slot_bytes = 112,
    .range_bytes = 3,
    .ping_pong_at = 5,
    .x_in_pixels = true,
    TAIL({GATE}, {SOURCES}, {VCOM}),
};

/* SSD1681 p13-18 */
#define SSD168X                                                                                    \
    LATER, .format = &sim_ssd_halves_format, .lut_bytes = 153, .groups = 12, .slots = 36,          \
           .slot_bytes = 159, .range_bytes = 3, .ping_pong_at = 5,                                 \
           TAIL({END_OPTION}, {GATE}, {SOURCES}, {VCOM})

static const struct sim_ssd_model ssd1680 = {SSD168X};

/* Its window after a reset has 296 rows, though it has 200 gates (p31). */
static const struct sim_ssd_model ssd1681 = {SSD168X, .large_ram_rows = 296};

/* SSD1683 p13-20 */
static const struct sim_ssd_model ssd1683 = {
    LATER,
    .format = &sim_ssd_tables_format,
    .lut_bytes = 227,
    .slots = 24,
    .slot_bytes = 233,
    .range_bytes = 2,
    .ping_pong_at = 5,
    TAIL({END_OPTION}, {GATE}, {SOURCES}, {VCOM}),
};

/* IL3895 p42, SSD1681 p35 */
#define CHIP(record, width, height, otp, on_ms, off_ms)                                            \
    .family = &sim_ssd_family, .model = &(record), .sources = (width), .gates = (height),          \
    .otp_bytes = (otp), .power_on_ms = (on_ms), .power_off_ms = (off_ms), .vpp_least_mv = 7250,    \
    .vpp_most_mv = 7750
#define SLOW_BUS .write_hz = 4000000, .read_hz = 4000000, .dc_hold_ns = 150
#define FAST_BUS .write_hz = 20000000, .read_hz = 2500000

/* The SSD1675A is as large as the SSD1619A, which has its commands and its LUT. */
const struct sim_chip sim_ssd_chips[] = {
    {"ssd1607", SIM_SSD1607, CHIP(ssd1608, 200, 300, 512, 74, 69), SLOW_BUS},
    {"ssd1608", SIM_SSD1608, CHIP(ssd1608, 240, 320, 512, 72, 93), SLOW_BUS},
    {"ssd1673", SIM_SSD1673, CHIP(ssd1673, 150, 250, 512, 73, 136), SLOW_BUS, .reset_low_us = 200},
    {"ssd1675a", SIM_SSD1675A, CHIP(ssd1675a, 400, 300, 1975, 91, 173), FAST_BUS},
    {"ssd1675b", SIM_SSD1675B, CHIP(ssd1675b, 160, 296, 3960, 90, 140), FAST_BUS},
    {"ssd1677", SIM_SSD1677, CHIP(ssd1677, 960, 680, 3910, 82, 139), FAST_BUS},
    {"ssd1680", SIM_SSD1680, CHIP(ssd1680, 176, 296, 5832, 96, 140), FAST_BUS},
    {"ssd1681", SIM_SSD1681, CHIP(ssd1681, 200, 200, 5832, 96, 141), FAST_BUS},
    {"ssd1683", SIM_SSD1683, CHIP(ssd1683, 400, 300, 5640, 96, 139), FAST_BUS},
    {0},
};
