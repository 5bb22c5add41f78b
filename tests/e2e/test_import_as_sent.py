"""Where a driver sends more, less or other bytes than its lists show at first sight."""

import pytest

from harness import WAVEFORMS, epdwave, write
from importing import LUT, commands_of, listed, refusal

GROUPS = {0x20: b"\x00\x05\0\0\0\x01", 0x21: b"\x00\x05\0\0\0\x01", 0x22: b"\x80\x05\0\0\0\x01",
          0x23: b"\x40\x05\0\0\0\x01", 0x24: b"\x00\x05\0\0\0\x01"}


def rows(form):
    return ", ".join(form.format(opcode, listed(group)) for opcode, group in GROUPS.items())


@pytest.mark.parametrize("head, row", [
    ("struct step { uint8_t op; uint8_t data[N]; };\nconst struct step", "{{{}, {{{}}}}}"),
    ("typedef struct { uint8_t op; uint8_t data[N]; } step;\nstep const", "{{{}, {{{}}}}}"),
    ("const step", "{{{}, {{{}}}, N}}"),
])
def test_a_struct_s_member_is_filled_with_zeros(head, row):
    write("a.c", f"#define N 42\n{head} luts[] = {{{rows(row)}}};")
    said = epdwave("compile", "a.c", "--for", "uc8176", "-f", "commands").err
    assert "table 0x20 has 42 bytes" in said and "has 6 bytes" not in said


def test_a_lone_struct_s_member_is_filled_too():
    write("a.c", "struct step { uint8_t op; uint8_t data[30]; };\n"
                 f"const struct step lut = {{0x32, {{{listed(LUT[:22])}}}}};")
    assert "lists 22 of its 30 values" in epdwave("decode", "a.c", "--for", "ssd1608").err


def test_rows_that_start_with_opcodes_are_one_set_whatever_their_name():
    other = "const uint8_t fast_bw[5][43] = {" + rows("{{{}, {}}}") + "};\n"
    write("t/epd.c", other + other.replace("fast_bw", "slow_bw").replace("0x05", "0x06"))
    assert "2 candidates" in refusal("t/epd.c", "uc8176", status=2)
    assert commands_of("t/epd.c", "uc8176", "--symbol", "slow_bw")[0x22][:2] == b"\x80\x06"
    assert "2 LUTs" in epdwave("check", "--sources", "t", "--for", "uc8176").out


@pytest.mark.parametrize("kind", ["[]byte", "[30]uint8", "[Size]byte"])
def test_a_typed_list_in_a_go_group_has_its_name(kind):
    write("a.go", f"const Size = 30\nvar (\n\tFull {kind} = {kind}{{{listed(LUT)}}}\n)\n")
    assert commands_of("a.go", "ssd1608", "--symbol", "Full")[0x32] == LUT


@pytest.mark.parametrize("patch, is_noted", [("copy[20] = frames;", True), ("", False)])
def test_a_patched_copy_is_noted(patch, is_noted):
    write("a.c", f"const uint8_t lut[] = {{{listed(LUT)}}};\n"
                 "void load(int frames) { uint8_t copy[30]; memcpy(copy, (void *)lut, 30);\n"
                 f"{patch} send_command(0x32); send_data(copy, 30); }}")
    said = epdwave("decode", "a.c", "--for", "ssd1608").err
    assert ("a copy of 'lut' is changed at line 3" in said) == is_noted


@pytest.mark.parametrize("more, gate", [
    ("", None),
    ("send_command(0x03); send_data(0x17);", b"\x17"),
    ("send_voltages(lut);", b"\x15"),
])
def test_settings_after_a_lut_count_only_if_they_may_be_sent(more, gate):
    data = b"\x40" + bytes(34) + b"\x05" + bytes(34) + bytes.fromhex("15 41 a8 32 30 0a")
    write("a.c", f"const uint8_t lut[] = {{{listed(data)}}};\n"
                 f"void load(void) {{ {more} send_command(0x32); send_data(lut, 70); }}")
    assert commands_of("a.c", "ssd1675a").get(0x03) == gate


@pytest.mark.parametrize("reset, vcom", [("", b"\x9b"), ("send_command(0x12);", None)])
def test_a_reset_command_undoes_another_function_s_settings(reset, vcom):
    write("a.c", f"const uint8_t lut[] = {{{listed(LUT)}}};\n"
                 "void init(void) { send_command(0x2c); send_data(0x9b); }\n"
                 f"void load(void) {{ {reset} send_command(0x32); send_data(lut, 30); }}")
    assert commands_of("a.c", "ssd1608").get(0x2c) == vcom


@pytest.mark.parametrize("before", ["", "0x66, 0x99,"])
@pytest.mark.parametrize("name", ['"gone.inc"', "<gone.inc>"])
def test_values_from_a_missing_include_are_not_taken_as_zeros(before, name):
    write("a.c", f"const uint8_t lut[30] = {{{before}\n#include {name}\n}};")
    assert "this #include, which was not read" in refusal("a.c", "ssd1608")


def test_two_lists_may_include_the_same_values():
    write("rest.inc", listed(LUT[1:]))
    values = '[30] = {0x66,\n#include "rest.inc"\n};\n'
    write("a.c", f"uint8_t a{values}uint8_t b{values}")
    assert commands_of("a.c", "ssd1608", "--symbol", "b")[0x32] == LUT


def test_values_that_include_themselves_are_refused():
    write("loop.inc", '0,\n#include "loop.inc"\n')
    write("a.c", 'uint8_t lut[] = {\n#include "loop.inc"\n};')
    assert "which was not read" in refusal("a.c", "ssd1608")


def test_diff_says_when_neither_input_has_a_refresh():
    path = WAVEFORMS / "GDEH029A1" / "full.yaml"
    assert "--refresh has no effect" in epdwave("diff", path, path, "--refresh", "2").err
