"""Eight stations on one cluster, through kills and outages, judged by the simulated panels.

The seed fixes what each station tries, though not how their work interleaves. EPDWAVE_SEED and
EPDWAVE_STEPS give another campaign or a longer one.
"""

import json
import os
import random
import sqlite3
import subprocess
import threading
import time
from collections import Counter, deque
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from pathlib import Path

from cluster import private_cluster, query
from harness import BUILD, epdprog
from line_harness import SSD, exported, id_on, make_job, make_panel

SEED = int(os.environ.get("EPDWAVE_SEED", 19))
STEPS = int(os.environ.get("EPDWAVE_STEPS", 16))
STATIONS = [f"s{number}" for number in range(8)]
PASSED = ("pass", "already-done")

# A cut ID is most easily mistaken under the job that burns nothing else.
JOBS = {"whole.yaml": {"vcom": "-1.2V"}, "id.yaml": {"waveform": None, "vcom": None},
        "scan.yaml": {"waveform": None, "vcom": None, "id": '"B-{scan}"'}}


class Panel:
    def __init__(self, name, job, barcode, *options):
        self.name, self.job, self.barcode = name, job, barcode
        self.attempts = []  # as the stations printed them
        self.was_cut = False
        make_panel(name, *options, panel=SSD)

    def passes(self):
        return [attempt for attempt in self.attempts if attempt["result"] in PASSED]


def writes_before_a_burn():
    """The first `unplug=N` at which the ID's burn has begun."""
    make_job("probe.yaml", panel=SSD, ledger="probe.db", **JOBS["id.yaml"])
    low, high = 1, 4096
    while low < high:
        middle = (low + high) // 2
        make_panel("probe", f"--fault=unplug={middle}", panel=SSD)
        result = epdprog("run", "probe.yaml", "--yes", "-asim:probe", status=(0, 3, 5))
        low, high = (middle + 1, high) if result.status == 3 else (low, middle)
    return low


def seal_of(station):
    with suppress(FileNotFoundError):
        return Path(f"{station}.db-seal").read_bytes()
    return None


def load(station, panel, kill_after=None):
    """A kill comes this long after the station has taken a serial."""
    command = [BUILD / "epdprog", "run", panel.job, "--yes", "--json", f"-asim:{panel.name}",
               "--station", station, "--ledger", f"{station}.db"]
    seal = seal_of(station)
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE, text=True) as process:
        process.stdin.write(f"{panel.barcode}\n")
        process.stdin.flush()
        if kill_after is not None:
            while process.poll() is None and seal_of(station) == seal:
                time.sleep(0.001)
            time.sleep(kill_after)
            process.kill()
        out, err = process.communicate(timeout=300)
    assert process.returncode in (0, 3, 4, 5, -9), err
    panel.attempts += [json.loads(line) for line in out.splitlines()]
    panel.was_cut |= process.returncode in (5, -9)
    return process.returncode


def back_up(station):
    with closing(sqlite3.connect(f"{station}.db")) as ledger:
        with closing(sqlite3.connect(f"{station}.backup")) as backup:
            ledger.backup(backup)


def restore(station):
    """The newer ledger is put aside, and turns up in time for the last sync."""
    for suffix in ("", "-wal", "-shm"):
        with suppress(FileNotFoundError):
            os.rename(f"{station}.db{suffix}", f"lost-{station}.db{suffix}")
    os.rename(f"{station}.backup", f"{station}.db")


