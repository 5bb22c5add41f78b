"""Built-in panels, users' panel files, `new` and `list`."""

from pathlib import Path

import pytest

from harness import WAVEFORMS, epdwave, write

PANEL = """\
epdwave_panel: 1
name: Mine
controller: ssd1608
width: 200
height: 200
frame_rate: 50Hz
voltages: {gate: 21V, gate_low: -19V}
"""


def listed(what):
    return [line.split()[0] for line in epdwave("list", what).out.splitlines()]


def test_every_panel_has_a_full_and_a_partial_waveform_that_admit_being_untried():
    assert len(listed("panels")) == 5
    for panel in listed("panels"):
        for kind in ("full", "partial"):
            assert f"panel: {panel}\n" in (WAVEFORMS / panel / f"{kind}.yaml").read_text()
    for path in WAVEFORMS.glob("*/*.yaml"):
        assert path.name == "panel.yaml" or "Not tried on glass" in path.read_text()


def test_the_starter_compiles_without_a_warning_for_every_target():
    assert len(listed("controllers")) == 13
    for target in listed("panels") + listed("controllers"):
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
