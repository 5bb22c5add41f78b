"""`epdprog run` never takes a panel for another unit, nor passes what a failed burn left in it."""

import json
import shutil
from pathlib import Path

import pytest

from harness import epdprog, write
from line_harness import (SSD, WAVEFORM, adapters, exported, forget_what_was_left, id_on, make_job,
                          make_panel, run_unit, sql)
from panels import SSD1680

ID_ONLY = {"panel": SSD, "waveform": None, "vcom": None, "id": '{hex: "{serial:4x}"}',
           "serials": "1-9999"}
VCOM_ONLY = {"panel": SSD, "waveform": None, "vcom": "-1.2V", "id": None}
MAKERS_IDS = ["cafe0016800075010098", "44000400250001782b0e"]


def factory_panel(name, *options):
    return make_panel(name, "--factory", *options, panel=SSD)


def mend(name):
    epdprog("sim", "faults", name)


def totals():
    return json.loads(epdprog("ledger", "report", "line.db", "--json").out)["totals"]


def collisions(status):
    return json.loads(epdprog("ledger", "merge", "line.db", "--dry-run", "--json",
                              status=status).out)["collisions"]


def unplug_in_id_burn(name, left):
    """Pulls the adapter at the first USB write at which a bit has taken."""
    def cut_at(write_number):
        shutil.copy("before.db", "line.db")
        factory_panel(name, f"--fault=unplug={write_number}")
        verdicts.append(epdprog("run", "job.yaml", "--yes", *adapters(name), status=(0, 3, 5)).out)
        mend(name)
        return id_on(name, SSD)[:4]

    shutil.copy("line.db", "before.db")
    verdicts = []
    low, high = 8, 1024
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if cut_at(middle) == "0000" else (low, middle)
    assert cut_at(high) == left
    assert "link: VPP MAY STILL BE ON" in verdicts[-1]


@pytest.fixture(name="cut_to_unit_1", params=["unplugged", "power lost", "killed"])
def third_panel_holds_the_first_id(request):
    make_job(**ID_ONLY)
    assert [run_unit(factory_panel(name))["serial"] for name in ("one", "two")] == [1, 2]
    if request.param == "unplugged":
        unplug_in_id_burn("three", "0001")
    else:
        run_unit(factory_panel("three", "--fault=power-loss"), status=5)
    if request.param == "killed":
        forget_what_was_left()
    assert id_on("three", SSD) == id_on("one", SSD)


@pytest.mark.usefixtures("cut_to_unit_1")
def test_an_id_that_a_cut_burn_could_have_left_does_not_pass_until_it_is_finished():
    for name in ("three", "one"):
        result = epdprog("run", "job.yaml", "--yes", *adapters(name), status=4)
        assert result.out.endswith("id: this may be serial 1 or the interrupted serial 3\n")
        assert "--finish 3" in result.err and "ledger scrap" in result.err
    assert [(found["value"][:4], found["units"]) for found in collisions(1)] == [("0001", 2)]
    assert [unit["serial"] for unit in exported("line.db", "--interrupted")] == [3]

    unit = run_unit("three", options=["--finish", "3"])
    assert (unit["result"], unit["serial"], unit["id_hex"]) == ("pass", 3, id_on("three", SSD))
    assert "operator's word" in unit["message"]
    assert run_unit("one").items() >= {"result": "already-done", "serial": 1}.items()
    assert collisions(0) == exported("line.db", "--interrupted") == []
    assert totals().items() >= {"units": 3, "passed": 3}.items()


@pytest.mark.usefixtures("cut_to_unit_1")
def test_scrapping_is_a_row_that_merges_and_frees_the_other_unit():
    before = exported()
    epdprog("ledger", "merge", "line.db", "-o", "all.db", status=(0, 1))
    epdprog("ledger", "scrap", "line.db", "--serial", "3", "--reason", "torn", "--operator", "QA")
    *unchanged, row = exported()
    assert unchanged == before
    assert row.items() >= {"result": "scrapped", "serial": 3, "unit": before[2]["unit"],
                           "message": "torn", "operator": "QA", "burned": False}.items()
    assert totals().items() >= {"units": 3, "failed": 1, "scrapped": 1, "attempts": 3}.items()

    epdprog("ledger", "merge", "line.db", "-o", "all.db")
    assert exported("all.db") == exported()
    assert run_unit("one", options=["--ledger", "all.db"])["result"] == "already-done"
    assert "not serial 3" in run_unit("three", options=["--finish", "3"], status=4)["message"]


