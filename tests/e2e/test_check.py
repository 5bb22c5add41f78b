"""Each named check: inputs that make it fire, and near misses that keep it quiet."""

import csv
import re
from collections import Counter

import pytest

from harness import CORPUS, ROOT, WAVEFORMS, epdwave, needs_corpus, write
from luts import (TO_BLACK, TO_WHITE, commands, findings, save, ssd1673, ssd1681, uc8175, uc_group,
                  uc_table, waveform)
from tables import CONTROLLERS, names_in

PAGE = (ROOT / "docs" / "checks.md").read_text()
GAP = bytes(6)
STOP = uc_group("ZZZZ", 1, 1, 1, 1)
WHITE, BLACK = uc_table(TO_WHITE), uc_table(TO_BLACK)
UC8175 = "controller: uc8175"
PANEL = "panel: GDEH0154D67"


def uc8151d(*last_groups, **more):
    """With the 42-byte tables that vendors send to this chip, which keeps 36."""
    rest = [uc_group("G", 1)] * 5
    return commands(x20=uc_table(uc_group("G", 25), length=60),
                    x21=uc_table(TO_WHITE, *rest, *last_groups),
                    x22=uc_table(TO_WHITE, *rest, *last_groups, length=60),
                    x23=uc_table(TO_BLACK, *rest), x24=uc_table(TO_BLACK, *rest), **more)


def transitions(black_to_white, white_to_black, **rows):
    return waveform(None, None, black_to_white=black_to_white, white_to_black=white_to_black,
                    **rows)


