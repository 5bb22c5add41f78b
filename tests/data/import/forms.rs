//! One invented SSD1608 LUT. /* Comments /* nest */ here. */
const SHAKE: u8 = 10;
const LENGTH: usize = 30;

#[rustfmt::skip]
pub(crate) const PLAIN: [u8; LENGTH] = [
    0b01_10_01_10, 0x99u8, 0o104, b'U', 0, 0, 0, 0, 0, 0, // 1, 2
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, /* a /* nested */ 0x18, */
    (SHAKE / 2) << 4 | SHAKE, 012 as u8, 0, 0, 0, 0, 0, 0, 0, 0,
];
static BORROWED: &'static [u8] = &[
    0x66, !0x66, 0x44, 0x55, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
    0x5a, 0x0c, 0, 0, 0, 0, 0, 0, 0, 0,
];
const LITERAL: [u8; 30] = *b"\x66\x99DU\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\
                             Z\x0c\0\0\0\0\0\0\0\0";

fn blank<'a>(_name: &'a str) -> [u8; 30] {
    const LUT: [u8; 30] = [0x11; 30];
    LUT
}

fn full() -> [u8; 30] {
    const LUT: [u8; 30] = [
        0x66, 0x99, 0x44, 0x55, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
        0x5a, 0x0c, 0, 0, 0, 0, 0, 0, 0, 0,
    ];
    LUT
}
