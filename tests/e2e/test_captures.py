"""Logic-analyser captures: drawn by tests/e2e/wires.py, and converted by sigrok-cli."""

import random
import re
import zipfile
from pathlib import Path

import pytest

import luts
from harness import epdwave, run, write
from wires import WIRES, Host, csv, raw, vcd

LUT = luts.ssd1681(frames=(12, 12))
SETUP = f"32: {LUT.hex(' ')}\n2c: 28\n"
RUN = f"reset\n24: ff 00 a5\n{SETUP}22: c7\n20:\nbusy 24000\n"
UC_TABLES = luts.commands(x20=luts.uc_table(luts.uc_group("G", 20), length=44),
                          x21=luts.uc_table(luts.TO_WHITE), x22=luts.uc_table(luts.TO_WHITE),
                          x23=luts.uc_table(luts.TO_BLACK), x24=luts.uc_table(luts.TO_BLACK))


def decode(path, *options, target="ssd1681", **more):
    return epdwave("decode", path, "--for", target, *options, **more)


def assert_is_setup(result):
    sent = epdwave("compile", "-", "-f", "commands", stdin=result.out).out
    assert sorted(sent.splitlines()) == sorted(SETUP.splitlines())


def sigrok_session(samples, rate=1000000, first_bit=0, channels=8):
    write("raw.bin", raw(samples, first_bit, channels // 8))
    names = ",".join(f"{first_bit + at}={wire.upper()}" for at, wire in enumerate(WIRES))
    run("sigrok-cli", "-i", "raw.bin", "-I", f"binary:numchannels={channels}:samplerate={rate}",
        "-C", names, "-o", "bus.sr")
    return Path("bus.sr")


@pytest.mark.parametrize("form", [vcd, csv])
@pytest.mark.parametrize("habits", [
    {}, {"idle_clock": 1}, {"cs_per_byte": True}, {"wires": 3}, {"wires": 3, "cs_per_byte": True}],
    ids=str)
def test_the_lut_its_settings_and_its_time_are_read(form, habits):
    result = decode(write("bus", form(Host(**habits).send(RUN).samples)))
    assert_is_setup(result)
    assert "LUT 1 (24 frames, 480 ms), vcom -1V, frame_rate 50Hz; BUSY measured 24.0" in result.err


@pytest.mark.parametrize("export", [
    None, "vcd", "csv", "csv:time=true", "csv:label=channel:header=false", "csv:label=off"])
@pytest.mark.parametrize("rate", [1000000, 2400000])
def test_what_sigrok_writes(export, rate):
    path = sigrok_session(Host().send(RUN).samples, rate)
    if export:
        path = write("export", run("sigrok-cli", "-i", path, "-O", export).out)
    result = decode(path)
    assert_is_setup(result)
    assert re.findall("measured (.*) ms", result.err) == (
        [] if export and "header=false" in export else [f"{24000000 / rate:.1f}"])


def test_a_session_of_sixteen_channels_in_many_chunks():
    with zipfile.ZipFile(sigrok_session(Host().send(RUN).samples, first_bit=6, channels=16)) as old:
        members = {name: old.read(name) for name in old.namelist()}
    samples = members.pop("logic-1-1")
    members.update({f"logic-1-{1 + at // 999}": samples[at:at + 999]
                    for at in range(0, len(samples), 999)})

    def save():
        with zipfile.ZipFile("many.sr", "w", zipfile.ZIP_DEFLATED) as new:
            for name in sorted(members):
                new.writestr(name, members[name])
        return "many.sr"

    assert_is_setup(decode(save()))
    del members["logic-1-3"]
    assert "lacks its chunk logic-1-3" in decode(save(), status=1).err


def test_a_damaged_session_is_refused():
    whole = sigrok_session(Host().send(RUN).samples).read_bytes()
    at = whole.index(b"logic-1-1") + 40
    for damaged in (whole[:at], whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1:]):
        decode(write("bad.sr", damaged), status=1)
    assert "export a VCD" in decode(write("bus.dsl", whole), status=1).err


@pytest.mark.parametrize("names", [
    ("SCK", "SDA", "nCS", "D/C", "nReset", "BUSY_N"), ("SCL", "DIN", "CS#", "D/nC", "RST", None),
    ("EPD_CLK", "SPI MOSI", "epd.csb", "D/C#", "RES#", None),
    ("clk", "sda", None, "dc", None, None)])
def test_usual_names_are_matched(names):
    assert_is_setup(decode(write("bus.vcd", vcd(Host().send(RUN).samples, names))))


def test_other_names_need_the_option():
    path = write("bus.vcd", vcd(Host().send(RUN).samples, [f"D{at}" for at in range(6)]))
    three = ["--channel", "clk=D0", "--channel", "mosi=d1", "--channel", "cs=D2"]

    assert "The channels are: D0, D1, D2" in decode(path, status=2).err
    assert "--channel dc=NAME" in decode(path, *three, status=1).err
    assert "has that name" in decode(path, *three, "--channel", "dc=D9", status=2).err
    assert "WIRE=NAME" in decode(path, "--channel", "D3", status=2).err
    assert_is_setup(decode(path, *three, "--channel", "dc=D3"))


def test_two_likely_names_are_not_guessed_between():
    names = ("clk", "mosi", "epd_cs", "dc", "flash_cs", None)
    result = decode(write("bus.vcd", vcd(Host().send(RUN).samples, names)), status=2)
    assert "both 'epd_cs' and 'flash_cs' could be cs" in result.err


def test_another_devices_traffic_is_ignored():
    host = Host().send("reset\n" + SETUP)
    for bit in range(13):
        host.hold(2, clk=1, mosi=bit & 1).hold(2, clk=0)
    assert_is_setup(decode(write("bus.vcd", vcd(host.send("22: c7\n20:").samples))))


@pytest.mark.parametrize("wires, names", [
    (4, WIRES), (4, ("clk", "mosi", None, "dc")), (3, ("clk", "mosi", "cs"))])
def test_a_capture_may_start_anywhere_in_the_command_before(wires, names):
    start = len(Host(wires).send("24: 32 2c 12").samples)
    samples = Host(wires).send(f"24: 32 2c 12\n{SETUP}22: c7\n20:\n7f:").samples
    for cut in range(0, start + 1, 5):
        result = decode(write("bus.vcd", vcd(samples[cut:], names)))
        assert_is_setup(result)
        assert "settings from before" in result.err


def test_a_lut_that_is_cut_at_either_end_is_not_passed_for_whole():
    generator = random.Random(1)
    for target, setup, refresh in (("ssd1681", SETUP[:-7], "22: c7\n20:"),
                                   ("uc8151c", UC_TABLES, "12:")):
        end = len(Host().send(setup).samples)
        samples = Host().send(setup + refresh).samples
        for cut in generator.sample(range(40, end - 40), 6):
            decode(write("late.vcd", vcd(samples[cut:])), target=target, status=1)
            decode(write("early.vcd", vcd(samples[:cut])), target=target, status=1)


@pytest.mark.parametrize("names", [WIRES, ("clk", "mosi", None, "dc")])
def test_a_lost_clock_pulse_is_refused(names):
    samples = Host().send(RUN).samples
    at = next(at for at in range(2000, 2100) if samples[at][0] > samples[at - 1][0])
    result = decode(write("bus.vcd", vcd(samples[:at] + samples[at + 2:], names)), status=1)
    assert "sample faster" in result.err


def test_a_slow_analyser_is_refused():
    for step in (3, 5, 7):
        decode(write("bus.vcd", vcd(Host().send(RUN).samples[::step])), status=1)


def test_busy_is_low_on_an_ultrachip_and_polls_do_not_end_it():
    host = Host(busy_level=0).send(f"reset\n00: 3f\n{UC_TABLES}04:\nbusy 900\n12:")
    host.hold(5000, busy=0).send("71:").hold(5000).hold(busy=1).send("02:\nbusy 300")
    result = decode(write("bus.vcd", vcd(host.samples)), target="uc8151c")
    assert "BUSY measured 10.0 ms" in result.err


@pytest.mark.parametrize("save", [
    lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    lambda text: text.replace(",", ";").replace(".", ",").encode("utf-8-sig"),
    lambda text: "sep=,\n" + text.replace("\n", ",remark\n  \n"),
    lambda text: re.sub(r"[^,\n]+", r'"\g<0>"', text).replace("\n", "\r")])
def test_a_csv_as_other_programs_save_it(save):
    result = decode(write("bus.csv", save(csv(Host().send(RUN).samples))))
    assert_is_setup(result)
    assert "measured 24.0 ms" in result.err


@pytest.mark.parametrize("form, old, new, cause", [
    (vcd, "#3001\n", "#3\n", "no time after"), (vcd, "$enddefinitions $end", "", "$enddefinitions"),
    (vcd, '\n0"\n', '\nx"\n', "x or z"), (csv, ",1,0,0,1,1,0\n", ",2,0,0,1,1,0\n", "not 0 or 1"),
    (csv, ",1,0,0,1,1,0\n", ",1,0\n", "7 columns"),
    (csv, "clk,mosi", "Packet ID,MOSI", "decoded bytes")])
def test_a_broken_file_gets_its_cause(form, old, new, cause):
    text = form(Host().send(RUN).samples)
    old = re.findall(r"#\d+\n", text)[500] if old[0] == "#" else old
    assert old in text
    assert cause in decode(write("bus", text.replace(old, new)), status=1).err


def test_every_command_takes_a_capture_past_the_limit_of_other_files():
    text = vcd(Host().send(RUN).samples)
    path = write("big.vcd", text + ("$comment " + "x" * 1000 + " $end\n") * 17000)

    assert "1 passed" in epdwave("check", "--strict", path, "--for", "ssd1681").out
    assert "same drive" in epdwave("diff", path, write("c.txt", SETUP), "--for", "ssd1681").out
    assert_is_setup(decode("-", stdin=text))
    assert "no OTP image" in decode(path, "--otp", status=2).err


def test_a_folder_says_that_it_skipped_a_capture():
    Path("tree").mkdir()
    write("tree/bus.vcd", vcd(Host().send(RUN).samples))
    write("tree/lut.bin", LUT)
    write("tree/notes.txt", "to do\n")
    report = epdwave("check", "tree", "--for", "ssd1681").out

    assert re.findall(r"(\S+): note: skipped, but this seems to be a capture", report) == [
        "tree/bus.vcd"]
    assert "1 passed, 0 failed; 2 other files skipped" in report
