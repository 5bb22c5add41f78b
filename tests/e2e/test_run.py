"""`epdprog run`, one panel at a time."""

import hashlib
import shutil
from pathlib import Path

import pytest

from harness import WAVEFORMS, epdprog, write
from line_harness import (SSD, UC, WAVEFORM, adapters, dump_of, exported, forget_what_was_left,
                          id_on, make_job, make_panel, run_unit, run_units, sql)

BLANK = b"\xff" * 2048
WITH_VCOM = WAVEFORM + "voltages: {vcom: -0.9V}\n"


def burns_of(unit):
    return [burn for step in unit["steps"] for burn in step.get("burns", [])]


def test_a_unit_gets_its_waveform_vcom_and_id():
    make_job(pattern="checker")
    make_panel("a", "--vcom=-1.35V")
    unit = run_unit(options=["--station", "bench 4", "--operator", "shift B"])

    # UC8175 datasheet: the check code, the user's 16 bytes, and VCOM = -(0.10 + 0.05 n) V.
    otp = dump_of("a")
    assert otp[0] == 0xa5
    assert otp[0x20:0x30] == b"LOT7-00001".ljust(16, b"\xff")
    assert otp[0x34] == 25
    assert [step["name"] for step in unit["steps"]] == [
        "identify", "read", "measure", "plan", "burn", "pattern"]
    assert {burn["result"] for burn in burns_of(unit)} == {"verified"}
    assert unit["cycle_us"] >= sum(step["duration_us"] for step in unit["steps"]) > 15e6
    assert unit.items() >= {
        "result": "pass", "verification": "verified", "serial": 1, "id_text": "LOT7-00001",
        "id_hex": id_on("a"), "vcom_mv": -1350, "vcom_readings_mv": [-1350] * 3, "burned": True,
        "station": "bench 4", "operator": "shift B", "adapter": "sim:a", "panel": UC,
        "tool_version": epdprog("--version").out.split()[1]}.items()
    assert exported() == [unit]


def test_the_ledger_tells_what_went_into_a_unit():
    make_job()
    run_unit(make_panel("a"))
    make_panel("b", "--factory")
    before = dump_of("b")
    run_unit("b")

    (unit,) = exported("line.db", "--serial", "2", "--contents")
    kept = {name: bytes.fromhex(unit[f"{name}_hex"]) for name in ("job", "image", "prior")}
    assert kept["job"] == Path("job.yaml").read_bytes()
    assert kept["prior"] == before
    assert kept["image"][0x30:0x3f0] == dump_of("b")[0x430:0x7f0]  # from the ID to the maker's area
    for name, contents in kept.items():
        assert hashlib.sha256(contents).hexdigest() == unit[f"{name}_sha256"]


@pytest.mark.parametrize("panel", [UC, SSD])
def test_a_finished_panel_passes_again_with_no_new_serial(panel):
    make_job(panel=panel)
    first = run_unit(make_panel("a", panel=panel))
    again = run_unit("a")
    assert (again["result"], again["serial"], again["burned"]) == ("already-done", 1, False)
    assert again["unit"] == first["unit"]
    assert run_unit(make_panel("b", panel=panel))["serial"] == 2


def test_without_an_id_a_finished_panel_is_known_by_its_contents():
    make_job(id=None, vcom="{measure: 1, within: [-2V, -0.6V], spread: 0.2V}")
    assert run_unit(make_panel("a", "--fault", "vcom-noise=50"))["serial"] == 1
    before = dump_of("a")
    again = run_unit("a")
    assert (again["result"], again["serial"]) == ("already-done", None)
    assert dump_of("a") == before


@pytest.mark.parametrize("panel, options", [(UC, []), (UC, ["--factory"]), (SSD, [])])
@pytest.mark.parametrize("burn", [1, 2])
def test_an_interrupted_unit_is_finished_under_its_own_serial(panel, options, burn):
    make_job(panel=panel)
    make_panel("a", "--fault", f"power-loss={burn}", *options, panel=panel)
    failed = run_unit("a", status=5)
    assert run_unit(make_panel("b", panel=panel))["serial"] == 2

    resumed = run_unit("a")
    assert (failed["cause"], resumed["result"], resumed["serial"]) == ("burn", "pass", 1)
    assert resumed["unit"] == failed["unit"]
    assert bytes.fromhex(id_on("a", panel)).startswith(b"LOT7-00001")


