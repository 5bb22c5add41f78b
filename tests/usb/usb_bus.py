"""Puts simulated adapters on the stand-in for libusb; see stand_in.h."""

import json
import os
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
BUILD = Path(os.environ.get("EPDWAVE_BUILD", HERE.parents[1] / "build")).resolve()
STAND_IN = BUILD / "tests" / "usb" / "stand_in.so"
PYFTDI_CLIENT = [sys.executable, "-B", str(HERE / "pyftdi_client.py"), str(STAND_IN)]
LOG = Path("usb.log")


@dataclass
class Adapter:
    file: str = "panel.sim"
    model: str = "FT232H"
    port: str = "1-1"
    serial: str = "-"
    access: str = "allowed"
    channel: str = "A"


def environment(*adapters: Adapter) -> dict[str, str]:
    """The variables under which a program finds these adapters and no real ones."""
    return {
        "LD_PRELOAD": str(STAND_IN),
        # The stand-in replaces nothing that AddressSanitizer wraps, so it may come first.
        "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0",
        "EPDWAVE_USB": "\n".join(f"{a.model} {a.port} {a.serial} {a.access} {a.channel} {a.file}"
                                 for a in adapters),
        "EPDWAVE_USB_LOG": str(LOG),
    }


def sessions() -> list[dict[str, Any]]:
    """What the simulator saw in each use of an adapter from this folder, oldest first."""
    return [json.loads(line) for line in LOG.read_text().splitlines()] if LOG.exists() else []
