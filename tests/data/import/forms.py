"""One invented SSD1608 LUT, written in many ways: decoy = [1, 2, 3]."""


def const(value):
    return value


SHAKE = const(10)
PUSH: int = SHAKE // 2
IDLE = [0] * 8

plain = [
    0x66, 0x99, 0x44, 0x55, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00,  # was 0x11, 0x22
    # 0x18, 0x18,
    0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00,
    0x5a, 0x0c, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00,
]
AS_TUPLE = (0b0110_0110, 0o231, 68, 85, *IDLE, *IDLE, PUSH << 4 | SHAKE, 12, *IDLE)
SUMMED = bytes([0x66, 0x99, 0x44, 0x55] + 2 * IDLE + [0x5a, 0x0c]) + bytes(8)
LITERAL = (b"\x66\x99DU\0\0\0\0\0\0\0\0"
           b'\x00\x00\x00\x00\x00\x00\x00\x00Z\f') + b"\0" * 8
FROM_HEX = bytearray.fromhex("66 99 44 55 0000000000000000 0000000000000000" "5a0c 0000000000000000")


class Panel:
    LAST = 12
    attribute = [0x66, 0x99, 0x44, 0x55] + [0] * 16 + [0x5a, 0x0c] + IDLE

    def __init__(self):
        first = 0x66
        self.luts = {
            "black": [0x11] + [0] * 29,
            "red": [first, 0x99, 0x44, 0x55, *IDLE, *IDLE, 0x5a, self.LAST, *IDLE],
        }

    def load(self, send):
        send(0x32, [0x66, 0x99, 0x44, 0x55] + [0] * 16 + [0x5a, Panel.LAST] + IDLE)
