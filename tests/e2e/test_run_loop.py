"""`epdprog run` with --loop, with several adapters, and in several processes."""

import os
import pty
import random
import signal
import subprocess
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest

from harness import epdprog, write
from line_harness import (SSD, UC, adapters, exported, id_on, make_job, make_panel, next_unit,
                          read_until, run_unit, run_units, running, sql)
from usb_bus import Adapter, environment, sessions

ENTER = ["--loop", "--start", "enter"]


def press_enter(process, text=b""):
    process.stdin.write(text + b"\n")
    return next_unit(process)


def test_enter_starts_each_panel_and_the_end_of_input_ends_the_loop():
    make_job()
    with running(*ENTER, *adapters(make_panel()), stderr=subprocess.PIPE) as process:
        assert press_enter(process)["serial"] == 1
        assert press_enter(process)["result"] == "already-done"
        make_panel("a", "--vcom=-2.5V")
        assert press_enter(process)["cause"] == "vcom-limits"
        make_panel("a")
        assert press_enter(process)["serial"] == 2
        process.stdin.close()
        assert process.wait() == 1
        assert b"3 units: 2 passed, 1 failed, yield 66.7%" in process.stderr.read()


def test_the_screen_follows_panels_as_they_come_and_go():
    make_job()
    screen, terminal = pty.openpty()
    options = {"stderr": terminal, "env": {**os.environ, "TERM": "xterm", "NO_COLOR": "1"}}
    with running("--loop", "--start", "arrival", "--count", "2", *adapters(make_panel()),
                 **options) as process:
        assert "#########" in read_until(screen, b"PASS sim:a  LOT7-00001")
        Path("a").unlink()
        read_until(screen, b"LOAD sim:a  last: PASS")
        make_panel("a", "--vcom=-2.5V")
        assert "1 passed, 1 failed, yield 50.0%; cycle" in read_until(screen, b"vcom-limits")
        assert process.wait() == 1
    os.close(screen)
    os.close(terminal)
    assert [unit["result"] for unit in exported()] == ["pass", "fail"]


def test_long_reasons_do_not_push_the_tally_off_the_screen():
    make_job()
    names = [make_panel(f"p{n}", "--fault", "no-vpp") for n in range(7)]
    screen, terminal = pty.openpty()
    options = {"stderr": terminal, "env": {**os.environ, "TERM": "xterm", "NO_COLOR": "1"}}
    with running(*ENTER, *adapters(*names), **options) as process:
        process.stdin.write(b"\n")
        read_until(screen, b"7 failed")
        rows = read_until(screen, b"Ctrl-D ends.").splitlines()
    os.close(screen)
    os.close(terminal)
    assert len(rows) < 24 and max(map(len, rows)) <= 80
    assert sum("FAIL sim:p" in row and "burn: did not verify" in row for row in rows) == 7
    assert sum("#" in row for row in rows) == 10


def test_enter_does_not_burn_an_unreadable_chip_twice():
    make_job(panel="GDEH029A1", id=None, vcom=None, no_readback="true", bank_state="fresh")
    with running("--loop", *adapters(make_panel(panel="GDEH029A1"))) as process:
        assert next_unit(process)["verification"] == "unverified"
        assert process.communicate(b"\n\n", timeout=60)[0] == b""
    assert len(exported()) == 1


def test_a_barcode_serves_as_enter():
    make_job(id='"{scan}"')
    with running(*ENTER, *adapters(make_panel())) as process:
        assert press_enter(process, b"AX-1")["id_text"] == "AX-1"
        make_panel()
        assert press_enter(process, b"AX-2")["id_text"] == "AX-2"


def test_a_bad_fixture_stops_its_own_adapter_only():
    make_job(stop_after=2)
    make_panel("bad", "--fault", "no-vpp")
    with running(*ENTER, *adapters("bad", make_panel("good")), stderr=subprocess.PIPE) as process:
        assert [press_enter(process, b"1")["cause"] for _ in range(2)] == ["burn"] * 2
        read_until(process.stderr.fileno(), b"stopped after 2 failed burns")
        assert press_enter(process)["adapter"] == "sim:good"
        process.stdin.close()
        assert process.wait() == 5
    assert len(exported()) == 3


def test_only_failed_burns_in_a_row_stop_the_loop():
    make_job(stop_after=2)
    bad_burn, bad_panel = ["--fault=no-vpp"], ["--vcom=-2.5V"]
    with running(*ENTER, *adapters(make_panel())) as process:
        for options in [bad_burn, [], bad_burn, bad_panel, bad_panel, bad_burn]:
            make_panel("a", *options)
            press_enter(process)
        assert process.wait(60) == 5


def test_a_ledger_that_disappears_stops_the_line_before_a_burn():
    make_job()
    with running(*ENTER, *adapters(make_panel())) as process:
        press_enter(process)
        Path("line.db").unlink()
        make_panel()
        assert press_enter(process)["cause"] == "ledger"
        assert process.wait(60) == 2
    assert id_on("a") == "ff" * 16


def test_an_adapter_that_was_unplugged_comes_back():
    make_job()
    with running(*ENTER, *adapters(make_panel("a", "--fault", "unplug=20"))) as process:
        assert press_enter(process)["cause"] == "link"
        assert press_enter(process)["result"] == "pass"


