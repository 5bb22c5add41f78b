"""What reaches the glass in an upload: VCOM, the band, the LUT, the border, an upright picture."""

import csv
import json

import pytest

from harness import CORPUS, epdprog, write
from panels import (SECOND, SSD1608, SSD1673, SSD1680, SSD1681, UC8151D, UC8151D_MAPPED, UC8175,
                    Panel, commands_in, library, name_of, nearest, picture)

BLACK, WHITE = (0, 0, 0), (255, 255, 255)
SILICON = CORPUS.parent / "silicon"
PUSHES = "epdwave: 1\ndrive: {to_black: L15 H15, to_white: H15 L15}\n"
PARTIAL = "epdwave: 1\ndrive: {black_to_white: L15, white_to_black: H15}\n"


def last_sent(opcode):
    return [data for sent, data in commands_in("bus.txt") if sent == opcode][-1]


@pytest.mark.parametrize("name, opcode, code", [
    (SSD1681, 0x2c, 0x40), (UC8175, 0x82, 0x1e), (UC8151D_MAPPED, 0x82, 0x1e)], ids=name_of)
def test_a_waveform_without_a_vcom_runs_at_the_panels_own(name, opcode, code):
    result = Panel(name, "--factory", "--vcom=-1.6V")("upload", SECOND, "--trace", "bus.txt")
    assert "using the panel's own VCOM, -1.6V" in result.err
    assert last_sent(opcode) == bytes([code])


@pytest.mark.parametrize("name, can_say", [
    (SSD1608, False), (SSD1673, False), (UC8151D, False), ("GDEW029T5", False), (SSD1681, True),
    (UC8175, True), (UC8151D_MAPPED, True), ("GDEW042T2", True), ("GDEY042T81", True)], ids=name_of)
def test_the_note_promises_the_panels_own_vcom_only_where_it_is_read(name, can_say):
    result = Panel(name, "--factory", "--vcom=-1.6V")("upload", write("w.yaml", PUSHES))
    assert ("using the panel's own VCOM, -1.6V" in result.err) == can_say
    assert ("unless the panel has its own VCOM" in result.err) == can_say
    assert ("in place of the panel's own VCOM" in result.err) != can_say


@pytest.mark.parametrize("habit", ["vcom-by-swreset", "vcom-by-reset", "vcom-from-otp",
                                   "reset-clears-window"])
def test_a_lone_vcom_cell_is_found_whatever_loads_it(habit):
    panel = Panel(SSD1681, "--habit", habit)
    panel("vcom", "burn", "--vcom=-1.6V", "--yes", status=(0, 5))
    assert panel.json("upload", SECOND, "--trace", "bus.txt")["own_vcom_mv"] == -1600
    assert last_sent(0x2c) == b"\x40"


@pytest.mark.parametrize("habit", ["otp-slow", "dummy-a5", "slow-sda"])
@pytest.mark.parametrize("name", ["GDEW075T7", "GDEW042T2", UC8175])
def test_a_uc_panels_vcom_is_found_under_other_readings(name, habit):
    panel = Panel(name, "--factory", "--vcom=-1.6V", "--habit", habit)
    assert panel.json("upload", SECOND)["own_vcom_mv"] == -1600


def test_a_given_vcom_wins_and_both_are_printed():
    panel = Panel(SSD1681, "--factory", "--vcom=-1.6V")
    write("w.yaml", PUSHES + "voltages: {vcom: -1V}\n")
    assert "VCOM of -1V, but the panel's own is -1.6V" in panel("upload", "w.yaml").err
    result = panel.json("upload", "w.yaml", "--vcom=-2V", "--trace", "bus.txt")
    assert (result["vcom_mv"], result["own_vcom_mv"], last_sent(0x2c)) == (-2000, -1600, b"\x50")
    assert "note: drawn" not in panel("upload", "w.yaml", "--vcom=-1.6V").err


@pytest.mark.parametrize("name, volts, words", [
    (SSD1681, "1V", "--vcom"), (SSD1681, "low", "--vcom"), (SSD1673, "-1V", "voltage-range")])
def test_a_wrong_vcom_option_sends_nothing(name, volts, words):
    assert words in Panel(name)("upload", SECOND, f"--vcom={volts}", status=(1, 2)).err


def test_the_band_follows_the_sensor_or_a_note_says_that_it_does_not():
    cold, banded = Panel(SSD1681, "--temperature", "3C"), library(SSD1681, "banded")
    assert "sensor reads 3C, but the band" in cold("upload", banded).err
    sensed = cold("upload", banded, "--temperature", "sensor")
    assert sensed.out == cold("upload", banded, "--temperature", "3C").out
    assert sensed.out != cold("upload", banded).out and "sensor reads" not in sensed.err
    assert "sensor reads" not in cold("upload", SECOND).err


def test_a_sensor_that_cannot_be_asked_is_a_usage_error():
    options = ["upload", SECOND, "--temperature", "sensor"]
    assert "no sensor can be read" in Panel(SSD1608)(*options, status=2).err
    assert "dry run" in Panel(SSD1681)(*options, "--dry-run", status=2).err


