"""A waveform's version: its bytes, its limits, and what a panel says of it."""

import pytest

from harness import epdwave, write
from panels import FIRST, SSD1673, SSD1681, UC8151D_MAPPED, UC8175, Panel, name_of

KEEPERS = [SSD1681, UC8175, UC8151D_MAPPED]
BURN = ["--vcom=-1.5V", "--yes"]


def versioned(version, name="versioned.yaml"):
    return write(name, f"{FIRST.read_text()}version: {version}\n")


def image(file, panel, **options):
    return epdwave("compile", "--otp", "--for", panel, file, "--vcom=-1.5V", "-o", "-", **options)


@pytest.mark.parametrize("panel, version, stored", [(UC8175, 0x1234, b"\x34\x12"),
                                                    (UC8151D_MAPPED, 0, b"\x00")], ids=name_of)
def test_a_uc_image_has_it_behind_the_check_code_and_decodes_to_it(panel, version, stored):
    plain, marked = image(FIRST, panel).data, image(versioned(version), panel).data
    end = 1 + len(stored)
    assert plain[1:end] == b"\xff" * len(stored)
    assert marked == plain[:1] + stored + plain[end:]
    decoded = epdwave("decode", "--otp", "--for", panel, write("a.bin", marked)).out
    assert f"\nversion: {version}\n" in decoded
    assert image(write("again.yaml", decoded), panel).data == marked


def test_an_ssd_keeps_it_in_the_display_option():
    option = "00 00 00 00 00 00 04 03 02 01"
    result = image(versioned("0x01020304"), SSD1681)
    assert f"37: {option}" in result.err and result.data == image(FIRST, SSD1681).data
    assert "\nversion: 16909060\n" in epdwave("decode", "--otp", "--for", SSD1681, write(
        "a.bin", result.data), "--display-option", option).out


@pytest.mark.parametrize("panel, version", [
    (UC8151D_MAPPED, 255), (UC8175, 65535), (SSD1681, 0), (SSD1681, 2**32), (UC8175, -1),
    (UC8175, "1.2"), (UC8175, "[1]")], ids=name_of)
def test_one_that_does_not_fit_is_refused_with_its_place(panel, version):
    assert "versioned.yaml:10:" in image(versioned(version), panel, status=1).err


def test_one_image_has_one_version():
    full = versioned(1)
    partial = write("partial.yaml", (FIRST.parent / "partial.yaml").read_text() + "version: 2\n")
    assert "a panel keeps one" in epdwave("compile", "--otp", "--for", SSD1681, full, partial,
                                          "-o", "a.bin", status=1).err


def test_a_chip_without_a_place_says_so():
    assert "no place for a version" in epdwave("compile", "--otp", "--for", SSD1673, versioned(7),
                                               "-o", "a.bin").err


@pytest.mark.parametrize("name", KEEPERS, ids=name_of)
def test_it_is_burned_verified_and_shown(name):
    panel = Panel(name)
    assert panel.json("probe")["waveform_version"] is None
    assert "version 6" in panel("otp", "burn", versioned(6), *BURN).out
    assert "version      6\n" in panel("probe").out
    panel("otp", "verify", versioned(6), "--vcom=-1.5V")
    panel("otp", "verify", versioned(7), "--vcom=-1.5V", status=1)
    panel("otp", "verify", FIRST, "--vcom=-1.5V")
    assert not panel.json("otp", "burn", FIRST, *BURN)["burned"]


@pytest.mark.parametrize("name", KEEPERS, ids=name_of)
def test_a_version_alone_spends_no_bank(name):
    panel = Panel(name)
    panel("otp", "burn", FIRST, *BURN)
    banks = panel.json("probe")["banks"]
    panel("otp", "burn", versioned(6), *BURN)
    probed = panel.json("probe")
    assert (probed["waveform_version"], probed["banks"]) == (6, banks)


def test_bits_that_cannot_be_undone_take_the_spare_bank_or_are_refused():
    uc, ssd = Panel(UC8175, file="uc.sim"), Panel(SSD1681, file="ssd.sim")
    for panel in uc, ssd:
        panel("otp", "burn", versioned(6), *BURN)
    assert "spare bank" in uc("otp", "burn", versioned(9), *BURN).out
    assert uc.json("probe")["waveform_version"] == 9
    assert "already has version 6" in ssd("otp", "burn", versioned(9), *BURN, status=4).err
