"""Jobs, fixtures, ledgers and simulated panels of earlier releases must still work as they did.

The ledger holds a pass, a reject, a burn that lost power, a panel that was loaded again and a run
that was killed. A later release may add fields to the results, but not change these.
"""

import csv
import gzip
import io
import json
from pathlib import Path

import pytest

from harness import ROOT, epdprog, write
from line_harness import adapters, exported, id_on, make_panel, run_unit

RELEASE = ROOT / "tests" / "data" / "release-1.0"
PANEL = "panel.yaml"


@pytest.fixture(autouse=True)
def unpack_the_release(tmp_path):
    for path in RELEASE.glob("*.yaml"):
        write(tmp_path / path.name, path.read_bytes())
    for path in RELEASE.glob("*.gz"):
        write(tmp_path / path.stem, gzip.decompress(path.read_bytes()))


def as_far_as(expected, found):
    """What was found, without the fields that have been added since."""
    if isinstance(expected, dict):
        return {key: as_far_as(value, found[key]) for key, value in expected.items()}
    if isinstance(expected, list):
        return [as_far_as(*pair) for pair in zip(expected, found, strict=True)]
    return found


@pytest.mark.parametrize("command, name", [("export", "ledger.json"), ("report", "report.json")])
def test_a_stored_ledger_gives_the_same_json(command, name):
    expected = json.loads((RELEASE / name).read_text())
    epdprog("ledger", "merge", "ledger.db", "-o", "merged.db")
    for ledger in ("ledger.db", "merged.db"):
        found = json.loads(epdprog("ledger", command, ledger, "--json").out)
        assert as_far_as(expected, found) == expected


def test_a_stored_ledger_gives_the_same_columns_in_the_same_places():
    expected = list(csv.reader(io.StringIO((RELEASE / "ledger.csv").read_text())))
    found = csv.reader(io.StringIO(epdprog("ledger", "export", "ledger.db").out))
    assert [row[:len(expected[0])] for row in found] == expected


def test_a_stored_job_goes_on_with_the_next_serial_and_the_same_image():
    (first, *_) = exported("ledger.db", "--contents")
    assert bytes.fromhex(first["job_hex"]) == Path("job.yaml").read_bytes()
    unit = run_unit(make_panel("a", "--vcom=-1.3V", panel=PANEL))
    assert (unit["id_text"], unit["vcom_readings_mv"]) == ("F1-0103", [-1300, -1300])
    assert unit["image_sha256"] == first["image_sha256"]
    assert unit["steps"][-1]["name"] == "pattern"


@pytest.mark.parametrize("name, result, serial, vcom_mv", [
    ("finished.sim", "already-done", 100, -1300),
    ("half-burned.sim", "pass", 101, -1100),
    ("killed.sim", "pass", 102, -1200),
])
def test_a_stored_panel_is_known_and_finished(name, result, serial, vcom_mv):
    assert bytes.fromhex(id_on(name, PANEL)) == f"F1-0{serial}\0\0\0".encode()
    unit = run_unit(name)
    assert (unit["result"], unit["serial"], unit["vcom_mv"]) == (result, serial, vcom_mv)


def test_a_stored_panel_keeps_its_temperature_and_its_picture():
    probe = epdprog("probe", "--json", "--panel", PANEL, *adapters("half-burned.sim"))
    assert json.loads(probe.out)["temperature_mc"] == 20000

    def screenshot(name):
        return epdprog("sim", "screenshot", name, "-o", "-").data

    blank = screenshot(make_panel(panel=PANEL))
    run_unit()
    assert screenshot("finished.sim") == screenshot("a") != blank


def test_a_stored_fixture_keeps_its_pins_and_its_voltage():
    fixture = ["--fixture", "fixture.yaml", *adapters("a")]
    make_panel("a", "--fault", "busy-stuck", panel=PANEL)
    assert "BUSY is on AC1" in epdprog("probe", "--panel", PANEL, *fixture, status=3).err
    make_panel("a", "--fault", "vpp-rests-on", panel=PANEL)
    assert "AC7, rests at its on level" in run_unit(status=4)["message"]
    assert "pull-up" in exported("ledger.db")[-1]["message"]
    assert "VPP is 7.5V" in epdprog("id", "burn", "--text", "A", "--panel", "GDEW0102I4F", *fixture,
                                    status=4).err
