"""`check` on source files and whole trees, and the epdwave.yaml that says what each LUT is for."""

import json
from pathlib import Path

import pytest

from harness import ROOT, WAVEFORMS, epdwave, write
from importing import listed

CASES = ROOT / "tests" / "data" / "sources"
GOOD = listed(b"\x66\x99" + bytes(18) + b"\xcc" + bytes(9))
UNBALANCED = listed(b"\x99" + bytes(19) + b"\x0f" + bytes(9))
DRIVER = f"const uint8_t lut_full[] = {{{GOOD}}};\nconst uint8_t lut_fast[] = {{{UNBALANCED}}};\n"
PLAIN = ["L12 H12", "H12 L12"]


@pytest.mark.parametrize("command, status, expected", [
    ("decode cpy_delay_uc.py --for uc8151c", 0, [*PLAIN, "high: 11V", "vcom: -1V", "50Hz"]),
    ("diff cpy_two_byte.c cpy_two_byte.c --for ssd1680 --symbol start_old --symbol start_new", 1,
     ["vcom is -0.5V, was -1V"]),
    ("check --strict cpy_count_153.py --for ssd1680", 0, ["0x99", "25 bytes and a delay"]),
    ("show rate_in_calls.c --for GDEW0102I4F", 0, ["15Hz", "1.13 s"]),
    ("check --strict rails_in_calls.c --for panel_14v.yaml", 1, ["high is 15V", "[voltage-range]"]),
    ("decode ssd1677_110.c --for ssd1677", 0, ["gate: 20V, high: 15V", "vcom: -1.2V"]),
    ("check ssd1677_110.c --for ssd1677", 0, ["1 passed"]),
    ("check --strict dts_ssd1680.overlay", 1, ["ssd1680 takes 153", "[lut-length]"]),
    ("check --strict ci_mixed --for ssd1608", 0, ["driver.c:1:15: note: skipped, but 'lut_fast'"]),
    ("check --strict ci_mixed --for ssd1608 --sources", 1, ["driver.c:1:15: error", "dc-balance"]),
    ("check ci_driver --for ssd1608 --sources", 1, ["lut_full: passes", "2 LUTs in source"]),
    ("check ci_driver/driver.c --for ssd1608", 1, ["lut_full: passes", "error: lut_fast: "]),
    ("check --strict ci_short.c --for ssd1681", 1, ["error: lut_fast: the LUT has 30 bytes"]),
    ("show go_array.go --for ssd1608", 0, PLAIN),
    ("show cs_one.cs --for ssd1608 --symbol LutFull", 0, PLAIN),
    ("show js_const.js --for ssd1608", 0, PLAIN),
    ("show lua_table.lua --for ssd1608", 0, PLAIN),
    ("show rust_struct.rs --for uc8151c", 0, PLAIN),
    ("show py_alias.py --for uc8176", 0, PLAIN),
    ("show opcode_first.c --for uc8151c", 0, PLAIN),
    ("show inline_ssd.c --for ssd1608", 0, PLAIN),
    ("show one_table.c --for uc8176", 0, ["H12 L12", "only one of the 5 tables"]),
    ("decode included/lib.c --for ssd1608 --symbol seq", 0, ["black_to_white: L10"]),
])
def test_small_drivers(command, status, expected, monkeypatch):
    monkeypatch.chdir(CASES)
    result = epdwave(*command.split(), status=status)
    assert [text for text in expected if text not in result.out + result.err] == []


def check(rules, *options, status=0, path="r"):
    write("r/epdwave.yaml", "epdwave_sources: 1\nrules:\n" + rules)
    return epdwave("check", "--sources", path, *options, status=status).out


def test_later_rules_add_to_earlier_ones():
    write("r/src/a.c", DRIVER)
    rules = "- {path: src, controller: ssd1608}\n"
    assert "error: lut_fast: " in check(rules, status=1)
    rules += "- {path: '*.c', symbol: '*_fast', allow: {dc-balance: brief, wrong-direction: so}}\n"
    assert "2 LUTs in source code" in check(rules)
    assert "brief" in check(rules, path="r/src") and "brief" in check(rules, path="r/src/a.c")


def test_a_lut_that_no_rule_covers_fails():
    write("r/a.c", DRIVER)
    rules = "- {path: a.c, symbol: lut_full, panel: GDEH029A1}\n"
    assert "a.c:2:15: error: lut_fast: no rule gives" in check(rules, status=1)
    out = check(rules + "- {path: a.c, symbol: lut_fast, skip: never sent}\n")
    assert "lut_fast: skipped: never sent" in out and "1 more skipped by rules" in out


def test_a_lut_for_another_chip_does_not_pass_under_a_wide_rule():
    write("r/a.c", f"uint8_t lut[] = {{{GOOD}}};")
    write("r/b.c", "uint8_t lut_ww[] = {1, 2, 3, 4, 5, 6};\nchar lut_bb[] = {1, 2, 3, 4, 5, 6};")
    assert "b.c:1:9: error: lut_ww: seems to be a LUT, but not for ssd1608" in check(
        "- {path: ., controller: ssd1608}\n", status=1)


