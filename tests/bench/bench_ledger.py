"""Times export, report and a dry run on a ledger of a million rows."""

import contextlib
import json
import os
import subprocess
import tempfile
from pathlib import Path

from bench_line import BUILD, MEASURED, fill, new_panel, output_of, seconds_to_run, write_whole_job

PANEL = "GDEW0102I4F"
ROWS = 1_000_000
SHIFT = ["--since=2026-01-05T06:00Z", "--until=2026-01-05T14:00Z"]


def measure(name: str, target: str, *arguments: str) -> None:
    with open(os.devnull, "wb") as nowhere:
        subprocess.run(["/usr/bin/time", "-o", "cost", "-f", "%e %U %S %M", BUILD / "epdprog",
                        *arguments], stdout=nowhere, stderr=nowhere, check=True)
    elapsed, user, system, peak_kb = map(float, Path("cost").read_text().split())
    print(f"  {name:18} {elapsed:7.2f} s {user + system:7.2f} s {peak_kb / 1000:7.1f} MB  {target}")


def main() -> None:
    write_whole_job(PANEL, vcom=MEASURED, pattern="test", id='"L{serial:8}"', serials="1-99999999")
    seconds_to_run([new_panel("panel.sim", PANEL)])
    fill("line.db", ROWS, "L%08d")
    print(f"A ledger of {ROWS:,} rows, {os.path.getsize('line.db') / 1e6:.0f} MB")
    print(f"  {'':18} {'elapsed':>9} {'processor':>9} {'memory':>10}  target")
    measure("export, CSV", "30 MB", "ledger", "export", "line.db")
    measure("export, JSON", "30 MB", "ledger", "export", "line.db", "--json")
    measure("export of a shift", "", "ledger", "export", "line.db", *SHIFT)
    measure("report", "10 s", "ledger", "report", "line.db", "-o", "report.json")
    assert json.loads(Path("report.json").read_text())["totals"]["units"] == ROWS
    shift = output_of("epdprog", "ledger", "report", "line.db", "--json", *SHIFT)
    assert json.loads(shift)["totals"]["units"] == 8 * 3600
    measure("report of a shift", "", "ledger", "report", "line.db", *SHIFT)
    measure("run --dry-run", "1 s", "run", "job.yaml", "--dry-run",
            f"--adapter=sim:{new_panel('panel.sim', PANEL)}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        main()
