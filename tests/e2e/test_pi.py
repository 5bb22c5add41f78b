"""The unchanged epdprog on a Raspberry Pi's pins, through a stand-in for the kernel."""

import json
import re
from pathlib import Path

import pytest

from harness import WAVEFORMS, epdprog, write
from pi_board import Pi, last_run

SSD1681 = "GDEH0154D67"
UC8175 = "GDEW0102I4F"
PANELS = sorted(path.parent.name for path in WAVEFORMS.glob("*/full.yaml"))

SPI = ["-a", "spi:0.0", "--fixture", "waveshare-hat"]
GPIO = ["-a", "gpio", "--fixture", "waveshare-hat"]
TWIN = ["-a", "sim:twin.sim"]
INKY = {"dc": 22, "busy": 17, "reset": 27, "power": 0}
HAT_LINES = "busy: 24, reset: 17, power: 18, cs: 8, sck: 11, sda: 10"

each_reader = pytest.mark.parametrize("pi, adapter", [(Pi(), SPI), (Pi(5, "off"), GPIO)],
                                      ids=["spi", "gpio"])
each_family = pytest.mark.parametrize("panel", [SSD1681, UC8175])


def new_panel(panel, *options):
    for file in ["panel.sim", "twin.sim"]:
        epdprog("sim", "new", file, "--panel", panel, *options)


def on_pi(pi, *arguments, status=0):
    result = epdprog(*arguments, status=status, env=pi.environment())
    if seen := last_run():
        assert (seen["violation"], seen["contended_bits"], seen["burns"]) == ("", 0, 0)
        assert seen["spi_mode"] == 0 and seen["spi_has_its_pins"] == (pi.spi != "off")
    return result


def picture(file):
    return epdprog("sim", "screenshot", file, "-o", "-").data


def upload_and_compare(pi, adapter, panel):
    new_panel(panel)
    blank = picture("panel.sim")
    upload = ["upload", WAVEFORMS / panel / "full.yaml", "--json"]
    result = on_pi(pi, *upload, *adapter)
    twin = json.loads(epdprog(*upload, *TWIN).out)
    assert blank != picture("panel.sim") == picture("twin.sim")
    assert json.loads(result.out)["measured_us"] == pytest.approx(twin["measured_us"], rel=0.01)
    return result


@pytest.mark.parametrize("panel", PANELS)
@pytest.mark.parametrize("model", [4, 5])
def test_every_panel_draws_whether_or_not_the_board_can_read(panel, model):
    upload_and_compare(Pi(model), SPI, panel)
    assert 2000 <= last_run()["longest_reset_us"] < 2100


@each_family
@pytest.mark.parametrize("pi, adapter", [
    (Pi(3, bufsiz=256), SPI), (Pi(spi="no-cs"), SPI), (Pi(5, "off"), GPIO),
    (Pi(**INKY), ["-a", "spi:0.0", "--fixture", "inky"])], ids=["bufsiz", "no-cs", "gpio", "inky"])
def test_other_boards_draw_and_check_everything(pi, adapter, panel):
    assert "unchecked" not in json.loads(upload_and_compare(pi, adapter, panel).out)


@each_reader
@each_family
def test_reads_agree_with_an_ftdi_adapters(pi, adapter, panel):
    new_panel(panel, "--factory")
    for command in ["otp dump -o -", "vcom read", "id read", "vcom measure"]:
        words = [*command.split(), "--panel", panel]
        assert on_pi(pi, *words, *adapter).data == epdprog(*words, *TWIN).data != b""


@each_reader
@each_family
def test_qualify_passes(pi, adapter, panel):
    new_panel(panel, "--factory")
    on_pi(pi, "qualify", "--panel", panel, *adapter, "-o", "report.json")
    verdicts = {trial["name"]: trial["verdict"]
                for trial in json.loads(Path("report.json").read_text())["observations"]}
    assert [verdicts[name] for name in ["data-wire", "chip", "otp-map"]] == [
        "skipped", "pass", "pass"]


