"""Times `epdwave check` on 100 MB of VCD and on the same as a CSV, beside sha256sum on each."""

import os
import random
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EPDWAVE = Path(os.environ.get("EPDWAVE_BUILD", ROOT / "build")).resolve() / "epdwave"
SIZE = 100_000_000
RUNS = 3
HEADERS = {
    "vcd": "$timescale 10 ns $end\n$var wire 1 k clk $end\n$var wire 1 m mosi $end\n"
           "$var wire 1 d dc $end\n$enddefinitions $end\n#0\n0k\n",
    "csv": "Time [us],clk,mosi,dc\n0,0,0,0\n",
}
BITS: dict[str, Callable[[int, int, int], str]] = {
    "vcd": lambda time, bit, dc: f"#{time}\n0k\n{bit}m\n{dc}d\n#{time + 1}\n1k\n",
    "csv": lambda time, bit, dc: f"{time},0,{bit},{dc}\n{time + 1},1,{bit},{dc}\n",
}


def one_update() -> Iterator[tuple[int, int]]:
    """Each bit of a LUT, a picture of noise and a refresh, with its D/C level."""
    source = ROOT / "waveforms/GDEH0154D67/full.yaml"
    lut = subprocess.run([EPDWAVE, "compile", source, "-f", "bin"],
                         check=True, capture_output=True).stdout
    picture = random.Random(0).randbytes(5000)
    for command in (b"\x32" + lut, b"\x24" + picture, b"\x22\xc7", b"\x20"):
        for index, byte in enumerate(command):
            yield from ((byte >> at & 1, int(index > 0)) for at in range(7, -1, -1))


def fill(path: Path, form: str) -> int:
    """Returns the number of refreshes."""
    bits = list(one_update())
    updates = 0
    with open(path, "w") as file:
        file.write(HEADERS[form])
        while file.tell() < SIZE:
            file.writelines(BITS[form](2 * (1 + updates * len(bits) + index), bit, dc)
                            for index, (bit, dc) in enumerate(bits))
            updates += 1
    return updates


def measure(*command: str | Path) -> tuple[float, float, str]:
    """Processor seconds, peak megabytes and the output."""
    finished = subprocess.run(["/usr/bin/time", "-f", "%U %S %M", *command], check=True,
                              capture_output=True, text=True)
    user, system, kilobytes = map(float, finished.stderr.split())
    return user + system, kilobytes / 1024, finished.stdout


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        for form in HEADERS:
            path = Path(scratch, f"bus.{form}")
            updates = fill(path, form)
            seconds, megabytes, out = min(measure(EPDWAVE, "check", path, "--for", "ssd1681")
                                          for _ in range(RUNS))
            assert f"refresh 1 to {updates} " in out, out
            baseline = min(measure("sha256sum", path)[0] for _ in range(RUNS))
            print(f"check, {path.stat().st_size / 1e6:.0f} MB of {form} with {updates} refreshes "
                  f"(CPU time, best of {RUNS}): {seconds:.2f} s (target: under 5), "
                  f"{megabytes:.1f} MB (target: under 50); sha256sum: {baseline:.2f} s")
            path.unlink()


if __name__ == "__main__":
    main()