def test_an_array_that_is_sent_as_the_lut_counts_under_any_name_and_length():
    write("r/a.c", f"uint8_t lut[] = {{{GOOD}}};\nuint8_t fast[] = {{{GOOD}, {GOOD}}};\n"
                   "void f(void) { cmd(0x32); data(fast, sizeof(fast)); }")
    out = check("- {path: a.c, controller: ssd1608}\n", status=1)
    assert "error: fast: the LUT has 60 bytes" in out


def test_one_file_may_serve_two_chips():
    write("r/a.c", f"uint8_t lut_old[] = {{{GOOD}}};\nuint8_t lut_new[153] = {{0x90, [60] = 9}};")
    out = check("- {path: a.c, controller: ssd1608}\n"
                "- {path: a.c, symbol: lut_new, controller: ssd1681}\n", "-fjson", status=(0, 1))
    report = json.loads(out)["files"][0]
    assert report["controller"] is None
    assert "lut_old: passes for ssd1608" in out and "lut_new: " in out and "lut-length" not in out


def test_pictures_and_other_arrays_are_passed_over():
    write("r/a.c", f"uint8_t lut[] = {{{GOOD}}};")
    write("r/b.c", f"char ws_logo[] = {{{'1, ' * 5000}}};\nchar primes[] = {{{'7, ' * 29}}};\n"
                   f"uint8_t gamma_lut[] = {{{'1, ' * 256}}};")
    assert "1 LUT in source code" in check("- {path: ., controller: ssd1608}\n")


def test_rules_set_macros_and_assign_tables():
    write("r/a.c", "uint8_t lut_all[86] = {0, 0, 0x80, T, 0, 0, 0, 1, [44] = 0x40, T, 0, 0, 0, 1};")
    rules = ("- {path: a.c, symbol: lut_all, controller: uc8175,"
             " tables: {wb: 'lut_all[2:44]', bb: 'lut_all[44:86]'}}\n")
    assert "unknown macro or constant 'T'" in check(rules, status=1)
    assert "lut_all: passes" in check(rules + "- {path: a.c, set: {T: 9}}\n")


def test_rules_serve_binaries_too():
    epdwave("compile", WAVEFORMS / "GDEH0154D67" / "full.yaml", "-o", write("r/a.bin", ""))
    write("r/firmware.bin", bytes(9000))
    out = check("- {path: a.bin, controller: ssd1681}\n- {path: firmware.bin, skip: no LUT}\n"
                "- {path: gone.c, controller: ssd1681}\n")
    assert "1 passed" in out and "epdwave.yaml:5:3: note: this rule matches nothing" in out


def test_a_source_file_that_cannot_be_read_fails():
    write("r/a.c", f"/* cut short\nuint8_t lut[] = {{{GOOD}}};")
    assert "never closed" in check("- {path: ., controller: ssd1608}\n", status=1)


@pytest.mark.parametrize("rule, cause", [
    ("{path: a.c, controler: ssd1608}", "did you mean 'controller'"),
    ("{controller: ssd1608}", "'path'"),
    ("{path: a.c, controller: ssd1609}", "unknown controller"),
    ("{path: a.c, skip: true}", "give the reason"),
    ("{path: a.c, allow: {dc-balence: x}}", "did you mean 'dc-balance'"),
    ("{path: a.c, allow: {dc-balance: }}", "give the reason"),
])
def test_a_bad_rule_is_refused_at_its_line(rule, cause):
    write("r/a.c", DRIVER)
    out = check(f"- {rule}\n", status=(1, 2))
    assert "r/epdwave.yaml:3:" in out and cause in out


def test_a_draft_settles_only_what_the_file_says():
    write("r/a b.c", f"// IL3820\nuint8_t lut[] = {{{GOOD}}};")
    write("r/b.c", f"uint8_t lut[] = {{{GOOD}}};")
    write("r/c.c", f"// SSD9999, after the SSD1608 driver\nuint8_t lut[] = {{{GOOD}}};")
    assert "3 LUTs; 2 files are marked" in epdwave("check", "--sources", "--init", "r").err
    out = epdwave("check", "--sources", "r", status=1).out
    assert "lut: passes for ssd1608" in out and out.count("no rule gives") == 2
    draft = Path("r/epdwave.yaml").read_text()
    write("r/epdwave.yaml", draft + "  - {path: b.c, controller: ssd1608}\n"
                                    "  - {path: c.c, skip: not supported}\n")
    assert "2 LUTs in source code" in epdwave("check", "--sources", "r").out
    assert "this exists" in epdwave("check", "--sources", "--init", "r", status=2).err


def test_the_draft_gives_no_grey_mode_to_a_lut_whose_chips_have_none():
    write("epd.c", "uint8_t lut_gray[30] = {0x66, 0x99, [20] = 0xcc};\n")
    assert "grey4" not in epdwave("check", "--sources", "--init", ".", "-o", "-").out
    write("epd.c", "uint8_t lut_gray[153] = {0x66, 0x99, [60] = 1};\n")
    assert "grey4" in epdwave("check", "--sources", "--init", ".", "-o", "-").out
