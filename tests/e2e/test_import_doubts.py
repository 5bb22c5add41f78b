"""What is no LUT is refused, and what the input does not give is said."""

import io
import json
import zipfile

import pytest

from harness import WAVEFORMS, epdwave, write
from importing import LUT, commands_of, listed, refusal


def test_a_zip_is_no_lut():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("a", LUT)
    assert "this is a ZIP archive" in refusal(write("a.bin", packed.getvalue()), "ssd1681")


def test_a_file_many_times_the_size_is_no_lut():
    assert "4000 bytes are no LUT" in refusal(write("a.bin", LUT + bytes(3970)), "ssd1608")


def test_text_is_not_advised_to_pass_as_bytes():
    assert ".bin" not in refusal(write("a.txt", "Dear all,\nhere it is.\n"), "ssd1608")


def test_an_ssd1677_tail_may_lack_its_padding():
    data = bytes(50) + b"\x05" + bytes(54) + bytes.fromhex("17 41 a8 32 30")
    sent = commands_of(write("a.c", f"uint8_t lut[] = {{{listed(data)}}};"), "ssd1677")
    assert (sent[0x03], sent[0x04], sent[0x2c]) == (b"\x17", b"\x41\xa8\x32", b"\x30")


def test_values_from_the_panel_file_are_marked_and_not_taken_as_checked():
    write("a.txt", "23: 80 0f 00 00 00 01\n24: 40 0f 00 00 00 01\n30: 05\n")
    shown = " ".join(epdwave("show", "a.txt", "--for", "GDEW0102I4F").out.split())
    assert "high 11V (panel file)" in shown and "15Hz (panel file)" not in shown
    report = epdwave("show", "a.txt", "--for", "GDEW0102I4F", "-f", "json").out
    band = json.loads(report)["bands"][0]
    assert "high" in band["from_panel"] and "frame_rate" not in band["from_panel"]
    write("p.yaml", "epdwave_panel: 1\nname: p\ncontroller: uc8175\nwidth: 80\nheight: 128\n"
                    "limits: {high: [3V, 10V]}\n")
    checked = epdwave("check", "a.txt", "--for", "p.yaml", status=1).out
    assert "not checked against the limits of p, since the input gives no value: high" in checked


@pytest.mark.parametrize("first", ["epdwave_pannel: 1", "epdwave-panel: 1", "version: 1", ""])
def test_a_panel_file_with_a_mistyped_first_key_fails_in_a_folder(first):
    panel = (WAVEFORMS / "GDEH029A1" / "panel.yaml").read_text()
    write("w/panel.yaml", panel.replace("epdwave_panel: 1", first))
    write("w/full.yaml", (WAVEFORMS / "GDEH029A1" / "full.yaml").read_text())
    assert "w/panel.yaml:" in epdwave("check", "w", status=1).out
