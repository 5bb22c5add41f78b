"""upload, probe, qualify, fixtures and traces, on the simulator."""

import json
import re
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

from harness import BUILD, epdprog, epdwave, run, write
from panels import (BLIND, BUILT_IN, EVERY_CHIP, FIRST, SECOND, SSD1608, SSD1673, SSD1680, SSD1681,
                    UC8151C, UC8151D, UC8175, Panel, commands_in, library, name_of, nearest,
                    picture)

BLACK, WHITE, RED = (0, 0, 0), (255, 255, 255), (255, 0, 0)
UNBALANCED = "epdwave: 1\ndrive: {to_black: H60, to_white: L60}\n"


def shows(panel, image, inks=(BLACK, WHITE)):
    return nearest(panel.glass(), inks) == list(image.getdata())


@pytest.mark.parametrize("name", EVERY_CHIP, ids=name_of)
def test_an_image_arrives_pixel_for_pixel_in_the_predicted_time(name):
    panel = Panel(name)
    image = picture(panel.glass().size, [BLACK, WHITE])
    result = panel.json("upload", SECOND, "--image", "picture.png")
    assert shows(panel, image)
    trailing = 2 if result["controller"].startswith("uc") else 0
    assert result["predicted_us"] == pytest.approx((30 + trailing) * 20000, rel=0.01)
    assert result["measured_us"] == pytest.approx(result["predicted_us"], rel=0.02)


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_partial_update_goes_over_its_base(name):
    panel = Panel(name)
    size = panel.glass().size
    base = picture(size, [WHITE, BLACK, BLACK], "base.png")
    image = picture(size, [BLACK, WHITE])
    panel("upload", library(name, "partial"), "--image", "picture.png", "--base", "base.png",
          "--draw-base", library(name, "full"))
    assert shows(panel, image)

    # Told that the glass shows this already, a differential waveform leaves it alone.
    panel("upload", library(name, "partial"), "--image", "base.png", "--base", "base.png")
    assert shows(panel, image) and not shows(panel, base)


@pytest.mark.parametrize("name", [SSD1681, SSD1680, UC8151D, UC8151C], ids=name_of)
def test_four_greys_come_out_in_order(name):
    write("grey.yaml", """\
epdwave: 1
drive:
  to_black: L30 H30
  to_dark_grey: H6 L30 G18 H6
  to_light_grey: H3 L30 G24 H3
  to_white: H30 L30
""")
    panel = Panel(name)
    image = picture(panel.glass().size, [(shade,) * 3 for shade in (0, 85, 170, 255)])
    panel("upload", "grey.yaml", "--image", "picture.png", "--allow", "dc-balance")
    pairs = sorted(set(zip(image.getdata(), panel.glass().getdata())))
    shades = [shown[0] for _, shown in pairs]
    assert len(pairs) == 4 and shades == sorted(set(shades))


@pytest.mark.parametrize("name", [SSD1680, UC8151D, UC8151C], ids=name_of)
def test_three_colours(name):
    write("red.yaml", """\
epdwave: 1
drive: {to_black: L60 G90 H60, to_white: H60 G90 L60, to_red: L30 R180}
""")
    panel = Panel(name)
    image = picture(panel.glass().size, [BLACK, WHITE, RED])
    panel("upload", "red.yaml", "--image", "picture.png", "--allow", "dc-balance")
    assert shows(panel, image, (BLACK, WHITE, RED))


@pytest.mark.parametrize("polarity", ["07", "47", "b7", "e7"])
@pytest.mark.parametrize("name", [UC8175, UC8151D])
def test_a_drivers_data_polarity_does_not_invert_the_picture(name, polarity):
    text = epdwave("compile", SECOND, "--for", name, "-f", "commands").out
    write("driver.txt", f"50: {polarity}\n{text}")
    panel = Panel(name)
    image = picture(panel.glass().size, [BLACK, WHITE])
    panel("upload", "driver.txt", "--image", "picture.png")
    assert shows(panel, image)


def test_an_image_on_its_side_is_turned_and_another_size_refused():
    panel = Panel(UC8175)
    image = picture((128, 80), [BLACK, WHITE])
    assert "turned" in panel("upload", SECOND, "--image", "picture.png").err
    assert shows(panel, image.rotate(-90, expand=True))
    picture((81, 128), [BLACK])
    assert "81 x 128" in panel("upload", SECOND, "--image", "picture.png", status=1).err
    write("picture.png", b"")
    assert "not a PNG" in panel("upload", SECOND, "--image", "picture.png", status=1).err


