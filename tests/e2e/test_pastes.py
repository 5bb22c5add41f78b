"""LUTs as they are copied from forums, patches and serial monitors."""

import pytest
import yaml

import luts
from harness import ROOT, epdwave, write

CASES = ROOT / "tests/data/logs"
LUT = luts.ssd1681(frames=(12, 12))
OTHER = luts.ssd1681(frames=(5, 5))
RIGHT = {"to_black": "L12 H12", "to_white": "H12 L12"}


def rows(lut=LUT, lead="", form="{:02x}", gap=" "):
    return "".join(lead.format(at=at) + gap.join(map(form.format, lut[at:at + 16])) + gap + "\n"
                   for at in range(0, len(lut), 16))


def array(lut, lead):
    return rows(lut, lead, "0x{:02x}", ", ")


def decode(text, *options, **more):
    return epdwave("decode", "-", "--for", "ssd1681", *options, stdin=text, **more)


@pytest.mark.parametrize("name, target", [
    ("paste_fenced", "ssd1608"), ("paste_diff", "ssd1608"), ("log_arduino", "ssd1681"),
    ("log_heading", "ssd1681"), ("log_tables", "uc8151c")])
def test_the_cases(name, target):
    drive = yaml.safe_load(epdwave("decode", CASES / f"{name}.txt", "--for", target).out)["drive"]
    assert {row: drive[row] for row in RIGHT} == RIGHT


FORMS = {
    "prose": f"Here is mine, for 2 of 10 panels:\n\n```text\n{rows()}```\nAny ideas?\n",
    "fenced commands": f"~~~\n32: {LUT.hex(' ')}\n~~~\n",
    "fenced yaml": f"Try\n```yaml\n{luts.waveform('L12 H12', 'H12 L12')}```\n",
    "patch": "diff --git a/e.c b/e.c\n--- a/e.c\n+++ b/e.c\n@@ -7,12 +7,12 @@ int x;\n"
             f" uint8_t lut[] = {{\n{array(OTHER, '-')}{array(LUT, '+')} }};\n",
    "fenced diff": f"```diff\n{rows(OTHER, '-')}{rows(LUT, '+')}```\n",
    "arduino": "10:01:02.345 -> LUT\n" + rows(lead="10:01:02.{at:03} -> ", form="{:X}"),
    "esp-idf": "rst:0x1 (POWERON_RESET),boot:0x13\nI (20) wifi: mac 24 6f 28 aa bb cc\n"
               + rows(lead="\x1b[0;32mI (3{at}) epd: ", gap=" ").replace("\n", "\x1b[0m\r\n"),
    "esphome": rows(lead="[10:01:02][D][epd:{at:03}]: "),
    "zephyr": rows(lead="[00:00:01.{at:03},000] <inf> epd: "),
    "kernel": f"[    1.500000] 32: {LUT.hex(' ')}\n",
    "commas": "LUT, in hex\n" + rows(form="{:X}", gap=","),
    "labels": "temp: 25\n" + rows(lead="lut[{at}]: ") + "done\n",
    "a byte a line": "".join(f"lut[{at}] = 0x{byte:x}\n" for at, byte in enumerate(LUT)),
    "dump": "LUT dump\n" + rows(lead="{at:08x}: "),
}


@pytest.mark.parametrize("form", FORMS)
def test_other_forms_give_the_same_bytes(form):
    assert epdwave("compile", "-", "-f", "bin", stdin=decode(FORMS[form]).out).data == LUT
    epdwave("check", "--strict", write("paste.txt", FORMS[form]), "--for", "ssd1681")


WRONG = {
    "decimal or hex": (rows(luts.ssd1681(frames=(5, 5)), form="{:x}"), "decimal"),
    "decimal": ("LUT:\n" + rows(form="{}"), "not a hex byte"),
    "a lost digit": ("LUT:\n" + rows().replace("0c", "c", 1), "two digits"),
    "a slip": ("LUT:\n" + rows().replace("0c", "0g", 1), "5:37: error: '0g'"),
    "a slip in front": ("LUT:\n" + rows().replace("90", "9o", 1), "'9o'"),
    "interrupted": (f"LUT:\n{rows(LUT[:80])}wifi up\n{rows(LUT[80:])}", "no whole LUT"),
    "interrupted late": (f"LUT:\n{rows(LUT[:144])}wifi up\n{rows(LUT[144:])}", "no whole LUT"),
    "noise at a reset": ("\0\x05LUT:\n" + rows(), "control character"),
    "a stray number": ("10:01:02.345 -> 0C\n" + rows(lead="10:01:02.346 -> "), "no whole LUT"),
    "two listings": (f"```\n{rows()}```\nor\n```\n{rows(OTHER)}```\n", "--symbol"),
    "a gap": ("@@ -1,5 +1,5 @@\n uint8_t lut[153] = {\n" + array(LUT[:32], "+")
              + "@@ -9,2 +9,2 @@\n" + array(LUT[128:], "+") + " };\n", "error"),
    "half a hunk": ("@@ -9,2 +9,2 @@ lut[] = {\n" + array(LUT[64:], "+"), "error"),
}


@pytest.mark.parametrize("kind", WRONG)
def test_what_could_be_misread_is_refused(kind):
    text, cause = WRONG[kind]
    assert cause in decode(text, status=(1, 2)).err


def test_headings_name_the_luts_of_a_log():
    path = write("boot.log", f"Full LUT:\n{rows()}\nFast LUT (153 bytes):\n{rows(OTHER)}")
    assert "L5 H5" in epdwave("decode", path, "--for", "ssd1681", "--symbol", "Fast_LUT").out
    write(path, f"Full LUT:\n{rows()}\nFast LUT:\n{rows(luts.ssd1681(frames=(50, 5)))}")
    assert "dc-balance" in epdwave("check", path, "--for", "ssd1681", status=1).out
