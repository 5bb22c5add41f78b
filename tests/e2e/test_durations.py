"""Predicted durations, against the times that GxEPD2's author measured on real panels."""

import csv
import json

import pytest

from harness import CORPUS, epdwave, needs_corpus, write

SILICON = CORPUS.parent / "silicon"

# Measured over predicted, where the two are more than 1.25% apart. docs/figures.md has the reasons.
# Nothing is fitted to these: they are here so that a change in the prediction is noticed.
APART = {
    "gx-154-full": 1.045, "gx-154-partial": 1.038, "gx-290-full": 1.038, "gx-290-partial": 1.032,
    "gx-213-partial": 1.046, "gx-213_B72-full": 1.084, "gx-213_B72-partial": 1.111,
    "gx-213_flex-full": 1.336, "gx-213_flex-partial": 0.660, "gx-290_T5-full": 1.336,
    "gx-102-partial": 0.870, "gx-420-partial": 0.972, "gx-420_M01-partial": 0.925,
    "gx-583_T8-partial": 1.100, "gx-750_T7-partial": 1.100, "gx4-750_GDEY075T7-grey": 1.038,
}


def measurements():
    if not CORPUS.is_dir():
        return []
    with open(SILICON / "times.tsv") as table:
        return [pytest.param(row, id=row["driver"])
                for row in csv.DictReader(table, delimiter="\t")]


def band(path, target):
    [only] = json.loads(epdwave("show", path, "--for", target, "-f", "json").out)["bands"]
    return only


@needs_corpus
@pytest.mark.parametrize("row", measurements())
def test_predictions_agree_with_real_panels(row):
    predicted = band(SILICON / row["commands"], row["controller"])
    ratio = (int(row["measured_ms"]) - int(row["power_ms_inside"])) / 1000 / predicted["seconds"]

    assert predicted["frames"] == int(row["frames"])
    assert ratio == pytest.approx(APART.get(row["driver"], 1),
                                  abs=0.002 if row["driver"] in APART else 0.0125)


TEN_FRAMES = {"ssd1608": "66" + " 00" * 19 + " 0a" + " 00" * 9,
              "ssd1673": "66" + " 00" * 15 + " 0a" + " 00" * 12}


@pytest.mark.parametrize("target, settings, frame_us", [
    ("ssd1608", "01: c7 00 00\n3a: 1a\n3b: 08\n", (200 + 26) * 62),
    ("GDEH029A1", "01: c7 00 00\n3a: 1a\n3b: 08\n", (200 + 26) * 62),
    ("ssd1608", "01: 27 01 00\n3a: 1a\n3b: 08\n", (296 + 26) * 62),
    ("ssd1608", "01: c7 00 00\n", (200 + 2) * 62),
    ("ssd1608", "01: c7 00 00\n3b: 0b\n", (200 + 2) * 88),
    ("ssd1608", "3a: 1a\n3b: 08\n", 20000),
    ("ssd1673", "01: f9 01\n3a: 06\n3b: 0b\n", (250 + 6) * 78),
    ("ssd1673", "01: f9 00 00\n3a: 1a\n3b: 08\n", (250 + 26) * 58)])
def test_a_line_clock_counts_the_files_own_gates(target, settings, frame_us):
    path = write("c.txt", f"{settings}32: {TEN_FRAMES.get(target, TEN_FRAMES['ssd1608'])}\n")
    assert band(path, target)["seconds"] == pytest.approx(10 * frame_us / 1e6, rel=0.001)


def test_a_rate_is_compiled_for_the_waveforms_own_gates():
    source = write("w.yaml", "epdwave: 1\ncontroller: ssd1608\nframe_rate: 50Hz\n"
                   "registers: {0x01: c7 00 00}\ndrive: {to_black: L5 H5, to_white: H5 L5}\n")
    assert "3a: 7a\n3b: 08" in epdwave("compile", source, "-f", "commands").out
