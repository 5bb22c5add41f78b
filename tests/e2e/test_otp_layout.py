"""The uc8151d, whose header is documented (UC8151d p36-38) and whose blocks are not."""

import re

import pytest
from harness import CORPUS, epdwave, needs_corpus, write

# An invented layout: no datasheet has the real one.
LAYOUT = """otp_layout:
  start: 0x020
  stride: 192
  tables: {vcom: {at: 8, length: 36}, ww: 44, bw: {at: 80, length: 36}, wb: 116, bb: 152}
  settings: {frame_rate: 0, gate: 1, high: 2, low: 3, vcom: 5}
"""
WAVEFORM = """epdwave: 1
controller: uc8151d
frame_rate: 50Hz
voltages: {gate: 20V, high: 13V, low: -13V, vcom: -1V}
drive:
  black_to_white: H$n L$n | (H4 L4)x2 | G2
  white_to_black: L$n H$n | (L4 H4)x2 | G2
bands:
  - {up_to: 5C, let: {n: 30}}
  - {up_to: 20C, let: {n: 20}}
  - {up_to: 50C, let: {n: 10}}
"""


def panel(layout=LAYOUT, controller="uc8151d"):
    return write("panel.yaml", f"epdwave_panel: 1\nname: mine\ncontroller: {controller}\n"
                               f"width: 152\nheight: 152\n{layout}")


def image_of(text=WAVEFORM, layout=LAYOUT, controller="uc8151d", status=0):
    return epdwave("compile", "--otp", write("in.yaml", text), "--for", panel(layout, controller),
                   status=status)


def offsets_in(report):
    return {int(offset, 16) for offset in re.findall(r"(0x\w+) \(\d+\)", report)}


def test_without_a_layout_nothing_is_guessed():
    result = epdwave("compile", "--otp", write("in.yaml", WAVEFORM), status=1)
    assert "not documented" in result.err and "otp_layout" in result.err and "clone" in result.err
    assert result.data == b""


def test_a_layout_places_every_field():
    result = image_of()
    image = result.data
    assert "note: the otp_layout does not name bytes 4, 6-7" in result.err
    assert "warning" not in result.err
    assert len(image) == 2048
    assert image[:0x20] == bytes.fromhex("a5 ff 05 14 7f") + b"\xff" * 27
    block = image[0x20 + 192:]
    assert block[:8] == bytes.fromhex("3c 00 21 21 ff 12 ff ff")
    assert block[80:86] == bytes.fromhex("60 14 14 00 00 01")
    assert block[116:122] == bytes.fromhex("90 14 14 00 00 01")
    assert image[0x20 + 3 * 192:] == b"\xff" * (2048 - 0x20 - 3 * 192)


def test_with_a_layout_an_image_decodes_and_bank_0_wins():
    image = image_of().data
    other = image_of(WAVEFORM.replace("n: 30", "n: 31")).data
    epdwave("decode", "--otp", "--for", "panel.yaml", write("dump.bin", image + other),
            "-o", "back.yaml")
    assert epdwave("compile", "--otp", "--for", "panel.yaml", "back.yaml").data == image


def test_without_a_layout_decode_infers_one():
    image = image_of().data
    write("dump.bin", image + b"\xff" * 2048)
    result = epdwave("decode", "--otp", "--for", "uc8151d", "dump.bin")
    assert "# INFERRED" in result.out and "3 blocks from 0x020, 192 bytes apart" in result.out
    assert "inferred" in result.err and "voltages" not in result.out
    again = image_of(result.out).data
    for block in range(0x20, 0x20 + 3 * 192, 192):
        assert again[block + 8:block + 192] == image[block + 8:block + 192]
    assert again[:0x20] == image[:0x20]


def test_where_no_layout_fits_decode_gives_the_header_and_the_tables():
    image = bytearray(image_of().data)
    image[0x20 + 192 + 153] = 99
    image[1] = 0x42
    image[0x0b:0x0d] = b"\xa5\x1f"
    result = epdwave("decode", "--otp", "--for", "GDEW0154M10",
                     write("dump.bin", bytes(image) + b"\xff" * 2048), status=1)
    for line in ("OTP bank 0: live", "0x001 LUT version: 42", "slot 1: above 5C up to 20C",
                 "register defaults, on: a5 1f", "OTP bank 1: blank", "stride 192"):
        assert line in result.out
    assert {0x20 + 192 * n + at for n in range(3) for at in (80, 116)} <= offsets_in(result.out)
    assert "not documented" in result.err and "no layout can be inferred" in result.err


def test_a_dump_is_cloned_without_a_layout():
    image = image_of().data
    write("dump.bin", image + b"\xff" * 2048)
    assert epdwave("compile", "--otp", "--for", "uc8151d", "dump.bin").data == image


def test_a_table_is_never_cut_to_fit():
    result = image_of(layout=LAYOUT.replace("80, length: 36", "80, length: 12"), status=1)
    assert "table 0x22 needs 18 bytes, but the panel's otp_layout gives it 12" in result.err


@pytest.mark.parametrize("old,new,line,message", [
    ("0x020", "0x010", 7, "is in the header"),
    ("192", "204", 8, "the chip maker's area"),
    ("stride", "strid", 8, "did you mean 'stride'"),
    ("wb: 116", "wb: 115", 9, "bw and wb both take byte 115"),
    ("bb: 152", "bb: 160", 9, "takes bytes 160 to 195 of a block, which has 192"),
    ("8, length: 36", "8, length: 35", 9, "not whole groups"),
    ("vcom: 5", "vcom: 8", 10, "both take byte 8"),
    ("vcom: 5}", "vcom: 5}\n  fixed: {7: '00 00'}", 11, "both take byte 8"),
    ("vcom: 5}", "vcom: 5}\n  fixed: {192: '00'}", 11, "191"),
    ("vcom: 5}", "vcom: 5}\n  fixed: {7: ','}", 11, "in hex"),
    ("vcom: 5}", "vcom: 5}\n  unproved: [vcom]", 11, "needs 'factory'"),
    ("vcom: 5}", "vcom: 5}\n  user_id: {at: 0x7e8, length: 16}", 11, "byte 0x7f0 belongs to")])
def test_a_mistake_in_a_layout_has_its_place(old, new, line, message):
    result = image_of(layout=LAYOUT.replace(old, new), status=1)
    assert f"panel.yaml:{line}:" in result.err and message in result.err


def test_a_documented_layout_cannot_be_replaced():
    assert "datasheet gives its OTP layout" in image_of(controller="ssd1681", status=1).err


@needs_corpus
@pytest.mark.parametrize("name", ["uc8176-4in2-bw", "uc8176-4in2-bwr"])
def test_the_scan_finds_the_layout_of_real_dumps(name):
    """UC8176c p34-35: ranges every 0x100. Each has 6 settings, a table of 44 and four of 42."""
    result = epdwave("decode", "--otp", "--for", "uc8176", CORPUS / "otp" / f"{name}.hexdump",
                     status=1)
    assert {0x306, 0x332, 0x35c, 0x386, 0x3b0} <= offsets_in(result.out)
    assert re.findall(r"stride (\d+)", result.out) == ["42", "256"]
    assert "not supported for the uc8176 yet" in result.err
