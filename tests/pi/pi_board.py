"""Puts a simulated panel on the stand-in for a Raspberry Pi's kernel; see kernel.h."""

import json
import os
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

BUILD = Path(os.environ.get("EPDWAVE_BUILD", Path(__file__).parents[2] / "build")).resolve()
LOG = Path("pi.log")


@dataclass
class Pi:
    """A Pi 4 with a Waveshare HAT, unless told otherwise."""

    model: int = 4  # 0 is another maker's board
    spi: str = "on"  # "off", or "no-cs" as with the overlay spi0-0cs
    bufsiz: int = 4096
    denied: str = ""  # "spi" or "gpio"
    taken: int = 0  # a line that another program holds
    fails_at: int = 0  # the SPI message that times out
    dc: int = 25
    busy: int = 24
    reset: int = 17
    power: int = 18
    wires: int = 4
    shifter: str = ""  # "one-way"
    file: str = "panel.sim"

    def environment(self) -> dict[str, str]:
        """The variables under which a program finds this board and no real device."""
        settings = {**asdict(self), "log": LOG}
        return {
            "LD_PRELOAD": str(BUILD / "tests" / "pi" / "kernel.so"),
            "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0",
            **{f"EPDWAVE_PI_{name.upper()}": str(value) for name, value in settings.items()},
        }


def last_run() -> dict[str, Any]:
    """What the board saw; nothing if no device was opened."""
    return dict(json.loads(LOG.read_text())) if LOG.exists() else {}
