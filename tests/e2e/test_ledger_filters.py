"""Exports and reports of a shift, a job or a station, and of more rows than one write holds."""

import json
import os
from pathlib import Path

import pytest
from harness import epdprog, write
from line_harness import exported, make_job, make_panel, run_unit, sql


@pytest.fixture(autouse=True)
def three_units(empty_folder):
    make_job(waveform=None, vcom=None)
    make_job("other.yaml", waveform=None, vcom=None, stop_after=9)
    for serial, (job, station, operator, time) in enumerate([
            ("job.yaml", "a", "o'clock", "05:59:59.999"), ("job.yaml", "b", "%", "06:00:00.000"),
            ("other.yaml", "b", "night", "14:00:00.000")], 1):
        run_unit(make_panel(), job=job, options=("--station", station, "--operator", operator))
        sql("UPDATE attempts SET started_at = ? WHERE serial = ?", f"2026-03-02T{time}Z", serial)


def test_each_filter_narrows_the_export_and_the_report_alike(monkeypatch):
    monkeypatch.setenv("TZ", "CST-8")
    for options, serials in [
            (["--since=2026-03-02T06:00Z"], [2, 3]),
            (["--since=2026-03-02T05:59:59.999Z", "--until=2026-03-02T06:00:00.001Z"], [1, 2]),
            (["--since=2026-03-02 14:00", "--until=2026-03-02 22:00"], [2]),
            (["--until=2026-03-02T00:30-05:30"], [1]),
            (["--since=2026-03-02", "--until=2026-03-03"], [1, 2, 3]),
            (["--job=other.yaml"], [3]),
            (["--job", exported()[0]["job_sha256"][:8].upper()], [1, 2]),
            (["--station=b", "--job=job.yaml"], [2]),
            (["--operator=o'clock"], [1]),
            (["--operator=%"], [2]),
            (["--station=' OR 1 --"], [])]:
        assert [row["serial"] for row in exported("line.db", *options)] == serials, options
        report = epdprog("ledger", "report", "line.db", "--json", *options)
        assert json.loads(report.out)["totals"]["units"] == len(serials), options
        assert ("no attempt passes" in report.err) == (not serials)


def test_a_filter_that_cannot_be_meant_is_refused():
    for options, message in [
            (["--since=yesterday"], "write a time as"), (["--until=6"], "write a time as"),
            (["--since=2026-02-30"], "no such time"), (["--since=2026-03-02 25:00"], "no such"),
            (["--since=0001-01-01"], "the year"), (["--job=gone.yaml"], "cannot open"),
            (["--since=2026-03-02", "--until=2026-03-02"], "must be after")]:
        assert message in epdprog("ledger", "export", "line.db", *options, status=2).err


def test_a_long_export_is_whole_and_one_that_fails_late_leaves_the_old_file():
    sql("WITH RECURSIVE n(i) AS (SELECT 4 UNION ALL SELECT i + 1 FROM n WHERE i < 2000) "
        "INSERT INTO attempts (started_at, serial, result, burned, unit, attempt) "
        "SELECT '2027', i, 'pass', 0, i, i FROM n")
    assert [row["serial"] for row in exported()] == list(range(1, 2001))
    sql("UPDATE attempts SET burned = 'x' WHERE serial = 2000")
    write("units.csv", "old")
    before = sorted(os.listdir())
    assert "damaged" in epdprog("ledger", "export", "line.db", "-o", "units.csv", status=1).err
    assert (Path("units.csv").read_text(), sorted(os.listdir())) == ("old", before)
