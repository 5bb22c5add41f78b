"""`epdprog sweep`, the test cards and --soak. tests/programmer/test_sweep.c counts the frames."""

import json
import os
import pty
import signal
import subprocess

import pytest

from harness import BUILD, epdwave, write
from panels import BUILT_IN, SSD1681, UC8151D, Panel, commands_in, library, nearest
from timelines import waveform

BLACK, WHITE = (0, 0, 0), (255, 255, 255)


def starter(panel, style):
    return write(f"{style}.yaml", epdwave("new", panel, "--style", style).out)


def refreshes(trace):
    return sum(opcode == 0x12 for opcode, _ in commands_in(trace))


def colours(image):
    return set(nearest(image, [BLACK, WHITE]))


@pytest.mark.parametrize("vary, values", [
    ("push=8:24:4", "8 12 16 20 24"), ("push=9:2:3", "9 6 3"), ("push=9:2:-3", "9 6 3"),
    ("push=5,3,20", "5 3 20"), ("push=0.1:0.2s:0.04", "0.1s 0.14s 0.18s"),
    ("high=14V:15V:0.4V", "14V 14.4V 14.8V"), ("frame_rate=25Hz,100Hz", "25Hz 100Hz"),
])
def test_values_come_from_a_range_or_a_list(vary, values):
    result = Panel(SSD1681).json("sweep", starter(SSD1681, "partial"), "--vary", vary, "--dry-run")
    assert [variant["set"].split("=")[1] for variant in result["variants"]] == values.split()


@pytest.mark.parametrize("vary, status, message", [
    *((wrong, 2, "write NAME=FIRST:LAST:STEP") for wrong in (
        "push", "=1,2", "push=", "push=1:2", "push=1,", "push=1,2:3:1", "push=a", "push=1.2345",
        "push=1:2:1:1", "push=12345678901")),
    ("push=1:9:0", 2, "a step of 0"), ("push=1:99:1", 2, "at most 16 values"),
    ("push=1s:900ms:1ms", 2, "mixes s and ms"), ("pusj=1,2", 2, "did you mean 'push'"),
    ("push=4,0", 1, "with push=0: not sent to the panel"),
    ("red=4V,5V", 2, "no row uses R, so 'red' changes nothing"),
    ("vcom=-1V,-1.4V", 2, "the whole glass shares 'vcom'"), ("gate=19V,20V", 2, "--in-turn"),
])
def test_a_sweep_that_cannot_be_drawn_sends_nothing(vary, status, message):
    panel = Panel(SSD1681)
    file = starter(SSD1681, "partial")
    said = panel("sweep", file, "--vary", vary, "--trace", "t", status=status)
    assert message in said.err and not os.path.exists("t")


@pytest.mark.parametrize("settings, rows, message", [
    ("", {"vcom": "H$a L$a"}, "the vcom row drives the whole glass"),
    ("all_gates_on: [1]\n", {}, "all_gates_on drives the whole glass"),
])
def test_rows_that_reach_the_whole_glass_are_drawn_only_in_turn(settings, rows, message):
    file = waveform(settings, to_black="L$a H$a", to_white="H$a L$a", **rows)
    panel = Panel(SSD1681)
    assert message in panel("sweep", file, "--vary", "a=2,3", status=2).err
    assert "2 of 2: a=3" in panel("sweep", file, "--vary", "a=2,3", "--in-turn").out


def test_each_strip_shows_its_value():
    panel = Panel(SSD1681)
    panel("sweep", "-", "--vary", "push=17,40", stdin=starter(SSD1681, "fast").read_text())
    glass = panel.glass()

    def dots(top):
        return ["".join(" #"[glass.getpixel((4 * x, top + 4 * y)) == BLACK] for x in range(1, 8))
                for y in range(1, 6)]

    assert dots(0) == [" #  ###", "##    #", " #    #", " #    #", "###   #"]
    assert dots(100) == ["# # ###", "# # # #", "### # #", "  # # #", "  # ###"]


@pytest.mark.parametrize("style, count", [("fast", 2), ("partial", 3)])
def test_in_turn_sends_each_vcom_and_undoes_a_partial_between(style, count):
    Panel(UC8151D)("sweep", starter(UC8151D, style), "--vary", "vcom=-1V,-1.5V", "--in-turn",
                   "--trace", "t")
    sent = [data[0] for opcode, data in commands_in("t") if opcode == 0x82]
    assert (sent[0], sent[-1], refreshes("t")) == (0x12, 0x1c, count)


