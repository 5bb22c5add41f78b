"""Each controller of the table at the bench, on its built-in panel."""

import hashlib
import re
from pathlib import Path

import pytest
import yaml

from harness import CORPUS, epdwave, write
from panels import Panel, nearest, picture
from tables import CONTROLLERS

BLACK, WHITE, RED = (0, 0, 0), (255, 255, 255), (255, 0, 0)
ROWS = [re.match(r"(\S+) +(\S+) +(\d+) *x *(\d+)", line).groups()
        for line in epdwave("list", "panels").out.splitlines()]
PANELS = {controller: (name, (int(width), int(height))) for name, controller, width, height in ROWS}
BLIND = {"ssd1607", "ssd1608", "ssd1673"}
BURNED = {"ssd1608", "ssd1673", "ssd1680", "ssd1681", "uc8151d", "uc8175"}
SILICON = CORPUS.parent / "silicon"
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


UNMAPPED = BLIND | {"uc8151c", "uc8151d", "il91874"}


@pytest.mark.parametrize("chip", sorted(set(CONTROLLERS) - UNMAPPED))
def test_an_extracted_waveform_runs_as_the_one_in_otp_does(chip):
    name, size = PANELS[chip]
    panel = Panel(name, "--factory", "--vcom=-1.6V")
    result = panel.json("otp", "extract", "-o", "factory.yaml")
    assert (result["waveforms"], result["bands"]) == ((2, 6) if chip[0] == "s" else (1, 10))
    assert len(list(yaml.safe_load_all(Path("factory.yaml").read_text()))) == result["waveforms"]
    times = set()
    for temperature in ("10C", "11C", "45C"):
        own = panel.json("otp", "show", "--temperature", temperature)["measured_us"]
        copy = draws(panel, size, [BLACK, WHITE], "upload", "factory.yaml", "--temperature",
                     temperature)
        assert copy["vcom_mv"] == -1600
        assert chip.startswith("ssd1675") or copy["measured_us"] == pytest.approx(own, abs=3000)
        times.add(copy["predicted_us"])
    assert len(times) == 3


@pytest.mark.parametrize("chip, options, status, words", [
    ("ssd1608", [], 2, "cannot be read"),
    ("il91874", ["--factory"], 2, "for sure"),
    ("uc8151d", ["--factory"], (1, 2), "otp_layout"),
    ("ssd1680", [], 1, "no waveform"),
    ("uc8179", [], 1, "no waveform"),
    ("ssd1677", ["--factory", "--habit", "lut-unanswered"], 3, "does not give its LUT"),
    ("uc8276", ["--factory", "--fault", "read-noise=500"], 3, "two reads"),
])
def test_what_cannot_be_extracted_leaves_no_file(chip, options, status, words):
    panel = Panel(PANELS[chip][0], *options)
    assert words in panel("otp", "extract", "-o", "factory.yaml", status=status).err
    assert not Path("factory.yaml").exists()


@pytest.mark.parametrize("chip, length", [
    ("ssd1675a", 1975), ("ssd1675b", 3960), ("ssd1677", 3910), ("ssd1683", 5640), ("uc8176", 4096),
    ("uc8179", 6144), ("uc8253", 8192), ("uc8276", 6144), ("il91874", 4096), ("jd79653", 6144)])
def test_a_chip_that_is_not_burned_is_still_read(chip, length):
    assert Panel(PANELS[chip][0])("vcom", "read").out == "none\n"
    panel = Panel(PANELS[chip][0], "--factory", "--vcom=-1.6V")
    assert panel("vcom", "read").out == "-1.6V\n"
    assert panel.json("probe")["vcom_mv"] == -1600 and "no OTP read" not in panel("probe").out
    dump = panel.dump()
    assert len(dump) == length and len(set(dump)) > 2 and dump in Path(panel.file).read_bytes()
    if chip in ("ssd1675b", "ssd1677", "ssd1683"):
        assert panel("id", "read").out == "00" * 10 + "\n"
        assert "user ID      none" in panel("probe").out
    else:
        assert "no ID read-back" in panel("id", "read", status=2).err


@pytest.mark.skipif(not SILICON.is_dir(), reason="the dumps of real panels are not here")
@pytest.mark.parametrize("dump, psr, bands, vcom", [("bw", "1f", 8, "-1V"),
                                                    ("bwr", "0f", 9, "-1.4V")])
def test_a_real_uc8176s_waveform_is_extracted(dump, psr, bands, vcom):
    write("p.yaml", "epdwave_panel: 1\nname: p\ncontroller: uc8176\nwidth: 400\nheight: 300\n"
                    f"registers: {{0x00: '{psr}'}}\n")
    panel = Panel("p.yaml", "--factory")
    real = bytes.fromhex((SILICON / "otp" / f"uc8176-4in2-{dump}.hexdump").read_text())
    file = Path(panel.file).read_bytes()
    copy = file[:len(file) // 2 - 32].replace(panel.dump(), real)
    write(panel.file, (copy + hashlib.sha256(copy).digest()) * 2)
    assert panel.json("otp", "extract", "-o", "factory.yaml")["bands"] == bands
    assert panel("vcom", "read").out == vcom + "\n"
    sent = epdwave("compile", "factory.yaml", "--for", "p.yaml", "--temperature", "8C", "-f", "bin")
    assert sent.data == real[0x306 if dump == "bw" else 0x206:][:212]
