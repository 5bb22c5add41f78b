"""`check` as a CI job sees it: verdicts, waivers, folders and the report formats."""

import json
import os
from pathlib import Path
from urllib.parse import unquote_to_bytes
from xml.etree import ElementTree

import pytest

from harness import WAVEFORMS, epdwave, write
from luts import commands, ssd1681, waveform

WARNS = waveform("L9 H2 H9", "H9 G2 L9")
FAILS = waveform("H10 H10")
ODD_NAME = b"a <b>&\"'%#?\n\x1b\xff\xc3\xa9.yaml"


def report(*arguments, status):
    return json.loads(epdwave("check", *arguments, "-f", "json", status=status).out)


def verdicts(*arguments, status):
    return [(file["path"], file["verdict"]) for file in report(*arguments, status=status)["files"]]


def test_errors_fail_and_read_like_a_compilers():
    lines = epdwave("check", write("a.yaml", FAILS), status=1).out.splitlines()
    assert lines[0].startswith("a.yaml:4:13: error: to_black") and lines[0].endswith("[dc-balance]")
    assert lines[1] == "1 file: 0 passed, 1 failed (1 error, 0 warnings, 0 waived)"


def test_warnings_fail_only_when_strict():
    epdwave("check", write("a.yaml", WARNS))
    epdwave("check", "a.yaml", "--strict", status=1)


def test_allow_waives_only_the_named_check_and_keeps_it_visible():
    write("a.yaml", FAILS)
    assert "waived error (--allow)" in epdwave("check", "a.yaml", "--allow", "DC-Balance").out
    epdwave("check", "a.yaml", "--allow", "no-drive", status=1)


def test_the_files_waiver_shows_its_reason_in_every_format():
    write("a.yaml", FAILS + "allow: {dc-balance: run once <only>}")
    for name, words in [("text", "run once <only>"), ("json", '"waived": "run once <only>"'),
                        ("sarif", '"justification": "run once <only>"'),
                        ("junit", "run once &lt;only&gt;")]:
        assert words in epdwave("check", "a.yaml", "--strict", "-f", name).out


def test_an_unknown_check_name_gets_a_suggestion():
    hint = "did you mean 'dc-balance'?"
    write("a.yaml", waveform(more="allow: {dc-balence: typo}"))
    assert hint in epdwave("check", "a.yaml", status=1).out
    assert hint in epdwave("check", "a.yaml", "--allow", "dc_balance", status=2).err


def test_standard_input_is_checked():
    assert "<stdin>:4:13: error" in epdwave("check", "-", stdin=FAILS, status=1).out


def test_a_folder_is_walked_in_order_and_other_files_are_skipped():
    write("d/b.bin", ssd1681())
    write("d/a/deep.yaml", FAILS)
    write("d/c.txt", commands(x32=ssd1681()))
    write("d/README.txt", "A waveform looks like this:\n\n" + FAILS)
    write("d/unnamed", ssd1681())
    write("d/SHA256SUMS", "0a" * 32 + "  b.bin\n")
    write("d/photo.png", b"\x89PNG" + bytes(300))
    write("d/ci.yml", "jobs:\n  epdwave:\n    script: make\n")
    write("d/panel.yaml", next(WAVEFORMS.glob("*/panel.yaml")).read_text())
    write("d/.git/index.bin", b"junk")
    os.symlink("..", "d/loop")
    os.mkfifo("d/pipe.bin")
    assert verdicts("d/", "--for", "ssd1681", status=1) == [
        ("d/a/deep.yaml", "failed"), ("d/b.bin", "passed"), ("d/c.txt", "passed"),
        ("d/panel.yaml", "passed"), ("d/unnamed", "passed")]
    assert report("d", "--for", "ssd1681", status=1)["summary"]["skipped"] == 6


def test_a_panel_file_is_validated_as_one():
    text = (WAVEFORMS / "GDEH029A1" / "panel.yaml").read_text()
    epdwave("check", write("p.yaml", text), "--strict")
    write("p.yaml", text.replace("width: 128", "width: 9999"))
    assert "width" in epdwave("check", "p.yaml", status=1).out


def test_a_named_file_is_never_skipped():
    assert verdicts(write("ci.yml", "jobs: {}\n"), status=1) == [("ci.yml", "unreadable")]


def test_a_folder_of_tables_is_one_waveform():
    epdwave("compile", write("a.yaml", waveform()), "--for", "uc8151d", "-f", "tables", "-o", "t")
    os.remove("a.yaml")
    assert verdicts(".", "--for", "uc8151d", "--strict", status=0) == [("./t", "passed")]


@pytest.mark.parametrize("name, contents", [
    ("empty.bin", b""), ("syntax.yaml", waveform(more="bands: [")),
    ("typo.yaml", waveform().replace("drive", "drvie")), ("cut.txt", "32: 80 4\n"),
    ("panel.yaml", "epdwave_panel: 1\nname: p\n"), ("wiped.yaml", bytes(40)),
    ("flow.yaml", "{epdwave: 1, drive: {to_black: H20}}"),
    ("utf16.yaml", FAILS.encode("utf-16")),
    ("emptied.yaml", b""), ("dump.txt", "00000000: 8048 4000  .H@.\n"),
    ("no-extension", "# Fast.\n" + FAILS)])
def test_a_broken_file_in_a_folder_fails_and_hides_nothing(name, contents):
    write(f"d/{name}", contents)
    write("d/z.bin", ssd1681())
    [broken, sound] = verdicts("d", "--for", "ssd1681", status=1)
    assert broken[1] != "passed" and sound == ("d/z.bin", "passed")


