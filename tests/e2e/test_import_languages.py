"""Literal lists in languages that have no reader of their own, and the rarer shapes of tables."""

import pytest

from harness import epdwave, write
from importing import LUT, commands_of, listed, refusal

TABLES = {name: bytes([0x60, i + 1, 9, 0, 0, 1]).ljust(44 if name == "vcom" else 42, b"\0")
          for i, name in enumerate(("vcom", "ww", "bw", "wb", "bb"))}
SENT = {0x20 + i: data for i, data in enumerate(TABLES.values())}


@pytest.mark.parametrize("name, text", [
    ("a.go", "package epd\n\nvar lut = [30]uint8{@}\nvar n = 3"),
    ("a.go", "func f() {\n\tlut := []byte{\n@,\n}\n\tsend(lut)\n}"),
    ("a.go", "var lut [30]byte = [...]byte{@}"),
    ("a.go", "const A = 0x60\nvar lut = [30]byte{A | 6, 153, 68, 85" + ", 0" * 16 + ", 90, 12}"),
    ("a.js", "export const lut = new Uint8Array([@])\nconst s = `\nlut = [1]`"),
    ("a.js", "module.exports = { width: 3, 'lut': Buffer.from([@]) };"),
    ("a.js", "class A { constructor() { this.lut = [@]; } }"),
    ("a.ts", "const lut: number[] = [@] as const;"),
    ("a.cs", "class A { static readonly byte[] Lut = new byte[] {@}; }"),
    ("a.cs", "class A { static ReadOnlySpan<byte> Lut => [@]; }"),
    ("a.java", "class A { static final byte[] LUT = {(byte) @}; }"),
    ("a.kt", "val lut = intArrayOf(@)"),
    ("a.swift", "let lut: [UInt8] = [@]"),
    ("a.zig", "const lut = [_]u8{@};"),
    ("a.lua", "--[[ old\nlut = {1}\n]]\nlocal lut = { -- full\n@}\nreturn lut"),
    ("a.lua", "M.lut = string.char(@)"),
    ("a.py", "luts = {}\nluts['full'] = [@]"),
    ("a.py", "FULL_LUT = [@]\nclass A:\n    lut = FULL_LUT"),
    ("a.rs", "pub static FULL: Wave = Wave { lut: &[@], rate: 3 };"),
    ("pasted", "const lut = [@];"),
    ("pasted", "local lut = {@}"),
])
def test_a_named_list(name, text):
    assert commands_of(write(name, text.replace("@", listed(LUT))), "ssd1608")[0x32] == LUT


@pytest.mark.parametrize("name, text, cause", [
    ("a.js", "const lut = [@].map(x => x ^ 1);", "while the program runs"),
    ("a.js", "const lut = [@]\n  .reverse();", "while the program runs"),
    ("a.js", "const lut = [@];\nlut[3] = 7;", "is changed at line 2"),
    ("a.js", "const lut = [@];\nlut.push(7);", "is changed at line 2"),
    ("a.js", "const lut = invert([@]);", "no array looks like a LUT"),
    ("a.go", "var lut = []byte{1 << 2 + 1, @}", "add brackets"),
    ("a.cs", "byte[] lut = {010, @};", "octal in some languages"),
    ("a.lua", "lut = {2 ^ 3, @}", "not part of a constant"),
])
def test_what_could_be_misread_is_refused(name, text, cause):
    assert cause in refusal(write(name, text.replace("@", listed(LUT))), "ssd1608")


def test_records_keep_their_tables_apart():
    fields = ", ".join(f"{name}: [{listed(data)}]" for name, data in TABLES.items())
    write("a.js", f"const luts = {{ fast: {{{fields.replace('0x09', '1')}}}, slow: {{{fields}}} }}")
    assert commands_of("a.js", "uc8176", "--symbol", "slow") == SENT


def test_opcode_first_tables_are_one_set_whatever_their_names():
    write("a.c", "".join(f"uint8_t {name}[] = {{{opcode}, {listed(data)}}};\n"
                         for name, (opcode, data) in zip("abcde", SENT.items())))
    assert commands_of("a.c", "uc8176") == SENT


def test_a_single_table_is_drawn_but_does_not_pass():
    write("a.c", f"uint8_t lut_ww[] = {{{listed(TABLES['ww'])}}};")
    assert "only one of the 5 tables" in epdwave("show", "a.c", "--for", "uc8176").out
    assert "table 0x22 is missing" in epdwave("check", "a.c", "--for", "uc8176", status=1).out


def test_a_header_counts_only_where_the_file_has_no_lut():
    write("t.h", f"uint8_t lut_other[] = {{{listed(LUT[::-1])}}};")
    assert commands_of(write("a.c", '#include "t.h"\n'), "ssd1608")[0x32] == LUT[::-1]
    write("a.c", f'#include "t.h"\nuint8_t lut[] = {{{listed(LUT)}}};')
    assert commands_of("a.c", "ssd1608")[0x32] == LUT
