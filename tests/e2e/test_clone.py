"""Burning one panel's dump into another, and where VCOM then comes from."""

from pathlib import Path

import pytest

from harness import epdprog, epdwave, write
from line_harness import adapters, make_job, make_panel, run_unit
from panels import FIRST, SECOND, SSD1681, UC8151D, UC8151D_MAPPED, UC8175, Panel, library

# With no two rows alike, an image of it looks like a partial waveform's.
GREYS = """epdwave: 1
drive:
  to_black: L10 G10 H10 G10
  to_dark_grey: H10 L10 L10 H10
  to_light_grey: L10 H10 H10 L10
  to_white: H10 G10 L10 G10
"""


def dump_of(name, *burn):
    golden = Panel(name, file="golden.sim")
    golden("otp", "burn", *burn, "--yes")
    golden("otp", "dump", "-o", "golden.otp")
    return "golden.otp"


def cells_of(panel):
    panel("otp", "dump", "-o", "copy.otp")
    return Path("copy.otp.cells").read_text()


@pytest.mark.parametrize("waveform", [FIRST, SECOND])
def test_a_uc8175s_dump_does_not_pass_for_a_uc8151ds_image(waveform):
    dump = dump_of(UC8175, waveform, "--vcom=-1.2V")
    panel = Panel(UC8151D, "--factory")
    before = panel.dump()
    refusal = panel("otp", "burn", dump, "--yes", status=4).err
    assert "OTP of the uc8175, not the uc8151d" in refusal and "[otp-controller]" in refusal
    assert panel.dump() == before


@pytest.mark.parametrize("waveform", [FIRST, SECOND])
def test_a_uc8151ds_own_image_needs_no_layout(waveform):
    epdwave("compile", "--otp", waveform, "--for", UC8151D_MAPPED, "--vcom=-1V", "-o", "own.otp")
    assert Panel(UC8151D).json("otp", "burn", "own.otp", "--yes")["result"] == "verified"


def test_data_in_the_makers_area_is_left_out_with_a_note():
    dump = bytearray(Panel(UC8151D, "--factory").dump())
    dump[0x7f4] = 0x12
    panel = Panel(UC8151D)
    assert "from 0x7f0 on" in panel("otp", "burn", write("a.otp", bytes(dump)), "--yes").out
    assert panel.dump()[:0x800] == dump[:0x7f0] + b"\xff" * 16


@pytest.mark.parametrize("key, code", [(0xa5, 0x16), (0x00, 0x20)])
def test_a_new_vcom_reaches_the_uc8175s_built_in_waveform(key, code):
    """IL0323 p39: the key at 00C enables VCOM_DC at 00D, where 16 is -1.2 V and 1C is -1.5 V."""
    dump = bytearray(Path(dump_of(UC8175, FIRST, "--vcom=-1.7V")).read_bytes())
    dump[0x00c:0x00f] = [key, 0x20, 0x00]
    panel = Panel(UC8175)
    panel("otp", "burn", write("golden.otp", bytes(dump)), "--vcom=-1.2V", "--yes")
    assert panel.dump()[0x00c:0x00f] == bytes([key, code, 0x00])
    panel("otp", "verify", "golden.otp", "--vcom=-1.2V")
    panel("vcom", "burn", "--vcom=-1.5V", "--yes")
    assert panel.dump()[0x40d] == (0x1c if key == 0xa5 else 0x20)


@pytest.mark.parametrize("fault", [None, "power-loss=1", "power-loss=2", "stuck-bit=1"])
def test_the_vcom_cell_is_copied_even_after_a_burn_was_cut_short(fault):
    dump = dump_of(SSD1681, FIRST, "--vcom=-2V")
    panel = Panel(SSD1681)
    if fault:
        panel.set_faults(fault)
        panel("otp", "burn", dump, "--yes", status=5)
        panel("otp", "verify", dump, status=1)
        panel.set_faults()
    panel("otp", "burn", dump, "--yes")
    panel("otp", "verify", dump)
    assert "vcom: 0x50" in cells_of(panel)


def test_a_vcom_cell_that_cannot_become_the_dumps_needs_a_decision():
    dump = dump_of(SSD1681, FIRST, "--vcom=-2V")
    panel = Panel(SSD1681)
    panel("vcom", "burn", "--vcom=-1V", "--yes")
    assert "holds -1V, and the file has -2V" in panel("otp", "burn", dump, "--yes", status=4).err
    panel("otp", "burn", dump, "--vcom=-1V", "--yes")
    panel("otp", "verify", dump, "--vcom=-1V")
    assert "vcom: 0x28" in cells_of(panel)


def test_a_waveforms_own_vcom_is_compared_with_the_cell():
    own = write("own.yaml", SECOND.read_text() + "voltages: {vcom: -1.5V}\n")
    panel = Panel(SSD1681)
    panel("otp", "burn", own, "--yes")
    panel("otp", "verify", own)
    panel("vcom", "burn", "--vcom=-2.5V", "--yes")
    assert "cell holds -2.5V, not -1.5V" in panel("otp", "verify", own, status=1).err


