"""Bytes that a hand-written otp_layout does not name. As LUTOPT, ff turns all gates on."""

from pathlib import Path

import pytest
from harness import epdprog, epdwave, write
from panels import FIRST, SECOND, UC8151D, UC8151D_MAPPED, Panel

STATED = '  fixed: {7: "00"}\n'
BURN = ["--vcom=-1.2V", "--yes"]
GAPS = [0x20 + 7, 0x20 + 200 + 7]
FIRST_TABLE = 0x35  # of the simulator's layout 2, whose stride is 198


def layout(old=STATED, new=""):
    text = UC8151D_MAPPED.read_text()
    assert old in text
    return write("layout.yaml", text.replace(old, new))


def compiled(panel):
    epdwave("compile", "--otp", FIRST, "--for", panel, "--vcom=-1.2V", "-o", "image.bin")
    return "image.bin"


@pytest.mark.parametrize("as_image", [False, True])
def test_a_gap_is_refused_on_a_blank_panel(as_image):
    panel = Panel(layout())
    said = panel("otp", "burn", compiled(layout()) if as_image else FIRST, *BURN, status=4).err
    assert "does not name byte 7" in said and 'fixed: {7: "00"}' in said
    assert panel.dump() == b"\xff" * 4096


@pytest.mark.parametrize("as_image", [False, True])
def test_the_factory_fills_a_gap(as_image):
    panel = Panel(layout(), "--factory")
    file = compiled(layout()) if as_image else FIRST
    assert "byte 7 of a block, so the panel's own is kept" in panel("otp", "burn", file, *BURN).out
    assert [panel.dump()[0x800 + at] for at in GAPS] == [0, 0]
    panel("otp", "verify", file)
    assert panel.json("otp", "burn", file, *BURN)["steps"] == []


@pytest.mark.parametrize("value", ["00", "ff"])
def test_a_stated_byte_is_burned_even_from_an_older_image(value):
    image = compiled(layout())
    panel = Panel(layout(new=STATED.replace("00", value)))
    panel("otp", "burn", image, "--yes")
    assert [panel.dump()[at] for at in GAPS] == [int(value, 16)] * 2


def test_a_gap_that_was_burned_blank_fills_nothing_but_still_verifies():
    Panel(layout(new=STATED.replace("00", "ff")))("otp", "burn", FIRST, *BURN)
    options = ["-a", "sim:panel.sim", "--panel", layout()]
    epdprog("otp", "verify", FIRST, *options)
    epdprog("otp", "burn", FIRST, *BURN, *options)
    assert "byte 7" in epdprog("otp", "burn", SECOND, *BURN, *options, status=4).err


@pytest.mark.parametrize("lead, stride, settings, factory, reason", [
    (0, 190, "", [], "settings would be"),
    (3, 198, "  fixed: {0: '00 00 00'}\n", ["--factory", "--layout=2"], "has data"),
])
def test_settings_before_the_start_are_a_gap_too(lead, stride, settings, factory, reason):
    tables = ", ".join(f"{name}: {{at: {lead + 36 * n}, length: 36}}"
                       for n, name in enumerate(["vcom", "ww", "bw", "wb", "bb"]))
    text = UC8151D_MAPPED.read_text().split("  start:")[0]
    text += f"  start: {FIRST_TABLE - lead}\n  stride: {stride}\n  tables: {{{tables}}}\n{settings}"
    panel = Panel(write("late.yaml", text), *factory)
    assert reason in panel("otp", "burn", SECOND, "--yes", status=4).err


@pytest.mark.parametrize("command", [["otp", "burn", FIRST], ["vcom", "burn"]])
def test_a_bank_that_does_not_fit_is_refused(command):
    panel = Panel(layout("stride: 200", "stride: 198"), "--factory")
    before = panel.dump()
    assert "does not fit the otp_layout" in panel(*command, "--vcom=-1V", "--yes", status=4).err
    assert panel.dump() == before


@pytest.mark.parametrize("factory", [[], ["--factory"]])
def test_a_layout_that_the_chip_does_not_follow_fails_the_timing_every_time(factory):
    panel = Panel(layout("frame_rate: 0, gate: 1", "frame_rate: 1, gate: 0"), *factory)
    for _ in range(2):
        said = panel("otp", "burn", FIRST, *BURN, status=5).err
        assert "does not read the bank as the otp_layout says" in said


