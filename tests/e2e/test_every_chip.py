"""Each controller of the table at the bench, on its built-in panel."""

import re

import pytest

from harness import epdwave, write
from panels import Panel, nearest, picture
from tables import CONTROLLERS

BLACK, WHITE, RED = (0, 0, 0), (255, 255, 255), (255, 0, 0)
ROWS = [re.match(r"(\S+) +(\S+) +(\d+) *x *(\d+)", line).groups()
        for line in epdwave("list", "panels").out.splitlines()]
PANELS = {controller: (name, (int(width), int(height))) for name, controller, width, height in ROWS}
BLIND = {"ssd1607", "ssd1608", "ssd1673"}
BURNED = {"ssd1608", "ssd1673", "ssd1680", "ssd1681", "uc8151d", "uc8175"}
HEAD = "epdwave: 1\nframe_rate: 50Hz\n"

every_chip = pytest.mark.parametrize("chip", CONTROLLERS)


def draws(panel, size, inks, *command):
    image = picture(size, inks)
    result = panel.json(*command, "--image", "picture.png")
    assert nearest(panel.glass(), inks) == list(image.getdata())
    return result


@every_chip
def test_full_and_partial_pictures_are_drawn_in_the_predicted_time(chip):
    name, size = PANELS[chip]
    panel = Panel(name)
    write("full.yaml", HEAD + "drive: {to_black: L15 H15, to_white: H15 L15}\n")
    write("partial.yaml", HEAD + "drive: {black_to_white: L15, white_to_black: H15}\n")
    for result in (draws(panel, size, [BLACK, WHITE], "upload", "full.yaml"),
                   draws(panel, size, [WHITE, BLACK, BLACK], "upload", "partial.yaml",
                         "--base", "checker", "--draw-base", "full.yaml")):
        assert result["measured_us"] == pytest.approx(result["predicted_us"], abs=45000)


@pytest.mark.parametrize("chip", sorted(set(CONTROLLERS) - BLIND - {"uc8175"}))
def test_three_colours_are_drawn(chip):
    name, size = PANELS[chip]
    write("red.yaml", HEAD + "voltages: {red: 5V}\n"
          "drive: {to_black: L15 H15, to_white: H15 L15, to_red: L15 R15}\n")
    draws(Panel(name), size, [BLACK, WHITE, RED], "upload", "red.yaml", "--allow", "dc-balance")


@every_chip
def test_a_factory_panel_answers_and_draws_from_its_otp(chip):
    name, size = PANELS[chip]
    panel = Panel(name, "--factory", "--vcom=-1.6V", "--temperature", "18C")
    sensed = panel.json("probe")["temperature_mc"]
    assert sensed == (None if chip in BLIND | {"ssd1675a"} else 18000)
    draws(panel, size, [BLACK, WHITE], "otp", "show")
    if chip not in BLIND:
        assert panel.json("vcom", "measure")["vcom_mv"] == -1600
    own = panel.json("upload", write("w.yaml", HEAD + "drive: {to_black: G2, to_white: G2}\n"),
                     "--allow", "no-drive")["own_vcom_mv"]
    assert own == (None if chip in BLIND | {"uc8151c", "uc8151d"} else -1600)


@every_chip
def test_qualify_finds_nothing_wrong(chip):
    head = f"epdwave_panel: 1\nname: p\ncontroller: {chip}\nwidth: 16\nheight: 250\n"
    small = chip not in BLIND and not chip.startswith("ssd1675")
    name = write("p.yaml", head.replace("250", "8")) if small else PANELS[chip][0]
    observations = Panel(name, "--factory").json("qualify")["observations"]
    assert not [entry for entry in observations if entry["verdict"] == "fail"]
    assert [entry for entry in observations
            if entry["name"].startswith("rate-") and entry["verdict"] == "pass"]


@pytest.mark.parametrize("chip", sorted(set(CONTROLLERS) - BURNED))
@pytest.mark.parametrize("burn", ["vcom burn --vcom=-1V", "id burn --text A", "otp burn w.yaml"])
def test_the_other_chips_are_not_burned(chip, burn):
    write("w.yaml", HEAD + "drive: {to_black: L15 H15, to_white: H15 L15}\n")
    assert f"{chip} has no" in Panel(PANELS[chip][0])(*burn.split(), "--yes", status=4).err
