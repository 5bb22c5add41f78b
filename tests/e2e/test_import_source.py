"""LUTs from C, C++, Python, Rust and devicetree files."""

import random
import runpy

import pytest
from harness import ROOT, WAVEFORMS, epdwave, run, write
from importing import LUT, commands_of, listed, refusal
from tables import CONTROLLERS

SAMPLES = ROOT / "tests" / "data" / "import"
VALUES = listed(LUT)


def lut_of(path, *options, **how):
    return commands_of(path, "ssd1608", *options, **how)[0x32]


@pytest.mark.parametrize("file, symbol", [
    *(("forms.cpp", name) for name in [
        "plain", "short_of_its_size", "bases", "macros", "without_equals", "Standard", "in_rows",
        "by_temperature[1]", "as_string", "member", "Panel::member", "load", "WHOLE", "PLAIN"]),
    *(("forms.py", name) for name in [
        "plain", "AS_TUPLE", "SUMMED", "LITERAL", "FROM_HEX", "attribute", "luts[red]", "load"]),
    *(("forms.rs", name) for name in ["PLAIN", "BORROWED", "LITERAL", "full.LUT", "full"]),
    ("board.overlay", "full"), ("board.overlay", "partial.lut"),
])
def test_every_way_of_writing_gives_the_bytes(file, symbol):
    assert lut_of(SAMPLES / file, "--symbol", symbol) == LUT


@pytest.mark.parametrize("file, symbol", [
    ("forms.cpp", "bases"), ("forms.py", "SUMMED"), ("forms.rs", "PLAIN"),
    ("board.overlay", "full")])
def test_standard_input_is_recognised_by_its_text(file, symbol):
    assert lut_of("-", "--symbol", symbol, stdin=(SAMPLES / file).read_bytes()) == LUT


@pytest.mark.parametrize("members", [
    f"0x32, {{{VALUES}}}", f"WRITE_LUT, {{{VALUES}}}, 30,", f"0x32, {{{listed(LUT[:22])}}}, 30"])
def test_a_struct_gives_its_opcode_data_and_length(members):
    source = ("#define WRITE_LUT 0x32\nconst command Epd::power = {0x03, {0xea}, 1};\n"
              f"DRAM_ATTR const command Epd::full = {{{members}}};")
    assert lut_of(write("a.cpp", source)) == LUT


def test_a_struct_that_sends_less_than_it_lists_is_refused():
    source = write("a.c", f"const command full = {{0x32, {{{VALUES}}}, 29}};")
    assert "30 values are listed, but the declared size is 29" in refusal(source, "ssd1608")


def test_structs_are_matched_to_tables_by_their_opcodes_and_not_their_names():
    source = write("a.c", "const command lut_b = {0x23, {0x80, 7, 0, 0, 0, 1}, 42};\n"
                          "const command lut_w = {0x24, {0x40, 7, 0, 0, 0, 1}, 42};")
    sent = commands_of(source, "uc8175")
    assert (sent[0x23][0], sent[0x24][0]) == (0x80, 0x40)


def test_python_itself_agrees_with_the_sample():
    names = runpy.run_path(str(SAMPLES / "forms.py"))
    for name in ["plain", "AS_TUPLE", "SUMMED", "LITERAL", "FROM_HEX"]:
        assert bytes(names[name]) == LUT


def expression(rng, depth):
    """Never negative, and too small to overflow an int."""
    if depth == 0:
        value = rng.randrange(1, 40)
        return rng.choice([str(value), hex(value), f"0{value:o}", bin(value), "T1", "T2", "E2"])
    left, right = expression(rng, depth - 1), expression(rng, rng.randrange(depth))
    return rng.choice([
        f"{left} + {right}", f"{left} | {right}", f"{left} & {right}", f"{left} ^ {right}",
        f"({left}) % 9 * 3 + {right}", f"({left}) / 3", f"(({left}) % 8 << 2)", f"({left} >> 1)",
        f"MIX({left}, {right})", f"({left} < {right} ? {right} : 7)", f"(uint8_t)~({left})"])


