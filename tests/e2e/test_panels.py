"""Built-in panels, users' panel files, `new` and `list`."""

from pathlib import Path

import pytest

from harness import WAVEFORMS, epdwave, write
from tables import names_in

PANEL = """\
epdwave_panel: 1
name: Mine
controller: ssd1608
width: 200
height: 200
frame_rate: 50Hz
voltages: {gate: 21V, gate_low: -19V}
"""


def test_the_waveforms_come_as_full_and_partial_and_admit_being_untried():
    assert set(names_in("panels")) == {path.parent.name for path in WAVEFORMS.glob("*/panel.yaml")}
    for panel in {path.parent.name for path in WAVEFORMS.glob("*/full.yaml")}:
        for kind in ("full", "partial"):
            assert f"panel: {panel}\n" in (WAVEFORMS / panel / f"{kind}.yaml").read_text()
    for path in WAVEFORMS.glob("*/*.yaml"):
        assert path.name == "panel.yaml" or "Not tried on glass" in path.read_text()


def test_the_starter_compiles_without_a_warning_for_every_target():
    for target in names_in("panels") + names_in("controllers"):
        result = epdwave("compile", "-", stdin=epdwave("new", target.lower()).out)
        assert any(result.data) and "warning" not in result.err


def test_new_does_not_overwrite():
    write("mine.yaml", "hours of work")
    epdwave("new", "GDEH029A1", "-o", "mine.yaml", status=2)
    assert Path("mine.yaml").read_text() == "hours of work"


def test_a_panel_file_is_found_beside_its_waveform_and_sets_the_line_timing():
    write("glass/mine.yaml", PANEL)
    write("glass/w.yaml", "epdwave: 1\npanel: mine.yaml\nframe_rate: 50Hz\n"
                          "voltages: {gate: 22V}\ndrive: {to_black: L1 H1}")

    result = epdwave("compile", "glass/w.yaml", "-f", "commands")

    # 20 ms is 322 lines of 62 us. 22 V is code E, and the panel's -19 V is code 8.
    assert result.out.startswith("03: e8\n3a: 7a\n3b: 08\n")
    assert "'gate_low' is left out" in result.err


def test_a_starter_saved_elsewhere_still_finds_its_panel_file():
    write("mine.yaml", PANEL)
    Path("sub").mkdir()
    epdwave("new", "mine.yaml", "-o", "sub/w.yaml")
    assert len(epdwave("compile", "sub/w.yaml").data) == 30


@pytest.mark.parametrize("old, new, place, cause", [
    ("width: 200", "width: 241", "4:8", "240 sources"),
    ("height: 200\n", "", "1:1", "'height' is missing"),
    ("ssd1608", "uc8151", "3:13", "ambiguous"),
    ("21V", "23V", "7:18", "the nearest are 22V and 21.5V"),
    ("name:", "nmae:", "2:1", "did you mean 'name'?"),
    ("gate: 21V", "VGH: 21V", "7:12", "write 'gate'"),
    ("voltages: {gate: 21V, gate_low: -19V}", "limits: {vsl: [-15V, -9V]}", "7:10", "write 'low'"),
    ("name: Mine", "name: ~", "2:7", "name has no value"),
    ("epdwave_panel: 1", "epdwave_panel: 2", "1:16", "newer release"),
])
def test_a_mistake_in_a_panel_file_is_reported_there(old, new, place, cause):
    write("mine.yaml", PANEL.replace(old, new))
    path = write("w.yaml", "epdwave: 1\npanel: mine.yaml\ndrive: {to_black: H1}")
    result = epdwave("compile", path, status=1)
    assert result.err.startswith(f"mine.yaml:{place}: error: ")
    assert cause in result.err


def test_a_panel_file_that_is_not_found_says_who_wants_it_and_how_to_name_it():
    path = write("w.yaml", "epdwave: 1\npanel: gone.yaml\ndrive: {to_black: H1}")
    assert "it is the panel of w.yaml" in epdwave("compile", path, status=2).err
    write("mine", PANEL)
    assert "as in ./mine" in epdwave("new", "mine", status=2).err
    epdwave("new", "./mine")


UC8151D_PANEL = "epdwave_panel: 1\nname: mine\ncontroller: uc8151d\nwidth: 152\nheight: 152\n"
ON_MINE = "epdwave: 1\npanel: ./mine.yaml\ndrive: {to_black: L10 H10, to_white: H10 L10}\n"


def test_settings_among_a_panels_registers_are_its_defaults():
    """UC8151d p12 and p17: 2b is 15 V, 10 is -9.6 V, and 3a is 100 Hz."""
    write("mine.yaml", UC8151D_PANEL + 'registers: {0x01: "03 00 2b 10 03", 0x30: "3a"}\n')
    assert "(3.6 frames at 15V" in epdwave("check", "--strict", write("a.yaml", ON_MINE),
                                           status=1).out
    write("a.yaml", ON_MINE + "voltages: {gate: 19V}\n")
    assert "01: 03 01 2b 10" in epdwave("compile", "a.yaml", "-f", "commands").out


def test_an_image_is_not_filled_with_a_voltage_outside_the_panels_limits():
    write("mine.yaml", "epdwave_panel: 1\nname: mine\ncontroller: ssd1681\nwidth: 200\n"
                       "height: 200\nlimits: {high: [9V, 12V]}\n")
    assert "would hold 15V" in epdwave("compile", "--otp", write("a.yaml", ON_MINE), "--vcom=-1V",
                                       status=1).err


def test_an_output_does_not_replace_the_panel_file_that_the_waveform_names():
    write("mine.yaml", UC8151D_PANEL)
    epdwave("compile", write("a.yaml", ON_MINE), "-f", "commands", "-o", "mine.yaml", status=2)
    epdwave("decode", "a.yaml", "-o", "mine.yaml", status=2)
    assert Path("mine.yaml").read_text() == UC8151D_PANEL


@pytest.mark.parametrize("default", ["voltages: {high: 15V}", 'registers: {0x01: "03 00 2b 2b"}'])
def test_a_panels_defaults_keep_to_its_limits(default):
    write("mine.yaml", UC8151D_PANEL + "limits: {high: [9V, 12V]}\n" + default)
    assert "15V, is outside this panel's own" in epdwave("check", "mine.yaml", status=1).out
