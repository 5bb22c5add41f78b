"""The seven-byte chips, the IL91874 and chips' other names, against bytes worked out by hand."""

from pathlib import Path

import pytest
import yaml

from harness import epdwave, write
from test_language import commands, table, waveform

SEVEN_BYTE = ["uc8253", "uc8276", "jd79653"]


def decoded(chip, tables, *arguments):
    write("lut.txt", "".join(f"{opcode}: {data}\n" for opcode, data in tables.items()))
    return yaml.safe_load(epdwave("decode", "lut.txt", "--for", chip, *arguments).out)


@pytest.mark.parametrize("chip", SEVEN_BYTE)
def test_a_seven_byte_group_repeats_whole_and_by_halves(chip):
    sent = commands(waveform(chip, """drive:
  to_black: ((L3 H4)x5 (H63 G1)x2)x7 | H9
  to_white: ((H3 L4)x5 (L63 G1)x2)x7 | L9"""))
    assert sent["24"] == table("07 83 44 7f 01 05 02  01 49 00 00 00 01 01", 56)
    assert sent["21"] == table("07 43 84 bf 01 05 02  01 89 00 00 00 01 01", 42)
    assert sent["20"] == table("07 03 04 3f 01 05 02  01 09 00 00 00 01 01", 56)
    assert (sent["23"], sent["22"]) == (sent["24"], table(sent["21"], 56))


@pytest.mark.parametrize("chip", SEVEN_BYTE)
def test_six_groups_run_in_black_and_white_and_eight_with_red(chip):
    def tables(panel_setting):
        return {"00": panel_setting, **{opcode: "01 41 00 00 00 01 01 " * groups for opcode, groups
                                        in {20: 8, 21: 6, 22: 8, 23: 8, 24: 8}.items()}}

    assert decoded(chip, tables("3f"))["drive"]["to_black"].count("x0") == 2
    assert decoded(chip, tables("2f"))["drive"]["to_black"] == " | ".join(["H1"] * 8)


def test_a_vendors_seven_byte_table_reads_as_its_comment_says():
    """The first groups of Waveshare's 3.52 inch driver: "GC 0.9S", 46 frames at 50 Hz."""
    firsts = {20: "0f 0f 0f", 21: "4f 8f 0f", 22: "0f 8f 0f", 23: "4f 8f 4f", 24: "0f 8f 4f"}
    file = decoded("uc8253", {"30": "09", **{
        opcode: table(f"01 {first} 01 01 01", 42 if opcode == 21 else 56)
        for opcode, first in firsts.items()}})
    assert file["frame_rate"] == "50Hz"
    assert file["drive"]["white_to_white"] == "H15 L15 G15 G1"
    assert file["drive"]["white_to_black"] == "H15 L15 H15 G1"


@pytest.mark.parametrize("chip, rate, power, vcom, pll", [
    ("uc8253", 50, "03 14 2b 2b 83", "09", "09"), ("uc8276", 130, "03 14 2b 2b 83", "09", "18"),
    ("jd79653", 50, "03 06 25 25 02", "12", "3c"), ("il91874", 50, "03 00 2b 2b 02", "12", "90")])
def test_the_same_voltages_have_each_chips_own_codes(chip, rate, power, vcom, pll):
    red = "2.7V" if chip.startswith("uc") else "2.8V"
    sent = commands(waveform(chip, f"""frame_rate: {rate}Hz
voltages: {{gate: 16V, high: 11V, low: -11V, red: {red}, vcom: -1V}}
drive: {{to_black: H1}}"""))
    assert (sent["01"], sent["82"], sent["30"]) == (power, vcom, pll)


@pytest.mark.parametrize("chip", SEVEN_BYTE)
def test_all_gates_on_has_a_bit_for_each_half_of_a_group(chip):
    path = waveform(chip, "all_gates_on: [1, 2cd, 5ab]\nend: keep\ndrive:\n  to_black: "
                    + " | ".join(["H1 L2 H3 L4"] * 5))
    epdwave("compile", path, "-f", "commands", "-o", "out.txt")
    assert "2a: 80 0b 01\n" in Path("out.txt").read_text()
    assert "all_gates_on: [1, 2cd, 5ab]" in epdwave("decode", "out.txt", "--for", chip).out


def test_the_il91874s_vcom_table_begins_with_its_masks():
    sent = commands(waveform("ek79652", """all_gates_on: [2]
drive:
  to_white: (H8)x2 | L40 H40
  vcom: (G8)x2 | H40 L40"""))
    assert sent["20"] == table("02 00  00 08 00 00 00 02  60 28 28 00 00 01", 44)
    assert sent["21"] == table("40 08 00 00 00 02  90 28 28 00 00 01", 42)


@pytest.mark.parametrize("chip, source", [
    ("il3829", "const uint8_t lut[30] = {0x66, 0x99, " + "0, " * 18 + "0xcc};"),
    ("uc8253", "".join(f"const uint8_t lut_{name}[56] = {{1, {steps}, 0, 0, 1, 1}};\n"
                       for name, steps in dict(vcom="12, 12", ww="76, 140", bw="76, 140",
                                               wb="140, 76", bb="140, 76").items()))],
    ids=["il3829", "uc8253"])
def test_a_drivers_arrays_are_read(chip, source):
    drive = yaml.safe_load(epdwave("decode", write("lut.c", source), "--for", chip).out)["drive"]
    assert (drive["to_black"], drive["to_white"]) == ("L12 H12", "H12 L12")


@pytest.mark.parametrize("name, chip", [("gd7965", "uc8179"), ("IL0326", "uc8179"),
                                        ("il3829", "ssd1607"), ("ssd1607", "ssd1608")])
def test_another_name_gives_the_same_bytes(name, chip):
    rest = "voltages: {high: 12V, low: -12V}\ndrive: {to_black: L3 H3}"
    assert commands(waveform(name, rest)) == commands(waveform(chip, rest))


def test_the_ssd1607_reaches_50_hz_with_its_own_reset_values():
    sent = commands(waveform("ssd1607", "frame_rate: 50Hz\ndrive: {to_black: L3 H3}"))
    assert (sent["3b"], 300 + int(sent["3a"], 16)) in [("08", 322), ("08", 323)]  # p38


def test_thirty_bytes_are_still_taken_for_an_ssd1608s():
    assert "read for ssd1608" in epdwave("decode", write("lut.bin", bytes(30))).err