def test_arithmetic_agrees_with_a_c_compiler():
    rng = random.Random(5)
    values = ",\n".join(f"({expression(rng, 3)}) & 0xff" for _ in range(153))
    write("lut.c", "#include <stdint.h>\n#include <stdio.h>\n#define T1 2 + 3\n#define T2 T1 * 4\n"
          "#define MIX(a, b) a * 2 + (b)\nenum { E0 = 4, E1, E2 };\n"
          f"const uint8_t lut[] = {{{values}}};\n"
          "int main(void) { return fwrite(lut, sizeof(lut), 1, stdout) != 1; }\n")
    run("gcc", "-w", "lut.c", "-o", "print")
    assert commands_of("lut.c", "ssd1681")[0x32] == run("./print").data


@pytest.mark.parametrize("form, name", [
    ("c", "w.c"), ("python", "w.py"), ("rust", "w.rs"), ("devicetree", "w.overlay")])
@pytest.mark.parametrize("controller", CONTROLLERS)
def test_what_compile_writes_reads_back_with_its_settings(controller, form, name):
    write("w.yaml", "epdwave: 1\nvoltages: {vcom: -1V}\n"
          "drive: {to_black: L8 H8, to_white: H8 L8}\n")
    epdwave("compile", "w.yaml", "--for", controller, "-f", form, "-o", name)
    assert commands_of(name, controller) == commands_of("w.yaml", controller)


def test_an_otp_image_in_source_reads_back():
    source = WAVEFORMS / "GDEH0154D67" / "banded.yaml"
    for name in ["image.c", "image.bin"]:
        epdwave("compile", source, "--otp", "--vcom=-1V", "-o", name)
    decoded = [epdwave("decode", name, "--for", "ssd1681", "--otp").out
               for name in ["image.c", "image.bin"]]
    assert decoded[0] == decoded[1] and "bands:" in decoded[0]


def test_one_lut_among_other_arrays_needs_only_for():
    write("epd.c", f"const char resolution[] = {{{listed(bytes(range(96)))}}};\n"
          f"const char gamma[] = {{1, 2, 3}};\nconst char anything[] = {{{VALUES}}};\n"
          "const char *luts[] = {anything};\nvoid f(void) { char line[30] = {0}; line[1] = 2; }\n")
    assert lut_of("epd.c") == LUT
    for command, status in [("decode", 0), ("check", 1), ("show", 0)]:  # LUT is out of balance
        result = epdwave(command, "epd.c", "--for", "ssd1608", status=status)
        assert "read the 30 bytes of 'anything'" in result.out + result.err
    epdwave("diff", "epd.c", write("lut.bin", LUT), "--for", "ssd1608")


def test_the_voltage_tail_becomes_settings():
    write("lut.c", f"char lut[159] = {{[153] = {listed(bytes.fromhex('22 17 41 a8 32 20'))}}};")
    sent = commands_of("lut.c", "ssd1681")
    assert [sent[opcode].hex() for opcode in [0x3f, 0x03, 0x04, 0x2c]] == \
        ["22", "17", "41a832", "20"]


def test_a_list_shorter_than_its_size_gets_a_note():
    write("lut.c", "char lut[30] = {0x11, 0x22};")
    assert "lists 2 of its 30 values" in epdwave("decode", "lut.c", "--for", "ssd1608").err


@pytest.mark.parametrize("symbol", ["opcode_first", "count_first", "tagged"])
def test_a_start_up_sequence_gives_the_lut_and_its_settings_only(symbol):
    assert commands_of(SAMPLES / "streams.c", "ssd1608", "--symbol", symbol) == \
        {0x2c: b"\x37", 0x32: LUT}


def test_a_sequence_whose_counts_are_wrong_is_refused_but_can_be_cut_up():
    assert "counts do not add up" in \
        refusal(SAMPLES / "streams.c", "ssd1608", "--symbol", "miscounted")
    assert lut_of(SAMPLES / "streams.c", "--symbol", "miscounted[8:38]") == LUT