def test_in_turn_waits_for_enter_on_a_terminal():
    panel = Panel(SSD1681)
    keyboard, terminal = pty.openpty()
    with subprocess.Popen([BUILD / "epdprog", "sweep", starter(SSD1681, "fast"), "--in-turn",
                           "--vary", "push=20,30", *panel.options], stdin=terminal,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert any(b"Enter" in line for line in process.stderr)
        first = panel.glass()
        os.write(keyboard, b"\n")
        assert b"2 of 2" in process.stdout.read()
    os.close(keyboard)
    os.close(terminal)
    assert process.returncode == 0 and panel.glass() != first


def test_transitions_takes_each_pair_through_its_own_row():
    # Black is pushed fully at first, and then each row leaves a shade of its own.
    file = waveform("frame_rate: 50Hz\n", white_to_black="H5 G*", black_to_white="L6 G*",
                    black_to_black="L1 H2 G*", white_to_white="L1 H1 G*")
    panel = Panel(SSD1681)
    panel("upload", file, "--pattern", "transitions", "--draw-base", library(SSD1681, "full"))
    (bb, bw), (wb, ww) = [[panel.glass().getpixel((x, y))[0] for x in (50, 150)] for y in (50, 150)]
    assert bb < wb < bw < ww


@pytest.mark.parametrize("style", ["partial", "grey4"])
def test_transitions_draws_the_old_inks_first(style):
    panel = Panel(UC8151D)
    panel("upload", starter(UC8151D, style), "--pattern", "transitions", "--trace", "t")
    old, new = [data for opcode, data in commands_in("t") if opcode == 0x13]
    assert len({old[row * 19:row * 19 + 19] for row in range(152)}) == 2 and len(set(old)) == 2
    assert len({new[row * 19:row * 19 + 19] for row in range(152)}) == 1 and len(set(new)) > 1


def test_greys_puts_each_grey_beside_the_dithers():
    panel = Panel(SSD1681)
    panel("upload", starter(SSD1681, "grey4"), "--pattern", "greys", "--set", "dark=5")
    glass = panel.glass()
    for ninths in range(1, 9):
        top = 25 * (ninths - 1) + 9
        assert list(glass.crop((99, top, 102, top + 3)).getdata()).count(BLACK) == ninths
        assert 0 < glass.getpixel((40, top))[0] < glass.getpixel((170, top))[0] < 255
    assert "needs a grey4" in panel("upload", starter(SSD1681, "fast"), "--pattern", "greys",
                                    status=2).err


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_soak_ends_on_a_flat_field(name):
    panel = Panel(name)
    result = panel("upload", library(name, "partial"), "--soak", 3, "--pattern", "black", "--json",
                   "--draw-base", library(name, "full"))
    assert json.loads(result.out)["cycles"] == 3 and "soak: 3 of 3" in result.err
    assert colours(panel.glass()) == {BLACK}


def test_a_soak_that_clears_nothing_first_says_so():
    result = Panel(SSD1681)("upload", library(SSD1681, "partial"), "--soak", 1)
    assert "taken to be white" in result.err


def test_a_soak_wears_only_the_top_half():
    file = waveform("frame_rate: 50Hz\n", white_to_black="H2", black_to_white="L1 G1")
    panel = Panel(UC8151D)
    panel("upload", file, "--soak", 8, "--trace", "t")
    assert refreshes("t") == 17
    assert colours(panel.glass().crop((0, 0, 152, 76))) == {BLACK}
    assert colours(panel.glass().crop((0, 76, 152, 152))) == {WHITE}


def test_a_dry_run_predicts_the_whole_soak():
    file = waveform("frame_rate: 50Hz\n", white_to_black="H10", black_to_white="L10")
    full = waveform("frame_rate: 50Hz\n", "full.yaml", to_black="L25 H25", to_white="H25 L25")
    panel = Panel(SSD1681)
    soak = ("upload", file, "--soak", 20, "--dry-run")
    assert "41 refreshes: 8.2 s" in panel(*soak).out
    assert panel.json(*soak, "--draw-base", full)["soak_predicted_us"] == 41 * 200000 + 1000000


def test_ctrl_c_lets_a_soak_finish_its_cycle():
    panel = Panel(UC8151D, "--real-time")
    file = waveform("frame_rate: 50Hz\n", white_to_black="H10", black_to_white="L10")
    with subprocess.Popen([BUILD / "epdprog", "upload", file, "--soak", "9000", "--json", "--trace",
                           "t", *panel.options], stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE) as process:
        assert any(b"soak: 1 of" in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.stdout.read())
    assert process.returncode == 3 and refreshes("t") == 2 * result["cycles"]
    assert colours(panel.glass()) == {WHITE}


@pytest.mark.parametrize("style, options, message", [
    ("full", ["--soak", 2], "needs a differential one"),
    ("partial", ["--soak", 0], "--soak"),
    ("partial", ["--soak", 2, "--pattern", "bars"], "only --pattern white or black"),
    ("partial", ["--soak", 2, "--watch"], "not both"),
])
def test_what_a_soak_cannot_go_with(style, options, message):
    assert message in Panel(SSD1681)("upload", library(SSD1681, style), *options, status=2).err


def test_a_fault_of_only_some_variants_names_its_value():
    file = waveform("frame_rate: 50Hz\nlet: {push: 20}\n", to_black="L20 H$push G*",
                    to_white="H20 L25 G*")
    result = Panel(SSD1681).json("sweep", file, "--vary", "push=20,24", "--dry-run")
    drifts = [finding["message"].split(" leaves")[0] for finding in result["files"][0]["findings"]
              if finding["check"] == "dc-balance"]
    assert sorted(drifts) == ["to_white", "with push=24: to_black"]
