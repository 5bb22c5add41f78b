"""Arithmetic on names, G*, --set of a setting, and the notes on rows that are out of step."""

import csv
import re

import pytest
import yaml

from harness import CORPUS, epdwave, needs_corpus, write
from timelines import frames_of, waveform

TARGET = "controller: uc8151d\nframe_rate: 50Hz\n"


def decoded(*arguments):
    return yaml.safe_load(epdwave("decode", *arguments).out)


def rows_of(*arguments):
    return {name: frames_of(" ".join(row) if isinstance(row, list) else row)
            for name, row in decoded(*arguments)["drive"].items()}


def pushing(length, rest=""):
    return waveform(f"{TARGET}{rest}\n", to_black=f"H{length}")


@pytest.mark.parametrize("length, lets, frames", [
    ("$(push * 2)", "push: 6", 12),
    ("$( $push*2+1 )", "push: 6", 13),
    ("$(2 + push * 3)", "push: 6", 20),
    ("$((2 + push) * 3)", "push: 6", 24),
    ("$(20 - push - 4)", "push: 6", 10),
    ("$(24 / push / 2)", "push: 6", 2),
    ("$(1 - push + 9)", "push: 6", 4),
    ("$rest", "total: 20, dark: 7, rest: $(total - dark)", 13),
    ("$rest", "rest: $Other, other: 0x10", 16),
    ("$(push * 2 + 20ms)", "push: 100ms", 11),
    ("$(1s / push)", "push: 250ms", 4),
    ("$(3 * push / 2)", "push: 0.2 s", 15),
])
def test_sums_come_to_frames(length, lets, frames):
    assert rows_of(pushing(length, f"let: {{{lets}}}"))["to_black"] == "H" * frames


def test_a_count_can_be_a_sum():
    file = waveform(f"{TARGET}let: {{n: 2}}\n", to_black="(L1 H2)x$(n + 1)")
    assert rows_of(file)["to_black"] == "LHH" * 3


@pytest.mark.parametrize("length, lets, message", [
    ("$(a / 2)", "a: 7", "7 / 2 is not a whole number"),
    ("$(a / 0)", "a: 7", "7 / 0 is not a whole number"),
    ("$(a - 9)", "a: 7", "this comes to -2"),
    ("$b", "a: 7, b: $(a - 9)", "$b (line 6): this comes to -2"),
    ("$(a + 20ms)", "a: 7", "7 + 20ms is neither a count nor a time"),
    ("$(a * a)", "a: 1s", "is neither a count nor a time"),
    ("$(4 / a)", "a: 1s", "is neither a count nor a time"),
    ("$(a / 2)", "a: 60ms", "30ms, which is 1.5 frames at 50Hz"),
    ("$(a * a * a)", "a: 1000000000", "is too large"),
    ("$(a * 1.5)", "a: 2", "'1.5' is not a whole number"),
    ("$(a * 2", "a: 2", "the closing ')'"),
    ("$(a *)", "a: 2", "expected a name"),
    ("$()", "a: 2", "expected a name"),
    ("$(pusj + 1)", "push: 2", "$pusj is not defined; did you mean 'push'?"),
    ("$b", "a: 2, b: $a * 2", "put the whole sum in one bracket"),
    ("$a", "a: $(a + 1)", "$a uses $a;"),
    ("$c", "a: $(b + 1), b: $a, c: $a", "error: $a uses $b uses $a;"),
    ("$" + "(" * 99 + "1" + ")" * 99, "a: 1", "may nest only 64 deep"),
])
def test_a_sum_without_whole_frames_is_an_error_in_its_row(length, lets, message):
    result = epdwave("compile", pushing(length, f"let: {{{lets}}}"), "-f", "commands", status=1)
    assert "wave.yaml:3:1" in result.err and message in result.err


