"""How often the packer misses a packing that exists, and how long the hardest packings take."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("EPDWAVE_BUILD", ROOT / "build")).resolve()
TRIALS = int(sys.argv[1]) if len(sys.argv) > 1 else 1000
RUNS = 5
ROWS = ["black_to_white", "white_to_black", "black_to_black", "white_to_white", "vcom"]

# At the limits of a million frames and 100,000 steps, in the slowest shapes that a search through
# random nested rows has found. Each has its controller, its rows, and whether they fit.
HARD = {
    "the most steps": ("ssd1681", ["(H10 L10)x50000", "(L10 H10)x50000"] * 2, True),
    "the same in five tables": ("ssd1683", ["(H10 L10)x50000"] * 5, True),
    "five holds of prime length": (
        "uc8179", [f"H{frames}" for frames in (999983, 999979, 999961, 999959, 999953)], True),
    "holds and shakes in five tables": (
        "ssd1683", ["L1 H123 (G2 L1)x14029 ((H1)x660)x939 H2 (L3 H1)x1787"] * 5, True),
    "no period that a group can hold": ("ssd1673", ["(L30 H3 L4 H3)x25000"], False),
    "shakes inside repeats": (
        "ssd1681", ["H37229 L12 (H1 (G1 L1 G19 L1)x2000 H87)x12"], False),
}


def report_misses() -> None:
    lines = subprocess.run([BUILD / "tests" / "bench" / "pack_trials", str(TRIALS)], check=True,
                           capture_output=True, text=True).stdout.splitlines()
    misses: dict[str, dict[str, int]] = {}
    redrawn, slowest_ms = 0, 0.0
    for controller, style, _, missed, beyond, milliseconds in map(str.split, lines):
        misses.setdefault(controller, {})[style] = int(missed)
        redrawn += int(beyond)
        slowest_ms = max(slowest_ms, float(milliseconds))

    print(f"packer, random LUTs flattened and compiled again: misses in {TRIALS} of each style "
          "(baseline: every one fits; target: under 1%)")
    for controller, styles in misses.items():
        counts = ", ".join(f"{style} {count}" for style, count in styles.items())
        print(f"  {controller:9}{sum(styles.values()) / (TRIALS * len(styles)):6.2%}  {counts}")
    print(f"  drawn again because a flat row would pass the limits of steps or frames: {redrawn}")
    print(f"  slowest of them: {slowest_ms:.0f} ms of processor time (target: under 100)")


def compile_ms(folder: Path, controller: str, rows: list[str], fits: bool) -> float:
    path = folder / "rows.yaml"
    path.write_text("epdwave: 1\ndrive:\n" + "".join(
        f"  {name}: {row}\n" for name, row in zip(ROWS, rows)))
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        finished = subprocess.run([BUILD / "epdwave", "compile", path, "--for", controller],
                                  capture_output=True, check=False)
        times.append(time.perf_counter() - start)
        assert finished.returncode == 0 if fits else b" too many" in finished.stderr
    return 1000 * min(times)


def report_hardest() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        baseline = compile_ms(Path(scratch), "ssd1681", ["H1"], True)
        print(f"hardest packings, whole process, best of {RUNS} "
              f"(baseline: {baseline:.1f} ms with nothing to pack; target: under 100)")
        for name, (controller, rows, fits) in HARD.items():
            print(f"  {compile_ms(Path(scratch), controller, rows, fits):5.1f} ms  {name}, "
                  f"{controller}{'' if fits else ', refused'}")


if __name__ == "__main__":
    report_misses()
    report_hardest()
