"""Times `epdwave check` on folders of ssd1681 binaries, beside sha256sum on the same files."""

import os
import random
import resource
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EPDWAVE = Path(os.environ.get("EPDWAVE_BUILD", ROOT / "build")).resolve() / "epdwave"
FILES = 10_000
RUNS = 5


def random_lut(generator: random.Random, balanced: bool) -> bytes:
    """A push, one to six shakes and a push back. Unbalanced, it gives a finding for each row."""
    shakes = generator.randint(1, 6)
    push = generator.randint(5, 60)
    black = bytes([0x80] + [0x48] * shakes + [0x40]).ljust(12, b"\0")
    white = bytes([0x40] + [0x48] * shakes + [0x80]).ljust(12, b"\0")
    timing = [push, 0, 0, 0, 0, 0, 0]
    for _ in range(shakes):
        frames = generator.randint(1, 30)
        timing += [frames, 1, 0, frames, 1, 0, generator.randint(0, 5)]
    timing += [push if balanced else push + 5, 0, 0, 0, 0, 0, 0]
    return ((black + white) * 2 + bytes(12) + bytes(timing).ljust(84, b"\0")
            + b"\x22" * 6 + bytes(3))


def fill(folder: Path, count: int) -> None:
    generator = random.Random(count)
    folder.mkdir()
    for index in range(count):
        (folder / f"{index:06}.bin").write_bytes(random_lut(generator, index % 10 != 0))


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def seconds(command: list[str], folder: Path, repeats: int) -> float:
    """User and system time: both programs have one thread, and other load then matters less."""
    start = children_seconds()
    for _ in range(repeats):
        subprocess.run(command, cwd=folder, stdout=subprocess.DEVNULL, check=True)
    return (children_seconds() - start) / repeats


def peak_megabytes(command: list[str], folder: Path) -> float:
    """Through time(1): a child of this process would inherit its high-water mark."""
    finished = subprocess.run(["/usr/bin/time", "-f", "%M", *command], cwd=folder, check=True,
                              capture_output=True, text=True)
    assert f"{len(os.listdir(folder))} passed" in finished.stdout.splitlines()[-1]
    return int(finished.stderr) / 1024


def main() -> None:
    check = [str(EPDWAVE), "check", ".", "--for", "ssd1681"]
    with tempfile.TemporaryDirectory() as scratch:
        small, large = Path(scratch, "small"), Path(scratch, "large")
        fill(small, FILES)
        fill(large, 10 * FILES)
        # Every sample covers as many files, or the best of the short ones would flatter them.
        jobs = [(["sha256sum", *sorted(os.listdir(small))], small, 10), (check, small, 10),
                (check, large, 1)]
        rounds = [[seconds(*job) for job in jobs] for _ in range(RUNS)]
        baseline, once, tenfold = (min(times) for times in zip(*rounds))
        memory = [peak_megabytes(check, folder) for folder in (small, large)]

    print(f"check, {FILES} ssd1681 binaries, a tenth with warnings (CPU time, best of {RUNS}): "
          f"{once * 1000:.0f} ms")
    print(f"  sha256sum on them: {baseline * 1000:.0f} ms; "
          f"ratio {once / baseline:.2f} (target: at most 3)")
    print(f"  peak memory: {memory[0]:.1f} MB (target: under 20)")
    print(f"check, {10 * FILES} binaries: {tenfold * 1000:.0f} ms in {memory[1]:.1f} MB; "
          f"{tenfold / once:.2f} times as long (target: at most 10)")


if __name__ == "__main__":
    main()
