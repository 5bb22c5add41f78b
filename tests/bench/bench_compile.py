"""Times `epdwave compile` on the library's waveforms, beside dtc on a small devicetree."""

import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EPDWAVE = Path(os.environ.get("EPDWAVE_BUILD", ROOT / "build")).resolve() / "epdwave"
WAVEFORMS = ROOT / "waveforms" / "GDEH0154D67"
RUNS = 200

DEVICETREE = """/dts-v1/;
/ {
    display {
        compatible = "solomon,ssd1681";
        width = <200>;
        height = <200>;
        full { lut = [80 48 40 00 00 00 00 00 00 00 00 00]; };
    };
};
"""


def milliseconds(command: list[str | Path]) -> float:
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
    return 1000 * (time.perf_counter() - start)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "small.dts")
        source.write_text(DEVICETREE)
        dtc: list[str | Path] = ["dtc", "-O", "dtb", source]
        jobs: dict[str, list[str | Path]] = {
            "full.yaml": [EPDWAVE, "compile", WAVEFORMS / "full.yaml"],
            "full.yaml, repacked for GDEH029A1": [
                EPDWAVE, "compile", WAVEFORMS / "full.yaml", "--for", "GDEH029A1"],
            "banded.yaml, as an OTP image": [
                EPDWAVE, "compile", WAVEFORMS / "banded.yaml", "--otp"],
        }
        # In turns, so that a change in the machine's load falls on all alike.
        rounds = [[milliseconds(job) for job in (dtc, *jobs.values())] for _ in range(RUNS)]
    baseline, *medians = (statistics.median(times) for times in zip(*rounds))

    print(f"compile, whole process, median of {RUNS} "
          f"(baseline: dtc on a small file, {baseline:.2f} ms; target: under 5)")
    for name, median in zip(jobs, medians):
        print(f"  {median:.2f} ms, {median / baseline:.2f} times dtc: {name}")


if __name__ == "__main__":
    main()
