"""Counts the USB writes of one ssd1681 upload with both RAM planes: epdprog against pyftdi.

Both run on the stand-in for libusb, from opening the adapter to closing it. BUSY polls are left
out, because their number only says how long the refresh took.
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


def upload(*command: str) -> str:
    subprocess.run([EPDPROG, "sim", "new", Adapter().file, "--panel", PANEL], check=True,
                   capture_output=True)
    finished = subprocess.run(command, env={**os.environ, **environment(Adapter())}, check=True,
                              capture_output=True, text=True)
    assert sessions()[-1]["refreshes"] == 1 and not sessions()[-1]["violation"]
    return finished.stdout


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        upload(EPDPROG, "upload", str(ROOT / "waveforms" / PANEL / "full.yaml"))
        # pyftdi also reads the pins before it sets one, so the script counts its own polls.
        script_polls = json.loads(upload(*PYFTDI_CLIENT, "ssd1681"))["busy_polls"]
        ours, theirs = sessions()
    print("USB writes per ssd1681 upload, apart from BUSY polls")
    print(f"  epdprog        {ours['writes'] - ours['polls']:4}   target: at most {TARGET}")
    print(f"  pyftdi script  {theirs['writes'] - script_polls:4}")


if __name__ == "__main__":
    main()
