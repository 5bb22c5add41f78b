"""`epdprog ledger`. Most ledgers here are a real one's schema, filled with chosen rows."""

import csv
import io
import json
import os
import statistics
import uuid
from html.parser import HTMLParser
from pathlib import Path

import pytest

from harness import epdprog, write
from line_harness import exported, make_job, make_panel, run_unit, sql


def make_ledger(path, rows):
    make_job()
    run_unit(make_panel(), options=["--ledger", path])
    sql("DELETE FROM attempts", path=path)
    for number, row in enumerate(rows):
        key = uuid.uuid4().hex
        row = {"started_at": f"2026-01-01T00:00:{number:02}.000Z", "result": "pass", "burned": 1,
               "panel": "P", "station": path, "unit": key, "attempt": key, **row}
        sql(f"INSERT INTO attempts ({', '.join(row)}) VALUES ({', '.join('?' * len(row))})",
            *row.values(), path=path)
    return path


def measured(vcom_mv, **row):
    return {"vcom_measured_mv": vcom_mv, "vcom_least_mv": -2000, "vcom_most_mv": -600, **row}


def report(*ledgers):
    return json.loads(epdprog("ledger", "report", "--json", *ledgers).out)


def test_csv_has_the_same_fields_as_json():
    make_job()
    unit = run_unit(make_panel())
    (row,) = csv.DictReader(io.StringIO(epdprog("ledger", "export", "line.db").out))
    assert list(row) == list(unit)
    assert (row["serial"], row["id_text"], row["vcom_mv"]) == ("1", "LOT7-00001", "-1200")
    assert json.loads(row["steps"]) == unit["steps"]
    assert [path.name for path in Path().glob("line.db*")] == ["line.db"]


def test_csv_keeps_text_from_being_run_or_rewritten():
    cells = {
        "=1+1": "'=1+1", "+A1": "'+A1", "-A1": "'-A1", " @SUM(A1)": "' @SUM(A1)", "'x": "''x",
        "\t=1": "\\x09=1", "00042": "'00042", "12e5": "'12e5", 'a,"b"\r\n': 'a,"b"\\x0d\\x0a',
        "a;=1": "a; =1", "Zoë": "Zoë", "LOT7-1": "LOT7-1"}
    make_ledger("line.db", [{"operator": text} for text in cells])
    epdprog("ledger", "export", "line.db", "-o", "units.csv")
    with open("units.csv", newline="", encoding="utf-8") as file:
        assert [row["operator"] for row in csv.DictReader(file)] == list(cells.values())
    assert [unit["operator"] for unit in exported()] == list(cells)


def test_a_unit_is_found_by_serial_or_id():
    make_ledger("line.db", [{"serial": 7, "id_text": "A", "id_hex": "41ff"}, {"serial": 8}])
    for option in (["--serial", "007"], ["--id", "A"], ["--id", "41FF"]):
        assert [unit["serial"] for unit in exported("line.db", *option)] == [7]
    assert "no unit" in epdprog("ledger", "export", "line.db", "--id", "' OR 1 --", status=1).err


def test_the_report_counts_units_not_attempts():
    make_ledger("line.db", [
        {"unit": "a"}, {"unit": "a", "result": "already-done"},
        {"unit": "b", "result": "fail", "cause": "burn"}, {"unit": "b"},
        {"result": "fail", "cause": "burn", "message": "latest"},
        {"result": "fail", "cause": "vcom-limits"}, {"result": "unfinished"}])
    summary = report("line.db")
    assert summary["totals"].items() >= {
        "attempts": 7, "units": 5, "passed": 2, "failed": 2, "unfinished": 1, "already_done": 1,
        "yield_percent": 40, "first_pass_yield_percent": 20}.items()
    assert summary["causes"][0] == {
        "cause": "burn", "attempts": 2, "percent": 50, "latest_message": "latest"}
    text = epdprog("ledger", "report", "line.db").out
    assert "40.00%" in text and " 2026-01-01 00:00\n" in text


def test_the_report_gives_cpk_and_cycle_times():
    values = [-1100, -1200, -1200, -1250, -1400, -2100]
    make_ledger("line.db", [measured(-900, unit="0", result="fail")] + [
        measured(mv, unit=str(n), cycle_us=(n + 1) * 10**6) for n, mv in enumerate(values)])
    summary = report("line.db")
    mean, sigma = statistics.mean(values), statistics.stdev(values)
    assert summary["vcom"][0].items() >= {
        "units": 6, "mean_mv": round(mean, 1), "sigma_mv": round(sigma, 1),
        "cpk": round((mean + 2000) / (3 * sigma), 2)}.items()
    assert {row["vcom_mv"]: row["units"] for row in summary["vcom_distribution"]} == {
        mv: values.count(mv) for mv in values}
    assert summary["cycle"][0].items() >= {
        "mean_us": 3500000, "median_us": 3000000, "p95_us": 6000000}.items()
    assert "out of limits" in epdprog("ledger", "report", "line.db").out


