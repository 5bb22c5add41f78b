"""Rows as strings with a letter for each frame, worked out without the tools' help."""

import json
import re

from harness import epdwave, write


def frames_of(row):
    """'(H2 L1)x2 | G1' gives 'HHLHHLG'."""
    row = re.sub(r"([A-Z])(\d+)", lambda step: step[1] * int(step[2]), row)
    row = re.sub(r"[\s|]", "", row)
    while "(" in row:
        row = re.sub(r"\(([A-Z]*)\)x(\d+)", lambda bracket: bracket[1] * int(bracket[2]), row)
    return row


def waveform(settings="", name="wave.yaml", **rows):
    drive = "".join(f"  {row}: {steps}\n" for row, steps in rows.items())
    return write(name, f"epdwave: 1\ndrive:\n{drive}{settings}")


def shown(*arguments):
    return json.loads(epdwave("show", *arguments, "-f", "json").out)
