"""Running what `otp extract` saves: which of its waveforms, in which form, at which voltages."""

from pathlib import Path

import pytest
import yaml

from harness import write
from panels import Panel

FULL = "epdwave: 1\npanel: GDEH0154D67\ndrive: {to_black: L15 H15, to_white: H15 L15}\n"


def extracted(name):
    panel = Panel(name, "--factory")
    return panel, panel("otp", "extract", "-o", "x.yaml").err


@pytest.mark.parametrize("name, first", [("GDEQ0426T82", "absolute"), ("GDEY042T81", "tricolour")])
def test_upload_says_which_waveform_runs_and_mode_takes_the_other(name, first):
    panel, notes = extracted(name)
    assert ("three-colour form" in notes) == (first == "tricolour")
    usual = panel("upload", "x.yaml")
    assert f"waveform 1 of 2 ({first}); --mode differential takes waveform 2" in usual.err
    assert f"({first} mode" in usual.out
    other = panel("upload", "x.yaml", "--mode", "differential", "--draw-base", "x.yaml")
    assert "waveform 2 of 2 (differential)" in other.err and "(differential mode" in other.out
    assert f"waveform 1 of 2 ({first})\n" in other.err and "not read as" not in other.err


def test_sweep_and_vcom_measure_choose_in_the_same_way():
    panel, _ = extracted("GDEH0154D67")
    for command in ("sweep x.yaml --vary high=14V,15V --in-turn --dry-run",
                    "vcom measure --waveform x.yaml"):
        assert panel(*command.split()).err.count("using waveform 1 of 2") == 1
        notes = panel(*command.split(), "--mode=differential").err
        assert notes.count("using waveform 2 of 2") == 1 and "not read as" not in notes


def test_one_waveform_needs_no_note():
    write("w.yaml", FULL)
    assert "using waveform" not in Panel("GDEH0154D67")("upload", "w.yaml").err


@pytest.mark.parametrize("name, gate", [("GDEW075T7", "20V"), ("GDEW0154M09", "16V")])
def test_a_simulated_maker_burns_the_panels_usual_gate_voltage(name, gate):
    extracted(name)
    assert yaml.safe_load(Path("x.yaml").read_text())["voltages"]["gate"] == gate


def test_the_gdey042t81_is_sent_its_voltages_in_the_datasheets_codes():
    """SSD1683 p22-23 and p31: gates of 20 V; sources of 15 V, 5 V and -15 V; VCOM of -1.2 V."""
    write("w.yaml", FULL.replace("GDEH0154D67", "GDEY042T81"))
    Panel("GDEY042T81")("upload", "w.yaml", "--trace", "t.txt")
    assert {"03: 17", "04: 41 a8 32", "2c: 30"} <= set(Path("t.txt").read_text().splitlines())
