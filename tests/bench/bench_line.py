"""Times the factory line on the simulator: one cycle, eight adapters at once, and a full ledger."""

import contextlib
import json
import os
import sqlite3
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("EPDWAVE_BUILD", ROOT / "build")).resolve()
PANELS = ["GDEW0102I4F", "GDEH0154D67"]
MEASURED = "{measure: 3, within: [-2.0V, -0.6V]}"
QUICKEST = {"GDEW0102I4F": ("3s", 8.5), "GDEH0154D67": ("1s", 4.5)}  # and the target in seconds
ADAPTERS = 8
ROWS = 100_000
RUNS = 101


def output_of(program: str, *arguments: str) -> str:
    return subprocess.run([BUILD / program, *arguments], check=True, capture_output=True,
                          text=True).stdout


def write_job(panel: str, **steps: object) -> None:
    keys = {"epdprog": 1, "panel": panel, "id": '"L7-{serial:6}"', "serials": "1-999999",
            "ledger": "line.db", **steps}
    Path("job.yaml").write_text("".join(f"{key}: {value}\n" for key, value in keys.items()
                                        if value is not None))


def write_whole_job(panel: str, **steps: object) -> None:
    write_job(panel, waveform=json.dumps(str(ROOT / "waveforms" / panel / "full.yaml")), **steps)


def new_panel(name: str, panel: str, *options: str) -> str:
    output_of("epdprog", "sim", "new", name, "--panel", panel, "--round-trip=0.5ms", *options)
    return name


def seconds_to_run(files: list[str], ledger: str = "line.db") -> float:
    """From starting epdprog to its exit, which must find every panel new and pass it."""
    start = time.perf_counter()
    lines = output_of("epdprog", "run", "job.yaml", "--yes", "--json", "--ledger", ledger,
                      *(f"--adapter=sim:{file}" for file in files)).splitlines()
    seconds = time.perf_counter() - start
    assert [json.loads(line)["result"] for line in lines] == ["pass"] * len(files)
    return seconds


def excess(figure: float, baseline: float) -> str:
    return f"{100 * (figure / baseline - 1):+5.1f}%"


def cycle_figures(panel: str) -> str:
    cycle, busy, wire, reset, settle = (int(word) / 1e6 for word in output_of(
        "tests/bench/line_cycle", "job.yaml", new_panel("panel.sim", panel), "trace.log").split())
    trace = Path("trace.log").read_text()
    own = busy + wire
    waits = reset * trace.count("# reset") + settle * trace.count("# VPP o")
    return (f"{cycle:7.3f} s {own:7.3f} s {excess(cycle, own)} "
            f"{own + waits:9.3f} s {excess(cycle, own + waits)}")


def bench_cycle() -> None:
    """The last columns also count the fixed waits, after a reset and for VPP, as the panel's."""
    print("One unit on the simulator's clock, with 0.5 ms USB round trips (target: within 5%)")
    print(f"  {'panel':12} {'job':30} {'cycle':>9} {'busy + wire':>16} {'+ resets and VPP':>18}")
    jobs = {"measure, burn, verify, pattern": {"vcom": MEASURED, "pattern": "test"},
            "measure, burn, verify": {"vcom": MEASURED},
            "burn, verify": {"vcom": "-1.2V"}}
    for panel in PANELS:
        for name, steps in jobs.items():
            write_whole_job(panel, **steps)
            print(f"  {panel:12} {name:30} {cycle_figures(panel)}")


def bench_quickest() -> None:
    print("The same with two readings of the shortest sensing time: measure, burn, verify")
    for panel, (sense, target) in QUICKEST.items():
        write_whole_job(panel, vcom=f"{{measure: 2, sense: {sense}, within: [-2.0V, -0.6V]}}")
        print(f"  {panel:12} {f'2 x {sense} (target: {target} s)':30} {cycle_figures(panel)}")


def bench_adapters() -> None:
    print(f"{ADAPTERS} adapters at once against one, in real time (target: within 10%)")
    for panel in PANELS:
        write_whole_job(panel, vcom=MEASURED, pattern="test")
        one, many = (seconds_to_run([new_panel(f"{n}.sim", panel, "--real-time")
                                     for n in range(count)]) for count in (1, ADAPTERS))
        print(f"  {panel:12} {many:7.2f} s against {one:.2f} s  {excess(many, one)}")


def fill(ledger: str, rows: int, id_format: str) -> None:
    """Copies the ledger's one attempt, a second apart, each with its own serial, ID and keys."""
    key = "printf('%012x%020d', 1000 * n, n * 2654435761 % 4294967296)"
    text = f"printf('{id_format}', n)"
    with contextlib.closing(sqlite3.connect(ledger)) as database, database:
        own = {"number": "NULL", "serial": "n", "id_text": text, "unit": key, "attempt": key,
               "id_hex": f"lower(hex({text})) || substr(id_hex, 19)",
               "started_at": "strftime('%Y-%m-%dT%H:%M:%fZ', '2026-01-01', n || ' seconds')",
               "cycle_us": "cycle_us + n * 7919 % 500000",
               "vcom_measured_mv": "vcom_measured_mv + n % 7 * 50"}
        columns = [own.get(row[1], row[1]) for row in database.execute(
            "PRAGMA table_info(attempts)")]
        database.execute(
            f"WITH RECURSIVE copies(n) AS (SELECT 2 UNION ALL SELECT n + 1 FROM copies "
            f"WHERE n < {rows}) INSERT INTO attempts SELECT {', '.join(columns)} "
            f"FROM copies, attempts WHERE number = 1")


def bench_ledger() -> None:
    """The job burns only an ID, so that the simulator's work hides little of the ledger's."""
    panel = PANELS[0]
    write_job(panel)
    times: dict[str, list[float]] = {"new.db": [], "full.db": []}
    for ledger in times:
        seconds_to_run([new_panel("panel.sim", panel)], ledger)
    fill("full.db", ROWS, "L7-%06d")
    for _ in range(RUNS):
        for ledger, seconds in times.items():
            seconds.append(seconds_to_run([new_panel("panel.sim", panel)], ledger))
    assert json.loads(output_of("epdprog", "ledger", "export", "full.db", "-f", "json",
                                "--serial", str(ROWS + RUNS)))
    new, full = (1000 * statistics.median(seconds) for seconds in times.values())
    print(f"The host's time for one unit, start-up included, median of {RUNS} "
          f"(target: no slowdown)")
    print(f"  {ROWS:,} rows {full:7.2f} ms against {new:.2f} ms in a new ledger  "
          f"{excess(full, new)}")


def main() -> None:
    for bench in (bench_cycle, bench_quickest, bench_adapters, bench_ledger):
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            bench()


if __name__ == "__main__":
    main()