@each_family
def test_a_board_that_cannot_read_says_what_it_left_out(panel):
    result = upload_and_compare(Pi(5), SPI, panel)
    assert "not checked: which chip this is" in result.err and "-a gpio" in result.err
    assert "which chip this is" in json.loads(result.out)["unchecked"]
    assert "the panel's own VCOM" in json.loads(result.out)["unchecked"]
    assert "cannot be read" in on_pi(Pi(5), "probe", "--panel", panel, *SPI).out
    report = on_pi(Pi(5), "qualify", "--panel", panel, *SPI).out
    assert re.search("^skipped +reads", report, re.M) and re.search("^pass +rate-", report, re.M)
    assert re.search("^skipped +chip", report, re.M)


@each_family
@pytest.mark.parametrize("command", ["otp dump -o x", "vcom read", "id read", "vcom measure"])
def test_a_board_that_cannot_read_makes_nothing_up(panel, command):
    new_panel(panel, "--factory")
    result = on_pi(Pi(5), *command.split(), "--panel", panel, *SPI, status=3)
    assert "cannot be read" in result.err and not result.out and not Path("x").exists()


@each_family
def test_a_one_way_level_shifter(panel):
    pi = Pi(shifter="one-way")
    new_panel(panel)
    refusal = on_pi(pi, "upload", WAVEFORMS / panel / "full.yaml", *SPI, status=3).err
    assert "MOSI" in refusal and "--trust-panel" in refusal
    assert "taken on trust" in upload_and_compare(pi, [*SPI, "--trust-panel"], panel).err
    write("mine.yaml", f"epdprog: 1\ngpio: {{dc: 25, {HAT_LINES}}}\nwrite_only: true\n")
    assert "not checked" in upload_and_compare(pi, [*SPI[:3], "mine.yaml"], panel).err


@pytest.mark.parametrize("chip", ["gpiochip0", "300b000.pinctrl"])
def test_a_fixture_names_another_boards_lines_and_reset_pulse(chip):
    write("mine.yaml", f"epdprog: 1\ngpio:\n  dc: {chip}:5\n  busy: {chip}:6\n  reset: {chip}:40\n"
                       "reset_pulse: 30ms\n")
    upload_and_compare(Pi(0, dc=5, busy=6, reset=40, power=0), [*SPI[:3], "mine.yaml"], SSD1681)
    assert last_run()["longest_reset_us"] // 1000 == 30


@each_family
def test_three_wires_work_by_hand_only(panel):
    write("mine.yaml", f"epdprog: 1\nwires: 3\ngpio: {{{HAT_LINES}}}\n")
    upload_and_compare(Pi(spi="off", wires=3), [*GPIO[:3], "mine.yaml"], panel)
    assert "9-bit" in on_pi(Pi(), "probe", "--panel", panel, *SPI[:3], "mine.yaml", status=2).err


@each_reader
@pytest.mark.parametrize("command", ["id burn --text A", "vcom burn --vcom=-1.2V", "run job.yaml"])
def test_no_burn_starts_even_with_a_vpp_switch(pi, adapter, command):
    new_panel(SSD1681)
    write("job.yaml", f"{{epdprog: 1, panel: {SSD1681}, vcom: -1.2V}}")
    write("jig.yaml", f"epdprog: 1\ngpio: {{dc: 25, {HAT_LINES}}}\nvpp: {{voltage: 7.5V}}\n")
    result = on_pi(pi, *command.split(), "--panel", SSD1681, "--yes", *adapter[:3], "jig.yaml",
                   status=4)
    assert "after a crash" in result.err and not last_run()


def test_a_burn_can_be_planned():
    new_panel(SSD1681)
    assert "-1.2" in on_pi(Pi(), "vcom", "burn", "--vcom=-1.2V", "--panel", SSD1681, "--dry-run",
                           *SPI).out