def test_the_word_is_not_taken_for_a_panel_that_the_burn_could_not_have_left():
    make_job(**{**ID_ONLY, "serials": "3-9"})
    run_unit(factory_panel("three", "--fault=power-loss"), status=5)
    forget_what_was_left()
    run_unit(factory_panel("four"))
    for name in ("four", factory_panel("new")):
        before = id_on(name, SSD)
        assert "not serial 3" in run_unit(name, options=["--finish", "3"], status=4)["message"]
        assert id_on(name, SSD) == before


def test_a_finished_panel_is_no_rival_of_a_unit_that_was_cut_in_its_id():
    make_job(**{**ID_ONLY, "waveform": "full.yaml", "vcom": "-1.2V"})
    for name in ("one", "two"):
        run_unit(make_panel(name, panel=SSD))
    run_unit(make_panel("three", "--fault=power-loss", panel=SSD), status=5)
    forget_what_was_left()
    assert run_unit("one")["result"] == "already-done"
    assert "serial 1 or the interrupted serial 3" in run_unit("three", status=4)["message"]


@pytest.mark.parametrize("with_id", [True, False])
def test_a_scrapped_panel_that_comes_back_is_refused(with_id):
    make_job(**{} if with_id else {"id": None})
    run_unit(make_panel("a", "--fault=power-loss"), status=5)
    epdprog("ledger", "scrap", "line.db", "--unit", exported()[0]["unit"])
    assert "serial 1 was scrapped" in run_unit(status=4)["message"]


@pytest.mark.parametrize("arguments, status, message", [
    (["line.db"], 2, "name the unit"), (["line.db", "--serial", "1"], 1, "passed at"),
    (["line.db", "--id", "LOT7-00002"], 1, "already scrapped"),
    (["line.db", "--serial", "9"], 1, "no unit"), (["lime.db", "--serial", "2"], 2, "No such")])
def test_only_a_unit_that_is_open_can_be_scrapped(arguments, status, message):
    make_job()
    run_unit(make_panel())
    run_unit(make_panel("a", "--fault=no-vpp"), status=5)
    epdprog("ledger", "scrap", "line.db", "--serial", "2")
    assert message in epdprog("ledger", "scrap", *arguments, status=status).err
    assert len(exported()) == 3 and not Path("lime.db").exists()


@pytest.mark.parametrize("seen", [True, False])
@pytest.mark.parametrize("first, then", [
    ({}, {"vcom": "keep"}), ({"id": None}, {"id": None, "vcom": "keep"}),
    ({}, {"id": None, "vcom": "keep"}), ({}, {"waveform": None, "vcom": None})])
def test_a_vcom_that_a_failed_burn_left_is_not_kept(first, then, seen):
    """The glass is close enough to what is left, so only the ledger knows better."""
    make_job(panel=SSD, vcom="-1.2V", **first)
    stuck = "stuck-bit=1" if "id" in first else "stuck-bit=2"
    run_unit(make_panel("a", "--vcom=-0.5V", "--fault", stuck, panel=SSD), status=5)
    if not seen:
        forget_what_was_left()
    make_job(panel=SSD, **then)
    assert "left -0.4V in place of -1.2V" in run_unit(status=4)["message"]

    make_job(panel=SSD, vcom="-1.2V", **first)
    assert run_unit().items() >= {"result": "pass", "serial": 1, "vcom_mv": -1200}.items()


def test_a_vcom_that_another_ledgers_burn_left_is_held_against_the_glass():
    make_job(panel=SSD, id=None)
    run_unit(make_panel("a", "--fault=stuck-bit", panel=SSD), status=5)
    make_job(panel=SSD, id=None, vcom="keep", ledger="other.db")
    unit = run_unit(status=4)
    assert (unit["cause"], unit["vcom_least_mv"]) == ("refused", None)
    assert "holds -0.4V and the glass measures -1.2V" in unit["message"]


def test_half_a_waveform_does_not_pass_under_a_job_without_one():
    make_job(panel=SSD)
    run_unit(make_panel("a", "--fault=power-loss=3", panel=SSD), status=5)
    make_job(panel=SSD, waveform=None)
    assert "half a waveform" in run_unit(status=4)["message"]


def test_without_an_id_a_panel_that_needs_no_burn_is_still_a_unit():
    make_job(**VCOM_ONLY)
    units = [run_unit(factory_panel(name)) for name in ("a", "b")]
    assert [(unit["result"], unit["serial"], unit["burned"]) for unit in units] == [
        ("pass", 1, False), ("pass", 2, False)]
    assert totals().items() >= {"units": 2, "passed": 2}.items()