# check, target, input, severity, words in the message
FIRING = [
    ("lut-length", "ssd1681", ssd1673(), "error", "takes 153 (that length fits ssd1673)"),
    ("lut-length", "ssd1673", ssd1673() + b"\0", "error", "ssd1608"),
    ("lut-length", "ssd1681", ssd1681()[:-1], "error", "152 bytes"),
    ("lut-length", "ssd1681", b"\x32" + ssd1681(), "error", "starts with the opcode 0x32"),
    ("lut-length", "ssd1681", ssd1681() + bytes.fromhex("221741003220"), "note", "as settings"),
    ("lut-length", "ssd1673", commands(x32=ssd1673() + b"\0"), "warning", "all 0"),
    ("lut-length", "uc8151d", uc8151d(TO_WHITE), "error", "live data in 4 bytes"),
    ("lut-length", "uc8175", commands(x23=WHITE), "error", "table 0x24 is missing"),
    ("lut-length", "uc8175", commands(x23=WHITE, x24=TO_BLACK), "error", "drive depends"),
    ("lut-length", "uc8175", commands(x23=WHITE, x24=TO_BLACK + GAP), "warning", "pad it"),
    ("border-drift", "uc8175", commands(x50=b"\x77", x23=b"\x80\x0f\0\0\0\1" + bytes(36),
                                        x24=b"\x40\x0f\0\0\0\1" + bytes(36)),
     "note", "follows white_to_black"),
    ("reserved-bits", "ssd1673", ssd1673()[:-1] + b"\x40", "warning", "byte 28 has the reserved"),
    ("reserved-bits", "ssd1673", ssd1673()[:-2] + b"\1\1", "warning", "bytes 27 to 28"),
    ("invalid-level", "ssd1673", ssd1673(0b11111111), "error", "phase 1 of group 1"),
    ("invalid-level", "ssd1681", ssd1681(vcom="GX"), "error", "vcom: phase 2 of group 1"),
    ("invalid-level", None, waveform(vcom="G10 X10"), "error", "vcom: phase 2"),
    ("dead-data", "uc8175", uc8175(white=(TO_WHITE, GAP, TO_WHITE)), "warning",
     "to_white: 20 frames from group 3 on will never run, because group 2"),
    ("dead-data", "uc8151d", uc8151d(TO_WHITE), "warning", "only 6 groups run"),
    ("early-stop", "uc8175", uc8175(white=(STOP, TO_WHITE)), "error", "after 0 frames, before"),
    ("early-stop", "uc8175", uc8175(white=(TO_WHITE, STOP)), "warning", "left floating"),
    ("row-lengths", None, waveform(white="H8 L8"), "warning", "to_white lasts 16 frames"),
    ("row-lengths", None, waveform(white="H8 L8", target=UC8175), "warning", "end it with G4"),
    ("row-lengths", "uc8175", uc8175(black=(TO_BLACK, TO_BLACK)), "warning", "to_black 40"),
    ("dc-balance", None, waveform("L9 H11"), "warning",
     "to_black leaves 0.6 volt-seconds towards black per update (2 frames at 15V"),
    ("dc-balance", None, waveform("L100 H130", "H115 L115"), "warning", "30 frames"),
    ("dc-balance", None, waveform("L100 H131", "H115 L116"), "error", "31 frames"),
    ("dc-balance", None, waveform("L5 H15"), "error", "shorten H or lengthen L by about 10"),
    ("dc-balance", None, waveform("H90", "L90", to_red="R90"), "warning", "90 frames"),
    ("dc-balance", None, waveform(vcom="H3 G17"), "warning", "0.9 volt-seconds towards white"),
    ("dc-balance", None, waveform(more="voltages: {high: 15V, low: -12V}"), "warning", "2 frames"),
    ("dc-balance", None, waveform("L10 | H10", "H10 | L10", more="frame_rate: [50Hz, 100Hz]"),
     "warning", "1.5 volt-seconds"),
    ("dc-balance", None, transitions("L20", "H14 G6"), "warning", "about 6 frames over the two"),
    ("dc-balance", "ssd1681", ssd1681(frames=(10, 14)), "warning", "4 frames"),
    ("dc-balance", "ssd1681", ssd1681(frames=(10, 14), repeat=9), "error", "40 frames"),
    ("no-drive", "ssd1681", bytes(153), "error", "no row drives"),
    ("no-drive", None, waveform("G5", "G5"), "error", "no row drives"),
    ("no-drive", None, waveform("L5 H5", "L5 H5", vcom="L5 H5"), "error", "no row drives"),
    ("no-drive", None, waveform(white=None), "warning", "to_white never drives"),
    ("no-drive", "ssd1681", ssd1681(white="G"), "warning", "to_white never drives"),
    ("wrong-direction", None, waveform("H10 L10"), "warning", "to_black ends by driving towards"),
    ("wrong-direction", None, waveform("L9 H9 G2", vcom="G18 L1 H1"), "warning", "to_black ends"),
    ("wrong-direction", None, waveform("L9 H9 G2", target="controller: uc8151d", vcom="G18 L1 H1"),
     "warning", "to_black ends"),
    ("wrong-direction", "ssd1681", ssd1681(white="LH", black="HL"), "warning", "end it with L"),
    ("voltage-range", None, waveform(more="voltages: {gate: 0x1f}"), "error", "gate has the code"),
    ("voltage-range", "ssd1681", commands(x32=ssd1681(), x03=b"\x1f"), "error", "0x1f"),
    ("voltage-range", None, waveform("L10 R10", more="voltages: {high: 9V, red: 15V}"), "warning",
     "red is 15V, above high at 9V"),
    ("voltage-range", "ssd1673", commands(x32=ssd1673(), x2c=b"\xa8"), "warning",
     "vcom has the code 0xa8, which is past the range of ssd1673"),
    ("voltage-range", "uc8151d", uc8151d(x01=b"\3\0\x3f\x2b\3"), "warning", "taken as 15V"),
    ("voltage-range", "EPA122250A101A", commands(x32=ssd1673(), x2c=b"\x37"), "error",
     "vcom is -1V, outside the limits of EPA122250A101A"),
    ("frame-rate", "ssd1673", commands(x32=ssd1673(), x3a=b"\x1a", x3b=b"\x09"), "warning",
     "line width has the code 0x09"),
    ("frame-rate", "ssd1673", commands(x32=ssd1673(), x3a=b"\x80", x3b=b"\x0b"), "warning",
     "dummy lines has the code 0x80"),
    ("frame-rate", "ssd1681", ssd1681(rate=0), "warning", "group 1 has the code 0x00"),
    ("frame-rate", None, waveform(more="frame_rate: 0x07"), "warning", "code 0x07"),
    ("frame-rate", "uc8151d", uc8151d(x30=b"\x38"), "error", "0x38, which is undefined"),
    ("lut-unused", "ssd1681", commands(x32=ssd1681(), x22=b"\xf7"), "warning", "use c7"),
    ("mode", None, waveform(target=UC8175, more="registers: {0x50: f2}"), "warning", "0xf2"),
    ("temperature-coverage", None, waveform(target=PANEL, more="bands: [{up_to: 30C}]"), "warning",
     "the bands end at 30C, but GDEH0154D67 is rated to 50C"),
]

