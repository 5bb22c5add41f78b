"""LUT bytes in and out: bin, tables and commands, and lengths as real drivers send them."""

import os
from pathlib import Path

import pytest

from harness import WAVEFORMS, epdwave, write

SSD1681 = WAVEFORMS / "GDEH0154D67" / "full.yaml"
UC8151D = WAVEFORMS / "GDEW0154M10" / "full.yaml"


def round_trip(path, controller, *arguments):
    decoded = epdwave("decode", *path, "--for", controller)
    return epdwave("compile", "-", *arguments, stdin=decoded.out), decoded.err


@pytest.mark.parametrize("panel, controller, lengths", [
    ("GDEH029A1", "ssd1608", {"32.bin": 31}),
    ("GDEW0102I4F", "il0323", {"23.bin": 43, "24.bin": 43}),
    ("GDEW0154M10", "uc8151d",
     {"20.bin": 61, "21.bin": 37, "22.bin": 61, "23.bin": 37, "24.bin": 37}),
])
def test_tables_have_their_opcode_first_and_read_back_as_one(panel, controller, lengths):
    source = WAVEFORMS / panel / "full.yaml"
    epdwave("compile", source, "-f", "tables", "-o", "out")
    files = sorted(Path("out").iterdir())

    assert {file.name: len(file.read_bytes()) for file in files} == lengths
    assert all(file.read_bytes()[0] == int(file.stem, 16) for file in files)
    joined = b"".join(file.read_bytes()[1:] for file in files)
    assert joined == epdwave("compile", source).data
    assert round_trip(["out"], controller)[0].data == joined
    assert round_trip(files[::-1], controller)[0].data == joined


def test_another_controllers_tables_are_not_mixed_in():
    epdwave("compile", UC8151D, "-o", "out/")
    result = epdwave("compile", WAVEFORMS / "GDEW0102I4F" / "full.yaml", "-o", "out/", status=2)
    assert "no table of uc8175" in result.err
    assert "not a table of uc8175" in epdwave("decode", "out", "--for", "uc8175", status=1).err


def test_a_tail_becomes_the_settings():
    lut = epdwave("compile", SSD1681).data
    path = write("lut.bin", lut + bytes.fromhex("22 17 41 00 32 20"))

    result = epdwave("decode", path, "--for", "ssd1680")

    assert "voltages: {gate: 20V, high: 15V, low: -15V, red: 0x00, vcom: -0.8V}" in result.out
    assert "end: normal" in result.out
    assert "took the last 6 of the 159 bytes as settings" in result.err


@pytest.mark.parametrize("change, told", [
    (lambda lut: b"\x32" + lut, "took the first byte, 0x32, as the opcode"),
    (lambda lut: lut + b"\0" * 79 + b"\7", "dropped the last 80 of the 233 bytes for 0x32 (1 not"),
    (lambda lut: lut[:-3], "padded the 150 bytes for 0x32 with 3 zeros"),
], ids=["opcode", "long", "short"])
def test_decode_reads_what_the_chip_would_keep_and_says_so(change, told):
    lut = epdwave("compile", SSD1681).data
    compiled, notes = round_trip([write("lut.bin", change(lut))], "ssd1681")
    assert compiled.data == lut
    assert told in notes


@pytest.mark.parametrize("rows, mode_rows", [
    ("to_black: L1 H1, to_white: H1 L1", ["to_black", "to_white"]),
    ("to_black: H1, to_red: R1", ["to_black", "to_white", "to_red"]),
    ("to_dark_grey: H1", ["black_to_white", "white_to_black", "black_to_black", "white_to_white"]),
])
def test_the_mode_comes_from_rows_that_are_equal(rows, mode_rows):
    lut = epdwave("compile", "-", "--for", "ssd1681", stdin=f"epdwave: 1\ndrive: {{{rows}}}").data
    drive = epdwave("decode", "-", "--for", "ssd1681", stdin=lut).out.split("drive:\n")[1]
    assert [line.split(":")[0].strip() for line in drive.splitlines()] == mode_rows


