"""What belongs to a LUT although it is not in its array, and what only seems to."""

import pytest

from harness import epdwave, write
from importing import LUT, commands_of, listed, refusal

HEAD, REST = listed(LUT[:20]), listed(LUT[20:])
TABLES = dict(zip(("vcom", "ww", "bw", "wb", "bb"), range(0x20, 0x25)))


def in_pieces(calls):
    write("a.cpp", f"const uint8_t lut[] = {{{HEAD}}};\n" * ("lut" in calls)
                   + f"void load(int n) {{ {calls} }}")


@pytest.mark.parametrize("start", [f"command(0x32, {{{HEAD}}});", "command(0x32); data(lut, 20);"])
def test_a_lut_in_pieces_is_joined_or_refused(start):
    in_pieces(f"{start} data({{{REST}}});")
    assert commands_of("a.cpp", "ssd1608")[0x32] == LUT
    in_pieces(f"{start} data(n);")
    assert "only a part" in refusal("a.cpp", "ssd1608")


def test_zeros_after_a_short_lut_are_no_piece():
    in_pieces("command(0x32); data(lut, 20); for (int i = 0; i < 10; i++) data(0);")
    assert commands_of("a.cpp", "ssd1608")[0x32] == LUT[:20] + bytes(10)


@pytest.mark.parametrize("other, vcom", [("update_red", None), ("init", b"\x9b")])
def test_another_lut_s_update_lends_no_setting(other, vcom):
    write("a.c", f"uint8_t lut_a[] = {{{listed(LUT)}}};\nuint8_t lut_b[] = {{{listed(LUT)}}};\n"
                 "void update(void) { command(0x32, lut_a, 30); }\n"
                 f"void {other}(void) {{ command(0x2c); data(0x9b); command(0x32, lut_b, 30); }}")
    assert commands_of("a.c", "ssd1608", "--symbol", "lut_a").get(0x2c) == vcom


@pytest.mark.parametrize("call, vcom", [("write(CMD_VCOM, 0x9b)", b"\x9b"),
                                        ("_send(0x2c, 0x9b)", b"\x9b"), ("write(44, 1)", None),
                                        ("_send(0x2c, 0x9b); self._send(0x20)", b"\x9b"),
                                        ("write(0x2c, [0x9b]); self.write(0x20)", b"\x9b")])
def test_a_call_with_two_numbers_is_a_command_if_a_name_says_so(call, vcom):
    write("a.py", f"CMD_VCOM = 0x2c\nlut = [{listed(LUT)}]\ndef init(self):\n    self.{call}\n")
    assert commands_of("a.py", "ssd1608").get(0x2c) == vcom


def with_border(data):
    write("a.c", "".join(f"uint8_t lut_{name}[42] = {{0, 5, 0, 0, 0, 1}};\n" for name in TABLES)
                 + "uint8_t rim[42] = {0x80, 7, 0, 0, 0, 1};\nvoid load(uint8_t *given) {\n"
                 + "".join(f"command({op}); data(lut_{name}, 42);\n" for name, op in TABLES.items())
                 + f"command(0x25); data({data}, 42); }}")


def test_a_border_table_goes_by_its_opcode():
    with_border("rim")
    assert commands_of("a.c", "uc8179")[0x25][:2] == b"\x80\x07"
    assert 0x25 not in commands_of("a.c", "uc8179", "--symbol", "border=none")
    with_border("lut_ww")
    assert commands_of("a.c", "uc8179")[0x25][:2] == b"\x00\x05"
    with_border("given")
    assert "border table (0x25)" in epdwave("decode", "a.c", "--for", "uc8179").err


@pytest.mark.parametrize("words, settled", [
    ("class Ssd1608Driver", True), ("MySSD1608, also IL3820, april2024", True),
    ("SSD1607/08", False), ("SSD1608 or UC8179", False), ("SSD1608, SSD1675", False),
    ("SSD1608X", False),
])
def test_a_draft_settles_on_just_one_chip(words, settled):
    write("epd.c", f"// {words}\nuint8_t lut[] = {{{listed(LUT)}}};")
    draft = epdwave("check", "--sources", "--init", ".", "-o", "-").out
    assert ("controller: ssd1608  #" in draft) == settled
    assert ("# UNSETTLED" in draft) != settled
