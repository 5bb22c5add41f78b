"""What a central record costs a station, and how many units it takes from 64 of them."""

import contextlib
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from bench_line import BUILD, MEASURED, fill, new_panel, output_of, write_job, write_whole_job

sys.path.append(str(Path(__file__).resolve().parents[1] / "support"))
from cluster import Cluster, private_cluster, query  # noqa: E402

PANEL = "GDEH0154D67"
SHORTEST_CYCLE_S = 4.5
RUNS = 51
STATIONS = 64
UNITS_EACH = 30
BACKLOG = 50_000


def seconds_for_unit(ledger: str, barcode: int, *options: str) -> float:
    command = [str(BUILD / "epdprog"), "run", "job.yaml", "--yes", "--json", "--ledger", ledger,
               f"--adapter=sim:{new_panel('panel.sim', PANEL)}", *options]
    start = time.perf_counter()
    result = subprocess.run(command, input=f"B{barcode}\n", check=True, capture_output=True,
                            text=True)
    seconds = time.perf_counter() - start
    assert json.loads(result.stdout)["result"] == "pass"
    return seconds


def compare(name: str, pairs: list[tuple[float, float]]) -> None:
    alone, shared = (statistics.median(seconds) for seconds in zip(*pairs))
    print(f"  {name:9} {1000 * shared:6.1f} ms against {1000 * alone:.1f} ms alone  "
          f"{100 * (shared - alone) / SHORTEST_CYCLE_S:+5.2f}% of the cycle")


def bench_cost(cluster: Cluster) -> None:
    """A process for each unit, which is the worst case: a loop connects and parts only once."""
    print(f"The host's time for one unit, median of {RUNS} "
          f"(target: 1% of a {SHORTEST_CYCLE_S} s cycle)")
    for name, template in {"serial": '"L7-{serial:6}"', "barcode": '"{scan}"'}.items():
        url = cluster.url(cluster.new_database())
        write_whole_job(PANEL, vcom=MEASURED, id=template)
        pairs = [(seconds_for_unit(f"{name}.db", run),
                  seconds_for_unit(f"{name}-central.db", run, "--central", url))
                 for run in range(RUNS)]
        compare(name, pairs)


def seconds_in_loop(station: subprocess.Popen[bytes]) -> float:
    assert station.stdin and station.stdout
    time.sleep(0.05)
    start = time.perf_counter()
    station.stdin.write(b"\n")
    assert station.stdout.readline().startswith(b"PASS")
    return time.perf_counter() - start


def bench_loop(cluster: Cluster) -> None:
    write_job(PANEL, id=None)
    with start_station(0) as one, start_station(
            1, "--central", cluster.url(cluster.new_database())) as other:
        compare("in a loop", [(seconds_in_loop(one), seconds_in_loop(other)) for _ in range(RUNS)])


def bench_backlog(cluster: Cluster) -> None:
    url = cluster.url(cluster.new_database())
    write_whole_job(PANEL, vcom=MEASURED)
    seconds_for_unit("line.db", 0)
    fill("line.db", BACKLOG, "L7-%06d")
    print(f"A ledger of {BACKLOG:,} rows")
    for command in (["sync", "line.db", "--central", url], ["report", url]):
        start = time.perf_counter()
        assert str(BACKLOG) in output_of("epdprog", "ledger", *command)
        print(f"  {command[0]:9} {time.perf_counter() - start:6.1f} s")


def start_station(number: int, *options: str) -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [str(BUILD / "epdprog"), "run", "job.yaml", "--loop", "--start=enter", *options,
         f"--station={number}", f"--ledger={number}.db",
         f"--adapter=sim:{new_panel(f'{number}.sim', PANEL)}"],
        stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, bufsize=0)


def await_passes(url: str, count: int) -> None:
    deadline = time.monotonic() + 300
    while query(url, "SELECT count(*) FROM epdprog.records WHERE result = 'pass'") != [str(count)]:
        assert time.monotonic() < deadline
        time.sleep(0.5)


def feed(stations: list[subprocess.Popen[bytes]], units_each: int, rate: float) -> None:
    start = time.monotonic()
    for turn, station in enumerate(stations * units_each):
        time.sleep(max(0, start + turn / rate - time.monotonic()))
        assert station.stdin
        station.stdin.write(b"\n")


def bench_rate(cluster: Cluster) -> None:
    """The job only numbers panels, so that the simulator leaves the cores to the records."""
    print(f"{STATIONS} stations and the server on this machine (target: 100 units a second)")
    url = cluster.url(cluster.new_database())
    write_job(PANEL, id=None)
    subprocess.run([BUILD / "epdprog", "ledger", "report", url], check=True, capture_output=True)
    with contextlib.ExitStack() as running:
        stations = [running.enter_context(start_station(n, "--central", url))
                    for n in range(STATIONS)]
        feed(stations, 1, 100)
        await_passes(url, STATIONS)
        for turn, (name, rate) in enumerate({"100 a second": 100, "all at once": 1e9}.items()):
            before = STATIONS * (1 + turn * UNITS_EACH)
            feed(stations, UNITS_EACH, rate)
            await_passes(url, before + STATIONS * UNITS_EACH)
            taken, lag = query(
                url, "SELECT count(*) / extract(epoch FROM max(received_at) - min(began)), "
                "extract(epoch FROM percentile_disc(0.99) WITHIN GROUP "
                "(ORDER BY received_at - began)) FROM (SELECT *, started_at::timestamptz AS began "
                f"FROM epdprog.records WHERE result = 'pass' ORDER BY number OFFSET {before}) p"
            )[0].split("|")
            print(f"  loaded {name:13} {float(taken):6.1f} units a second, "
                  f"99% at the centre within {float(lag):.2f} s of their start")


def main() -> None:
    with private_cluster(durable=True) as cluster:
        for bench in (bench_cost, bench_loop, bench_rate, bench_backlog):
            with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
                bench(cluster)


if __name__ == "__main__":
    main()