def test_each_name_is_worked_out_once():
    lets = ", ".join(f"n{i + 1}: $(n{i} + n{i} - n{i})" for i in range(28))
    assert rows_of(pushing("$n28", f"let: {{n0: 3, {lets}}}"))["to_black"] == "HHH"


def test_bands_and_set_reach_through_sums_and_build_on_what_they_override():
    file = pushing("$twice", "let: {push: 3, twice: $(push * 2)}\n"
                             "bands: [{up_to: 10C, let: {push: $(push + 1)}}, {up_to: 50C}]")

    def pushes(*options):
        return [band["drive"]["to_black"] for band in decoded(file, *options)["bands"]]

    assert pushes() == ["H8", "H6"]
    assert pushes("--set", "push=$(push * 10)") == ["H80", "H60"]
    assert decoded(file, "--set", "push=5")["drive"]["to_black"] == "H10"
    for value, noted in (("5", True), ("$(push + 2)", False)):
        said = epdwave("decode", file, "--set", f"push={value}").err
        assert ("$push is now the same in every band" in said) == noted


@pytest.mark.parametrize("black, white, filled", [
    ("L20 | H5 L5 | H20", "H7 G* | G* L4 | L7 G*", "H7 G13 G6 L4 L7 G13"),
    ("L4 | (H2 L2)x3 | H4", "H1 | G* | L4", "H1 G15 L4"),
    ("L4 | H9", "L3 G*", "L3 G10"),
    ("L200ms | H1", "H2 G* | L1", "H2 G8 L1"),
    ("L2 | H1", "G* | L1", "G2 L1"),
    ("L2 G* | H1", "H2 G* | L1", "H2 L1"),
])
@pytest.mark.parametrize("chip", ["uc8151d", "ssd1681"])
def test_a_fill_rests_until_the_latest_bar(chip, black, white, filled):
    file = waveform("frame_rate: 50Hz\n", to_black=black, to_white=white)
    assert rows_of(file, "--for", chip)["to_white"] == frames_of(filled)


@pytest.mark.parametrize("row", ["G* H1 G*", "(H1 G*)x2"])
def test_a_fill_stands_once_and_outside_brackets(row):
    assert "G* can stand only once" in epdwave("check", waveform(TARGET, to_black=row),
                                               status=1).out


def test_a_fill_with_no_bar_to_wait_for_gets_a_note():
    said = epdwave("decode", waveform(TARGET, to_black="L5 G* | H5", to_white="H5 L5")).err
    assert "this G* takes no time, since no other row ends group 1 with a bar" in said


@pytest.mark.parametrize("row, other, mend", [
    ("H$push*2", "1", "as in $(push * 2)"), ("H$push + 1", "1", "as in $(push + 2)"),
    ("(H1)x$push-1", "1", "as in $(push - 2)"), ("H$other", "push*2", "write a sum as $(push*2)"),
    ("H$(other)", "push / 2", "write a sum as $(push / 2)"),
    ("H$(push * 1.5)", "1", "as in $(push * 3 / 2)"),
])
def test_a_slip_in_a_sum_is_shown_its_form(row, other, mend):
    file = waveform(f"{TARGET}let: {{push: 4, other: {other}}}\n", to_black=row)
    assert mend in epdwave("decode", file, status=1).err


def test_bars_on_different_frames_get_a_note_and_still_pass():
    rows = {"to_black": "L20 | (H20 L20)x2 | H20", "to_white": "H10 | (H20 L20)x2 | L10 G20"}
    said = epdwave("check", "--strict", waveform("panel: GDEH0154D67\n", **rows)).out
    assert "4:17: note: the bars fall on different frames: group 1 ends after 10 in to_wh" in said
    assert "note: the rows were repacked" in said

    rows["to_white"] = "H10 G* | (H20 L20)x2 | L10 G*"
    assert "bars" not in epdwave("check", "--strict", waveform("panel: GDEH0154D67\n", **rows)).out


def test_rows_that_fit_get_no_note():
    assert epdwave("decode", waveform(TARGET, to_black="L2 | H2", to_white="H2 | L2")).err == ""