def test_a_serial_that_never_reached_its_panel_is_not_used_again():
    make_job()
    assert run_unit(make_panel("a", "--fault", "no-vpp"), status=5)["serial"] == 1
    assert run_unit(make_panel("a"))["serial"] == 2


def test_a_unit_whose_outcome_was_lost_is_completed_without_a_burn():
    make_job()
    run_unit(make_panel())
    sql("UPDATE attempts SET result = 'unfinished', verification = NULL")
    unit = run_unit()
    assert (unit["result"], unit["serial"], unit["burned"]) == ("pass", 1, False)


def test_an_id_that_a_failed_burn_left_is_given_to_no_one():
    make_job()
    run_unit(make_panel("a", "--fault", "no-vpp"), status=5)
    sql("UPDATE attempts SET id_left_hex = ?", b"LOT7-00002".ljust(16, b"\xff").hex())
    assert run_unit(make_panel("b"))["serial"] == 3


def test_a_failed_burn_records_the_id_that_it_left():
    make_job(waveform=None, vcom=None, panel=SSD)
    unit = run_unit(make_panel("a", "--fault", "stuck-bit", panel=SSD), status=5)
    assert unit["id_left_hex"] == id_on("a", SSD) != unit["id_hex"]


def test_a_failure_that_left_no_id_is_not_taken_for_a_half_burned_panel():
    make_job(waveform=None, vcom=None, panel=SSD)
    run_unit(make_panel("a", "--fault", "no-vpp", panel=SSD), status=5)
    run_unit(make_panel("b", "--fault", "power-loss", panel=SSD), status=5)
    assert run_unit("b")["serial"] == 2


@pytest.mark.parametrize("last, serial", [(19, 15), (14, None)])
def test_a_part_of_several_ids_takes_the_first_serial_that_its_bits_allow(last, serial):
    make_job(waveform=None, vcom=None, panel=SSD, id='"A{serial:2}"', serials=f"5-{last}")
    for _ in range(3):
        run_unit(make_panel("a", "--fault", "no-vpp", panel=SSD), status=5)
    forget_what_was_left()

    # Burning sets bits, and the last digits that have both bits of 05 are 5 and 7.
    epdprog("id", "burn", "--hex", "410005", "--yes", "--panel", SSD,
            *adapters(make_panel(panel=SSD)))
    unit = run_unit(status=0 if serial else 4)
    assert (unit["serial"], unit["cause"]) == (serial, None if serial else "refused")


def test_what_a_failed_burn_left_is_not_finished_if_it_could_be_a_whole_id():
    make_job(waveform=None, vcom=None, panel=SSD, id='"A{serial:2}"', serials="3-9")
    run_unit(make_panel("a", "--fault", "no-vpp", panel=SSD), status=5)
    epdprog("id", "burn", "--text", "A01", "--yes", "--panel", SSD,
            *adapters(make_panel(panel=SSD)))
    forget_what_was_left()
    assert "another station's unit or the interrupted serial 3" in run_unit(status=4)["message"]


def test_another_stations_panel_is_left_alone():
    make_job()
    run_unit(make_panel("a"), options=["--ledger", "other.db", "--serials", "7-9"])
    run_unit(make_panel("b", "--fault", "no-vpp"), options=["--serials", "5-6"], status=5)
    before = dump_of("a")

    # The bits of 00007 would allow 00005, the interrupted unit, and 00001, the next.
    unit = run_unit("a", status=4)
    assert (unit["cause"], unit["serial"]) == ("id", None)
    assert "LOT7-00007" in unit["message"]
    assert dump_of("a") == before


@pytest.mark.parametrize("change", [{"waveform": "other.yaml"}, {"id": '"LOT8-{serial:5}"'}])
def test_a_panel_from_another_job_is_not_already_done(change):
    make_job()
    run_unit(make_panel())
    before = dump_of("a")
    write("other.yaml", WAVEFORM.replace("20", "21"))
    make_job(**change)
    assert "job" in run_unit(status=4)["message"]
    assert dump_of("a") == before


@pytest.mark.parametrize("option, cause", [
    ("--vcom=-2.05V", "vcom-limits"), ("--vcom=-0.55V", "vcom-limits"),
    ("--fault=vcom-noise=100", "vcom-spread")])
def test_a_bad_vcom_burns_nothing_and_takes_no_serial(option, cause):
    make_job()
    unit = run_unit(make_panel("a", option), status=1)
    assert (unit["cause"], unit["serial"], len(unit["vcom_readings_mv"])) == (cause, None, 3)
    assert dump_of("a") == BLANK
    assert run_unit(make_panel("b", "--vcom=-2.0V"))["serial"] == 1