def test_dormant_groups_after_a_terminator_are_kept():
    text = "23: 80 0a 00 00 00 01  00 00 00 00 00 00  40 05 00 00 00 02\n24: 40 0a 00 00 00 01\n"
    decoded = epdwave("decode", write("c.txt", text), "--for", "uc8175").out
    assert "L10 | (G0)x0 | ((H5)x2)x0" in decoded
    assert "raw" not in decoded


@pytest.mark.parametrize("text, place, cause", [
    ("2c: 20\n32: 80 4g\n", "2:8", "'4g' is not a byte"),
    ("32: 80\nhello\n", "2:1", "not a command"),
    ("32: 80\n32: 40\n", "2:1", "a second, different LUT"),
])
def test_a_bad_commands_file_gets_its_place(text, place, cause):
    result = epdwave("decode", write("c.txt", text), "--for", "ssd1681", status=1)
    assert f"c.txt:{place}: error: " in result.err
    assert cause in result.err


def test_a_failed_compile_leaves_the_old_file_and_no_other():
    write("out.bin", "old")
    epdwave("compile", UC8151D, "--set", "push=99999999", "-o", "out.bin", status=1)
    assert Path("out.bin").read_text() == "old"
    assert os.listdir() == ["out.bin"]


@pytest.mark.parametrize("arguments, cause", [
    (["compile", "missing.yaml"], "No such file"),
    (["compile", SSD1681, "-o", "missing/out.bin"], "No such file"),
    (["compile", SSD1681, "-o", "out.xyz"], "give -f"),
    (["compile", SSD1681, "-f", "tables"], "with -o"),
    (["compile", SSD1681, "--for", "uc8151"], "ambiguous"),
    (["compile", SSD1681, "--for", "ssd1861"], "did you mean 'ssd1681'?"),
    (["decode", "lut.bin"], "--for"),
])
def test_wrong_usage_exits_2(arguments, cause):
    write("lut.bin", bytes(153))
    assert cause in epdwave(*arguments, status=2).err


@pytest.mark.parametrize("controller, lengths", [
    ("uc8151d", [60, 36, 60, 36, 36]), ("uc8179", [60, 42, 60, 60, 60])])
@pytest.mark.parametrize("group", ["66 ff ff ff ff ff", "66 0b 0d 11 13 07"])
def test_a_row_with_dormant_groups_serves_a_long_and_a_short_table(controller, lengths, group):
    lut = b"".join(bytes.fromhex(group) * (length // 6) for length in lengths)
    assert round_trip([write("lut.bin", lut)], controller)[0].data == lut


@pytest.mark.parametrize("option", ["c0", "40", "c0 01"])
def test_a_gates_on_register_comes_back_at_the_length_it_had(option):
    tables = [f"{opcode}: 40 01 00 00 00 01" + " 00" * (length - 6)
              for opcode, length in {20: 60, 21: 42, 22: 60, 23: 60, 24: 60}.items()]
    lines = [f"2a: {option}", *tables]
    compiled, _ = round_trip([write("lut.txt", "\n".join(lines))], "uc8179", "-f", "commands")
    assert [line for line in compiled.out.splitlines() if not line.startswith("#")] == lines


@pytest.mark.parametrize("name", ["-", "lut.bin", "lut.c", "lut.yaml", "lut.txt"])
@pytest.mark.parametrize("target", [[], ["--for", "ssd1681"]])
def test_an_empty_input_is_called_empty(name, target):
    path = name if name == "-" else write(name, b"")
    assert "is empty" in epdwave("compile", path, *target, stdin="", status=1).err


def test_tables_joined_with_their_opcodes_are_read_as_one():
    source = WAVEFORMS / "GDEW0154M10" / "full.yaml"
    epdwave("compile", source, "-f", "tables", "-o", "out")
    joined = b"".join(file.read_bytes() for file in sorted(Path("out").iterdir()))
    compiled, _ = round_trip([write("joined.bin", joined)], "uc8151d")
    assert compiled.data == epdwave("compile", source).data
