"""The border. Codes are from the datasheets' tables for 0x3c and 0x50."""

import json

import pytest

from harness import WAVEFORMS, epdwave, write
from tables import CONTROLLERS
from test_language import commands, waveform

PUSHES = "drive: {black_to_white: L10, white_to_black: H10}"
PARTIAL = f"voltages: {{high: 10V, low: -10V}}\nframe_rate: 50Hz\n{PUSHES}"


def border(*arguments):
    return json.loads(epdwave("show", *arguments, "-f", "json").out)["bands"][0]["border"]


@pytest.mark.parametrize("panel, opcode, sent", [
    ("GDEH0154D67", "3c", "80"), ("GDEW0154M10", "50", "17"), ("GDEW0102I4F", "50", "f7"),
    ("EPA122250A101A", "3c", "71"), ("GDEH029A1", "3c", "73")])
def test_shipped_partial_waveforms_and_starters_rest_it(panel, opcode, sent):
    epdwave("new", panel, "--style", "partial", "-o", "new.yaml")
    for path in WAVEFORMS / panel / "partial.yaml", "new.yaml":
        assert commands(path)[opcode] == sent
        assert "border-drift" not in epdwave("check", "--strict", path).out
    assert opcode not in commands(WAVEFORMS / panel / "full.yaml")


@pytest.mark.parametrize("chip, register, state, row, charge", [
    ("ssd1681", "0x3c: '05'", "follows", "black_to_white", -2),
    ("ssd1681", "0x3c: '02'", "follows", "white_to_black", 2),
    ("ssd1681", "0x3c: '03'", "follows", "white_to_white", 0),
    ("ssd1681", "0x3c: '50'", "held", None, 2), ("ssd1681", "0x3c: '80'", "vcom", None, 0),
    ("ssd1608", "0x3c: '33'", "follows", "white_to_white", 0),
    ("ssd1608", "0x3c: '71'", "floating", None, 0),
    ("uc8175", "0x50: '77'", "follows", "white_to_black", 2),
    ("uc8175", "0x50: '67'", "follows", "black_to_white", -2),
    ("uc8175", "0x50: 'f2'", "vcom", None, 0), ("uc8175", "0x50: 'e2'", "floating", None, 0),
    ("uc8151d", "0x50: '97'", "follows", "black_to_white", -2),
    ("uc8253", "0x50: '87'", "follows", "white_to_black", 2),
    ("uc8179", "0x50: '29 07'", "follows", "black_to_white", -2),
    ("uc8179", "0x50: 'a9 07'", "floating", None, 0),
    ("uc8179", "0x50: '39 07'", "table", None, None)])
def test_what_it_follows_is_shown_and_a_drift_is_only_a_note(chip, register, state, row, charge):
    path = waveform(chip, f"registers: {{{register}}}\n{PARTIAL}")
    assert border(path) == {"state": state, "row": row, "volt_seconds": charge}
    found = json.loads(epdwave("show", path, "-f", "json").out)["findings"]
    notes = [finding for finding in found if finding["check"] == "border-drift"]
    assert [note["severity"] for note in notes] == ["note"] * bool(charge)


def test_the_note_gives_the_byte_that_rests_it():
    path = waveform("uc8151d", f"registers: {{0x50: '97'}}\n{PARTIAL}")
    result = epdwave("check", "--strict", path)
    assert ("follows black_to_white, which leaves 2 volt-seconds towards white on it per update; "
            "rest it with 17 in place of 97") in result.out + result.err


def test_the_row_that_it_follows_is_marked():
    path = waveform("ssd1681", f"registers: {{0x3c: '02'}}\n{PARTIAL}")
    assert "H10\n         the border follows it\n" in epdwave("show", path).out
    assert "the border follows it" in epdwave("show", path, "-f", "svg").out.split(
        'data-row="white_to_black"')[1].split("</g>")[0]


def test_a_file_that_does_not_mention_it_keeps_its_bytes():
    path = write("w.yaml", f"epdwave: 1\npanel: GDEH0154D67\n{PUSHES}\n")
    assert list(commands(path)) == ["32"]
    assert "leaves 3 volt-seconds on the border" in epdwave("compile", path, "-f", "c").err
    assert "rests at VCOM (in upload; elsewhere add 'border: rest')" in epdwave("show", path).out
    assert border(waveform("ssd1681", PUSHES)) is None


@pytest.mark.parametrize("chip", CONTROLLERS)
def test_rest_moves_to_every_controller(chip):
    path = waveform("ssd1681", f"border: rest\n{PUSHES}")
    epdwave("check", "--strict", path, "--for", chip)
    assert border(path, "--for", chip)["state"] in ("vcom", "floating")


@pytest.mark.parametrize("polarity, sent", [("17", "d7"), ("07", "07")])
def test_three_colours_rest_it_with_another_code(polarity, sent):
    path = waveform("uc8176", f"border: rest\nregisters: {{0x50: '{polarity}'}}\n"
                    "drive: {to_black: H1, to_white: L1, to_red: R1}")
    assert commands(path)["50"] == sent


def test_another_word_is_refused():
    path = waveform("ssd1681", f"border: white\n{PUSHES}")
    assert "rest" in epdwave("compile", path, status=1).err