def test_without_an_id_a_panel_with_one_more_bit_of_vcom_is_not_an_earlier_one():
    make_job(waveform=None, id=None, vcom="-1.5V")
    run_unit(make_panel("a", "--factory"))
    make_job(waveform=None, id=None)
    assert run_unit(make_panel("b", "--factory", "--vcom=-1.1V"))["serial"] == 2


@pytest.mark.parametrize("fault", ["busy-stuck=2", "power-loss=2"])
def test_without_an_id_an_interrupted_unit_keeps_its_serial(fault):
    make_job(**VCOM_ONLY)
    run_unit(factory_panel("a", "--vcom=-1.5V", "--fault", fault), status=5)
    mend("a")
    assert run_unit(factory_panel("b"))["serial"] == 2
    assert run_unit("a").items() >= {"result": "pass", "serial": 1}.items()
    assert run_unit("a").items() >= {"result": "already-done", "serial": None}.items()
    assert totals().items() >= {"units": 2, "passed": 2}.items()


def test_without_an_id_a_failed_unit_that_looks_like_a_finished_one_needs_the_word():
    make_job(**VCOM_ONLY)
    run_unit(factory_panel("a", "--vcom=-1.5V"))
    run_unit(factory_panel("b", "--vcom=-1.5V"))
    sql("UPDATE attempts SET result = 'fail', cause = 'link', verification = NULL WHERE serial = 2")
    assert "a finished panel or the interrupted serial 2" in run_unit("b", status=4)["message"]
    assert run_unit("b", options=["--finish", "2"])["serial"] == 2
    assert totals().items() >= {"units": 2, "passed": 2}.items()


def bought_panel(makers_id):
    make_panel("bought", panel=SSD1680)
    epdprog("id", "burn", "--hex", makers_id, "--yes", "--panel", SSD1680, *adapters("bought"))


@pytest.mark.parametrize("makers_id", MAKERS_IDS)
def test_a_makers_id_is_not_taken_for_a_part_of_an_interrupted_one(makers_id):
    make_job(**{**ID_ONLY, "panel": SSD1680, "id": '{hex: "EEFE0416A5007579 2B{serial:2x}"}',
                "serials": "255-255"})
    run_unit(make_panel("a", "--fault=no-vpp", panel=SSD1680), status=5)
    forget_what_was_left()
    bought_panel(makers_id)
    for options in ([], ["--finish", "255"]):
        assert "its maker's ID" in run_unit("bought", options=options, status=4)["message"]
    assert id_on("bought", SSD1680) == makers_id


def test_a_makers_id_is_given_to_no_unit_and_outlasts_a_job_without_an_id():
    make_job(panel=SSD1680, id='{hex: "CAFE001680007501{serial:4x}"}', serials="152-153")
    assert run_unit(make_panel(panel=SSD1680))["serial"] == 153
    bought_panel(MAKERS_IDS[0])
    make_job(panel=SSD1680, id=None)
    assert run_unit("bought")["result"] == "pass"
    assert id_on("bought", SSD1680) == MAKERS_IDS[0]


BLIND = {"panel": "GDEH029A1", "id": None, "vcom": None, "no_readback": "true"}


def blind_job(frames, **changes):
    make_job(**{**BLIND, **changes})
    write("full.yaml", WAVEFORM.replace("20", str(frames)))


def test_an_unreadable_panel_is_not_burned_again_after_the_waveform_is_edited():
    blind_job(10, bank_state="default-used")
    run_unit(make_panel("a", "--factory", panel="GDEH029A1"))
    blind_job(14, bank_state="default-used")
    again = run_unit("a", status=4)
    assert "burned before" in again["message"] and not again["burned"]
    assert run_unit(make_panel("b", "--factory", panel="GDEH029A1"))["result"] == "pass"


def test_an_unreadable_panel_may_have_its_spare_bank_after_its_default():
    blind_job(10, bank_state="fresh")
    run_unit(make_panel(panel="GDEH029A1"))
    blind_job(14, bank_state="default-used")
    assert run_unit()["result"] == "pass"


def test_a_vcom_cell_that_timing_shows_to_be_used_is_not_burned_again():
    blind_job(10, vcom="-1.2V", bank_state="{waveform: fresh, vcom: fresh}")
    run_unit(make_panel(panel="GDEH029A1"))
    blind_job(10, waveform=None, vcom="-1.7V", bank_state="fresh")
    assert "VCOM cell" in run_unit(status=4)["message"]
    blind_job(10, waveform=None, vcom="-1.7V", bank_state="default-used")
    assert run_unit()["result"] == "pass"