def test_upload_refuses_errors_until_they_are_waived():
    write("bad.yaml", UNBALANCED)
    panel = Panel(SSD1681)
    assert "[dc-balance]" in panel("upload", "bad.yaml", "--pattern", "black", status=1).err
    assert panel.glass().getcolors() == [(40000, WHITE)]
    panel("upload", "bad.yaml", "--pattern", "black", "--allow", "dc-balance")
    assert panel.glass().getcolors() == [(40000, BLACK)]


def test_what_the_waveform_leaves_out_comes_from_the_panel_and_is_said():
    result = Panel(SSD1681)("upload", SECOND, "--trace", "bus.txt")
    assert "vcom and end are not given; using 20V, 15V, -15V, -0.8V and normal" in result.err
    assert len(result.err.splitlines()) == 1
    assert (0x2c, b"\x20") in commands_in("bus.txt")


def test_sim_new_replaces_a_panel_but_no_other_file():
    Panel(SSD1681)
    Panel(UC8175)("probe")
    write("full.yaml", UNBALANCED)
    epdprog("sim", "new", "full.yaml", "--panel", SSD1681, status=2)
    assert Path("full.yaml").read_text() == UNBALANCED


def test_a_dry_run_needs_no_adapter():
    result = epdprog("upload", FIRST, "--panel", SSD1681, "-a", "sim:absent", "--dry-run",
                     "--temperature", "5C")
    assert "predicted 480 ms" in result.out


@pytest.mark.parametrize("name", EVERY_CHIP, ids=name_of)
def test_an_absent_panel_is_no_success(name):
    panel = Panel(name, "--fault", "no-panel")
    for command in (["probe"], ["upload", SECOND], ["otp", "show"], ["qualify"]):
        result = panel.json(*command, status=3)
        assert not result["ok"] and "no panel answers" in result["error"]["message"]


@pytest.mark.parametrize("fitted", BUILT_IN + [UC8151C], ids=name_of)
def test_probe_tells_every_other_chip_apart(fitted):
    Panel(fitted)
    for named in BUILT_IN + [UC8151C]:
        # The UC8151C has no ID, and the first UC8175 none either.
        if {fitted, named} != {UC8151C, UC8175}:
            epdprog("probe", "-a", "sim:panel.sim", "--panel", named,
                    status=0 if named == fitted else 3)


def test_watch_refreshes_on_each_save_and_outlives_a_syntax_error():
    panel = Panel(SSD1681)
    good = SECOND.read_text()
    write("w.yaml", good)
    with subprocess.Popen([BUILD / "epdprog", "upload", "w.yaml", "--watch", "--json",
                           *panel.options], stdout=subprocess.PIPE) as process:
        try:
            assert json.loads(process.stdout.readline())["predicted_us"] == 600000
            write("saved", "drive: [").rename("w.yaml")
            assert json.loads(process.stdout.readline())["exit_code"] == 1
            write("saved", good.replace("15", "20")).rename("w.yaml")
            assert json.loads(process.stdout.readline())["predicted_us"] == 800000
        finally:
            process.send_signal(signal.SIGINT)
    assert process.returncode == 0


def test_watch_draws_a_changed_picture_over_the_one_that_is_there():
    panel = Panel(SSD1681)
    size = panel.glass().size
    picture(size, [BLACK, WHITE])
    with subprocess.Popen([BUILD / "epdprog", "upload", library(SSD1681, "partial"), "--watch",
                           "--image", "picture.png", "--json", *panel.options],
                          stdout=subprocess.PIPE) as process:
        try:
            assert json.loads(process.stdout.readline())["ok"]
            changed = picture(size, [WHITE, WHITE, BLACK], "saved.png")
            Path("saved.png").rename("picture.png")
            assert json.loads(process.stdout.readline())["ok"]
        finally:
            process.send_signal(signal.SIGINT)
    assert shows(panel, changed)


@pytest.mark.parametrize("name", [SSD1608, SSD1681, UC8175, UC8151D])
def test_three_wires_and_other_pins(name):
    write("f.yaml", "epdprog: 1\nwires: 3\npins: {cs: AC1, busy: AC6, reset: AD3}\n"
                    "clock: {write: 2MHz, read: 500kHz}\n")
    panel = Panel(name)
    image = picture(panel.glass().size, [BLACK, WHITE])
    panel("probe", "--fixture", "f.yaml")
    panel("upload", SECOND, "--image", "picture.png", "--fixture", "f.yaml")
    assert shows(panel, image)