def test_set_takes_a_voltage_and_the_frame_rate():
    file = waveform("controller: ssd1681\nframe_rate: [25Hz, 50Hz]\nvoltages: {vcom: -1V}\n"
                    "bands: [{up_to: 10C, voltages: {vcom: -2V}}, {up_to: 50C}]\n",
                    to_black="L100ms | H100ms")
    result = decoded(file, "--set", "VCOM=-1.2V", "--set", "frame_rate=100Hz")
    assert (result["voltages"], result["frame_rate"]) == ({"vcom": "-1.2V"}, "100Hz")
    assert result["drive"]["to_black"] == "L10 | H10"
    assert "--set vcom: " in epdwave("decode", file, "--set", "vcom=low", status=2).err


def test_a_let_or_a_row_that_has_a_settings_name_wins():
    for rest in ("let: {high: 3}", ""):
        result = decoded(pushing("$high", rest), "--set", "high=12")
        assert result["drive"]["to_black"] == "H12" and "voltages" not in result
    assert "no row uses $high" in epdwave("decode", pushing("1", "let: {high: 3}"),
                                          "--set", "high=12", status=2).err


def test_decode_names_what_recurs():
    file = waveform("controller: uc8175\n", to_black="L10 | (H8 G1 L8 G1)x3 | H10 G5",
                    to_white="H10 | (H8 G1 L8 G1)x3 | L10 G2 G3")
    named = write("named.yaml", epdwave("decode", file, "--lets").out)

    assert yaml.safe_load(named.read_text())["let"] == {
        "push": 10, "shake": 8, "rest": 1, "repeats": 3}
    assert rows_of(named, "--set", "push=4", "--set", "repeats=2")["to_black"] == frames_of(
        "L4 (H8 G1 L8 G1)x2 H4 G5")


def test_bands_of_one_shape_differ_only_in_their_lets():
    file = waveform(f"{TARGET}bands: [{{up_to: 10C, let: {{a: 9}}}}, {{let: {{a: 4}}}}]\n",
                    to_black="L$a H$a")
    assert decoded(file, "--lets")["bands"] == [{"up_to": "10C", "let": {"push": 9}},
                                                {"above": "10C", "let": {"push": 4}}]


@pytest.mark.parametrize("mode, rows", [
    ("grey4", {"to_black": "L9 H9", "to_dark_grey": "L5 H5 G*", "to_light_grey": "L2 H2 G*",
               "to_white": "H9 L9"}),
    ("tricolour", {"black_to_white": "H9 L9", "white_to_white": "L9 R9"}),
    (None, {"black_to_white": "L9", "white_to_black": "H9", "white_to_white": "H1 L1 G*"}),
])
def test_a_mode_is_suggested_when_the_rows_look_so(mode, rows):
    epdwave("compile", waveform("controller: ssd1681\n", **rows), "-o", "lut.bin")
    said = epdwave("decode", "lut.bin", "--for", "ssd1681").err
    assert re.findall(r"try --mode (\w+)", said) == ([mode] if mode else [])
    assert "try --mode" not in epdwave("decode", "lut.bin", "--for", "ssd1681", "--mode",
                                       "differential").err


@needs_corpus
def test_vendors_tables_keep_their_bytes_with_lets_and_only_greys_are_called_greys():
    with open(CORPUS / "index.tsv") as index:
        files = [row for row in csv.DictReader(index, delimiter="\t") if row["purpose"] != "otp"]
    for row in files:
        source = (CORPUS / row["file"], "--for", row["controller"])
        named = epdwave("decode", *source, "--lets")
        is_grey = "grey4" in row["file"]
        assert ("--mode grey4" in named.err) == is_grey, row["file"]
        assert epdwave("decode", write("named.yaml", named.out)).out.split("drive:")[1] == epdwave(
            "decode", *source).out.split("drive:")[1]
