"""A job's hooks, `expect`, the golden panel and the drift stop."""

import json
import os
from pathlib import Path

import pytest
from harness import epdprog, write
from line_harness import (SSD, UC, adapters, dump_of, exported, id_on, make_job, make_panel,
                          next_unit, run_unit, running, sql)

MEASURE = "{measure: 1, within: [-2.0V, -0.6V]}"
GOLDEN = "{id: GOLD-1, vcom: -1.2V, tolerance: 50mV, every: 2}"
DRIFT = "{target: -1.2V, limit: 100mV, over: 4}"


def script(name, body):
    write(name, f"#!/bin/sh\n{body}\n")
    os.chmod(name, 0o755)


def told(name):
    return [json.loads(line) for line in Path(name).read_text().splitlines()]


def with_id(name, text, *options, panel=UC):
    make_panel(name, *options, panel=panel)
    epdprog("id", "burn", "--text", text, "--yes", "--panel", panel, *adapters(name))


def new_unit(vcom="-1.2V", status=0):
    Path("a").unlink(missing_ok=True)
    make_panel("a", f"--vcom={vcom}")
    return run_unit(status=status)


def load(name):
    write("next", Path(name).read_bytes())
    os.replace("next", "a")


def report():
    return json.loads(epdprog("ledger", "report", "line.db", "-f", "json").out)


def test_hooks_get_the_unit_in_the_jobs_folder_with_no_shell():
    script("jobs/log", 'cat >> "$1"')
    make_job("jobs/job.yaml", waveform="../full.yaml",
             hooks="{before: [./log, '$HOME; b'], after: [./log, after]}")
    unit = run_unit(make_panel(), job="jobs/job.yaml")
    run_unit(job="jobs/job.yaml")
    first, again = told("jobs/$HOME; b")
    assert (first["hook"], first["present_id_text"], first["panel"]) == ("before", None, UC)
    assert again["present_id_text"] == "LOT7-00001"
    passed, done = told("jobs/after")
    assert {key: passed[key] for key in unit} == unit
    assert done["result"] == "already-done"


@pytest.mark.parametrize("body, words", [
    ("echo noise; echo 'not released' >&2; exit 7", "not released; ./hook exited with 7"),
    ("sleep 60", "did not end in 1 s"),
    ("kill -9 $$", "signal 9"),
    ("head -c 70000 /dev/zero", "more than 65536 bytes"),
    ("""echo '{"id": "X"}'""", "this job does not take"),
])
def test_a_before_hook_that_fails_burns_nothing_and_takes_no_serial(body, words):
    script("hook", body)
    make_job(hooks="{before: [./hook], timeout: 1s}")
    blank = dump_of(make_panel())
    unit = run_unit(status=4)
    assert (unit["cause"], unit["serial"]) == ("hook", None) and words in unit["message"]
    assert dump_of("a") == blank


def test_an_id_from_a_hook_is_as_a_scanned_one():
    make_job(id='"M-{hook}"', serials=None, hooks="{before: [cat, answer]}")
    write("answer", '{"id": "17"}')
    assert run_unit(make_panel())["id_text"] == "M-17" and b"M-17".hex() in id_on("a")
    assert run_unit()["result"] == "already-done"
    assert "went into another panel" in run_unit(make_panel("b"), status=4)["message"]
    write("answer", '{"id": " 17  "}')
    assert "went into another panel" in run_unit("b", status=4)["message"]
    write("answer", '{"id": "18"}')
    assert run_unit(status=4)["cause"] == "id"
    for answer in ("18", '{"id": 18}', 'hello\n{"id": "18"}', '{"id": "1\\u00008"}',
                   '{"id": "1\\n8"}', '{"id": " "}', json.dumps({"id": "1" * 999})):
        write("answer", answer)
        assert not run_unit("b", status=4)["burned"]


