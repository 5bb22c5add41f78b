"""Counts the USB writes of an upload with both RAM planes, and times the largest.

On an ssd1681, epdprog and pyftdi both run on the stand-in for libusb, from opening the adapter to
closing it. BUSY polls are left out, because their number only says how long the refresh took.
Times are on the simulator's clock.
"""

import contextlib
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "tests" / "usb"))

from usb_bus import BUILD, PYFTDI_CLIENT, Adapter, environment, sessions  # noqa: E402

EPDPROG = str(BUILD / "epdprog")
PANEL = "GDEH0154D67"
TARGET = 12
LARGE_PANELS = ["GDEW075T7", "GDEQ0426T82"]
LARGE_TARGET = 40
TIME_TARGET = 1.25
WAVEFORM = str(ROOT / "tests" / "data" / "programmer" / "second.yaml")


def upload(*command: str, panel: str = PANEL) -> str:
    subprocess.run([EPDPROG, "sim", "new", Adapter().file, "--panel", panel, "--factory"],
                   check=True, capture_output=True)
    finished = subprocess.run(command, env={**os.environ, **environment(Adapter())}, check=True,
                              capture_output=True, text=True)
    assert sessions()[-1]["refreshes"] == 1 and not sessions()[-1]["violation"]
    return finished.stdout


def report_large(panel: str) -> None:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        upload(EPDPROG, "upload", WAVEFORM, "--panel", panel, panel=panel)
        ours, = sessions()
    timed = subprocess.run([str(BUILD / "tests" / "bench" / "upload_cycle"), panel, WAVEFORM],
                           check=True, capture_output=True, text=True)
    clock_ms, busy_ms, wire_ms = (int(word) / 1000 for word in timed.stdout.split())
    print(f"  {panel:12} {ours['writes'] - ours['polls']:3} writes   {clock_ms - busy_ms:4.0f} ms "
          f"for {wire_ms:.0f} ms of bits: {(clock_ms - busy_ms) / wire_ms:.2f} times")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        upload(EPDPROG, "upload", str(ROOT / "waveforms" / PANEL / "full.yaml"))
        # pyftdi also reads the pins before it sets one, so the script counts its own polls.
        script_polls = json.loads(upload(*PYFTDI_CLIENT, "ssd1681"))["busy_polls"]
        ours, theirs = sessions()
    print("USB writes per ssd1681 upload, apart from BUSY polls")
    print(f"  epdprog        {ours['writes'] - ours['polls']:4}   target: at most {TARGET}")
    print(f"  pyftdi script  {theirs['writes'] - script_polls:4}")
    print(f"800 x 480, apart from BUSY; targets: {LARGE_TARGET} writes, {TIME_TARGET} times")
    for panel in LARGE_PANELS:
        report_large(panel)


if __name__ == "__main__":
    main()