@pytest.mark.parametrize("count", [0, 1, 3])
def test_figures_that_do_not_exist_are_not_made_up(count):
    make_ledger("line.db", [measured(-1200)] * count)
    summary = report("line.db")
    assert [group["cpk"] for group in summary["vcom"]] == [None] * min(count, 1)
    assert summary["totals"]["yield_percent"] == (100 if count else None)
    for form in ("text", "html"):
        assert "nan" not in epdprog("ledger", "report", "line.db", "-f", form).out


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)

    def handle_data(self, data):
        self.texts.append(data)


def test_users_text_stays_text_in_a_report():
    text = "<script>&lt;\"</td>"
    make_ledger("line.db", [measured(-1200, panel=text, result="fail", message="\x1b[2J")])
    epdprog("ledger", "report", "line.db", "-o", "report.html")
    page = Page(Path("report.html").read_text())
    assert text in page.texts and "script" not in page.tags and page.tags.count("rect") == 1
    assert "\x1b" not in epdprog("ledger", "report", "line.db").out


def test_merging_keeps_everything_once():
    make_job()
    for name, serials in (("one.db", "1-10"), ("two.db", "11-20")):
        run_unit(make_panel(), options=["--ledger", name, "--serials", serials])
    merge = ["ledger", "merge", "one.db", "two.db", "-o", "all.db"]
    assert epdprog(*merge).out == "2 attempts added, 0 collisions\n"
    assert json.loads(epdprog(*merge, "--json").out) == {
        "version": 1, "added": 0, "collisions": []}
    apart = exported("one.db", "--contents") + exported("two.db", "--contents")
    assert exported("all.db", "--contents") == exported("two.db", "one.db", "--contents") == apart
    assert run_unit("a", options=["--ledger", "all.db"])["result"] == "already-done"


def test_a_later_merge_completes_an_attempt_that_was_under_way():
    make_ledger("line.db", [{"result": "unfinished"}])
    epdprog("ledger", "merge", "line.db", "-o", "early.db")
    sql("UPDATE attempts SET result = 'pass'")
    epdprog("ledger", "merge", "early.db", "line.db", "early.db", "-o", "all.db")
    assert [unit["result"] for unit in exported("all.db")] == ["pass"]


def test_collisions_are_reported_and_both_units_kept():
    make_ledger("one.db", [{"serial": 5}, {"id_text": "X"}, *[{"serial": 6, "unit": "u"}] * 2])
    make_ledger("two.db", [{"serial": 5}, {"id_text": "X"}])
    result = epdprog("ledger", "merge", "one.db", "two.db", "-o", "all.db", status=1)
    assert result.out.splitlines() == [
        "collision: serial 5 went to 2 units, at one.db, two.db",
        "collision: id X went to 2 units, at one.db, two.db",
        "6 attempts added, 2 collisions"]
    assert len(report("all.db")["collisions"]) == 2
    epdprog("ledger", "merge", "one.db", "two.db", "-o", "dry.db", "--dry-run", status=1)
    assert not Path("dry.db").exists()


@pytest.mark.parametrize("command", [["export"], ["report"], ["merge", "-o", "all.db"]])
def test_what_is_no_ledger_of_ours_is_refused_and_left_alone(command):
    write("text.db", "not a database, though long enough to have a header " * 3)
    write("empty.db", "")
    sql("CREATE TABLE other (x)", path="other.db")
    sql("PRAGMA user_version = 2", path=make_ledger("newer.db", []))
    for name, message in [("missing.db", "No such file"), ("text.db", "right file"),
                          ("empty.db", "empty"), ("other.db", "not a ledger"), (".", "folder"),
                          ("newer.db", "newer release")]:
        assert message in epdprog("ledger", *command, name, status=2).err
    assert not Path("missing.db").exists() and not Path("all.db").exists()


def test_a_damaged_row_is_an_error_and_merges_nothing():
    make_ledger("line.db", [{"serial": 1}, {"serial": "seven"}])
    assert "'serial'" in epdprog("ledger", "merge", "line.db", "-o", "all.db", status=1).err
    assert exported("all.db") == []


def test_a_report_cannot_overwrite_a_ledger():
    make_ledger("line.db", [{}])
    for command in ("export", "report"):
        epdprog("ledger", command, "line.db", "-o", "line.db", status=2)
    assert len(exported()) == 1


@pytest.mark.parametrize("name", [":memory:", "file:a?mode=ro#%41", os.fsdecode(b"\xff.db")])
def test_any_name_is_a_file(name):
    make_job()
    run_unit(make_panel(), options=["--ledger", name])
    assert Path(name).is_file() and len(exported(name)) == 1