@pytest.mark.parametrize("factory", [[], ["--factory"]])
def test_a_gap_is_refused_in_a_clone_too(factory):
    panel = Panel(UC8151D, *factory)
    before = panel.dump()
    said = panel("otp", "burn", compiled(layout()), "--yes", status=4).err
    assert "leaves byte 0x027 blank" in said and panel.dump() == before


def test_a_dump_may_have_a_blank_byte_among_its_settings():
    golden = Panel(layout(new=STATED.replace("00", "ff")), file="golden.sim")
    golden("otp", "burn", FIRST, *BURN)
    Panel(UC8151D)("otp", "burn", write("golden.otp", golden.dump()), "--yes")


@pytest.mark.parametrize("golden, other", [(2, 11), (2, 19), (2, 17), (17, 2)])
def test_a_clone_of_another_lot_is_refused(golden, other):
    """Layout 19 has the tables of 2 but another start, and no search explains 17."""
    write("golden.otp", Panel(UC8151D, "--factory", f"--layout={golden}", file="g.sim").dump())
    panel = Panel(UC8151D, "--factory", f"--layout={other}")
    before = panel.dump()
    said = panel("otp", "burn", "golden.otp", "--yes", status=4).err
    assert "not where the panel's own are" in said and panel.dump() == before


@pytest.mark.parametrize("other", [0, 13])  # which refresh too briefly, and too long
def test_a_clone_that_a_blank_panel_cannot_run_is_never_verified(other):
    write("golden.otp", Panel(UC8151D, "--factory", "--layout=2", file="g.sim").dump())
    panel = Panel(UC8151D, f"--layout={other}")
    for _ in range(2):
        assert "at any frame rate" in panel("otp", "burn", "golden.otp", "--yes", status=5).err
    panel("otp", "verify", "golden.otp", status=1)


@pytest.mark.parametrize("factory", [[], ["--factory"]])
def test_an_id_needs_no_layout(factory):
    panel = Panel(UC8151D, *factory)
    before = panel.dump()
    assert panel.json("id", "read")["id_hex"] is None
    assert "can never hold any" in panel("id", "burn", "--text", "LOT7-42", "--yes").out
    assert panel.dump() == before[:0x80c] + b"LOT7-42" + before[0x813:]
    assert "already has the user ID" in panel("id", "burn", "--text", "X", "--yes", status=4).err

    panel("otp", "burn", compiled(UC8151D_MAPPED), "--yes")
    panel("otp", "verify", "image.bin", "--text", "LOT7-42")
    panel("otp", "verify", "image.bin", "--text", "LOT7-43", status=1)
    assert panel.json("id", "read")["id_text"] == "LOT7-42"


def test_a_clone_leaves_the_id_behind():
    golden = Panel(UC8151D, "--factory", file="golden.sim")
    golden("otp", "burn", compiled(UC8151D_MAPPED), "--text", "GOLD", "--yes")
    panel = Panel(UC8151D, "--factory")
    panel("otp", "burn", write("golden.otp", golden.dump()), "--yes")
    panel("otp", "verify", "golden.otp")
    assert b"GOLD" not in panel.dump()


def test_the_id_and_register_defaults_exclude_each_other():
    image = bytearray(Path(compiled(UC8151D_MAPPED)).read_bytes())
    image[0x0b:0x1e] = bytes.fromhex("a5 1f 00 17 17 17 00 97 22 98 00 98 00 00 00 00 00 03 00")
    write("first.bin", image)
    image[0x20 + 5] += 1  # VCOM
    write("second.bin", image)

    panel = Panel(UC8151D)
    panel("otp", "burn", "first.bin", "--yes")
    said = panel("otp", "burn", "second.bin", "--text", "A", "--yes", status=4).err
    assert "register defaults" in said
    assert "NEVER BE CHANGED" in panel("id", "burn", "--text", "A", "--yes").out
    assert "register defaults" in panel("otp", "burn", "second.bin", "--yes", status=4).err

    panel = Panel(UC8151D, "--factory", file="other.sim")
    panel("otp", "burn", "second.bin", "--yes")
    assert panel.json("id", "read")["id_hex"] is None
    said = panel("id", "burn", "--text", "A", "--yes", status=4).err
    assert "bank 1 has register defaults" in said
