"""Inputs that hold several refreshes, and LUTs that never run."""

import re

import pytest
import yaml

import luts
from harness import CORPUS, ROOT, WAVEFORMS, epdprog, epdwave, needs_corpus, write

CASES = ROOT / "tests/data/logs"
FULL = luts.commands(x32=luts.ssd1681(frames=(12, 12)))
LOPSIDED = luts.commands(x32=luts.ssd1681("H", "L", frames=(30,)))
REFRESH = "22: c7\n20:\n"
UC = (CASES / "otp_selected_uc.txt").read_text().removeprefix("00: 1f\n")


def decode(text, *options, **more):
    return epdwave("decode", write("run.txt", text), "--for", "ssd1681", *options, **more)


def listed(result):
    return re.findall(r"note: (refresh \d.*)", result.err)


def unused(text, target):
    found = luts.findings(write("run.txt", text), "--for", target)
    return [(each["line"], each["message"]) for each in found if each["check"] == "lut-unused"]


def test_refreshes_are_listed_and_one_is_picked():
    text = (f"# reset\n22: f7\n20:\n2c: 20\n{FULL}{REFRESH}# busy for 500.5 ms\n22: 03\n20:\n"
            f"# busy for 9 ms\n2c: 28\n{REFRESH}12:\n{LOPSIDED}{REFRESH}")
    refused = decode(text, status=1)

    assert "--refresh N" in refused.err
    assert listed(refused) == [
        "refresh 1: the waveform in the panel's OTP",
        "refresh 2: LUT 1 (24 frames, 480 ms), vcom -0.8V, frame_rate 50Hz; BUSY measured 500.5 ms",
        "refresh 3: LUT 1 (24 frames, 480 ms), vcom -1V, frame_rate 50Hz",
        "refresh 4: LUT 2 (30 frames, 600 ms), frame_rate 50Hz"]
    assert "vcom: -0.8V" in decode(text, "--refresh", 2).out
    assert "vcom: -1V" in decode(text, "--refresh", 3).out
    assert "vcom" not in decode(text, "--refresh", 4).out
    assert "OTP; choose another" in decode(text, "--refresh", 1, status=1).err
    assert "the last is 4" in decode(text, "--refresh", 5, status=2).err
    decode(text, "--refresh", 0, status=2)
    assert "vcom is -1V, was -0.8V" in epdwave("diff", "run.txt", "run.txt", "--for", "ssd1681",
                                               "--refresh", 2, "--refresh", 3, status=1).out


def test_check_takes_every_refresh():
    path = write("run.txt", FULL + REFRESH + LOPSIDED + REFRESH + FULL + REFRESH)
    check = ("check", "--strict", path, "--for", "ssd1681")

    assert re.search(r"run.txt:4:.*refresh 2: .*dc-balance", epdwave(*check, status=1).out)
    epdwave(*check, "--refresh", 3)


def test_a_setting_after_the_refresh_or_before_an_otp_load_is_not_in_force():
    assert "vcom: -0.8V" in decode(f"2c: 20\n{FULL}{REFRESH}2c: 78\n").out
    assert "vcom" not in decode(f"2c: 20\n22: b1\n20:\n{FULL}{REFRESH}").out


def test_a_file_of_one_waveform_keeps_all_its_commands():
    result = decode(f"12:\n44: 00 18\n{FULL}{REFRESH}")
    assert len(yaml.safe_load(result.out)["registers"]) == 4
    assert listed(result) == []
    assert "no effect" in decode(FULL.split(":")[1], "--refresh", 1).err


def test_a_long_run_is_listed_shortly():
    result = decode(FULL + "4e: 00\n" * 5000 + REFRESH * 300 + LOPSIDED + REFRESH, status=1)
    assert [line.split(":")[0] for line in listed(result)] == ["refresh 1 to 300", "refresh 301"]


@pytest.mark.parametrize("trace", ["trace.txt", "trace.vcd"])
@pytest.mark.parametrize("panel",
                         sorted(path.parent.name for path in WAVEFORMS.glob("*/partial.*")))
def test_the_trace_of_a_partial_upload_decodes(panel, trace):
    source = WAVEFORMS / panel / "partial.yaml"
    epdprog("sim", "new", "p.sim", "--panel", panel)
    epdprog("upload", source, "-a", "sim:p.sim", "--trace", trace)

    result = epdwave("decode", trace, "--for", panel, "--mode", "differential")
    luts_of = [epdwave("compile", path, "-f", "bin").data
               for path in (source, write("back.yaml", result.out))]
    assert luts_of[0] == luts_of[1]
    predicted, measured = re.findall(r"(\d+) ms\).*measured ([\d.]+)", result.err)[-1]
    assert float(measured) == pytest.approx(int(predicted), abs=80)
    epdwave("check", trace, "--for", panel)


