"""A waveform on another panel than its own."""

import pytest

from harness import WAVEFORMS, epdwave, write
from tables import names_in
from test_language import commands

FULL = WAVEFORMS / "GDEH0154D67" / "full.yaml"
TO_13V = ("--for", "GDEW0154M10")
TAKE = ("--set", "voltages=panel")


def notes(*arguments, **options):
    return epdwave("compile", *arguments, "-f", "commands", **options).err


def test_the_old_voltages_are_kept_with_a_note():
    assert commands(FULL, *TO_13V)["01"] == "03 00 2b 2b"
    assert ("note: GDEW0154M10 gets GDEH0154D67's voltages in place of its own: high 15V for 13V, "
            "low -15V for -13V; --set voltages=panel") in notes(FULL, *TO_13V)


def test_the_targets_are_taken_when_asked_and_one_that_is_set_wins():
    assert commands(FULL, *TO_13V, *TAKE)["01"] == "03 00 21 21"  # as GxEPD2 sends
    assert commands(FULL, *TO_13V, *TAKE, "--set", "high=14V")["01"] == "03 00 26 21"
    assert "in place of" not in notes(FULL, *TO_13V, *TAKE, "--set", "high=14V")


def test_the_other_glasss_vcom_is_left_out():
    path = write("w.yaml", FULL.read_text().replace("low: -15V", "low: -15V, vcom: -1.5V"))
    assert "vcom -1.5V for -1V" in notes(path, *TO_13V)
    assert commands(path, *TO_13V, *TAKE) == commands(FULL, *TO_13V, *TAKE)


@pytest.mark.parametrize("target", names_in("panels"))
@pytest.mark.parametrize("source", ["GDEH029A1", "GDEW0102I4F"])
def test_with_its_voltages_any_panel_takes_a_waveform(source, target):
    assert "in place of" not in notes(WAVEFORMS / source / "full.yaml", "--for", target, *TAKE)


def test_nothing_is_said_where_the_voltages_agree():
    assert "voltages" not in notes(WAVEFORMS / "GDEH029A1/full.yaml", "--for", "EPA122250A101A")


def test_a_voltage_that_the_panel_file_lacks_is_kept_with_a_note():
    write("p.yaml", "epdwave_panel: 1\nname: p\ncontroller: ssd1680\nwidth: 8\nheight: 8\n")
    assert "p's panel file gives no voltage for 'high'" in notes(FULL, "--for", "p.yaml", *TAKE)


def test_wrong_usage():
    assert "needs a panel" in notes(FULL, "--for", "uc8151d", *TAKE, status=2)
    assert "can only be 'panel'" in notes(FULL, "--set", "voltages=13V", status=2)
