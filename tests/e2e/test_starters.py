"""`epdwave new --style`: every style on every controller, over a range of its names."""

import random
import re

import pytest
import yaml

from harness import WAVEFORMS, epdwave, write
from timelines import shown

MODES = {"full": "absolute", "fast": "absolute", "partial": "differential", "grey4": "grey4",
         "tricolour": "tricolour"}
LISTED = {line.split()[0]: line for line in epdwave("list", "controllers").out.splitlines()}
PANELS = sorted(path.parent.name for path in WAVEFORMS.glob("*/panel.yaml"))
HELD = [(chip, style) for chip in LISTED for style in MODES if MODES[style] in LISTED[chip]]

# The smallest chip has twenty phases of fifteen frames, and no repeats.
RANGES = {"push": (1, 45), "dark": (1, 30), "light": (1, 30), "loosen": (0, 15), "shake": (1, 30),
          "shakes": (1, 3), "pulse": (1, 6), "pulses": (1, 12), "rest": (0, 5)}


def starter(*arguments):
    return write("starter.yaml", epdwave("new", *arguments).out)


def band(file):
    figures = shown(file)
    return figures["bands"][0] if "bands" in figures else figures


@pytest.mark.parametrize("chip, style", HELD)
def test_a_starter_stays_balanced_whatever_its_names_are(chip, style):
    text = epdwave("new", chip, "--style", style).out
    generator = random.Random(f"{chip} {style}")
    files = [write("usual.yaml", text)]

    for number in range(25):
        varied = text
        for name in yaml.safe_load(text)["let"]:
            varied = re.sub(rf"(?m)^  {name}: \d+",
                            f"  {name}: {generator.randint(*RANGES[name])}", varied)
        assert varied != text or style == "fast"
        files.append(write(f"{number}.yaml", varied))
    assert "not been tried on glass" in text and "registers" not in yaml.safe_load(text)
    assert "26 passed" in epdwave("check", "--strict", *files).out


@pytest.mark.parametrize("panel", PANELS)
@pytest.mark.parametrize("style, time_ms", [("full", 2000), ("fast", 620), ("partial", 300)])
def test_a_starter_takes_the_time_that_is_asked_for(panel, style, time_ms):
    file = starter(panel, "--style", style, "--time", f"{time_ms}ms")
    epdwave("check", "--strict", file)
    assert band(file)["seconds"] == pytest.approx(time_ms / 1000, rel=0.02, abs=0.01)


@pytest.mark.parametrize("chip, style", HELD)
def test_a_time_that_is_too_short_is_refused_with_the_shortest(chip, style):
    said = epdwave("new", chip, "--style", style, "--time", "10ms", status=1).err
    nearest = int(re.search(r"the nearest is --time (\d+)ms", said)[1])

    epdwave("check", "--strict", starter(chip, "--style", style, "--time", f"{nearest}ms"))
    epdwave("new", chip, "--style", style, "--time", f"{nearest - 20}ms", status=1)


def test_a_time_that_is_too_long_is_refused_with_the_longest():
    # Nineteen phases of fifteen frames, and one to rest in.
    said = epdwave("new", "ssd1608", "--style", "partial", "--time", "60s", status=1).err
    assert "the nearest is --time 5720ms" in said


def test_a_time_between_frames_is_rounded_aloud():
    assert "the starter takes 620ms" in epdwave("new", "ssd1681", "--time", "615ms").err


def test_a_style_that_the_chip_lacks_is_refused_with_the_nearest():
    lacking = {(chip, style) for chip in LISTED for style in MODES} - set(HELD)
    assert lacking
    for chip, style in lacking:
        assert "the nearest is --style full" in epdwave("new", chip, "--style", style, status=1).err


@pytest.mark.parametrize("options", [["--style", "quick"], ["--time", "0ms"], ["--time", "600"],
                                     ["--time", "-1s"]])
def test_wrong_options_are_usage_errors(options):
    assert options[0] in epdwave("new", "ssd1681", *options, status=2).err


@pytest.mark.parametrize("style", MODES)
def test_unequal_rails_are_evened(style):
    write("panel.yaml", "epdwave_panel: 1\nname: odd\ncontroller: ssd1680\nwidth: 8\nheight: 8\n"
                        "voltages: {high: 15V, low: -12V, red: 4.5V}\n")
    file = starter("./panel.yaml", "--style", style)
    assert yaml.safe_load(file.read_text())["voltages"]["high"] == "12V"
    epdwave("check", "--strict", file, "--set", "push=200")


@pytest.mark.parametrize("chip", LISTED)
def test_without_a_style_every_chip_gets_the_same_refresh(chip):
    same = write("same.yaml", f"epdwave: 1\ncontroller: {chip}\ndrive:\n"
                              "  to_black: L15 | (H8 L8)x3 | H15\n"
                              "  to_white: H15 | (H8 L8)x3 | L15\n")
    assert epdwave("compile", starter(chip), "-f", "commands").out == epdwave(
        "compile", same, "-f", "commands").out