# check, where a sound uc8175 image is patched and with what, target, words in the message
IMAGE_FIRING = [
    ("otp-check-code", 0, b"\xa4", "uc8175", "the check code is a4"),
    ("otp-boundaries", 4, b"\x05", "uc8175", "boundaries must rise"),
    ("otp-reserved", 0x3f0, b"\x12", "uc8175", "holds 12"),
    ("otp-controller", 0x400, b"\xff" * 0x400, "uc8151d", "OTP of the uc8175"),
]

QUIET = [
    ("ssd1681", ssd1681()),
    ("ssd1673", ssd1673()),
    ("uc8175", uc8175()),
    ("ssd1681", ssd1681(vcom="GGXX")),
    ("ssd1681", ssd1681(frames=(10, 11))),
    ("ssd1681", ssd1681(rows=["G", "LL", "HH", "G"])),
    ("ssd1681", commands(x32=ssd1681(), x04=b"\x41\x00\x32")),
    ("uc8175", uc8175(white=(TO_WHITE, GAP, uc_group("HL", 0, 0)))),
    ("ssd1673", commands(x32=ssd1673(), x2c=b"\x9b", x3a=b"\x06", x3b=b"\x0b")),
    (None, waveform()),
    (None, waveform("L10 H11", "H10 L11", more="frame_rate: 75Hz")),
    (None, waveform("L10 H8 G2", "H8 L10 G2", more="voltages: {high: 15V, low: -12V}")),
    (None, waveform("Z1 Z1 Z1 Z1 L10 H10", "G4 H10 L10", target=UC8175)),
    (None, transitions("L20", "H20")),
    (None, waveform(target=PANEL, more="bands: [{up_to: 10C}, {up_to: 50C}]")),
]


def check(target, contents, *options):
    return findings(save(contents), *(["--for", target] if target else []), *options)


def cases(rows):
    return pytest.mark.parametrize("name, target, contents, severity, words", rows,
                                   ids=[f"{row[0]}-{FIRING.index(row)}" for row in rows])


def assert_fires(name, target, contents, severity, words):
    found = [(f["severity"], f["message"]) for f in check(target, contents) if f["check"] == name]
    assert any(level == severity and words in message for level, message in found), found


@cases(FIRING)
def test_fires(name, target, contents, severity, words):
    assert_fires(name, target, contents, severity, words)


# YAML cannot have the wrong length.
@cases([row for row in FIRING if row[1] and row[0] != "lut-length"])
def test_fires_from_the_yaml_of_the_same_bytes(name, target, contents, severity, words):
    source = epdwave("decode", save(contents), "--for", target).out
    assert_fires(name, None, source, severity, words)


def test_temperature_coverage_fires_from_an_otp_image():
    source = waveform(target=PANEL, more="bands: [{up_to: 30C}]")
    image = epdwave("compile", save(source), "--otp").data
    assert_fires("temperature-coverage", "GDEH0154D67", image, "warning", "the bands end at 30C")


@pytest.mark.parametrize("target, contents", QUIET, ids=range(len(QUIET)))
def test_stays_quiet(target, contents):
    assert check(target, contents) == []


def test_a_finding_points_at_its_row_or_byte():
    [in_yaml] = check(None, waveform(white="H9 L11"))
    [in_binary] = check("ssd1681", ssd1681(vcom="GX"))
    assert (in_yaml["line"], in_binary["offset"]) == (5, 48)