def test_an_empty_socket_is_recorded_and_a_missing_adapter_is_not():
    make_job()
    assert run_unit(make_panel("a", "--fault", "no-panel"), status=3)["cause"] == "panel"
    assert run_units("missing", status=3) == []
    assert len(exported()) == 1


@pytest.mark.parametrize("changes, message", [
    ({"id": '"A-VERY-LONG-LOT-{serial:5}"'}, "job.yaml:5:5: error: the ID takes 21 bytes"),
    ({"panel": "GDEH029A1", "vcom": None}, "job.yaml:4:5"),
    ({"panel": "GDEH029A1", "id": None}, "job.yaml:4:7"),
    ({"panel": "GDEW0154M10"}, "error"),
    ({"vcom": None}, "job.yaml:1:1: error: the waveform gives no VCOM"),
    ({"vcom": None, "panel": SSD}, "never burned from a default"),
    ({"vcom": "{within: [-2V, -1V], burn: false}"}, "job.yaml:4:7: error: the waveform gives no"),
    ({"vcom": "sensed"}, "give limits"),
    ({"panel": "GDEH029A1", "id": None}, "'vcom: sensed' in a job"),
    ({"bank_state": "fresh"}, "remove 'no_readback' and 'bank_state'"),
    ({"panel": "GDEH029A1", "id": None, "vcom": None}, "add 'no_readback: true'"),
    ({"panel": "GDEH029A1", "id": None, "vcom": "sensed", "no_readback": "true",
      "bank_state": "fresh"}, "{waveform: STATE, vcom: STATE}"),
    ({"vcom": "keep", "waveform": "own.yaml"}, "has its own VCOM"),
    ({"vcom": "{within: [-9V, -8V]}"}, "no VCOM of this chip"),
    ({"waveform": "lopsided.yaml"}, "dc-balance"),
])
def test_an_impossible_job_is_refused_before_the_first_unit(changes, message):
    make_job(**changes)
    write("lopsided.yaml", WAVEFORM.replace("L20 H20", "L2 H200"))
    write("own.yaml", WITH_VCOM)
    result = epdprog("run", "job.yaml", "--yes", *adapters("never-opened"), status=4)
    assert message in result.err
    assert not Path("line.db").exists()


@pytest.mark.parametrize("vcom, expected_mv", [(None, -900), ("-1.5V", -1500)])
def test_a_vcom_that_is_not_measured_is_recorded_too(vcom, expected_mv):
    make_job(vcom=vcom, waveform=write("own.yaml", WITH_VCOM))
    assert run_unit(make_panel())["vcom_mv"] == expected_mv == -100 - 50 * dump_of("a")[0x34]


def test_a_job_may_keep_the_vcom_that_the_maker_burned():
    make_job(vcom="keep")
    makers_code = dump_of(make_panel("a", "--factory", "--vcom=-1.35V"))[0x34]
    assert run_unit()["vcom_mv"] == -1350
    assert dump_of("a")[0x434] == makers_code == 25

    unit = run_unit(make_panel("blank"), status=4)
    assert (unit["cause"], unit["serial"], dump_of("blank")) == ("refused", None, BLANK)
    assert "--vcom" not in unit["message"]


def test_a_job_may_give_its_word_for_a_blank_read_that_nothing_proves():
    make_job()
    unit = run_unit(make_panel("a", "--habit", "blank-dummy"), status=4)
    assert "'assume_blank: true'" in unit["message"] and dump_of("a") == BLANK
    make_job(assume_blank="true")
    assert run_unit().items() >= {"result": "pass", "serial": 1}.items()


def test_a_pattern_needs_a_full_waveform():
    partial = WAVEFORMS / SSD / "partial.yaml"
    make_job(panel=SSD, waveform=partial, pattern="test")
    panel = adapters(make_panel(panel=SSD))
    assert "only a partial one" in epdprog("run", "job.yaml", "--yes", *panel, status=4).err
    assert "NO FULL WAVEFORM" in epdprog("otp", "burn", partial, "--vcom=-1V", "--dry-run",
                                         *panel).out


def test_a_unit_that_got_a_fixed_vcom_is_measured_by_a_job_that_measures():
    make_job(vcom="-1V")
    run_unit(make_panel("a", "--vcom=-2.6V"))
    make_job()
    assert run_unit(status=1)["cause"] == "vcom-limits"


