"""What the bench says of chips that are alike, and of those that it reads but does not burn."""

import pytest

from harness import epdprog, write
from panels import Panel

UC_PANELS = {"uc8175": "GDEW0102I4F", "uc8151d": "GDEW0154M10", "uc8151c": "GDEW029T5",
             "uc8176": "GDEW042T2", "uc8179": "GDEW075T7", "uc8253": "WAVESHARE3IN52",
             "uc8276": "SE0420NQ04", "il91874": "GDEW027W3", "jd79653": "GDEW0154M09"}
WITHOUT_ID = {"uc8151c", "uc8176", "il91874"}


@pytest.mark.parametrize("chip", UC_PANELS)
@pytest.mark.parametrize("made", [[], ["--factory"]], ids=["blank", "factory"])
def test_a_uc_chip_is_not_taken_for_one_with_other_voltages_or_tables(chip, made):
    Panel(UC_PANELS[chip], *made)("probe")
    for other, name in UC_PANELS.items():
        if other != chip and not {chip, other} <= WITHOUT_ID:
            refusal = epdprog("probe", "-a", "sim:panel.sim", "--panel", name, status=3)
            assert "wrong chip" in refusal.err, other


@pytest.mark.parametrize("name, is_invented", [("GDEW0154M10", True), ("GDEW042T2", False)])
def test_only_an_invented_layout_is_called_so(name, is_invented):
    made = epdprog("sim", "new", "panel.sim", "--panel", name, "--factory")
    assert ("invented" in made.err) == is_invented


@pytest.mark.parametrize("chip", ["ssd1675b", "uc8176"])
@pytest.mark.parametrize("faults, verdict", [([], "pass"), (["--fault=read-noise=2000"], "fail")])
def test_qualify_tries_the_reads_of_a_chip_that_is_not_burned(chip, faults, verdict):
    write("p.yaml", f"epdwave_panel: 1\nname: p\ncontroller: {chip}\nwidth: 16\nheight: 250\n")
    report = Panel("p.yaml", "--factory", *faults).json("qualify", status=1 if faults else 0)
    verdicts = {trial["name"]: trial["verdict"] for trial in report["observations"]}
    assert verdicts["reads-at-250kHz"] == verdict
    assert faults or verdicts["otp-dump"] == "learned"
