"""What a controller or an OTP image cannot hold is refused by name, and nothing is written."""

from pathlib import Path

import pytest

from harness import epdprog, epdwave, write
from luts import waveform
from panels import FIRST, SECOND, SSD1608, SSD1681, UC8175, Panel, library

PARTIAL_BAND = ("bands: [{up_to: 5C, drive: {to_black: L1 H1, to_white: H1 L1}},"
                " {drive: {white_to_black: H1, black_to_white: L1}}]")


def on(controller, more, black="L10 | H10", white="H10 | L10"):
    return waveform(black, white, f"controller: {controller}", more)


@pytest.mark.parametrize("text, options, cause", [
    (on("uc8175", "frame_rate: [50Hz, 25Hz]"), [], "one frame rate for the whole waveform"),
    (on("uc8175", "", "L200ms"), [], "while the frame rate is unknown"),
    (on("uc8175", "all_gates_on: [1ab]"), [], "for whole groups only"),
    (on("ssd1673", "all_gates_on: [1]"), [], "cannot hold all gates on"),
    (on("ssd1608", "frame_rate: 0x08"), [], "no single frame-rate code"),
    (on("ssd1608", "voltages: {high: 15V, low: -14V}"), [], "one code sets both"),
    (on("uc8175", "voltages: {vcom: 0x7f}"), [], "codes end at 0x3f"),
    (on("ssd1673", "raw: [{command: 0x33, byte: 0, mask: 1, value: 1}]"), [], "not a LUT command"),
    (on("ssd1673", "raw: [{command: 0x32, byte: 29, mask: 1, value: 1}]"), [], "bytes 0 to 28"),
    (on("ssd1673", "raw: [{command: 0x32, byte: 28, mask: 1, value: 1}]"), ["--for", "ssd1608"],
     "which ssd1608 does not have"),
    (on("ssd1673", "voltages: {high: 0x0a}"), ["--for", "ssd1681"], "no known equivalent"),
    (on("ssd1681", PARTIAL_BAND, None, None).replace("drive:\n", ""), ["--otp"],
     "a driver cannot tell which one"),
    (on("ssd1681", "bands: [{up_to: 5C}, {up_to: 5.01C}, {}]"), ["--otp"], "sixteenth"),
    ("24: 00 01\n", ["--for", "ssd1681"], "there is no LUT here"),
    ("20:" + " 01" * 65, ["--for", "ssd1681"], "may have at most 64"),
], ids=lambda value: value if isinstance(value, str) and "\n" not in value else "")
def test_compile(text, options, cause):
    path = write("w.yaml" if "epdwave" in text else "w.txt", text)
    assert cause in epdwave("compile", path, *options, "-o", "out.bin", status=1).err
    assert not Path("out.bin").exists()


def test_an_image_is_for_one_controller_and_is_not_joined():
    epdwave("compile", "--otp", library(SSD1681, "full"), "-o", "image.otp")
    assert "but the image is for the ssd1681" in epdwave(
        "compile", "--otp", library(SSD1681, "full"), library(UC8175, "full"), status=1).err
    assert "cannot be joined" in epdwave("compile", "--otp", library(SSD1681, "partial"),
                                         "image.otp", "--for", SSD1681, status=1).err


@pytest.mark.parametrize("command, status, cause", [
    (["id", "burn"], 2, "which ID?"),
    (["id", "burn", "--hex", "01", "--text", "A"], 2, "not both"),
    (["id", "burn", "--text", "A" * 65], 4, "more than any chip"),
    (["vcom", "burn", "--vcom=-1V", "--measured"], 2, "not both"),
    (["vcom", "burn", "--vcom=minus"], 2, "--vcom"),
    (["otp", "burn", FIRST, "--vcom=-1V", "--backup", "-"], 2, "give --backup a file"),
    (["otp", "verify", FIRST, "--text", "A" * 17], 1, "room for 16"),
])
def test_a_burn(command, status, cause):
    panel = Panel(UC8175)
    assert cause in panel(*command, "--yes", status=status).err
    assert set(panel.dump()) == {0xff}


def test_the_files_of_a_burn_name_one_panel():
    Panel(SSD1681)
    files = [library(SSD1681, "full"), library(SSD1608, "partial")]
    assert f"is for {SSD1608}, but" in epdprog("otp", "burn", *files, "-a", "sim:panel.sim",
                                               status=1).err


def test_a_spare_bank_that_holds_half_of_another_waveform():
    panel = Panel(UC8175, "--factory", "--fault", "power-loss")
    panel("otp", "burn", FIRST, "--vcom=-1V", "--yes", status=5)
    before = panel.dump()
    assert "repeat that one" in panel("otp", "burn", SECOND, "--vcom=-1V", "--yes", status=4).err
    assert panel.dump() == before


def test_an_image_without_its_check_code_even_if_the_check_is_waived():
    image = epdwave("compile", "--otp", SECOND, "--for", UC8175, "--vcom=-1V").data
    assert "lacks its check code" in Panel(UC8175)(
        "otp", "burn", write("a.otp", b"\xff" + image[1:]), "--allow", "otp-check-code", "--yes",
        status=4).err