def test_a_measurement_that_was_not_burned_does_not_vouch_for_the_vcom_that_was():
    make_job(waveform="own.yaml", vcom="{within: [-2V, -0.6V], burn: false}")
    write("own.yaml", WAVEFORM + "voltages: {vcom: -1.5V}\n")
    run_unit(make_panel("a", "--vcom=-0.9V"))
    make_job(waveform="own.yaml")
    assert "does not hold what this job burns" in run_unit(status=4)["message"]


def test_a_trace_does_not_replace_the_jobs_waveform():
    make_job()
    epdprog("run", "job.yaml", "--yes", "--trace", "full.yaml", *adapters(make_panel()), status=2)
    assert Path("full.yaml").read_text() == WAVEFORM


def test_a_spread_in_millivolts_needs_its_unit():
    make_job(vcom="{within: [-2V, -0.6V], spread: 100}")
    assert "100V would let any readings pass" in epdprog(
        "run", "job.yaml", "--yes", *adapters(make_panel()), status=1).err


def test_nothing_burns_without_the_word():
    make_job()
    epdprog("run", "job.yaml", *adapters(make_panel()), stdin="yes\n", status=4)
    assert dump_of("a") == BLANK
    result = epdprog("run", "job.yaml", *adapters("a"), stdin="BURN\n")
    assert result.out.startswith("PASS  sim:a  LOT7-00001")


def test_the_word_is_asked_for_after_what_speaks_against_the_burn():
    make_job()
    write("full.yaml", WAVEFORM + f"panel: {SSD}\n")
    told = epdprog("run", "job.yaml", "--loop", *adapters(make_panel()), stdin="no\n", status=4).err
    assert f"written for ANOTHER PANEL, {SSD}" in told
    assert "The sequence is documented (UC8175c p26-27" in told


def test_a_dry_run_plans_with_the_next_serial_and_writes_nothing():
    make_job()
    assert run_unit(make_panel("a"), options=["--dry-run"])["result"] == "dry-run"
    assert not Path("line.db").exists()
    run_unit(make_panel("b"))
    assert run_unit("a", options=["--dry-run"])["id_text"] == "LOT7-00002"
    assert dump_of("a") == BLANK
    assert len(exported()) == 1


def test_nothing_burns_if_the_intent_cannot_be_written():
    make_job()
    run_unit(make_panel("a"))
    sql("CREATE TRIGGER full BEFORE INSERT ON attempts BEGIN SELECT raise(ABORT, 'full'); END")
    unit = run_unit(make_panel("b"), status=2)
    assert (unit["cause"], unit["serial"], unit["burned"]) == ("ledger", None, False)
    assert dump_of("b") == BLANK
    message = run_unit(make_panel("c", "--vcom=-2.5V"), status=1)["message"]
    assert "outside the limits" in message and "not recorded: cannot use the ledger" in message


def test_a_unit_whose_outcome_cannot_be_written_does_not_pass():
    make_job()
    run_unit(make_panel("a"))
    sql("CREATE TRIGGER full BEFORE UPDATE ON attempts BEGIN SELECT raise(ABORT, 'full'); END")
    assert "load this panel again" in run_unit(make_panel("b"), status=2)["message"]
    sql("DROP TRIGGER full")
    assert run_unit("b").items() >= {"result": "pass", "serial": 2}.items()


def test_the_serials_run_out_but_a_finished_panel_still_passes():
    make_job(serials="9-9")
    run_unit(make_panel("a"))
    assert run_unit(make_panel("b"), status=4)["cause"] == "serials"
    assert dump_of("b") == BLANK
    assert run_unit("a")["result"] == "already-done"


def test_barcodes_follow_the_word_and_go_to_the_adapters_in_order():
    make_job(id='"{scan}"', serials=None)
    epdprog("run", "job.yaml", *adapters(make_panel("a"), make_panel("b")),
            stdin="BURN\r\n AX-1 \r\nAX-2\r")
    assert id_on("a") == b"AX-1".ljust(16, b"\xff").hex()
    assert id_on("b") == b"AX-2".ljust(16, b"\xff").hex()
    assert run_unit("a", stdin="AX-1\n")["result"] == "already-done"
    assert "not the scanned one" in run_unit("a", stdin="AX-3\n", status=4)["message"]


