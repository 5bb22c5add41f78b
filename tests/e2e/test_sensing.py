"""Sensing VCOM: its time, fresh readings, the chip's tests of itself, and the SSD1673's pin 7."""

import pytest

from harness import write
from panels import FIRST, SSD1608, SSD1673, SSD1681, UC8151D, UC8175, Panel, commands_in

TRACE = ["--trace", "bus.txt"]
MEASURED = ["otp", "burn", FIRST, "--measured", "--yes", *TRACE]
BLIND = ["vcom", "burn", "--yes", "--no-readback", "--bank-state", "fresh", *TRACE]


def sent(opcode):
    return [data.hex() for code, data in commands_in("bus.txt") if code == opcode]


def vpp_rose():
    return ("VPP on", None) in commands_in("bus.txt")


# UC8175c p24, SSD1681 p27
@pytest.mark.parametrize("name, option, opcode, data", [
    (UC8175, [], 0x80, "11"), (UC8175, ["--sense=3s"], 0x80, "01"),
    (UC8151D, ["--sense=10s"], 0x80, "31"), (SSD1681, [], 0x29, "49"),
    (SSD1681, ["--sense=1s"], 0x29, "40"), (SSD1681, ["--sense=16s"], 0x29, "4f")])
def test_the_time_is_the_datasheets_code(name, option, opcode, data):
    assert Panel(name, "--vcom=-1.3V")("vcom", "measure", *option, *TRACE).out == "-1.3V\n"
    assert sent(opcode) == [data]


@pytest.mark.parametrize("command, words", [
    (["vcom", "measure", "--sense=4s"], "3s, 5s, 8s, or 10s"),
    (["vcom", "measure", "--sense=0s"], "whole seconds"),
    (["vcom", "measure", "--sense=3s", "--study"], "leave out --sense"),
    (["vcom", "measure", "--readings=3"], "goes with --study"),
    (["vcom", "measure", "--study", "--readings=21"], "--readings"),
    (["vcom", "burn", "--vcom=-1V", "--sense=3s"], "goes with --measured")])
def test_a_wrong_option_is_refused(command, words):
    assert words in Panel(UC8175)(*command, status=2).err


def test_an_ssd_clears_its_register_between_readings_in_one_power_up():
    Panel(SSD1681)(*MEASURED, "--sense=2s")
    log = commands_in("bus.txt")
    first, second = (at for at, (opcode, _) in enumerate(log) if opcode == 0x28)
    assert (0x2c, b"\0") in log[first:second]
    assert {code for code, data in log[first:second] if data is not None} == {0x28, 0x29, 0x2c}
    assert sent(0x29) == ["41", "41"]


def test_a_chip_that_burns_its_own_reading_takes_the_time_too():
    Panel(SSD1608)(*BLIND, "--measured", "--sense=3s")
    assert sent(0x29) == ["02"]


@pytest.mark.parametrize("name, status, words", [(SSD1681, 1, "code 0x00"), (UC8175, 3, "old one")])
def test_a_stale_register_is_no_second_reading(name, status, words):
    assert words in Panel(name, "--fault=vcom-stale")(*MEASURED, status=status).err
    assert not vpp_rose()


