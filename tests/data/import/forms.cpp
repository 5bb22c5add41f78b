// One invented SSD1608 LUT, written in many ways. Each array is the same 30 bytes.
#include <array>
#include <stdint.h>

#define PROGMEM
#define UBYTE uint8_t
#define SHAKE 10
#define PUSH (SHAKE / 2)
#define LEVELS(ww, wb, bw, bb) ((ww) << 6 | (wb) << 4 | (bw) << 2 | (bb))
#define TWICE(x) x, x
#define EIGHT_ZEROS TWICE(TWICE(TWICE(0)))
#define HEX(digits) 0x##digits
#define ALL(...) __VA_ARGS__
#define WHOLE ((const uint8_t[]){ 0x66, 0x99, 0x44, 0x55, /* 4 phases */ \
    EIGHT_ZEROS, EIGHT_ZEROS, \
    0x5a, 0x0c, EIGHT_ZEROS })

enum { GROUND, HIGH, LOW };
constexpr int kLength = 20 + 10;
static const uint8_t kFirst = 0x66, kSecond = ~kFirst;

static const unsigned char plain[] = {
    0x66, 0x99, 0x44, 0x55, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, // phases 0 to 9, was 0x11
    // 0x18, 0x18, 0x00,
    0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, /* 10, 11, 12 */
    0x5a, 0x0c, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00,
};
UBYTE short_of_its_size[30] = {0X66,	0x99,0x44,0x55,0x0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0x5A,0XC};
const uint8_t bases[] PROGMEM = {102, 0231, 0b01'00'0100, 'U', EIGHT_ZEROS, EIGHT_ZEROS,
                                 90u, 014, EIGHT_ZEROS};
PROGMEM const uint8_t macros[kLength] = {
    LEVELS(HIGH, LOW, HIGH, LOW), kSecond, HEX(44), ALL(0x55, GROUND), [20] = PUSH << 4 | SHAKE,
    (uint8_t)(SHAKE > 8 ? 0x10c : 0)};
const uint8_t without_equals[] {0x66, 0x99, 0x44, 0x55, EIGHT_ZEROS, EIGHT_ZEROS, 0x5a, 12,
                                EIGHT_ZEROS};
constexpr std::array<uint8_t, kLength> Standard = {{0x66, 0x99, 0x44, 0x55, EIGHT_ZEROS,
                                                    EIGHT_ZEROS, static_cast<uint8_t>(90), 12}};
const uint8_t in_rows[3][10] = {{0x66, 0x99, 0x44, 0x55}, {0}, {0x5a, 0x0c}};
const uint8_t by_temperature[2][30] = {{0x11}, {0x66, 0x99, 0x44, 0x55, [20] = 0x5a, 0x0c}};
const char as_string[] = "\x66\x99" "DU" "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0" "Z\f\0\0\0\0\0\0\0\0";

struct Panel {
    static const uint8_t member[];
    void send(uint8_t opcode, std::initializer_list<uint8_t> data);
    void load();
};
const uint8_t Panel::member[] __attribute__((aligned(4))) = {
    0x32, 0x66, 0x99, 0x44, 0x55, EIGHT_ZEROS, EIGHT_ZEROS, 0x5a, 0x0c, EIGHT_ZEROS};

void Panel::load()
{
    send(0x11, {0x03});
    send(0x32, {0x66, 0x99, 0x44, 0x55, EIGHT_ZEROS, EIGHT_ZEROS, 0x5a, 0x0c, EIGHT_ZEROS});
}
