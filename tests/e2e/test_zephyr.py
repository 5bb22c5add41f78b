"""What Zephyr's drivers would run differently from what was written."""

import pytest

from harness import WAVEFORMS, epdwave, write
from test_language import waveform


def overlay(*paths, **options):
    return epdwave("compile", *paths, "-f", "devicetree", **options)


def nodes(result):
    return [line[:-2] for line in result.out.splitlines() if line.endswith(" {")]


def test_a_differential_uc8175_waveform_that_would_harm_the_glass_is_never_run():
    result = overlay(WAVEFORMS / "GDEW0102I4F/full.yaml", WAVEFORMS / "GDEW0102I4F/partial.yaml")
    assert nodes(result) == ["full", "differential"]
    for text in result.out, result.err:  # 15 frames at 15 Hz and 11 V
        assert "absolute mode only, where this would leave 11 volt-seconds" in text


def test_a_balanced_one_runs_with_a_warning():
    result = overlay(waveform("uc8175", "drive: {black_to_white: H5 L5, white_to_black: L5 H5}"))
    assert nodes(result) == ["partial"]
    assert "warning: Zephyr runs the uc8175 in absolute mode only, so unchanged" in result.err


@pytest.mark.parametrize("path, node", [("GDEW0154M10/grey4.yaml", "grey4"),
                                        ("examples/tricolour.yaml", "tricolour")])
def test_more_than_two_colours_are_not_the_full_profile(path, node):
    result = overlay(WAVEFORMS / path)
    assert nodes(result) == [node]
    assert "warning: Zephyr's drivers have one bit a pixel" in result.err
    assert "leave one out" in overlay(WAVEFORMS / path, WAVEFORMS / path, status=1).err


@pytest.mark.parametrize("panel", ["GDEH029A1", "EPA122250A101A"])
def test_the_line_width_is_left_at_its_reset_value(panel):
    result = overlay(WAVEFORMS / panel / "full.yaml")
    assert "gate-line-width =" not in result.out and "dummy-line =" in result.out
    assert result.err == ""


@pytest.mark.parametrize("code, is_sent", [("04", False), ("01", True)])
def test_another_line_width_gets_a_warning_unless_it_is_the_one_that_is_sent(code, is_sent):
    result = overlay(waveform("ssd1608", f"registers: {{0x3a: '1a', 0x3b: '{code}'}}\n"
                              "drive: {to_black: L5 H5, to_white: H5 L5}"))
    assert ("gate-line-width = <0x01>" in result.out) == is_sent
    assert ("0x04 is left out and the frame rate will differ" in result.err) != is_sent


def test_a_profile_is_read_with_the_reset_line_width_and_a_given_one_gets_a_note():
    full = WAVEFORMS / "GDEH029A1/full.yaml"
    text = overlay(full).out
    epdwave("check", write("new.dtsi", text), "--against", full, "--strict")
    old = write("old.dtsi", text.replace("full {", "full { gate-line-width = <0x08>;"))
    assert "as 0x01" in epdwave("check", old, "--against", full, "--strict").out