def test_a_waveforms_own_vcom_reaches_the_built_in_waveform():
    own = write("own.yaml", SECOND.read_text() + "voltages: {vcom: -1.5V}\n")
    dump = bytearray(Path(dump_of(UC8175, own)).read_bytes())
    dump[0x00c:0x00f] = [0xa5, 0x20, 0x00]
    panel = Panel(UC8175)
    panel("otp", "burn", write("golden.otp", bytes(dump)), "--yes")
    assert "built-in waveform holds -1.7V" in panel("otp", "verify", own, status=1).err
    panel("otp", "burn", own, "--yes")
    panel("otp", "verify", own)
    assert panel.dump()[0x40d] == 0x1c


@pytest.mark.parametrize("burn", [["golden.otp"], [SECOND, "--text", "OTHER-9"]])
def test_a_new_bank_does_not_replace_the_panels_id(burn):
    dump_of(UC8175, SECOND, "--vcom=-1V", "--text", "GOLD-1")
    panel = Panel(UC8175, "--factory")
    panel("id", "burn", "--text", "MINE-7", "--yes")
    assert "MINE-7" in panel("otp", "burn", *burn, "--measured", "--yes", status=4).err
    panel("otp", "burn", "golden.otp", "--measured", "--text", "MINE-7", "--yes")


def test_a_job_does_not_give_every_panel_the_dumps_id():
    dump = dump_of(UC8175, SECOND, "--vcom=-1V", "--text", "GOLD-1")
    make_job(waveform=dump, id=None)
    refusal = epdprog("run", "job.yaml", "--yes", *adapters(make_panel()), status=4).err
    assert "every panel would get" in refusal
    make_job(waveform=dump)
    assert run_unit()["id_text"] == "LOT7-00001"


def test_a_copy_without_the_vcom_cell_is_told_and_differs():
    dump = dump_of(SSD1681, FIRST, "--vcom=-2V")
    panel = Panel(SSD1681)
    bare = write("bare.otp", Path(dump).read_bytes())
    assert "cell stays blank" in panel("otp", "burn", bare, "--yes").out
    assert "VCOM cell" in panel("otp", "verify", dump, status=1).err


def test_a_dump_is_checked_in_the_display_modes_of_its_cells():
    dump = dump_of(SSD1681, write("greys.yaml", GREYS), "--vcom=-2V")
    result = Panel(SSD1681)("otp", "burn", dump, "--yes")
    assert "inferred" not in result.err and "warning" not in result.err


def test_a_vcom_that_one_waveform_gives_is_never_overridden_by_the_panels():
    files = [write("a.yaml", SECOND.read_text() + "voltages: {vcom: -0.8V}\n"),
             library(SSD1681, "partial")]
    panel = Panel(SSD1681)
    panel("vcom", "burn", "--vcom=-2V", "--yes")
    assert "a.yaml gives a VCOM, but" in panel("otp", "burn", *files, "--yes", status=4).err
    panel("otp", "burn", *files, "--vcom=-2V", "--yes")
    assert "partial.yaml does not" in panel("otp", "verify", *files, status=1).err
    panel("otp", "verify", *files, "--vcom=-2V")


@pytest.mark.parametrize("file", ["own.yaml", "bare.otp"])
def test_a_files_vcom_does_not_go_beside_another_in_the_cell(file):
    own = write("own.yaml", SECOND.read_text() + "voltages: {vcom: -1.5V}\n")
    write("bare.otp", Path(dump_of(SSD1681, own)).read_bytes())
    panel = Panel(SSD1681)
    panel("otp", "burn", file, "--yes")
    panel("vcom", "burn", "--vcom=-0.9V", "--yes")
    assert "cell holds -0.9V" in panel("otp", "verify", file, status=1).err

    panel = Panel(SSD1681)
    panel("vcom", "burn", "--vcom=-0.9V", "--yes")
    assert "cell holds -0.9V" in panel("otp", "burn", file, "--yes", status=4).err


def test_an_id_holds_before_any_bank_is_live():
    panel = Panel(UC8175)
    panel("id", "burn", "--text", "AB", "--yes")
    assert "already has" in panel("otp", "burn", SECOND, "--vcom=-1V", "--text", "CD", "--yes",
                                  status=4).err


def test_a_vcom_that_is_kept_leaves_the_built_in_waveform_alone():
    dump = bytearray(Path(dump_of(UC8175, SECOND, "--vcom=-1V")).read_bytes())
    dump[0x00c:0x00f] = [0xa5, 0x20, 0x00]
    panel = Panel(UC8175)
    panel("otp", "burn", write("golden.otp", bytes(dump)), "--yes")
    assert panel.json("otp", "burn", SECOND, "--yes")["steps"] == []
