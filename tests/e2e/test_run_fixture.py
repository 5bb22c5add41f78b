"""The fixture's supply switch, start button and lamps. The simulator fails any back-feeding."""

import os
import select
import subprocess
import time
from pathlib import Path

import pytest
from harness import epdprog, write
from line_harness import SSD, UC, adapters, make_job, make_panel, next_unit, run_unit, running

JIG = """epdprog: 1
pins: {power: AC0}
station: {start: AC1, busy: AC2, pass: AC5, fail: AC6}
"""
BLIND = {"panel": "GDEH029A1", "waveform": None, "vcom": "-1.2V", "id": None, "serials": None,
         "no_readback": "true", "bank_state": "fresh"}


def make_jig(text=JIG, **changes):
    write("jig.yaml", text)
    make_job(fixture="jig.yaml", **changes)


def signals():
    return Path("a.signals").read_text().splitlines()


def press_until(stream):
    """The program cannot say when it has seen the button up, so it is pressed until it acts."""
    for _ in range(200):
        write("a.start", "")
        acted = select.select([stream], [], [], 0.15)[0]
        os.remove("a.start")
        if acted or select.select([stream], [], [], 0.05)[0]:
            return
    pytest.fail("the button did nothing")


@pytest.mark.parametrize("supply", ["", "supply: {active: low, settle: 50ms}\n"])
@pytest.mark.parametrize("panel", [UC, SSD])
def test_the_supply_is_on_only_for_the_unit_and_cycled_for_each_burn(panel, supply):
    make_jig(JIG + supply, panel=panel, waveform=None if panel == SSD else "full.yaml")
    unit = run_unit(make_panel(panel=panel))
    burns = len(unit["steps"][-1]["burns"])
    assert burns > 1 and unit["verification"] == "verified"
    assert signals() == ["off busy", "on busy"] * (1 + burns) + ["off busy", "off pass", "off"]


def test_no_signal_is_high_while_the_supply_is_off():
    make_jig(vcom="-1.2V")
    run_unit(make_panel(), options=["--trace", "t.vcd"])
    names, levels, offs = {}, {}, 0
    for line in Path("t.vcd").read_text().splitlines():
        if line.startswith("$var"):
            names[line.split()[3]] = line.split()[4]
        elif line[0] in "01":
            levels[names[line[1:]]] = line[0]
            offs += (names[line[1:]], line[0]) == ("power", "0")
        elif line[0] == "#" and levels.get("power") == "0":
            assert "1" not in [levels.get(name) for name in ("cs", "dc", "reset", "sck", "vpp")]
    assert offs > 2


def test_a_bench_command_switches_the_supply_and_no_lamp():
    write("jig.yaml", JIG)
    epdprog("id", "burn", "--text", "A1", "--yes", "--panel", SSD, "--fixture", "jig.yaml",
            *adapters(make_panel(panel=SSD)))
    assert signals() == ["on", "off", "on", "off"]


def test_a_failure_lights_fail_and_a_dry_run_nothing():
    make_jig()
    run_unit(make_panel("a", "--fault", "no-vpp"), options=["--dry-run"])
    run_unit(status=5)
    assert signals()[-2:] == ["off fail", "off"] and "pass" not in "".join(signals())


def test_only_a_fresh_press_starts_a_unit_and_no_input_is_needed():
    make_jig()
    write("a.start", "")
    with running("--loop", *adapters(make_panel()), stdin=subprocess.DEVNULL) as process:
        time.sleep(0.5)
        assert not Path("a.signals").exists()
        press_until(process.stdout)
        assert next_unit(process)["serial"] == 1
        process.terminate()
        assert process.wait(60) == 0
    assert signals()[-1] == "off"


def test_the_button_does_not_burn_an_unreadable_chip_twice():
    make_jig(**BLIND)
    make_panel(panel=BLIND["panel"])
    with running("--loop", *adapters("a"), stderr=subprocess.PIPE) as process:
        press_until(process.stdout)
        assert next_unit(process)["burned"]
        os.read(process.stderr.fileno(), 65536)
        press_until(process.stderr)
        assert b"take it out" in os.read(process.stderr.fileno(), 65536)
        os.remove("a")
        process.stdin.write(b"\n")
        for _ in range(600):
            if signals()[-4:] == ["on", "off", "on", "off"]:  # the last two of three looks
                break
            time.sleep(0.05)
        make_panel(panel=BLIND["panel"])
        press_until(process.stdout)
        assert next_unit(process)["result"] == "pass"


def test_arrival_is_refused_where_the_socket_has_no_supply():
    make_jig()
    result = epdprog("run", "job.yaml", "--yes", "--loop", "--start", "arrival",
                     *adapters(make_panel()), status=2)
    assert "no arrival is seen" in result.err


@pytest.mark.parametrize("text, words", [
    ("pins: {power: AD3}", "'cs' and 'power' are both on AD3"),
    ("pins: {dc: AC0, power: AD4}", "serial port"),
    ("vpp: {voltage: 7.7V}\nstation: {pass: AD7}", "'vpp' and 'pass'"),
    ("supply: {settle: 20ms}", "nothing switches the supply"),
    ("pins: {power: AC0}\nsupply: {discharge: 1ms}", "10ms to 5000ms"),
    ("gpio: {dc: 1, busy: 2, reset: 3}\nstation: {fail: 2}", "both on this line"),
])
def test_a_bad_fixture_is_refused(text, words):
    write("jig.yaml", f"epdprog: 1\n{text}\n")
    assert words in epdprog("probe", "--panel", UC, "--fixture", "jig.yaml",
                            *adapters(make_panel()), status=1).err
