/* An invented SSD1608 LUT and its VCOM inside start-up sequences of three kinds. */
#define ZEROS 0, 0, 0, 0, 0, 0, 0, 0
#define LUT 0x66, 0x99, 0x44, 0x55, ZEROS, ZEROS, 0x5a, 0x0c, ZEROS
enum opcode { RESET = 0x12, VCOM = 0x2c, WRITE_LUT = 0x32 };

const unsigned char opcode_first[] = {RESET, 0, 0xff, 20, VCOM, 1, 0x37, WRITE_LUT, 30, LUT, 0xfe};
const unsigned char count_first[] = {1, RESET, 0xff, 31, WRITE_LUT, LUT, 2, VCOM, 0x37, 0};

#define CMD(c) 21, (c)
#define ARG(a) 22, (a)
#define FOUR(a, b, c, d) ARG(a), ARG(b), ARG(c), ARG(d)
const unsigned char tagged[] = {
    24, CMD(VCOM), ARG(0x37), CMD(WRITE_LUT), FOUR(0x66, 0x99, 0x44, 0x55),
    FOUR(0, 0, 0, 0), FOUR(0, 0, 0, 0), FOUR(0, 0, 0, 0), FOUR(0, 0, 0, 0),
    ARG(0x5a), ARG(0x0c), FOUR(0, 0, 0, 0), FOUR(0, 0, 0, 0), CMD(0x20), 0xfe, 250, 25, 0xff};

const unsigned char miscounted[] = {3, VCOM, 0x37, 2, 0x11, 3, 31, WRITE_LUT, LUT, 9, RESET, 0};