@pytest.mark.parametrize("text, complaint", [
    ("clock: {write: 5MHz}", "takes at most"),
    ("clock: {read: 3MHz}", "takes at most"),
    ("pins: {cs: AD4}", "both on AD4"),
    ("pins: {cs: AD1}", "AD0 to AD2"),
    ("wires: 3\npins: {dc: AD4}", "leave 'dc' out"),
    ("vpp: {pin: AD7}", "voltage"),
    ("wires: 3\nvpp: {pin: AD4, voltage: 7.5V}", "serial port"),
    ("pin: {}", "pins"),
])
def test_a_wrong_fixture_is_refused(text, complaint):
    write("f.yaml", f"epdprog: 1\n{text}\n")
    assert complaint in Panel(SSD1608)("probe", "--fixture", "f.yaml", status=1).err


@pytest.mark.parametrize("name", [SSD1681, UC8175])
def test_the_log_of_an_upload_reads_back_as_its_waveform(name):
    Panel(name)("upload", library(name, "full"), "--trace", "bus.txt")
    assert (epdwave("compile", "bus.txt", "--for", name, "-f", "bin").data ==
            epdwave("compile", library(name, "full"), "-f", "bin").data)


def bytes_in_log(path):
    """A command that is waited for has a line of its own, and then its answer has one."""
    sent, last = b"", ""
    for line in Path(path).read_text().splitlines():
        if re.match(r"(# read )?[0-9a-f]{2}:", line):
            line = line.removeprefix(f"# read {last}").removeprefix("# read ")
            sent += bytes.fromhex(line.replace(":", ""))
            last = line if re.fullmatch(r"..:", line) else ""
    return sent


@pytest.mark.skipif(not shutil.which("sigrok-cli"), reason="sigrok-cli is not installed")
@pytest.mark.parametrize("name, wires", [(SSD1681, 4), (UC8175, 4), (UC8175, 3)])
def test_sigrok_decodes_the_vcd_to_what_the_log_says(name, wires):
    write("f.yaml", f"epdprog: 1\nwires: {wires}\n")
    for trace in ("bus.txt", "bus.vcd"):
        Panel(name)("upload", SECOND, "--fixture", "f.yaml", "--trace", trace)
    decoded = run("sigrok-cli", "-I", "vcd:compress=100", "-i", "bus.vcd", "-A", "spi=mosi-data",
                  "-P", f"spi:clk=sck:mosi=sda:cs=cs:wordsize={9 if wires == 3 else 8}").out
    words = [int(line.split()[-1], 16) for line in decoded.splitlines()]
    assert bytes(word & 0xff for word in words) == bytes_in_log("bus.txt")
    if wires == 3:
        assert words[0] == 0x071 and words[1] & 0x100


def observations(result):
    return {entry["name"]: entry for entry in result["observations"]}


@pytest.mark.parametrize("name", BUILT_IN)
def test_qualify_measures_the_rates_and_changes_nothing(name):
    panel = Panel(name, "--factory", "--round-trip", "2ms")
    panel("upload", SECOND)
    before = panel.glass().tobytes(), name in BLIND or panel.dump()
    panel("qualify", "-o", "report.json", "--trace", "bus.txt")
    seen = observations(json.loads(Path("report.json").read_text()))
    code_for_50_hz = {SSD1673: 0x0b, SSD1608: 0x08, SSD1681: 2, UC8175: 0x13, UC8151D: 0x3c}[name]
    assert seen[f"rate-0x{code_for_50_hz:02x}"]["rate_mhz"] == pytest.approx(50000, rel=0.02)
    assert (panel.glass().tobytes(), name in BLIND or panel.dump()) == before
    assert ("VPP on", None) not in commands_in("bus.txt")


@pytest.mark.parametrize("fault, test", [
    ("small-ram", "ram-window"), ("vpp-rests-on", "vpp-enable"),
    ("read-noise=5000", "reads-at-1000kHz"),
])
def test_qualify_finds_a_fault(fault, test):
    write("f.yaml", "epdprog: 1\nvpp: {voltage: 7.5V}\n")
    result = Panel(SSD1681, "--fault", fault).json("qualify", "--fixture", "f.yaml", status=1)
    assert observations(result)[test]["verdict"] == "fail"
