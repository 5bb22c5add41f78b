"""Several candidates, --symbol, and matching UltraChip's tables by name."""

import re

import pytest
from harness import ROOT, epdwave, write
from importing import LUT, commands_of, listed, refusal

TABLES = ROOT / "tests" / "data" / "import" / "tables.c"
OTHER = bytes([0x11]) + LUT[1:]
BRANCHES = (f"#ifdef SMALL\nchar wave[] = {{{listed(LUT)}}};\n#else\n"
            f"char wave[] = {{{listed(OTHER)}}};\n#endif\n")
FIVE = ["vcom", "ww", "bw", "wb", "bb"]


def arrays(*names):
    """Each table's first frame count is its place in the list, from 1."""
    return write("a.c", "".join(f"const char {name}[] = {{0, {index + 1}, 0, 0, 0, 1}};\n"
                                for index, name in enumerate(names)))


def order_of(path, *options, controller="uc8151c"):
    sent = commands_of(path, controller, *options)
    return [sent[opcode][1] for opcode in range(0x20, 0x25) if opcode in sent]


def symbols(*values):
    return [word for value in values for word in ["--symbol", value]]


def test_several_luts_are_listed_with_sizes_and_lines():
    write("a.c", f"char full[] = {{{listed(LUT)}}};\n\nchar part[] = {{0x32, {listed(OTHER)}}};")
    assert "full (line 1, 30 bytes), part (line 3, 31 bytes); choose with --symbol" in \
        refusal("a.c", "ssd1608", status=2)
    assert commands_of("a.c", "ssd1608", "--symbol", "part")[0x32] == OTHER
    assert "did you mean 'part'?" in refusal("a.c", "ssd1608", "--symbol", "prat", status=2)


def test_a_long_list_loses_no_candidate():
    write("a.c", "".join(f"char lut_number_{i}[] = {{{listed(LUT)}}};\n" for i in range(90)))
    said = refusal("a.c", "ssd1608", status=2)
    assert all(f"lut_number_{i} (line {i + 1}, 30 bytes)" in said for i in range(90))


def test_a_lut_that_cannot_be_resolved_still_counts_as_a_candidate():
    write("a.c", f"char full[] = {{{listed(LUT)}}};\nchar part[] = {{T, {listed(LUT[1:])}}};")
    assert "part (line 2, unresolved)" in refusal("a.c", "ssd1608", status=2)


def test_one_name_in_two_branches_names_the_if():
    said = refusal(write("a.c", BRANCHES), "ssd1608", status=2)
    assert "'wave' is defined at line 2 and at line 4, in branches of the #if at line 1" in said
    assert "--set SMALL=VALUE" in said and "--symbol wave@4" in said


@pytest.mark.parametrize("options, lut", [
    (["--set", "SMALL=1"], LUT), (["--set", "SMALL=undefined"], OTHER),
    (["--symbol", "wave@2"], LUT), (["--symbol", "wave@4"], OTHER)])
def test_a_branch_can_be_chosen(options, lut):
    assert commands_of(write("a.c", BRANCHES), "ssd1608", *options)[0x32] == lut


def test_names_that_differ_only_in_case_stay_apart():
    write("a.c", f"char lut[] = {{{listed(LUT)}}};\nchar LUT[] = {{{listed(OTHER)}}};")
    assert commands_of("a.c", "ssd1608", "--symbol", "LUT")[0x32] == OTHER


@pytest.mark.parametrize("name, text", [
    ("a.c", f"char lut[] = {{{listed(bytes(153))}}};"), ("a.bin", bytes(153)),
    ("a.txt", "00" * 153)], ids=["source", "binary", "hex"])
def test_without_for_the_controllers_that_fit_are_named(name, text):
    fitting = re.findall(r"^(\S+) +LUT 153 ", epdwave("list", "controllers").out, re.MULTILINE)
    assert {"ssd1680", "ssd1681"} <= set(fitting)
    assert f"several controllers fit: {', '.join(fitting)}; name" in \
        epdwave("decode", write(name, text), status=2).err