def test_a_lut_that_arrives_wrong_is_not_run():
    panel = Panel(SSD1681, "--fault", "write-noise=20")
    assert "of the LUT reads back as" in panel("upload", SECOND, status=3).err
    assert panel.glass().getcolors() == [(40000, WHITE)]
    assert Panel(SSD1681).json("upload", SECOND)["lut_read_back"]
    assert not Panel(SSD1681, "--habit", "lut-unanswered").json("upload", SECOND)["lut_read_back"]


def border_charge():
    shot = epdprog("sim", "screenshot", "panel.sim", "-o", "glass.png", "--json")
    return json.loads(shot.out)["border_net_mv_s"]


@pytest.mark.parametrize("name, follows", [
    (SSD1681, '0x3c: "05"'), (SSD1673, '0x3c: "01"'), (UC8175, '0x50: "77"'),
    (UC8151D, '0x50: "97"'), ("GDEW075T7", '0x50: "29 07"'), ("GDEY042T81", '0x3c: "01"')])
def test_a_partial_update_rests_the_border_unless_it_says_otherwise(name, follows):
    panel = Panel(name)
    panel("upload", write("w.yaml", PARTIAL))
    assert border_charge() == 0
    panel("upload", write("w.yaml", PARTIAL + f"registers: {{{follows}}}\n"))
    assert abs(border_charge()) > 3000


@pytest.mark.parametrize("name, size, registers", [
    (SSD1681, (200, 200), '0x01: "c7 00 01", 0x11: "01"'),
    (SSD1681, (200, 200), '0x21: "88"'),
    (SSD1673, (122, 250), '0x01: "f9 00"'),
    (SSD1673, (122, 250), '0x21: "05"'),
    (UC8175, (80, 128), '0x00: "63"'),
    (UC8151D, (152, 152), '0x61: "80 01 28"'),
])
def test_the_picture_is_true_whatever_the_registers_say(name, size, registers):
    panel, image = Panel(name), picture(size, [BLACK, WHITE])
    write("w.yaml", PUSHES + f"registers: {{{registers}}}\n")
    result = panel("upload", "w.yaml", "--image", "picture.png")
    assert f"register {registers[:4]} would mirror" in result.err
    assert nearest(panel.glass(), (BLACK, WHITE)) == list(image.getdata())


@pytest.mark.parametrize("name, register, words", [
    (SSD1681, '0x01: "63 00 00"', "100 gates, not the 200"), (SSD1681, '0x01: "c7 00 00"', None),
    (SSD1608, '0x01: "27 00 00"', "40 gates, not the 296"), (UC8175, '0x00: "6f"', None),
    (SSD1673, '0x01: "c7 01"', "200 gates, not the 250"),
    ("GDEQ0426T82", '0x01: "a7 02 02"', "680 gates, not the 480")])
def test_another_number_of_gates_than_the_panels_gets_a_note(name, register, words):
    write("w.yaml", PUSHES + f"registers: {{{register}}}\n")
    notes = epdprog("upload", "w.yaml", "--panel", name, "--dry-run").err
    assert words in notes if words else " gates" not in notes


def test_a_panel_file_may_fill_the_ram_from_its_last_row():
    head = "epdwave_panel: 1\nname: p\ncontroller: ssd1681\nwidth: 200\nheight: 200\n"
    write("p.yaml", head + 'registers: {0x01: "c7 00 01", 0x11: "01", 0x21: "08"}\n')
    panel, image = Panel(SSD1681), picture((200, 200), [BLACK, WHITE])
    epdprog("upload", write("w.yaml", PUSHES + "frame_rate: 50Hz\n"), "--image", "picture.png",
            "--panel", "p.yaml", "-a", "sim:panel.sim")
    assert nearest(panel.glass(), (BLACK, WHITE)) == list(image.getdata())


def test_an_ssd1680_takes_the_registers_that_drivers_send_it():
    Panel(SSD1680)("upload", write("w.yaml", PUSHES + 'registers: {0x74: "54", 0x7e: "3b"}\n'))


def test_a_uc8175_gets_its_undocumented_command_first():
    Panel(UC8175)("upload", SECOND, "--trace", "bus.txt")
    sent = [opcode for opcode, _ in commands_in("bus.txt")]
    assert sent.count(0xd2) == 1 and sent[sent.index(0xd2) + 1] == 0x00


@pytest.mark.skipif(not SILICON.is_dir(), reason="the times of real panels are not here")
@pytest.mark.parametrize("driver", ["gx-213-full", "gx-213-partial", "gx-213_B73-partial"])
def test_the_simulator_takes_as_long_as_a_real_panel(driver):
    with open(SILICON / "times.tsv") as table:
        row, = [row for row in csv.DictReader(table, delimiter="\t") if row["driver"] == driver]
    result = Panel(SILICON / row["for"]).json("upload", SILICON / row["commands"],
                                              "--allow", "dc-balance")
    assert result["measured_us"] / 1000 == pytest.approx(int(row["measured_ms"]), rel=0.02, abs=12)
