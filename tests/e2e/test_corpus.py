"""Vendors' waveforms, against figures from a decoder that shares nothing with ours."""

import csv
import re

import pytest
import yaml

from harness import CORPUS, epdwave, needs_corpus, write

pytestmark = needs_corpus


def expectations():
    if not CORPUS.is_dir():
        return []
    with open(CORPUS / "expected.tsv") as table:
        return [pytest.param(row, id=row["file"]) for row in csv.DictReader(table, delimiter="\t")]


def commands(text):
    lines = (line.split(":") for line in text.splitlines() if line.strip())
    return {int(opcode, 16): bytes.fromhex(data) for opcode, data in lines}


def frames_and_net(row):
    """Expands a row by itself, so that the figures come from the YAML that a user reads."""
    text = " ".join(row) if isinstance(row, list) else row
    totals = [[0, 0]]
    for level, count, opening, repeat in re.findall(r"([A-Z])(\d+)|(\()|\)x(\d+)", text):
        if opening:
            totals.append([0, 0])
            continue
        added = ([int(repeat) * total for total in totals.pop()] if repeat
                 else [int(count), int(count) * {"H": 1, "L": -1}.get(level, 0)])
        totals[-1] = [total + more for total, more in zip(totals[-1], added)]
    return tuple(totals[0])


@pytest.mark.parametrize("expected", expectations())
def test_decoding_and_compiling_gives_every_line_back(expected):
    controller = expected["file"].split("/")[0]
    sent = commands((CORPUS / expected["file"]).read_text())

    decoded = epdwave("decode", CORPUS / expected["file"], "--for", controller)
    compiled = commands(epdwave("compile", write("w.yaml", decoded.out), "-f", "commands").out)

    for opcode, data in sent.items():
        kept = compiled[opcode]
        if len(data) != len(kept):
            assert re.search(f"(padded|dropped|took) .* 0x{opcode:02x}", decoded.err)
        assert kept == data[:len(kept)].ljust(len(kept), b"\0")
    if len(sent.get(0x32, b"")) == 159:
        tail = b"".join(sent.get(opcode, compiled[opcode]) for opcode in (0x3f, 0x03, 0x04, 0x2c))
        assert tail == sent[0x32][153:]
    else:
        assert compiled.keys() == sent.keys()


@pytest.mark.parametrize("expected", expectations())
def test_rows_have_the_expected_frames_and_charge(expected):
    controller = expected["file"].split("/")[0]
    decoded = epdwave("decode", CORPUS / expected["file"], "--for", controller,
                      "--mode", "differential")
    rows = {name: frames_and_net(row)
            for name, row in yaml.safe_load(decoded.out)["drive"].items()}
    # A vcom row that only rests is left out. The uc8175 has no table for unchanged pixels.
    left_out = (0 if controller == "uc8175" else max(frames for frames, _ in rows.values()), 0)

    # The table takes the names of the ssd1683's tables at their word; its Table 6-5 does not.
    if controller == "ssd1683":
        rows["black_to_white"], rows["white_to_black"] = (rows["white_to_black"],
                                                          rows["black_to_white"])
    for name in ("black_to_black", "black_to_white", "white_to_black", "white_to_white", "vcom"):
        if expected[name] == "-":
            assert name not in rows
        else:
            assert "%d/%d" % rows.get(name, left_out) == expected[name], name
