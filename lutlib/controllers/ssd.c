#include "lutlib/controllers/ssd.h"

/* Each is refused on all of these chips, since a file may be run on a relative. */
static const uint8_t burn_opcodes[] = {
    0x08, /* initial code */
    0x09, /* the initial code to be burned */
    0x16, /* waveform password (SSD1683 p27) */
    0x17, /* any area, with the internal voltage (SSD1683 p27) */
    0x2a, /* VCOM */
    0x30, /* waveform */
    0x36, /* display option and user ID */
    0x39, /* selects the internal programming voltage */
};

/* SSD1681 p20-33, SSD1608 p26-37 */
static const uint8_t passing_opcodes[] = {
    0x10, 0x12, 0x20, 0x22,                                     /* sleep, reset and activation */
    0x14, 0x15, 0x28, 0x34,                                     /* measurements */
    0x0a, 0x1b, 0x25, 0x27, 0x2d, 0x2e, 0x2f, 0x33, 0x35, 0x41, /* reads */
    0x11, 0x44, 0x45, 0x46, 0x47, 0x4e, 0x4f, /* the RAM's window, counters and fills */
    0x7f, 0xff,                               /* no operation */
};

static const struct command_pattern activations[] = {{.opcode = 0x20}};

/* SSD1681 p23, p25-26. The meaning of 0x22's bits is inferred from the values listed there. */
static const struct protocol protocol = {
    .activations = activations,
    .activation_count = ARRAY_SIZE(activations),
    .soft_reset = {.opcode = 0x12},
    .deep_sleep = {0x10, 0x01, 0x01},
    .selects_otp = {0x22, 0x10, 0x10},
    .control_reset = 0xff,
    .display_bits = 0x04,
    .loading_bits = 0x30, /* the temperature, and the LUT for it */
    .passing_opcodes = passing_opcodes,
    .passing_opcode_count = sizeof(passing_opcodes),
    .busy_is_high = true,
};

const struct family ssd_family = {
    .name = "SSD",
    .burn_opcodes = burn_opcodes,
    .burn_opcode_count = sizeof(burn_opcodes),
    .image_opcodes = {0x24, 0x26},
    .gate_count_opcode = 0x01,
    .protocol = &protocol,
};

/* No datasheet orders the greys. This is the order of Waveshare's and Good Display's tables. */
const enum row_name ssd_lanes_grey4[] = {
    ROW_TO_WHITE, ROW_TO_LIGHT_GREY, ROW_TO_DARK_GREY, ROW_TO_BLACK, ROW_VCOM,
};

/* SSD1681 p13 */
const enum row_name ssd_lanes_tricolour[] = {
    ROW_TO_BLACK, ROW_TO_WHITE, ROW_TO_RED, ROW_TO_RED, ROW_VCOM,
};

/* SSD1681 p20 */
const struct span ssd_gate_scale[] = {
    {0x03, 0x17, 1, 10000, 500, SPAN_LISTED},
    ONE_CODE(0x00, 20000, SPAN_ALIAS),
    {0},
};

/* SSD1681 p21 */
const struct span ssd_high_scale[] = {
    {0x8e, 0xce, 1, 2400, 100, SPAN_LISTED},
    {0x23, 0x4b, 1, 9000, 200, SPAN_LISTED},
    {0},
};

/* SSD1681 p21 */
const struct span ssd_low_scale[] = {
    {0x0a, 0x3a, 2, -5000, -500, SPAN_LISTED},
    {0},
};

/* SSD1681 p28 lists every fourth code; vendors' drivers use those between as well. */
const struct span ssd_vcom_scale[] = {
    {0x08, 0x78, 4, -200, -100, SPAN_LISTED},
    {0x08, 0x78, 1, -200, -25, SPAN_ALIAS},
    {0},
};

/* SSD1681 p31 */
const struct span ssd_end_scale[] = {
    ONE_CODE(0x22, END_OPTION_NORMAL, SPAN_LISTED),
    ONE_CODE(0x07, END_OPTION_KEEP, SPAN_LISTED),
    {0},
};

/* SSD1681 p20-21, p28, p31 */
const struct setting_register ssd_registers[] = {
    {SSD_GATE_VOLTAGE, 1, 1, {0x00}},
    {SSD_SOURCE_VOLTAGE, 3, 3, {0x41, 0xa8, 0x32}},
    {SSD_VCOM, 1, 1, {0x00}},
    {SSD_END_OPTION, 1, 1, {0x02}},
    {0},
};
