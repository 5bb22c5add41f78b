"""The real libftdi, and pyftdi, against simulated adapters behind a stand-in for libusb."""

import fcntl
import json

import pytest
from PIL import Image

from harness import WAVEFORMS, epdprog, run, write
from usb_bus import PYFTDI_CLIENT, Adapter, environment, sessions

SSD1681 = "GDEH0154D67"
UC8175 = "GDEW0102I4F"
UC8151D = "GDEW0154M10"


def new_panel(panel, *options, file="panel.sim"):
    epdprog("sim", "new", file, "--panel", panel, *options)


def on_usb(adapters, *arguments, status=0):
    result = epdprog(*arguments, status=status, env=environment(*adapters))
    assert [session["violation"] for session in sessions() if session["violation"]] == []
    return result


def picture(file="panel.sim"):
    epdprog("sim", "screenshot", file, "-o", "shot.png")
    with Image.open("shot.png") as image:
        return list(image.convert("L").getdata())


@pytest.mark.parametrize("model, channel, name", [
    ("FT232H", "A", "ftdi"), ("FT2232H", "A", "ftdi"), ("FT2232H", "B", "ftdi:1-1:B"),
    ("FT4232H", "A", "ftdi"), ("FT4232H", "B", "ftdi:1-1:B")])
def test_each_adapter_reads_the_same_otp_as_the_simulators_own_port(model, channel, name):
    new_panel(SSD1681, "--factory")
    dump = ["otp", "dump", "--panel", SSD1681, "-o", "-"]
    through_usb = on_usb([Adapter(model=model, channel=channel)], "-a", name, *dump).data
    assert through_usb == epdprog("-a", "sim:panel.sim", *dump).data
    assert len(through_usb) == 5832 and any(through_usb)
    assert sessions()[0]["contended_bits"] == 0


def test_an_ssd1681_upload_takes_at_most_12_usb_writes_besides_polls():
    new_panel(SSD1681)
    new_panel(SSD1681, file="twin.sim")
    on_usb([Adapter()], "upload", WAVEFORMS / SSD1681 / "full.yaml")
    epdprog("-a", "sim:twin.sim", "upload", WAVEFORMS / SSD1681 / "full.yaml")
    [session] = sessions()
    assert session["writes"] - session["polls"] <= 12
    assert picture() == picture("twin.sim")
    assert {0, 255} <= set(picture())


def test_a_burn_needs_a_fixture_and_leaves_vpp_driven_off():
    new_panel(UC8175)
    burn = ["id", "burn", "--panel", UC8175, "--text", "LOT7", "--yes"]
    assert "fixture" in on_usb([Adapter()], *burn, status=4).err
    assert sum(session["burns"] for session in sessions()) == 0
    write("fixture.yaml", "epdprog: 1\nvpp: {pin: AD7, voltage: 7.75V}\n")
    on_usb([Adapter()], *burn, "--fixture", "fixture.yaml")
    session = sessions()[-1]
    assert session["burns"] > 0 and not session["vpp_on"]
    assert session["in_mpsse_mode"]
    identity = epdprog("-a", "sim:panel.sim", "id", "read", "--panel", UC8175).out
    assert bytes.fromhex(identity).startswith(b"LOT7")


@pytest.mark.parametrize("options, status", [([], 0), (["--fault", "no-panel"], 3)])
def test_a_live_engine_is_not_handed_back_to_the_serial_driver(options, status):
    new_panel(UC8175, *options)
    on_usb([Adapter()], "probe", "--panel", UC8175, status=status)
    [session] = sessions()
    assert session["taken_from_kernel"] and not session["gives_back_to_kernel"]
    assert session["in_mpsse_mode"] and not session["vpp_on"]


@pytest.mark.parametrize("model, refused", [
    ("FT232H", {"AD4"}), ("FT2232H", {"AD4", "AC0", "AC3", "AC4"}),
    ("FT2233HP", {"AD4", "AC0", "AC3", "AC4"}),
    ("FT4232H", {"AD4", *(f"AC{n}" for n in range(8))})])
def test_a_pin_that_a_serial_port_drives_is_no_vpp_enable(model, refused):
    new_panel(UC8175, "--fault", "no-panel")
    for pin in ["AD4", "AD7", *(f"AC{n}" for n in range(8))]:
        write("jig.yaml", f"epdprog: 1\nvpp: {{pin: {pin}, voltage: 7.75V}}\n")
        result = epdprog("probe", "--panel", UC8175, "--fixture", "jig.yaml",
                         status=1 if pin in refused else 3,
                         env=environment(Adapter(model=model)))
        assert (pin in result.err) == (pin in refused)


@pytest.mark.parametrize("others", [[], [Adapter(model="hub"), Adapter(model="custom")]])
def test_no_adapter(others):
    assert "no adapter found; plug in" in on_usb(others, "probe", "--panel", UC8175, status=3).err


@pytest.mark.parametrize("part", [
    "FT232HP", "FT233HP", "FT2232HP", "FT2233HP", "FT4232HP", "FT4233HP", "FT4232HA"])
