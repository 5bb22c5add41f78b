"""Simulated panels for the epdprog tests."""

import json
from pathlib import Path

from PIL import Image

from harness import ROOT, WAVEFORMS, epdprog

DATA = ROOT / "tests" / "data" / "programmer"
FIRST = DATA / "first.yaml"
SECOND = DATA / "second.yaml"

SSD1673, SSD1608, SSD1681 = "EPA122250A101A", "GDEH029A1", "GDEH0154D67"
UC8175, UC8151D = "GDEW0102I4F", "GDEW0154M10"
SSD1680, UC8151C = DATA / "ssd1680.yaml", DATA / "uc8151c.yaml"
UC8151D_MAPPED = DATA / "uc8151d.yaml"

BUILT_IN = [SSD1673, SSD1608, SSD1681, UC8175, UC8151D]
EVERY_CHIP = BUILT_IN + [SSD1680, UC8151C]
READABLE = [SSD1681, SSD1680, UC8175, UC8151D_MAPPED]
BLIND = [SSD1673, SSD1608]


def name_of(value):
    return value.stem if isinstance(value, Path) else None


def library(panel, waveform):
    return WAVEFORMS / panel / f"{waveform}.yaml"


class Panel:
    """Calling it runs epdprog on this panel."""

    def __init__(self, panel, *options, file="panel.sim"):
        self.file = file
        self.options = ["-a", f"sim:{file}", "--panel", panel]
        epdprog("sim", "new", file, "--panel", panel, *options)

    def __call__(self, *arguments, **options):
        return epdprog(*arguments, *self.options, **options)

    def json(self, *arguments, **options):
        return json.loads(self(*arguments, "--json", **options).out)

    def glass(self):
        epdprog("sim", "screenshot", self.file, "-o", "glass.png")
        with Image.open("glass.png") as image:
            return image.convert("RGB")

    def dump(self):
        return self("otp", "dump", "-o", "-").data

    def set_faults(self, *faults):
        epdprog("sim", "faults", self.file, *(f"--fault={fault}" for fault in faults))


def picture(size, inks, name="picture.png"):
    """Blocks of the inks that no mirror or shift maps onto themselves."""
    image = Image.new("RGB", size)
    image.putdata([inks[(x // 7 + y // 5 + x * y // 211) % len(inks)]
                   for y in range(size[1]) for x in range(size[0])])
    image.save(name)
    return image


def nearest(image, inks):
    """The pixels, each as the nearest of the inks."""
    snap = {colour: min(inks, key=lambda ink: sum(abs(a - b) for a, b in zip(ink, colour)))
            for _, colour in image.getcolors()}
    return [snap[pixel] for pixel in image.getdata()]


def commands_in(trace):
    """The log as (opcode, data); comments such as "VPP on" come as (text, None)."""
    entries = []
    for line in Path(trace).read_text().splitlines():
        if line.startswith("#"):
            entries.append((line[2:], None))
        else:
            opcode, data = line.split(":")
            entries.append((int(opcode, 16), bytes.fromhex(data)))
    return entries