@pytest.mark.parametrize("first", range(14, 29))
def test_a_lut_after_its_opcode_is_not_taken_for_a_sequence(first):
    lut = bytes([first]) + bytes(28)
    write("lut.c", f"char lut[] = {{0x32, {listed(lut)}}};")
    assert commands_of("lut.c", "ssd1673") == {0x32: lut}


def test_a_devicetree_profile_brings_its_voltages():
    assert commands_of(SAMPLES / "board.overlay", "ssd1608", "--symbol", "full") == \
        {0x04: b"\x0a", 0x2c: b"\x37", 0x32: LUT}


@pytest.mark.parametrize("text", [
    VALUES, f"{{{VALUES}}};", f"[{VALUES}]", repr(LUT), "0x66, 153, " + listed(LUT[2:]),
    f"{{{', '.join(map(str, LUT))}}}",
    f"# Our panel\n\nIt's this one:\n\n```c\nchar lut[] = {{{VALUES}}}\n```\n"])
def test_values_pasted_without_their_program(text):
    assert lut_of("-", stdin=text) == LUT


@pytest.mark.parametrize("encoding, mark, end", [
    ("utf-8", "\ufeff", "\n"), ("utf-16-le", "\ufeff", "\r\n"), ("utf-16-be", "", "\n"),
    ("gbk", "", "\r\n"), ("cp1252", "", "\r")])
def test_files_as_people_save_them(encoding, mark, end):
    # In GBK this comment ends in the byte of a backslash.
    comment = "25°C ±2" if encoding == "cp1252" else "波形 淺"
    text = f"{mark}// LUT {comment}\n#define A 0x66\nchar lut[] = {{A, {listed(LUT[1:])}}};\n"
    assert lut_of(write("LUT.C", text.replace("\n", end).encode(encoding))) == LUT


def test_macros_come_from_headers_beside_the_file():
    write("src/timing.h", '#pragma once\n#include "timing.h"\n#define A 0x66\n')
    write("src/epd.c", f'#include "timing.h"\n#include <absent.h>\n#include "absent.h"\n'
          f"char lut[] = {{A, {listed(LUT[1:])}}};")
    assert lut_of("src/epd.c") == LUT


def test_a_macro_has_the_value_that_it_had_at_the_array():
    write("lut.c", f"#define A 1\n#undef A\n#define A 0x66\n#if A > 1\n"
          f"char lut[] = {{A, {listed(LUT[1:])}}};\n#else\nchar lut[] = {{9}};\n#endif\n"
          "#undef A\n#define A 2\n")
    assert lut_of("lut.c") == LUT


REST = listed(LUT[1:])