def test_without_for_the_only_controller_that_fits_is_taken_with_a_note():
    result = epdwave("decode", write("a.c", f"char lut[] = {{{listed(bytes(70))}}};"))
    assert "controller: ssd1675a" in result.out and "the only controller that it fits" in result.err


@pytest.mark.parametrize("names", [
    "lut_vcom lut_ww lut_bw lut_wb lut_bb",
    "lut_vcom0 lut_ww lut_bw lut_wb lut_bb",
    "EPD_2IN9B_lut_vcom1 EPD_2IN9B_lut_ww1 EPD_2IN9B_lut_bw1 EPD_2IN9B_lut_wb1 EPD_2IN9B_lut_bb1",
    "lut_20_vcomDC_4G lut_21_ww_4G lut_22_bw_4G lut_23_wb_4G lut_24_bb_4G",
    "LUT_VCOM_DC_QUICK LUT_W2W_QUICK LUT_B2W_QUICK LUT_W2B_QUICK LUT_B2B_QUICK",
    "lutc lutww lutkw lutwk lutkk",
    "kLutVcom kLutWW kLutRed kLutWhite kLutBlack",
    "lut_R20_GC lut_R21_GC lut_R22_GC lut_R23_GC lut_R24_GC",
    "bw_lut_vcom bw_lut_ww bw_lut_bw bw_lut_wb bw_lut_bb",
    "VCOM_LUT WW_LUT R_LUT W_LUT B_LUT",
    "vcom ww bw wb bb",
    "LUT_VCOM_DC_4 LUT_WHITE_TO_WHITE_4 LUT_BLACK_TO_WHITE_4 lutWhiteToBlack4 lut_black2black_4",
])
def test_the_usual_names_are_matched_in_any_order(names):
    assert order_of(arrays(*reversed(names.split()))) == [5, 4, 3, 2, 1]


def test_two_tables_are_matched_by_colour():
    assert order_of(arrays("lut_b1", "lut_w1"), controller="uc8175") == [2, 1]


def test_the_matching_is_told():
    said = epdwave("decode", TABLES, "--for", "uc8151c", "--symbol", "EPD_lut_ww").err
    assert "tables.c:9:21: note: 'EPD_lut_bb' is table bb (0x24), by its name" in said


def test_tables_are_grouped_into_waveforms():
    assert "EPD_lut_vcomDC (line 6, 5 tables, 68 bytes), lut_20_LUTC_partial (line 18, 5 tables" \
        in refusal(TABLES, "uc8151c", status=2)
    assert order_of(TABLES, "--symbol", "EPD_lut_bb") == [12] * 5
    assert order_of(TABLES, "--symbol", "EPD_lut_bb", "--set", "T1=3") == [3] * 5
    assert order_of(TABLES, "--symbol", "lut_20_LUTC_partial", "--set", "SMALL=1") == [4] * 5


def test_an_opcode_outranks_the_name():
    write("a.c", "".join(f"char lut_{name}[] = {{{0x24 - index}, 0, {index + 1}, 0, 0, 0, 1}};\n"
                         for index, name in enumerate(FIVE)))
    assert order_of("a.c") == [5, 4, 3, 2, 1]


def test_lists_in_calls_are_grouped_by_function():
    write("a.cpp", "enum { C = 0x20, A, B, D, E };\n" + "".join(
        f"void Panel::{function}() {{\n" + "".join(
            f"  send({name}, {{0, {first + index}, 0, 0, 0, 1}});\n"
            for index, name in enumerate("CABDE")) + "}\n"
        for function, first in [("slow", 11), ("fast", 1)]))
    assert "slow.C (line 3" in refusal("a.cpp", "uc8151c", status=2)
    assert order_of("a.cpp", "--symbol", "fast") == [1, 2, 3, 4, 5]


def test_symbol_assigns_each_table():
    arrays("a", "b", "c", "d", "e")
    assert order_of("a.c", *symbols("vcom=e", "WW=d", "0x22=c", "wk=b", "24=a")) == [5, 4, 3, 2, 1]
    assert "does not say which table" in refusal("a.c", "uc8151c", *symbols("a", "b"), status=2)
    assert "table ww twice" in refusal("a.c", "uc8151c", *symbols("ww=a", "21=b"), status=2)
    assert "there is no table 'xx'" in refusal("a.c", "uc8151c", *symbols("xx=a"), status=2)
    assert "give one --symbol" in refusal("a.c", "ssd1608", *symbols("a", "b"), status=2)


