"""What `epdprog run` tells its operator before and after a unit, and what Enter starts."""

import os
import pty
import shutil
import sqlite3
import subprocess
import tempfile
import time
from contextlib import closing
from pathlib import Path

import pytest

from harness import BUILD, epdprog, write
from line_harness import (SSD, UC, WAVEFORM, adapters, dump_of, exported, make_job, make_panel,
                          next_unit, read_until, run_unit, running)

BLIND = {"panel": "GDEH029A1", "id": None, "vcom": None, "no_readback": "true"}
NOBODY = 65534


def banner(*options):
    return epdprog("run", "job.yaml", *adapters("a"), *options, stdin="no\n", status=4).err


def test_the_banner_says_where_the_ledger_stands():
    make_job()
    for _ in range(2):
        assert "line.db, a new ledger" in banner()
    run_unit(make_panel())
    run_unit(make_panel("a", "--fault=power-loss"), status=5)
    assert "1-50000, next serial 3\n  ledger    line.db, 2 records, 1 interrupted unit" in banner()
    assert "next serial 1\n  ledger    lime.db, a new ledger" in banner("--ledger", "lime.db")
    assert "all used up" in banner("--serials", "1-2")


@pytest.mark.parametrize("panel", [UC, SSD])
@pytest.mark.parametrize("vcom, shown", [
    (None, "-0.9V, the waveform's own"), ("-1.5V", "-1.5V"),
    ("{within: [-2V, -1V], burn: false}", "-0.9V, the waveform's own")])
def test_the_banner_shows_the_vcom_that_will_be_burned(panel, vcom, shown):
    make_job(panel=panel, vcom=vcom)
    write("full.yaml", WAVEFORM + "voltages: {vcom: -0.9V}\n")
    assert f"  vcom      {shown}" in banner()


@pytest.mark.parametrize("changes, warning", [
    ({"bank_state": "default-used"}, "Any other finished panel is BURNED AGAIN"),
    ({"bank_state": "fresh", "waveform": None, "vcom": "-1V"}, "timing does not show VCOM")])
def test_the_banner_says_which_finished_panels_would_be_burned_again(changes, warning):
    make_job(**{**BLIND, **changes})
    write("full.yaml", WAVEFORM.replace("20", "10"))
    assert warning in banner()


@pytest.mark.parametrize("option, status", [
    ("--fault=stuck-bit", 5), ("--fault=no-panel", 3), ("--fault=vpp-rests-on", 4),
    ("--fault=read-noise", 3), ("--fault=unplug=20", 3), ("--vcom=-2.5V", 1)])
def test_a_fail_is_one_short_line_and_the_ledger_has_the_detail(option, status):
    make_job()
    result = epdprog("run", "job.yaml", "--yes", *adapters(make_panel("a", option)), status=status)
    (line,) = result.out.splitlines()
    assert line.startswith("FAIL  sim:a") and len(line) <= 100
    assert exported()[0]["message"] in result.out + result.err


def test_a_log_without_its_ledger_is_refused_and_kept():
    make_job()
    with running("--loop", "--start", "arrival", *adapters(make_panel())) as process:
        next_unit(process)
    Path("line.db").rename("moved.db")
    for options in ([], ["--dry-run"]):
        result = epdprog("run", "job.yaml", "--yes", *adapters(make_panel()), *options, status=2)
        assert "line.db-wal" in result.err
    assert not Path("line.db").exists() and set(dump_of("a")) == {0xff}
    Path("moved.db").rename("line.db")
    assert run_unit()["serial"] == 2


def test_a_link_in_a_read_only_folder_leads_to_the_newest_units():
    make_job()
    run_unit(make_panel())
    with tempfile.TemporaryDirectory() as name:
        top = Path(name)
        ledger, link = Path(shutil.copy("line.db", top)), top / "shelf" / "line.db"
        link.parent.mkdir()
        link.symlink_to(ledger)
        tool = shutil.copy(BUILD / "epdprog", top)
        for path, mode in ((top, 0o777), (ledger, 0o666), (link.parent, 0o555)):
            path.chmod(mode)
        # Any open connection keeps the newest records in the log. Root could write anywhere.
        with closing(sqlite3.connect(ledger)) as reader:
            reader.execute("SELECT count(*) FROM attempts").fetchall()
            run_unit(make_panel(), options=["--ledger", ledger])
            for command, sign in ((["export"], "-00002"), (["merge", "--dry-run"], "2 attempts")):
                assert sign in subprocess.run(
                    [tool, "ledger", *command, link], cwd=top, text=True, check=True,
                    stdout=subprocess.PIPE, user=NOBODY if os.geteuid() == 0 else None).stdout


@pytest.mark.parametrize("start", ["enter", "either"])
def test_enter_leaves_a_failed_panel_alone_until_it_is_named(start):
    make_job()
    names = [make_panel("bad", "--fault=stuck-bit"), make_panel("off", "--vcom=-2.5V")]
    with running("--loop", "--start", start, *adapters(*names), stderr=subprocess.PIPE) as process:
        if start == "enter":
            process.stdin.write(b"\n")
        assert {next_unit(process)["cause"] for _ in names} == {"burn", "vcom-limits"}
        process.stdin.write(b"\n\n1\n")
        assert next_unit(process)["adapter"] == "sim:bad"
        told = process.communicate(timeout=60)[1].decode()
    assert told.count("sim:off: the last panel is still in; take it out, or type 2") == 2
    assert "2 units: 0 passed, 2 failed" in told
    assert len(exported()) == 3


def test_at_a_terminal_enter_starts_a_lone_adapter_once_its_failed_panel_has_left():
    make_job()
    keys, terminal = pty.openpty()
    with running("--loop", "--start", "enter", *adapters(make_panel("a", "--fault=no-vpp")),
                 stdin=terminal, stderr=subprocess.PIPE) as process:
        os.write(keys, b"\n")
        assert next_unit(process)["cause"] == "burn"
        os.write(keys, b"\n")
        read_until(process.stderr.fileno(), b"take it out")
        Path("a").unlink()
        deadline = time.monotonic() + 60
        while len(exported()) < 2 and time.monotonic() < deadline:
            os.write(keys, b"\n")
            time.sleep(0.1)
        assert next_unit(process)["cause"] == "panel"
    os.close(keys)
    os.close(terminal)


def test_a_piped_enter_does_not_burn_an_unreadable_chip_twice():
    make_job(**{**BLIND, "waveform": None, "vcom": "-1V", "bank_state": "fresh"})
    epdprog("run", "job.yaml", "--yes", "--loop", "--start", "enter",
            *adapters(make_panel(panel="GDEH029A1")), stdin="\n\n\n")
    assert len(exported()) == 1