def test_an_after_hook_fails_the_unit_until_it_is_loaded_again():
    make_job(hooks="{after: [test, -e, good]}")
    unit = run_unit(make_panel(), status=1)
    assert (unit["result"], unit["cause"], unit["burned"]) == ("fail", "hook", True)
    assert [row["result"] for row in exported()] == ["fail"]
    write("good", "")
    unit = run_unit()
    assert (unit["result"], unit["serial"]) == ("pass", 1)


def test_a_dry_run_asks_before_and_tells_nobody_after():
    make_job(hooks="{before: [tee, before], after: [tee, after]}")
    run_unit(make_panel(), options=["--dry-run"])
    assert told("before")[0]["dry_run"] and not Path("after").exists()


@pytest.mark.parametrize("vcom", ["-1.2V", "{measure: 1, within: [-2V, -0.6V], burn: false}"])
def test_expect_sorts_lots_by_id(vcom):
    make_job(panel=SSD, waveform=None, id=None, vcom=vcom,
             expect="{id: {hex: ['41??2D*', '00']}}")
    with_id("a", "A7-1", panel=SSD)
    with_id("b", "B7-1", panel=SSD)
    assert run_unit("a")["result"] == "pass"
    for name in ("b", make_panel("c", panel=SSD)):
        unit = run_unit(name, status=4)
        assert (unit["cause"], unit["burned"], unit["serial"]) == ("expect", False, None)


@pytest.mark.parametrize("id_", [None, '"L{serial}"'])
def test_expect_sorts_lots_by_version_and_takes_its_own_units_back(id_):
    make_panel("a", "--factory")
    probed = json.loads(epdprog("probe", "--json", "--panel", UC, *adapters("a")).out)
    version = probed["waveform_version"]
    make_job(id=id_, expect=f"{{version: {version + 1}}}")
    assert f"version {version};" in run_unit(status=4)["message"]
    make_job(id=id_, expect=f"{{version: [{version + 1}, {version}]}}")
    write("full.yaml", Path("full.yaml").read_text() + f"version: {version + 2}\n")
    assert run_unit(make_panel("blank"), status=4)["cause"] == "expect"
    assert [run_unit()["result"] for _ in "12"] == ["pass", "already-done"]


def test_the_golden_panel_comes_first_and_every_n_and_is_never_burned():
    make_job(vcom=MEASURE, golden=GOLDEN, hooks="{after: [tee, -a, after]}")
    with_id("gold", "GOLD-1")
    before = dump_of("gold")
    for _ in "12":
        assert new_unit(status=4)["cause"] == "golden"
        load("gold")
        assert [run_unit()["result"] for _ in "12"] == ["golden", "golden"]
        assert dump_of("a") == before
        assert [new_unit()["result"] for _ in "12"] == ["pass", "pass"]
    assert report()["totals"]["passed"] == 4 and report()["totals"]["units"] == 6
    assert report()["collisions"] == []
    assert "golden" not in [unit["result"] for unit in told("after")]

    make_job(id=None)
    assert "never burned" in run_unit("gold", status=4)["message"]
    make_job(id='"{scan}"')
    assert not run_unit(make_panel("b"), stdin="GOLD-1\n", status=4)["burned"]
    assert dump_of("gold") == before


def test_a_golden_check_holds_for_its_adapter_and_shift_until_one_fails():
    make_job(vcom=MEASURE, golden=GOLDEN)
    with_id("gold", "GOLD-1")
    with_id("biased", "GOLD-1", "--vcom=-1.3V")
    load("gold")
    run_unit()
    assert run_unit(make_panel("b"), status=4)["cause"] == "golden"
    load("b")
    in_a_loop = run_unit(options=["--loop", "--start", "enter"], stdin="\n", status=4)
    assert in_a_loop["cause"] == "golden"
    sql("UPDATE attempts SET started_at = strftime('%Y-%m-%dT%H:%M:%SZ', 'now', '-13 hours')")
    assert new_unit(status=4)["cause"] == "golden"
    load("gold")
    run_unit()
    load("biased")
    check = run_unit(status=1)
    assert check["result"] == check["cause"] == "golden" and check["vcom_measured_mv"] == -1300
    assert new_unit(status=4)["cause"] == "golden"