@pytest.mark.parametrize("name, text, cause", [
    ("a.c", f"char lut[] = {{\n  FIRST, {REST}}};", "a.c:2:3: error: in 'lut': unknown macro or "
     "constant 'FIRST'"),
    ("a.c", f"char lut[] = {{PACK(1, 2), {REST}}};", "'PACK' is a function or an unknown macro"),
    ("a.c", f"int t = 5;\nchar lut[] = {{t, {REST}}};", "'t' is a variable (line 1)"),
    ("a.c", f"const int t = 5;\nvoid f(int t) {{ char lut[] = {{t, {REST}}}; }}", "is a variable"),
    ("a.c", f"char lut[] = {{256, {REST}}};", "256 does not fit in a byte"),
    ("a.c", f"char lut[] = {{08, {REST}}};", "a leading 0 means octal"),
    ("a.c", f"char lut[] = {{1 / 0, {REST}}};", "1 / 0 has no value"),
    ("a.c", f"char lut[] = {{1 2, {REST}}};", "is a comma missing"),
    ("a.c", f"char lut[] = {{1,, {REST}}};", "a value is missing"),
    ("a.c", f"char lut[29] = {{{VALUES}}};", "30 values are listed, but the declared size is 29"),
    ("a.c", f"char lut[] = {{{VALUES},", "never closed"),
    ("a.c", f"char lut[] = {{{VALUES}}}; /* and", "comment is never closed"),
    ("a.c", f"char lut[] = {{\n#if FAST\n1,\n#else\n2,\n#endif\n{REST}}};", "--set FAST=VALUE"),
    ("a.c", f"#ifdef FAST\n#define T 1\n#endif\nchar lut[] = {{T, {REST}}};", "#if at line 1"),
    ("a.c", "void f() { char lut[30] = {0}; lut[2] = 9; }", "filled while the program runs"),
    ("a.c", "void f() { char lut[30]; fill(lut); }", "filled while the program runs"),
    ("a.c", f"char lut[] = {{{VALUES}}};\nvoid f() {{ lut[7] = 1; }}", "changed at line 2"),
    ("a.c", "char lut[3][N] = {{1, 2}, {3, 4, 5, 6, 7}, {8}};", "rows differ in length"),
    ("a.c", "".join(f"char a{i}[] = {{1}};" for i in range(100001)), "more than 100000 arrays"),
    ("a.c", "int main() { return 0; }", "no array looks like a LUT for ssd1608"),
    ("a.c", f"char table[] = {{{listed(bytes(153))}}};", "it would fit --for ssd1680, ssd1681"),
    ("a.c", f"#define A B\n#define B A\nchar lut[] = {{A, {REST}}};", "unknown macro"),
    ("a.c", f"const int a = a;\nchar lut[] = {{a, {REST}}};", "does one refer to itself?"),
    ("a.c", f"char lut[] = {{{'(' * 500}1{')' * 500}, {REST}}};", "nested more than 64 deep"),
    ("a.c", "#if 1\n" * 100, "nested more than 64 deep"),
    ("a.c", "".join(f"#define M{i} M{i + 1}, M{i + 1}\n" for i in range(50)), "too much work"),
    ("a.c", f"enum {{ A,\n#if X\nB,\n#endif\nC }};\nchar lut[] = {{C, {REST}}};", "'C' is a"),
    ("a.c", f"#define P(a, b) a\nchar lut[] = {{P(1), {REST}}};", "do not match its #define"),
    ("a.c", "char lut[30] = {[5] = 1, [2] = 1};", "in rising order"),
    ("a.py", f"T = 1\ndef f():\n  global T\n  T = 2\nlut = [T, {REST}]", "'T' is a variable"),
    ("a.py", "lut = b'\\q' * 30", "write it as \\xNN"),
    ("a.rs", f"fn f(t: u8) {{ let lut = [t, {REST}]; }}", "'t' is a variable"),
    ("a.py", "lut = [open('ran', 'w').close()] + [0] * 29", "code is never run"),
    ("a.py", "lut = [i for i in range(30)]", "while the program runs"),
    ("a.py", f"lut = [{VALUES}]\nlut.reverse()", "changed at line 2"),
    ("a.py", f"lut = [{VALUES}]\nlut = lut[:20] + [1] + lut[21:]", "changed at line 2"),
    ("a.py", f"lut = [{VALUES}]\nlut[20], x = 1, 2", "changed at line 2"),
    ("a.rs", f"fn f() {{ let mut lut = [{VALUES}]; change(&mut lut); }}", "is changed"),
    ("a.rs", f"fn f() {{ let lut = [{VALUES}];\nlet lut = lut.map(g); }}", "changed at line 2"),
    *(("a.cpp", f"array<char, 30> lut = {{{VALUES}}};\nvoid f() {{ {change} }}", "is changed")
      for change in ["lut.at(20) = 1;", "lut.fill(0);", "for (auto &b : lut) b /= 2;"]),
    ("a.c", "const group lut[5] = {{1, 2, 3, 4, 5, 6}, {0}, {1, 2, 3, 4, 5, 6}};",
     "the size of a struct"),
    ("a.c", f"const float K = 3;\nchar lut[] = {{K / 2 * 10, {REST}}};", "floating-point"),
    ("a.c", f"const int8_t A = 0xcc;\nchar lut[] = {{A / 2, {REST}}};", "-52 / 2 has no value"),
    ("a.py", f"t = 1\nif fast: t = 2\nlut = [t, {REST}]", "'t' is a variable"),
    ("a.py", f"t = 1\nt = 2\nlut = [t, {REST}]", "one value at line 1 and another at line 2"),
    ("a.py", f"t = 1\nfor t in x:\n  lut = [t, {REST}]", "'t' is a variable"),
    ("a.py", f"lut = [010, {REST}]", "no number in Python 3"),
    ("a.py", "lut = [1] * 10 ** 9", "is not part of a constant"),
    ("a.py", "lut = [1] * 1000000000", "more than 16384 values"),
    ("a.rs", f"const LUT: [u8; 31] = [{VALUES}];", "the declared size is 31"),
    ("a.dts", "/ { lut = [0x66 0x99]; };", "without 0x or commas"),
], ids=lambda value: value[:30])
def test_what_cannot_be_resolved_is_refused_with_its_cause(name, text, cause, tmp_path):
    assert cause in refusal(write(name, text), "ssd1608")
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("name, text", [
    ("a.cpp", f"char lut[] = {{{VALUES}}}; void f() {{ for (const auto &b : lut) send(b); }}"),
    ("a.py", f"lut = [{VALUES}]\nclass Epd:\n  def __init__(self):\n    self.table = lut"),
])
def test_reading_an_array_is_no_change(name, text):
    assert lut_of(write(name, text)) == LUT


