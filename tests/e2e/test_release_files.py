"""Waveform and panel files stored by earlier releases must still mean what they meant."""

import pytest

from harness import ROOT, epdwave

RELEASE = ROOT / "tests" / "data" / "release-1.0"


@pytest.mark.parametrize("source, temperature, expected", [
    ("waveform.yaml", "5C", "waveform-5C.txt"),
    ("waveform.yaml", "20C", "waveform-20C.txt"),
    ("transitions.yaml", "25C", "transitions.txt"),
])
def test_a_stored_waveform_compiles_to_the_same_commands(source, temperature, expected):
    result = epdwave("compile", RELEASE / source, "--temperature", temperature, "-f", "commands")
    assert result.out == (RELEASE / expected).read_text()


def test_a_stored_waiver_still_waives():
    assert "never used between" in epdwave("check", "--strict", RELEASE / "waveform.yaml").out


def test_a_stored_otp_layout_puts_the_tables_where_it_did():
    image = epdwave("compile", RELEASE / "transitions.yaml", "--otp", "-f", "bin",
                    "--for", RELEASE / "layout-panel.yaml").data
    slot = image[0x20:]
    assert (slot[0], slot[2], slot[5]) == (0x3c, 0x21, 0x12)
    assert slot[116:122].hex(" ") == "40 14 01 00 00 01"