@pytest.mark.parametrize("pi, adapter, remedy", [
    (Pi(spi="off"), SPI, "do_spi 0"),
    (Pi(denied="spi"), SPI, "usermod -aG spi"),
    (Pi(denied="gpio"), SPI, "usermod -aG gpio"),
    (Pi(taken=17), SPI, "GPIO17 is in use by 'lg'"),
    (Pi(), GPIO, "do_spi 1"),
    (Pi(0), SPI, "no Raspberry Pi header"),
    (Pi(fails_at=3), SPI, "dmesg"),
])
def test_each_trouble_has_its_remedy(pi, adapter, remedy):
    new_panel(SSD1681)
    assert remedy in on_pi(pi, "probe", "--panel", SSD1681, *adapter, status=3).err


@each_family
@pytest.mark.parametrize("pi, adapter", [(Pi(), SPI), (Pi(5), SPI), (Pi(5, "off"), GPIO)])
def test_no_panel(pi, adapter, panel):
    new_panel(panel, "--fault", "no-panel")
    result = on_pi(pi, "upload", WAVEFORMS / panel / "full.yaml", *adapter, status=3)
    assert "no panel" in result.err and "seated" in result.err and "AD" not in result.err


@pytest.mark.parametrize("adapter, said", [
    (SPI[:2], "--fixture waveshare-hat"), ([*SPI[:3], "waveshare"], "built in are waveshare-hat"),
    (["-a", "spi:0"], "spi:0.0"), (["-a", "spi:0.0/../x"], "spi:0.0"), (["-a", "spi"], "spi:0.0")])
def test_wrong_usage(adapter, said):
    new_panel(SSD1681)
    assert said in on_pi(Pi(), "probe", "--panel", SSD1681, *adapter, status=2).err


@pytest.mark.parametrize("text, said", [
    ("gpio: {dc: 25, busy: 24}", "reset"),
    ("gpio: {dc: 25, busy: GPIO25, reset: 17}", "'dc' and 'busy'"),
    ("gpio: {dc: AD4, busy: 24, reset: 17}", "'AD4' is no line"),
    ("gpio: {dc: -1, busy: 24, reset: 17}", "is no line"),
    ("gpio: {dc: 65561, busy: 24, reset: 17}", "is no line"),
    ("gpio: {dc: 25, busy: 24, reset: 17}\nwires: 3", "leave 'dc' out"),
    ("reset_pulse: 2s", "from 0.1ms to 500ms"),
])
def test_a_wrong_fixture(text, said):
    write("mine.yaml", f"epdprog: 1\n{text}\n")
    result = on_pi(Pi(), "probe", "--panel", SSD1681, *SPI[:3], "mine.yaml", status=1)
    assert said in result.err and result.err.startswith("mine.yaml:2:")


def test_a_file_goes_before_a_built_in_fixture_and_a_job_may_name_either():
    new_panel(SSD1681)
    write("line/job.yaml", f"{{epdprog: 1, panel: {SSD1681}, fixture: inky}}")
    on_pi(Pi(**INKY), "run", "line/job.yaml", *SPI[:2])
    write("line/inky", "epdprog: 2")
    assert "line/inky:1" in epdprog("run", "line/job.yaml", *TWIN, status=1).err


def bits_in_vcd(path):
    names, levels, bits = {}, {}, ""
    for line in Path(path).read_text().splitlines():
        if line.startswith("$var"):
            names[line.split()[3]] = line.split()[4]
        elif line[0] in "01x":
            levels[names[line[1]]] = line[0]
            if line[0] == "1" and names[line[1]] == "sck" and levels.get("cs") == "0":
                bits += levels["dc"] + levels["sda"]
    return bits


@each_reader
@each_family
def test_a_vcd_shows_the_same_bits_as_an_ftdi_adapters(pi, adapter, panel):
    new_panel(panel, *["--revision-b"] * (panel == UC8175))  # so that SDA never floats in a read
    upload = ["upload", WAVEFORMS / panel / "full.yaml", "--trace"]
    on_pi(pi, *upload, "pi.vcd", *adapter)
    epdprog(*upload, "twin.vcd", *TWIN)
    assert bits_in_vcd("pi.vcd") == bits_in_vcd("twin.vcd") != ""