def test_a_study_shows_bias_and_spread():
    # After 3 s, an eighth of -1.6 V is still to come; after 5 s, a thirty-second.
    panel = Panel(UC8175, "--vcom=-1.6V", "--fault=vcom-slow=1000", "--fault=vcom-noise=50")
    study = panel.json("vcom", "measure", "--study", "--readings=2")["study"]
    assert [(row["sense_us"] // 10**6, row["bias_mv"], row["spread_mv"]) for row in study] == [
        (10, 0, 100), (8, 0, 100), (5, 50, 100), (3, 200, 100)]


def job(panel, vcom, more=""):
    return write("job.yaml", f"epdprog: 1\npanel: {panel}\nledger: line.db\nvcom: {vcom}\n{more}")


def test_a_job_gives_the_time():
    vcom = "{measure: 2, sense: 1s, within: [-2V, -0.6V]}"
    Panel(SSD1681)("run", job(SSD1681, vcom), "--yes", *TRACE)
    assert sent(0x29) == ["40", "40"]
    Panel(SSD1608)("run", job(SSD1608, "{sense: 2s}", "no_readback: true\nbank_state: fresh\n"),
                   "--yes", "--ledger=blind.db", *TRACE)
    assert sent(0x29) == ["01"]
    error = Panel(UC8175)("run", job(UC8175, vcom), "--yes", status=1).err
    assert "job.yaml:4:" in error and "cannot sense for 1s" in error


def test_a_time_alone_measures_within_the_panel_files_limits():
    def run(limits, vcom, status=0):
        write("own.yaml", "epdwave_panel: 1\nname: OWN\ncontroller: ssd1681\nwidth: 200\n"
                          "height: 200\nvoltages: {gate: 20V, high: 15V, low: -15V, vcom: -1V}\n"
                          f"frame_rate: 50Hz\nend: normal\n{limits}")
        panel = Panel("own.yaml", f"--vcom={vcom}")
        return panel, panel("run", job("own.yaml", "{sense: 3s}"), "--yes", *TRACE, status=status)

    limits = "limits: {vcom: [-1.5V, -0.9V]}\n"
    assert "no limits for VCOM" in run("", "-1.4V", status=4)[1].err
    assert run(limits, "-1.8V", status=1)[0]("vcom", "read").out == "none\n"
    panel, _ = run(limits, "-1.4V")
    assert sent(0x29) == ["42"] * 3 and panel("vcom", "read").out == "-1.4V\n"


@pytest.mark.parametrize("name", [SSD1681, UC8175])
@pytest.mark.parametrize("fault, key, words", [("low-supply", "supply_ok", "supply is low"),
                                               ("weak-booster", "high_voltage_ok", "not ready")])
def test_a_bad_supply_stops_sensing_and_burning(name, fault, key, words):
    panel = Panel(name)
    assert panel.json("probe")[key] is True
    panel.set_faults(fault)
    assert panel.json("probe")[key] is False
    assert words in panel("vcom", "measure", status=3).err
    assert words in panel("id", "burn", "--text=A", "--yes", *TRACE, status=3).err
    assert not vpp_rose()
    assert words in panel("qualify", status=1).out


@pytest.mark.parametrize("name", [UC8175, UC8151D])
def test_the_glass_check_is_reported_and_stops_nothing(name):
    panel = Panel(name, "--factory")
    assert panel.json("probe")["glass_trace_seen"] is True
    panel.set_faults("glass-open")
    assert "proves no damage" in panel("probe").out
    assert "proves no damage" in panel("qualify").out
    panel("id", "burn", "--text=A", "--yes")


def test_an_unwired_status_pin_is_found_silent():
    panel = Panel(SSD1673)
    assert "nothing answers" in panel("qualify").out
    for verb in "read", "measure":
        assert "status pin" in panel("vcom", verb, status=2).err


def test_the_status_pin_reads_measures_and_reads_back():
    panel = Panel(SSD1673, "--habit=status-pin", "--vcom=-1.8V")
    assert "the chip answers" in panel("qualify").out
    assert panel("vcom", "read").out == "none\n"
    assert panel("vcom", "measure").out == "-1.8V\n"
    assert "read back on the status pin as -1.8V" in panel.json(*BLIND, "--measured")["evidence"]
    assert panel("vcom", "read").out == "-1.8V\n"
    assert "not fresh" in panel(*BLIND, "--vcom=-1.5V", status=4).err
    assert not vpp_rose()


@pytest.mark.parametrize("vcom", ["-1.7V", "-2V"])
def test_a_cell_that_holds_a_decoys_value_is_read_rightly(vcom):
    panel = Panel(SSD1673, "--habit=status-pin")
    panel(*BLIND, f"--vcom={vcom}")
    assert panel("vcom", "read").out == f"{vcom}\n"


def test_the_status_pin_refuses_before_a_cell_is_selected():
    noisy = Panel(SSD1673, "--habit=status-pin", "--vcom=-2V", "--fault=vcom-noise=300")
    assert "and then" in noisy(*BLIND, "--measured", status=4).err and not vpp_rose()
    used = Panel(SSD1673, "--habit=status-pin", "--factory", "--vcom=-1.6V", file="used.sim")
    assert "not fresh" in used(*BLIND, "--vcom=-1.8V", status=4).err and not vpp_rose()


def test_the_status_pin_shows_a_burn_that_did_not_take():
    panel = Panel(SSD1673, "--habit=status-pin", "--fault=no-vpp")
    assert "reads back as" in panel(*BLIND, "--vcom=-1.5V", status=5).err