def test_set_gives_what_the_file_lacks():
    write("a.c", f"#ifndef OLD\nchar lut[] = {{FIRST, {REST}}};\n#endif")
    write("a.py", f"def f(first):\n    lut = [first, {REST}]")
    assert lut_of("a.c", "--set", "FIRST=0x66") == LUT
    assert lut_of("a.py", "--set", "first=0x60 | 6") == LUT
    assert "--set FRIST=1 changes nothing" in refusal("a.c", "ssd1608", "--set", "FRIST=1")


def test_an_array_that_is_changed_later_is_read_only_by_name():
    write("a.c", f"char lut[] = {{{VALUES}}};\nvoid f() {{ lut[7] = 1; }}")
    assert lut_of("a.c", "--symbol", "lut") == LUT


def test_a_picture_beside_the_lut_does_no_harm():
    write("a.c", f"const char picture[] = {{{'0xff,' * 300000}}};\nchar lut[] = {{{VALUES}}};")
    assert lut_of("a.c") == LUT


def test_a_long_driver_that_reuses_its_local_names_is_read():
    function = "void f() { char data[2] = {1, 2}; data[0] = 3; data[1] = 4; send(data); }\n"
    assert lut_of(write("a.c", function * 500 + f"char lut[] = {{{VALUES}}};")) == LUT


@pytest.mark.parametrize("condition", [
    "defined(A) && !defined B", "A == 2 || UNKNOWN", "!(0 && UNKNOWN)", "A > 1 ? 1 : 0", "!B"])
def test_an_if_that_the_file_decides_is_followed(condition):
    write("a.c", f"#define A 2\n#undef B\n#if 0\nit's\n#elif {condition}\n#define T 0x66\n"
          f"#else\n#define T 1\n#endif\nchar lut[] = {{T, {REST}}};")
    assert lut_of("a.c") == LUT


@pytest.mark.parametrize("name, text", [
    ("a.cpp", 'auto s = R"x(char old[] = {DECOY}; )" /*)x";\nchar lut[] = {LUT};'),
    ("a.rs", 'const S: &str = r#"" let old = [DECOY]; "#;\nfn f() { send(0x32, &[LUT]); }'),
    ("a.py", 's = """\nold = [DECOY]\n"""\nEpd(width=8, lut=[LUT])'),
], ids=["c", "rust", "python"])
def test_a_list_inside_a_string_is_no_candidate(name, text):
    text = text.replace("LUT", VALUES).replace("DECOY", listed(bytes([1] * 30)))
    assert lut_of(write(name, text)) == LUT