def test_the_newer_parts(part):
    new_panel(UC8175)
    assert part in on_usb([Adapter(model=part)], "adapters").out
    on_usb([Adapter(model=part)], "probe", "--panel", UC8175)


def test_a_board_with_ids_of_its_own_is_taken_only_when_they_are_given():
    new_panel(UC8175)
    adapters = [Adapter("absent.sim"), Adapter(model="custom", port="1-2", serial="OL1",
                                               channel="B")]
    probe = ["probe", "--panel", UC8175, "--json", "-a"]
    assert "OL1" not in on_usb(adapters, "adapters").out
    assert "ftdi:15ba:002b:OL1" in on_usb(adapters, "adapters", "-a", "ftdi:15ba:002b").out
    for name in ["ftdi:15BA:002B:B", "ftdi:15ba:002b:OL1:B"]:
        assert json.loads(on_usb(adapters, *probe, name).out)["adapter"] == "ftdi:15ba:002b:OL1:B"
    assert "lsusb" in on_usb(adapters, *probe, "ftdi:15ba:002a", status=3).err
    adapters[1].access = "denied"
    assert '=="15ba", ATTR{idProduct}=="002b"' in on_usb(adapters, *probe, "ftdi:15ba:002b",
                                                         status=3).err


def test_an_ft2232d_is_named_as_unsupported():
    new_panel(UC8175)
    old = Adapter(model="FT2232D", port="1-2")
    probe = ["probe", "--panel", UC8175]
    for adapters, words in [([old], probe), ([old], ["adapters"]),
                            ([Adapter(), old], [*probe, "-a", "ftdi:1-2"])]:
        assert "FT2232D at 1-2 is not supported" in on_usb(adapters, *words, status=3).err
    on_usb([Adapter(), old], *probe)


@pytest.mark.parametrize("name", ["ftdi", "ftdi:FT01", "ftdi:1-1"])
def test_no_permission(name):
    result = on_usb([Adapter(serial="FT01", access="denied")],
                    "probe", "--panel", UC8175, "-a", name, status=3)
    assert "no permission" in result.err and "udev" in result.err


def test_adapter_in_use():
    new_panel(UC8175)
    with open("panel.sim", "rb") as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        result = on_usb([Adapter()], "probe", "--panel", UC8175, status=3)
    assert "in use; close the other program" in result.err


@pytest.mark.parametrize("panel", ["GDEH029A1", SSD1681, UC8175, UC8151D])
def test_no_panel_is_no_success(panel):
    new_panel(panel, "--fault", "no-panel")
    result = on_usb([Adapter()], "upload", WAVEFORMS / panel / "full.yaml", status=3)
    assert "no panel" in result.err


def test_the_other_channel_has_no_panel():
    new_panel(UC8175)
    result = on_usb([Adapter(model="FT2232H", channel="B")], "probe", "--panel", UC8175, status=3)
    assert "no panel" in result.err


@pytest.mark.parametrize("fault", ["unplug=0", "unplug=1", "unplug=4", "hang=4"])
def test_a_lost_link_is_reported(fault):
    new_panel(UC8175, "--fault", fault)
    result = on_usb([Adapter()], "probe", "--panel", UC8175, status=3)
    assert "plug it in again" in result.err


def several_adapters():
    adapters = [Adapter(port="1-1", serial="LOCKED", access="denied"),
                Adapter("first.sim", "FT2232H", "1-2.3"),
                Adapter("second.sim", "FT4232H", "2-1", "FT02")]
    for adapter in adapters[1:]:
        new_panel(SSD1681, file=adapter.file)
    return adapters


def test_several_adapters_are_listed_and_never_guessed_between():
    adapters = several_adapters()
    listing = on_usb(adapters, "adapters").out
    assert all(word in listing for word in ["1-1", "FT2232H", "1-2.3", "FT4232H", "FT02"])
    assert "-a ftdi:1-2.3" in on_usb(adapters, "probe", "--panel", SSD1681, status=3).err
    assert "'FT03'" in on_usb(adapters[1:], "probe", "--panel", SSD1681, "-a", "ftdi:FT03",
                              status=3).err
    assert sessions() == []


@pytest.mark.parametrize("name, port", [("ftdi:1-2.3", "1-2.3"), ("ftdi:FT02", "2-1")])
def test_an_adapter_is_found_behind_ones_without_permission_or_serial(name, port):
    on_usb(several_adapters(), "probe", "--panel", SSD1681, "-a", name)
    assert [session["port"] for session in sessions()] == [port]


@pytest.mark.parametrize("panel, chip, model, answer", [
    (SSD1681, "ssd1681", "FT232H", {"status": "01"}),
    (UC8151D, "uc8151d", "FT2232H", {"revision": "010d"})])
def test_pyftdi_reads_from_the_simulator_and_draws_on_it(panel, chip, model, answer):
    new_panel(panel, "--factory")
    said = json.loads(run(*PYFTDI_CLIENT, chip, env=environment(Adapter(model=model))).out)
    assert answer.items() <= said.items()
    assert sessions()[0]["violation"] == ""
    pixels = picture()
    assert pixels == ([255] * 4 + [0] * 4) * (len(pixels) // 8)