def test_every_band_is_checked_and_named():
    source = waveform("L10 H$n", "H10 L$n", more="let: {n: 10}\n"
                      "bands: [{up_to: 10C, let: {n: 14}}, {up_to: 50C}]")
    assert [f["message"][:19] for f in check(None, source)] == ["up to 10C: to_black",
                                                                "up to 10C: to_white"]


@pytest.mark.parametrize("name", ["lut.yaml", "lut.txt"])
def test_mode_fires_when_a_register_contradicts_the_rows(name):
    write("lut.yaml", waveform(target=UC8175, more="registers: {0x50: f2}"))
    write("lut.txt", commands(x50=b"\xf2", x23=WHITE, x24=BLACK))
    [finding] = findings(name, "--for", "uc8175", "--mode", "absolute")
    assert finding["check"] == "mode" and "register 0x50 is 0xf2" in finding["message"]


def test_mode_is_quiet_when_the_registers_agree():
    assert check("uc8175", commands(x50=b"\x57", x23=WHITE, x24=BLACK), "--mode", "absolute") == []


def test_every_controller_passes_a_sound_waveform_and_fails_an_unbalanced_one():
    for name in CONTROLLERS:
        for source, expected in [(waveform(), set()), (waveform("H20"), {"dc-balance"})]:
            binary = epdwave("compile", save(source), "--for", name, "-f", "bin").data
            for contents in source, binary:
                assert {f["check"] for f in check(name, contents)} == expected, name


@pytest.mark.parametrize("name, offset, patch, target, words", IMAGE_FIRING)
def test_fires_on_an_otp_image(name, offset, patch, target, words):
    source = waveform(target=UC8175, more="voltages: {vcom: -1V}\n"
                      "bands: [{up_to: 10C}, {up_to: 30C}, {up_to: 50C}]")
    image = bytearray(epdwave("compile", save(source), "--otp").data)
    assert name not in {finding["check"] for finding in check("uc8175", bytes(image))}
    image[offset:offset + len(patch)] = patch
    assert_fires(name, target, bytes(image), "error", words)


def test_every_check_has_a_case_that_fires():
    assert {case[0] for case in FIRING + IMAGE_FIRING} == set(names_in("checks"))


def test_every_check_is_documented():
    assert [name for name in names_in("checks") if f"`{name}`" not in PAGE] == []


def test_the_shipped_waveforms_pass_strictly():
    count = len(list(WAVEFORMS.rglob("*.yaml")))
    assert f"{count} passed, 0 failed" in epdwave("check", "--strict", WAVEFORMS).out


def test_every_panels_starter_passes_strictly():
    for panel in names_in("panels"):
        epdwave("check", "-", "--strict", stdin=epdwave("new", panel).out)


def corpus_table(name):
    with open(CORPUS / name, encoding="utf-8") as table:
        return list(csv.DictReader(table, delimiter="\t"))


def corpus_findings(name, *options):
    return findings(CORPUS / name, "--for", name.split("/")[0], *options)


@needs_corpus
def test_balance_verdicts_match_the_separate_decoder():
    expected = {row["file"]: row["balance"] for row in corpus_table("expected.tsv")
                if row["balance"] != "-"}
    verdicts = {name: min((f["severity"] for f in corpus_findings(name, "--mode", "differential")
                           if f["check"] == "dc-balance"), default="pass") for name in expected}
    assert verdicts == expected


@needs_corpus
def test_findings_on_the_corpus_are_those_that_the_docs_count():
    counts = Counter()
    for row in corpus_table("index.tsv"):
        if row["purpose"] != "otp":
            mode = ["--mode", row["purpose"]] if row["purpose"] in ("grey4", "tricolour") else []
            found = {(f["check"], f["severity"]) for f in corpus_findings(row["file"], *mode)
                     if f["severity"] != "note"}
            assert "/waveshare" not in row["file"] or all(level != "error" for _, level in found)
            counts.update(found)
    documented = Counter()
    for name, errors, warnings in re.findall(r"^\| `(\S+)` \| (\d+) \| (\d+) \|", PAGE, re.M):
        documented += {(name, "error"): int(errors), (name, "warning"): int(warnings)}
    assert counts == documented