@needs_corpus
@pytest.mark.parametrize("name, frames", [
    ("ssd1673-waveshare-2in13", [241, 241, 16, 16]),
    ("ssd1681-waveshare-1in54_V2", [74, 74, 17, 17]),
    ("uc8151d-waveshare-2in9d", [None, None, 26, 26]),
    ("uc8175-waveshare-1in02d", [180, 180, 33, 33])])
def test_whole_runs_of_a_vendors_driver(name, frames):
    options = (CORPUS.parent / "silicon/runs" / f"{name}.txt", "--for", name.split("-")[0])
    lines = listed(epdwave("decode", *options, "--refresh", 4))
    assert [int(found[1]) if (found := re.search(r"(\d+) frames", line)) else None
            for line in lines] == frames


@pytest.mark.parametrize("name, target, line, words", [
    ("uc", "uc8151c", 1, "0x00 = 1f leaves REG_EN (bit 5) at 0"),
    ("ssd", "ssd1681", 2, "0x22 = f7 loads the LUT from OTP over the one that was sent; use c7"),
    ("reset", "ssd1681", 2, "a reset or deep sleep comes after the LUT")])
def test_a_lut_that_never_runs_fails_a_strict_check(name, target, line, words):
    path = CASES / f"otp_selected_{name}.txt"
    [(found_line, message)] = unused(path.read_text(), target)
    assert found_line == line and words in message
    epdwave("check", "--strict", path, "--for", target, status=1)
    epdwave("check", "--strict", path, "--for", target, "--allow", "lut-unused")


@pytest.mark.parametrize("target, text, count", [
    ("ssd1681", f"{FULL}22: b1\n20:\n{REFRESH}", 1),
    ("ssd1681", f"12:\n{FULL}20:\n", 1),
    ("ssd1681", f"{FULL}# reset\n{REFRESH}", 1),
    ("ssd1681", f"{FULL}22: ff\n", 1),
    ("ssd1681", f"{FULL}{REFRESH}{LOPSIDED}22: fc\n20:\n", 1),
    ("uc8151c", f"# reset\n{UC}12:\n", 1),
    ("uc8151c", f"00: 3f\n{UC}00: 3e\n12:\n", 1),
    ("uc8151c", f"00: 1f\n{UC}17: a5\n", 1),
    ("ssd1681", f"12:\n22: b1\n20:\n{FULL}{REFRESH}10: 01\n", 0),
    ("ssd1681", f"22: b1\n20:\n{FULL}", 0),
    ("ssd1681", f"{FULL}{REFRESH}22: f7\n20:\n", 0),
    ("ssd1681", f"{FULL}12:\n{FULL}{REFRESH}", 0),
    ("ssd1681", f"{LOPSIDED}12:\n{FULL}{REFRESH}", 0),
    ("uc8151c", f"00: 1f\n{UC}12:\n00: 3f\n12:\n", 0),
    ("uc8151c", f"00: 3f\n{UC}12:\n00: 1f\n12:\n", 0)], ids=range(15))
def test_only_the_order_of_the_commands_decides(target, text, count):
    assert len(unused(text, target)) == count


@pytest.mark.parametrize("text, cause", [
    (f"<<<<<<< HEAD\n{FULL}=======\n{LOPSIDED}>>>>>>> theirs\n", "conflict marker"),
    (f"2c 20\n{FULL}", "not a command"), (f"VCOM first\n2c: 20\n{FULL}", "not a command"),
    ("3z" + FULL[2:], "not a command")], ids=range(4))
def test_a_broken_commands_file_fails_its_folder(text, cause):
    write("luts/good.txt", FULL)
    write("luts/notes.md", f"Send\n```\n2c: 20\n22: c7\n20:\n{FULL}```\n")
    write("luts/broken.txt", text)
    result = epdwave("check", "luts", "--for", "ssd1681", status=1)
    assert re.search(f"broken.txt:1:1: .*{cause}", result.out) and "notes.md" not in result.out


def test_the_il91874_also_refreshes_a_window():
    window = "00 00 00 00 00 b0 01 08"
    image = " ff" * 5808
    path = write("run.txt", f"16: 00\n00: bf\n{UC}14: {window}{image}\n15: {window}{image}\n"
                            f"16: {window}\n82: 12\n12:\n")
    result = epdwave("decode", path, "--for", "il91874", "--refresh", 1)

    assert [line[:16] for line in listed(result)] == ["refresh 1: LUT 1", "refresh 2: LUT 1"]
    assert not re.search("vcom: -1V|0x1[456]:", result.out)