def test_a_file_that_cannot_be_opened_exits_with_2_and_hides_nothing():
    write("d/z.yaml", FAILS)
    os.symlink("gone", "d/link.bin")
    assert verdicts("missing.yaml", "d", status=2) == [
        ("missing.yaml", "unreadable"), ("d/link.bin", "unreadable"), ("d/z.yaml", "failed")]


def test_a_folder_with_nothing_to_check_is_no_pass():
    write("d/README.md", "Nothing yet.\n")
    result = epdwave("check", write("a.yaml", waveform()), "d", status=2)
    assert "d: error: there is nothing to check" in result.out


def test_odd_file_names_stay_data():
    write(os.fsdecode(b"d/" + ODD_NAME), FAILS)
    text, as_json, sarif, junit = (epdwave("check", "d", "-f", name, status=1).data.decode()
                                   for name in ("text", "json", "sarif", "junit"))
    spelled = "d/a <b>&\"'%#?\\x0a\\x1b\\xffé.yaml"
    assert text.startswith(spelled + ":4:13: error") and len(text.splitlines()) == 2
    assert json.loads(as_json)["files"][0]["path"] == "d/a <b>&\"'%#?\n\x1b\\xffé.yaml"
    [location] = json.loads(sarif)["runs"][0]["results"][0]["locations"]
    assert unquote_to_bytes(location["physicalLocation"]["artifactLocation"]["uri"]) == (
        b"d/" + ODD_NAME)
    assert ElementTree.fromstring(junit).find(".//testcase").get("name") == spelled


def test_sarif_gives_rules_levels_and_regions():
    write("a.yaml", WARNS)
    write("b.bin", ssd1681(vcom="GX"))
    sarif = json.loads(epdwave("check", "a.yaml", "b.bin", "gone", "--for", "ssd1681", "-f",
                               "sarif", status=2).out)
    [run] = sarif["runs"]
    results = [(result["ruleId"], result["level"],
                result["locations"][0]["physicalLocation"].get("region"))
               for result in run["results"]]
    assert sarif["version"] == "2.1.0"
    assert results == [("dc-balance", "warning", {"startLine": 4, "startColumn": 13}),
                       ("invalid-level", "error",
                        {"startLine": 1, "byteOffset": 48, "byteLength": 1}),
                       ("input", "error", {"startLine": 1})]
    assert {result[0] for result in results} < {r["id"] for r in run["tool"]["driver"]["rules"]}


def test_sarif_makes_a_note_of_a_waived_error():
    [result] = json.loads(epdwave("check", "--strict", write("c.yaml", FAILS), "-f", "sarif",
                                  "--allow", "dc-balance").out)["runs"][0]["results"]
    assert (result["level"], len(result["suppressions"])) == ("note", 1)


@pytest.mark.parametrize("options, failures", [([], 1), (["--strict"], 2)])
def test_junit_counts_agree_with_its_cases(options, failures):
    names = [write("a.yaml", waveform()), write("b.yaml", WARNS), write("c.yaml", FAILS), "gone"]
    [suite] = ElementTree.fromstring(epdwave("check", *names, "-f", "junit", *options,
                                             status=2).data)
    assert [int(suite.get(key)) for key in ("tests", "failures", "errors")] == [4, failures, 1]
    assert [len(suite.findall(f".//{tag}")) for tag in ("testcase", "failure", "error")] == [
        4, failures, 1]


def test_the_output_files_extension_picks_the_format_and_the_log_still_gets_text():
    assert "[dc-balance]" in epdwave("check", write("a.yaml", FAILS), "-o", "r.xml", status=1).out
    assert ElementTree.fromstring(Path("r.xml").read_bytes()).get("failures") == "1"


def test_a_report_that_cannot_be_written_is_no_pass():
    epdwave("check", write("a.yaml", waveform()), "-o", "no/such/r.json", status=2)


def test_a_waveform_in_a_folder_keeps_its_own_target():
    write("d/lut.bin", ssd1681())
    write("d/free.yaml", waveform(target=""))
    write("d/uc.yaml", waveform(target="panel: GDEW0102I4F", more="voltages: {high: 17V}"))
    files = report("d", "--for", "ssd1681", status=1)["files"]
    assert [file["verdict"] for file in files] == ["passed", "passed", "unreadable"]
    assert "uc8175" in files[2]["findings"][0]["message"]
    [moved] = report("d/uc.yaml", "--for", "ssd1681", status=0)["files"]
    assert moved["controller"] == "ssd1681"


def test_a_waveform_that_lacks_its_version_is_not_skipped():
    write("d/good.yaml", waveform())
    write("d/bare.yaml", "bands:\n  - {drive: {to_black: L10 H10, to_white: H10 L10}}\n")
    write("d/notes.md", "# Notes\n- to_black: made longer\n")
    write("d/ci.yaml", "script: grep 'to_black:' *.yaml\n")
    assert report("d", status=1)["summary"].items() >= {"unreadable": 1, "skipped": 2}.items()


def test_a_report_does_not_replace_an_input_that_was_found_in_a_folder():
    before = write("d/x.txt", f"32: {ssd1681().hex(' ')}\n").read_text()
    assert "would replace" in epdwave("check", "d", "--for", "ssd1681", "-o", "d/x.txt",
                                      status=2).err
    assert Path("d/x.txt").read_text() == before
    for _ in range(2):
        epdwave("check", "d", "--for", "ssd1681", "-o", "d/report.txt")
