"""YAML as people type and save it compiles as the clean file does, or is refused by name."""

import pytest
from harness import epdwave, write

CLEAN = """\
epdwave: 1
panel: GDEH0154D67
frame_rate: 50Hz
voltages: {high: 15V, low: -15V, vcom: -0.8V}
let: {push: 10}
drive:
  to_black: L$push | (H8 G1)x3 H200ms
  to_white: H$push | (L8 G1)x3 L200ms
bands:
  - {up_to: -5C, let: {push: 20}}
  - {up_to: 25C}
"""


def compiled(contents):
    write("w.yaml", contents)
    return [epdwave("compile", "w.yaml", "-f", "commands", f"--temperature={degrees}").out
            for degrees in [-5, 25]]


@pytest.mark.parametrize("clean, typed", [
    ("15V", "15 V"), ("-0.8V", "-800mV"), ("-0.8V", "\u22120.8 v"), ("25C", "25°C"),
    ("25C", "25 ℃"), ("-5C", "\u20135 °C"), (")x3", ") ×3"), ("200ms", "200 ms"),
    (": ", ":\u00a0"), ("\n  ", "\n\u00a0\u00a0"), (" | ", "\u3000|\u3000"), ("15V", "15\u202fV"),
    (CLEAN, CLEAN.upper()), (CLEAN, CLEAN.lower()),
], ids=range(14))
def test_other_spellings(clean, typed):
    assert compiled(CLEAN.replace(clean, typed)) == compiled(CLEAN)


@pytest.mark.parametrize("encoding, comment", [
    ("utf-8-sig", "25°C"), ("utf-16", "25°C"), ("utf-16-le", "25°C"), ("utf-32", "25°C"),
    ("cp1252", "25°C … “fast”"), ("gbk", "全刷波形 淺")])
def test_other_encodings_with_windows_line_ends(encoding, comment):
    text = CLEAN.replace("\n", f" # {comment}\r\n")
    assert compiled(text.encode(encoding)) == compiled(CLEAN)


@pytest.mark.parametrize("clean, typed", [
    ("-0.8V", "-0,8V"), ("-0.8V", '"-0,8V"'), ("200ms", "0,2s"), ("25C", "25,5C")])
def test_a_decimal_comma_is_refused_by_name(clean, typed):
    write("w.yaml", CLEAN.replace(clean, typed))
    assert "decimal comma" in epdwave("compile", "w.yaml", status=1).err
