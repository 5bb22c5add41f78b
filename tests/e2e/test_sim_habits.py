"""`sim new --habit`."""

import re
from pathlib import Path

import pytest

from harness import ROOT, epdprog
from panels import SSD1681, UC8175, Panel


def test_the_manual_has_every_habit_that_the_help_lists():
    listed = epdprog("sim", "new", "--help").out.split("Values of --habit:\n")[1].split("\n\n")[0]
    names = [line.split()[0] for line in listed.splitlines()]
    page = (ROOT / "docs" / "simulator.md").read_text()
    manual = page.split("## Habits")[1].split("## Faults")[0]
    rows = "".join(re.findall(r"^\|[^|]*", manual, re.MULTILINE))
    assert "slow-sda" in names
    assert sorted(re.findall(r"`(.*?)`", rows)) == sorted(names)


def test_habits_outlast_a_change_of_faults():
    panel = Panel(SSD1681, "--habit", "maker-id", "--habit", "slow-sda", "--fault", "write-noise")
    panel.set_faults()
    assert "cafe0016" in panel("id", "read").out.replace(" ", "")
    assert b"slow-sda" in Path(panel.file).read_bytes()


@pytest.mark.parametrize("panel, options, words", [
    (SSD1681, ["--habit=otp-slow"], "the ssd1681 cannot have the habit otp-slow"),
    (SSD1681, ["--habit=slow-sdb"], "did you mean 'slow-sda'?"),
    (SSD1681, ["--habit=nonsense"], "--help' lists them"),
    (SSD1681, ["--habit=fast-clock", "--habit=slow-clock"], "contradict each other"),
    (UC8175, ["--habit=built-in-only", "--factory"], "leave out --factory"),
])
def test_a_habit_that_cannot_be_is_a_usage_error(panel, options, words):
    assert words in epdprog("sim", "new", "p.sim", "--panel", panel, *options, status=2).err
    assert not Path("p.sim").exists()