def test_a_loop_goes_on_after_its_golden_check():
    make_job(vcom=MEASURE, golden=GOLDEN)
    with_id("a", "GOLD-1")
    with running("--loop", "--start", "enter", *adapters("a")) as process:
        process.stdin.write(b"\n")
        assert next_unit(process)["result"] == "golden"
        load(make_panel("b"))
        process.stdin.write(b"\n")
        assert next_unit(process)["result"] == "pass"


def test_a_drift_is_refused_before_the_burn_and_charted():
    make_job(vcom=MEASURE, drift=DRIFT)
    new_unit("-2.5V", status=1)  # a bad panel is no drift
    for vcom in ("-1.2V", "-1.4V", "-1.4V"):  # 400 mV in all is just 4 x 100 mV
        new_unit(vcom)
    unit = new_unit("-1.25V", status=4)
    assert (unit["cause"], unit["burned"], unit["serial"]) == ("vcom-drift", False, None)
    assert run_unit(make_panel("b", "--vcom=-1.25V"))["result"] == "pass"
    assert new_unit("-1.2V", status=4)["cause"] == "vcom-drift"
    new_unit("-1.2V")

    chart, other = report()["control"]
    assert [point["vcom_mv"] for point in chart["points"]] == [
        -2500, -1200, -1400, -1400, -1250, -1200, -1200]
    reach = round(2.66 * (1300 + 200 + 0 + 150 + 50 + 0) / 6)
    assert (chart["mean_mv"], chart["lower_mv"], chart["upper_mv"]) == (
        -1450, -1450 - reach, -1450 + reach)
    assert (chart["adapter"], chart["beyond"], chart["drift_stops"]) == ("sim:a", 1, 2)
    assert (other["adapter"], other["upper_mv"]) == ("sim:b", None)
    page = epdprog("ledger", "report", "line.db", "-f", "html").out
    assert page.count("Control chart") == 2 and page.count('<circle class="drift"') == 2


def test_a_drift_stops_the_adapter_until_the_loop_is_started_again():
    make_job(vcom=MEASURE, drift=DRIFT)
    loop = ["--loop", "--start", "enter"]
    make_panel("a", "--vcom=-1.7V")
    assert run_unit(options=loop, stdin="\n\n\n", status=4)["cause"] == "vcom-drift"
    load(make_panel("b"))
    assert run_unit(options=loop, stdin="\n")["result"] == "pass"


@pytest.mark.parametrize("changes, words", [
    ({"hooks": "{after: ./print --now}"}, "no shell"),
    ({"hooks": "{after: [./missing]}"}, "there is no program"),
    ({"hooks": "{before: [full.yaml]}"}, "put ./ before"),
    ({"hooks": "{timeout: 0s}"}, "10ms to 600s"),
    ({"id": '"{hook}"'}, "needs a program"),
    ({"expect": "{}"}, "expects nothing"),
    ({"expect": "{id: A}"}, "only panels without one"),
    ({"golden": GOLDEN, "vcom": "-1.2V"}, "this job has none"),
    ({"golden": GOLDEN.replace("GOLD-1", "{hex: ff}")}, "other panels have this ID"),
    ({"golden": GOLDEN.replace("GOLD-1", "G" * 17)}, "room for 16"),
    ({"golden": GOLDEN.replace("50mV", "50")}, "tolerance"),
    ({"drift": DRIFT.replace("-1.2V", "-2.5V")}, "within the limits"),
])
def test_a_bad_job_is_refused_with_its_place(changes, words):
    make_job(**changes)
    result = epdprog("run", "job.yaml", "--yes", *adapters(make_panel()), status=(1, 4))
    assert words in result.err and result.err.startswith("job.yaml:")