def test_adapters_that_hang_or_are_unplugged_do_not_hold_up_the_rest():
    make_job()
    names = [make_panel("hung", "--fault", "hang=20", "--real-time"),
             make_panel("pulled", "--fault", "unplug=20"),
             make_panel("slow", "--real-time"), make_panel("a"), make_panel("b")]
    with running(*adapters(*names)) as process:
        units = {}
        while not {"sim:a", "sim:b", "sim:pulled"} <= units.keys():
            unit = next_unit(process)
            units[unit["adapter"]] = unit
        assert "sim:slow" not in units
        assert {units["sim:a"]["serial"], units["sim:b"]["serial"]} == {1, 2}
        assert units["sim:pulled"]["cause"] == "link"
        process.send_signal(signal.SIGTERM)
        assert process.wait(60) == 3
    assert {unit["adapter"]: unit["cause"] for unit in exported()}["sim:slow"] == "stopped"


def test_eight_adapters_share_the_serials():
    make_job()
    units = run_units(*(make_panel(f"p{n}") for n in range(8)))
    assert sorted(unit["serial"] for unit in units) == list(range(1, 9))


def test_usb_adapters_work_side_by_side_and_need_a_fixture():
    bus = environment(*(Adapter(make_panel(f"p{n}"), port=f"1-2.{n}") for n in (1, 2, 3)))
    ports = [f"--adapter=ftdi:1-2.{n}" for n in (1, 2, 3, 4)]
    make_job(vcom="-1.2V")
    assert "fixture" in epdprog("run", "job.yaml", "--yes", *ports, env=bus, status=4).err

    make_job(vcom="-1.2V", fixture=write("jig.yaml", "epdprog: 1\nvpp: {voltage: 7.7V}\n"))
    assert "ftdi:1-2.4: " in epdprog("run", "job.yaml", "--yes", *ports, env=bus, status=3).err
    assert {unit["adapter"]: unit["id_hex"] for unit in exported() if unit["result"] == "pass"} == {
        f"ftdi:1-2.{n}": id_on(f"p{n}") for n in (1, 2, 3)}
    assert [session["violation"] for session in sessions()] == [""] * 3


@contextmanager
def racing(names):
    with ExitStack() as stack:
        yield {name: stack.enter_context(running(*adapters(name), stderr=subprocess.DEVNULL))
               for name in names}


def kill_during_burns(processes, chance):
    """Each of five dies at a random moment in the half second of burning after its intent."""
    delays = {name: chance.random() * 0.5 for name in chance.sample(sorted(processes), 5)}
    deadlines = {}
    while any(processes[name].poll() is None for name in delays):
        for (adapter,) in sql("SELECT adapter FROM attempts WHERE result = 'unfinished'"):
            if (name := adapter.removeprefix("sim:")) in delays:
                if time.monotonic() >= deadlines.setdefault(name, time.monotonic() + delays[name]):
                    processes[name].kill()
        time.sleep(0.005)


def kill_while_starting(processes, chance):
    for name in chance.sample(sorted(processes), 4):
        time.sleep(chance.random() * 0.01)
        processes[name].kill()


def settle_doubt(name):
    """Another killed burn could have left the same, so this says which unit the panel is."""
    attempts = [attempt for attempt in exported() if attempt["adapter"] == f"sim:{name}"]
    assert "or the interrupted serial" in attempts[-1]["message"]
    serial = [attempt["serial"] for attempt in attempts if attempt["burned"]][-1]
    run_unit(name, options=["--finish", serial])


@pytest.mark.parametrize("panel", [UC, SSD])
def test_eight_processes_race_are_killed_and_leave_every_id_unique_and_recorded(panel):
    make_job(panel=panel, vcom="-1.2V")
    chance = random.Random(panel)
    panels = []
    # The first eight also race to create the ledger.
    for kill, options in [(kill_while_starting, []), *[(kill_during_burns, ["--real-time"])] * 2]:
        names = [make_panel(f"p{len(panels) + n}", *options, panel=panel) for n in range(8)]
        panels += names
        with racing(names) as processes:
            kill(processes, chance)
            assert {process.wait() for process in processes.values()} <= {0, -signal.SIGKILL}
        with racing(names) as processes:
            refused = [name for name, process in processes.items() if process.wait() != 0]
        for name in refused:
            settle_doubt(name)

    attempts = exported()
    carried = {f"sim:{name}": id_on(name, panel) for name in panels}
    assert len(set(carried.values())) == len(panels)
    assert sorted((attempt["adapter"], attempt["id_hex"]) for attempt in attempts
                  if attempt["result"] == "pass") == sorted(carried.items())
    adapter_of = {}
    for attempt in filter(lambda attempt: attempt["serial"], attempts):
        assert adapter_of.setdefault(attempt["serial"], attempt["adapter"]) == attempt["adapter"]
    assert any(attempt["result"] == "unfinished" for attempt in attempts)
    assert sql("PRAGMA integrity_check") == [("ok",)]
    # These were killed before a bit took, so their panels went on under new serials.
    for unit in exported("line.db", "--interrupted"):
        assert unit["id_hex"] not in carried.values()
        epdprog("ledger", "scrap", "line.db", "--serial", unit["serial"])
    epdprog("ledger", "merge", "line.db", "--dry-run")
    assert run_unit(make_panel(panel=panel))["serial"] == max(adapter_of) + 1