@pytest.mark.parametrize("scan, message", [
    ("AX-1", "another panel"), ("X" * 17, "room for 16"), ("X" * 5000, "longer"),
    ("A\0B", "not printable")], ids=["used", "long", "endless", "nul"])
def test_a_bad_barcode_burns_nothing(scan, message):
    make_job(id='"{scan}"')
    run_unit(make_panel("a"), stdin="AX-1\n")
    assert message in run_unit(make_panel("b"), stdin=scan + "\n", status=4)["message"]
    assert dump_of("b") == BLANK


def test_one_barcode_on_two_adapters_goes_into_one_panel():
    make_job(id='"{scan}"')
    units = run_units(make_panel("a"), make_panel("b"), stdin="AX-1\nAX-1\n", status=4)
    assert sorted(unit["result"] for unit in units) == ["fail", "pass"]
    assert id_on("a") != id_on("b")


def test_a_blank_panel_takes_a_known_barcode_only_if_that_was_seen_to_reach_no_panel():
    make_job(id='"{scan}"')
    run_unit(make_panel("a", "--fault", "no-vpp"), stdin="AX-1\n", status=5)
    units = run_units(make_panel("a"), make_panel("b"), stdin="AX-1\nAX-1\n", status=4)
    assert [unit["serial"] for unit in units if unit["result"] == "pass"] == [1]

    sql("UPDATE attempts SET result = 'unfinished', verification = NULL WHERE result = 'pass'")
    message = run_unit(make_panel("c"), stdin="AX-1\n", status=4)["message"]
    assert "may be in another panel" in message and dump_of("c") == BLANK


def test_a_scanned_unit_resumes_and_a_missing_barcode_is_an_error():
    make_job(id='"{scan}"')
    make_panel("a", "--fault", "power-loss")
    assert run_units("a", status=2) == []
    run_unit("a", stdin="AX-1\n", status=5)
    assert run_unit("a", stdin="AX-1\n").items() >= {"result": "pass", "serial": 1}.items()


def test_an_id_in_hex():
    make_job(panel=SSD, waveform=None, vcom=None, id='{hex: "CAFE {serial:4x}"}', serials="255-300")
    unit = run_unit(make_panel(panel=SSD))
    assert id_on("a", SSD) == unit["id_hex"] == "cafe00ff000000000000"
    assert unit["id_text"] is None
    assert run_unit()["result"] == "already-done"


def test_a_job_that_only_measures_asks_nothing_and_keeps_a_ledger_by_its_name():
    make_job("sort.yaml", waveform=None, id=None, serials=None, ledger=None,
             vcom="{within: [-2V, -1V], burn: false}")
    epdprog("run", "sort.yaml", *adapters(make_panel()))
    assert exported("sort.db")[0].items() >= {
        "result": "pass", "burned": False, "vcom_mv": None, "vcom_measured_mv": -1200}.items()


def test_a_chip_that_cannot_be_read_passes_as_unverified():
    make_job(panel="GDEH029A1", id=None, vcom="sensed", no_readback="true",
             bank_state="{waveform: fresh, vcom: fresh}")
    unit = run_unit(make_panel(panel="GDEH029A1"))
    assert (unit["result"], unit["verification"], unit["serial"]) == ("pass", "unverified", 1)
    assert unit["message"] and unit["prior_sha256"] is None


def test_a_finished_chip_that_cannot_be_read_is_refused_by_its_timing():
    make_job(panel="GDEH029A1", id=None, vcom=None, no_readback="true", bank_state="fresh")
    run_unit(make_panel(panel="GDEH029A1"))
    again = run_unit(status=4)
    assert (again["cause"], again["burned"]) == ("refused", False)


def test_paths_are_relative_to_the_job():
    make_job("jobs/job.yaml")
    shutil.move("full.yaml", "jobs")
    run_unit(make_panel(), job="jobs/job.yaml")
    assert len(exported("jobs/line.db")) == 1


@pytest.mark.parametrize("options, message", [
    (["--serials", "49000-60000"], "within"), (["--count", "3"], "--loop"),
    (["--panel", SSD], f"for {UC}"), (["-a", "sim:a"], "twice"),
    (["--ledger", "no/such/line.db"], "folder"), (["--ledger", "full.yaml"], "replace")])
def test_wrong_usage_is_named(options, message):
    make_job()
    assert message in epdprog("run", "job.yaml", "--yes", "-a", "sim:a", *options, status=2).err
    assert Path("full.yaml").read_text() == WAVEFORM