class Floor:
    def __init__(self):
        self.panels = []
        self.rework = deque()
        self.exits = []
        self.steps = threading.Semaphore(0)
        self.first_burn = writes_before_a_burn()

    def new_panel(self, name, dice):
        fault = dice.choice([f"unplug={self.first_burn + dice.randrange(6)}", "power-loss=1",
                             "power-loss=2"])
        cut = ["--habit=cut-any-order", f"--fault={fault}"] if dice.random() < 0.25 else []
        panel = Panel(name, dice.choice(list(JOBS)), dice.randrange(2 * STEPS), *cut)
        self.panels.append(panel)
        return panel

    def take_step(self, station, step):
        dice = random.Random(f"{SEED} {station} {step}")
        reloads, returns, kills, delay = (dice.random() for _ in range(4))
        panel = None
        with suppress(IndexError):
            panel = self.rework.popleft() if reloads < 0.3 else None
        panel = panel or self.new_panel(f"{station}-{step}.sim", dice)
        self.exits.append(load(station, panel, 0.02 * delay if kills < 0.2 else None))
        if self.exits[-1] != 0 or returns < 0.2:
            self.rework.append(panel)

    def work(self, station):
        try:
            for step in range(STEPS):
                self.take_step(station, step)
                self.steps.release()
                if station in STATIONS[:2] and step in (STEPS - 7, STEPS - 3):
                    (back_up if step == STEPS - 7 else restore)(station)
        except BaseException:
            self.steps.release(STEPS * len(STATIONS))
            raise

    def upset(self, cluster):
        dice = random.Random(SEED)
        for outage in range(3):
            for _ in range(dice.randint(STEPS, 3 * STEPS // 2)):
                self.steps.acquire()
            cluster.stop(crash=outage != 1)
            for _ in range(dice.randint(STEPS // 2, STEPS)):
                self.steps.acquire()
            cluster.start()


def sync_all(url):
    results = [epdprog("ledger", "sync", ledger, "--central", url, "--json")
               for ledger in sorted(Path().glob("*s?.db"))]
    return sum(json.loads(result.out)["added"] for result in results)


def judge(panels, rows):
    ids = {panel: id_on(panel.name, SSD).replace(" ", "") for panel in panels}
    whole = [panel for panel in panels
             if panel.passes() or (not panel.was_cut and int(ids[panel], 16) != 0)]
    assert [id for id, count in Counter(ids[panel] for panel in whole).items() if count > 1] == []
    for panel in whole:
        units = {row["unit"] for row in rows if row["id_hex"] == ids[panel]}
        assert len(units) == 1, panel.name
        assert {(each["id_hex"], each["unit"]) for each in panel.passes()} == {(ids[panel], *units)}
        assert any(row["result"] == "pass" for row in rows if row["unit"] in units)

    by_attempt = {row["attempt"]: row for row in rows}
    assert len(by_attempt) == len(rows)
    assert all(by_attempt[each["attempt"]] == each for panel in panels for each in panel.attempts)
    owners = {(row["serial"], row["unit"]) for row in rows if row["serial"] is not None}
    assert len(dict(owners)) == len(owners)
    return len(whole)


def test_every_id_is_unique_and_every_unit_is_in_the_centre_once():
    floor = Floor()
    with private_cluster() as cluster, ThreadPoolExecutor(len(STATIONS)) as pool:
        url = cluster.url(cluster.new_database())
        for name, keys in JOBS.items():
            make_job(name, panel=SSD, central=f'{{url: "{url}", lease: 3, wait: 300ms}}', **keys)
        shifts = [pool.submit(floor.work, station) for station in STATIONS]
        floor.upset(cluster)
        for shift in shifts:
            shift.result()

        # However the shift went, one unit is left for another station to finish.
        floor.panels.append(Panel("last.sim", "whole.yaml", "", "--fault=power-loss=3"))
        assert load(STATIONS[0], floor.panels[-1]) == 5
        sync_all(url)
        query(url, "UPDATE epdprog.journals SET retired = true WHERE NOT resting")
        left = [panel for panel in floor.panels if panel.was_cut and not panel.passes()]
        for panel in left:
            load(STATIONS[-1], panel)
        assert sync_all(url) == 0
        rows = exported(url)
        assert ({row["attempt"] for row in exported(*Path().glob("*s?.db"))}
                == {row["attempt"] for row in rows})

    passed = judge(floor.panels, rows)
    began_at = {row["unit"]: row["station"] for row in rows if row["unit"] == row["attempt"]}
    moved = sum(row["result"] == "pass" and row["station"] != began_at[row["unit"]] for row in rows)
    exits = Counter(floor.exits)
    print(f"{len(floor.panels)} panels, {passed} passed, {moved} finished elsewhere; exits", exits,
          Counter(row["cause"] for row in rows))
    assert min(passed // STEPS, moved, exits[-9], exits[5]) > 0