def test_symbol_overrides_some_of_the_matched_tables():
    arrays(*(f"lut_{name}" for name in FIVE))
    assert order_of("a.c", *symbols("wb=lut_bb", "bb=lut_wb")) == [1, 2, 3, 5, 4]


def test_slices_cut_tables_out_of_one_array():
    joined = b"\x67\xbf" + b"".join(bytes([0, n, 0, 0, 0, 1]) + bytes(36) for n in range(1, 6))
    write("a.c", f"char lut_all[] = {{{listed(joined + bytes(3))}}};")
    assert "where each starts is unknown" in refusal("a.c", "uc8151c")
    assert order_of("a.c", *symbols(*(f"{name}=lut_all[{2 + 42 * index}:{44 + 42 * index}]"
                                      for index, name in enumerate(FIVE)))) == [1, 2, 3, 4, 5]
    assert "has only 215 bytes" in \
        refusal("a.c", "uc8151c", *symbols("ww=lut_all[0:216]"), status=2)


def test_a_missing_table_is_refused_until_the_user_says_so():
    arrays("lut_vcom", "lut_ww", "lut_bw", "lut_wb")
    assert "named like table bb (0x24)" in refusal("a.c", "uc8151c")
    assert order_of("a.c", "--symbol", "bb=none") == [1, 2, 3, 4, 0]


def test_tables_that_the_controller_lacks_are_refused():
    assert "which uc8175 does not have" in \
        refusal(arrays(*(f"lut_{name}" for name in FIVE)), "uc8175")


@pytest.mark.parametrize("twice", FIVE)
def test_one_table_in_two_branches_is_never_settled_silently(twice):
    def table(name, frames):
        return f"char lut_{name}[] = {{0, {frames}, 0, 0, 0, 1}};\n"

    write("a.c", "".join(f"#if FAST\n{table(name, 2)}#else\n{table(name, 3)}#endif\n"
                         if name == twice else table(name, 1) for name in FIVE))
    assert "--set FAST=VALUE" in refusal("a.c", "uc8151c", status=2)
    assert order_of("a.c", "--set", "FAST=0") == [3 if name == twice else 1 for name in FIVE]


def test_tables_come_from_a_start_up_sequence_or_one_joined_array():
    tables = [bytes([0, frames, 0, 0, 0, 1]) + bytes(36) for frames in [1, 2]]
    write("a.c", f"char start[] = {{0x04, 0, 0x82, 1, 0x12, 0x23, 42, {listed(tables[0])},\n"
          f"0x24, 42, {listed(tables[1])}, 0xfe}};\nchar both[] = {{{listed(b''.join(tables))}}};")
    joined = {0x23: tables[0], 0x24: tables[1]}
    assert commands_of("a.c", "uc8175", "--symbol", "start") == {0x82: b"\x12", **joined}
    assert commands_of("a.c", "uc8175", "--symbol", "both") == joined
    assert "controller: uc8175" in epdwave("decode", "a.c", "--symbol", "both").out


@pytest.mark.parametrize("send", [
    "SendCommand({});\nfor (i = 0; i < 42; i++) SendData({}[i]);\n", "cmd_data(spi, {}, {});\n"])
def test_a_driver_that_sends_a_table_against_its_name_is_believed(send):
    text = arrays(*(f"lut_{name}" for name in FIVE)).read_text() + "void load() {\n" + "".join(
        send.format(0x20 + index, f"lut_{name}")
        for index, name in enumerate(["vcom", "ww", "bw", "bb", "wb"])) + "}"
    said = epdwave("decode", write("a.c", text), "--for", "uc8176").err
    assert "despite its name, 'lut_bb' is sent with 0x23" in said
    assert order_of("a.c") == [1, 2, 3, 5, 4]
    assert order_of("a.c", *symbols("wb=lut_wb", "bb=lut_bb")) == [1, 2, 3, 4, 5]
