import csv
import os
import pty
import random
import re
import subprocess
import termios
from itertools import accumulate, zip_longest
from pathlib import Path
from xml.etree import ElementTree

import pytest

from harness import BUILD, CORPUS, ROOT, WAVEFORMS, epdwave, needs_corpus, write
from tables import CONTROLLERS
from timelines import frames_of, shown, waveform

SVG = "{http://www.w3.org/2000/svg}"
FORMATS = ["text", "svg", "html", "json"]
RAILS = "voltages: {high: 15V, low: -15V}\nframe_rate: 50Hz\n"
BANDS = RAILS + "let: {n: 5}\nbands: [{up_to: 10C, let: {n: 20}}, {up_to: 50C}]"


def full():
    return waveform("controller: ssd1681\n" + RAILS, to_black="L10 | (H8 G1 L8 G1)x3 | H10",
                    to_white="H10 | (H8 G1 L8 G1)x3 | L10")


def rows_of(band):
    return {row["name"]: row for row in band["rows"]}


def svg_of(*arguments):
    return ElementTree.fromstring(epdwave("show", *arguments, "-f", "svg").data)


def words_in(picture):
    return " ".join(text.text for text in picture.iter(SVG + "text"))


def on_terminal(*arguments, columns=80, **variables):
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, columns))
    with subprocess.Popen([BUILD / "epdwave", "show", *arguments], stdout=theirs, env={
            **os.environ, "TERM": "xterm", "NO_COLOR": "", "COLUMNS": "", **variables}) as process:
        os.close(theirs)
        seen = b""
        with open(ours, "rb", buffering=0) as screen, pytest.raises(OSError):
            while True:
                seen += screen.read(4096)
    assert process.returncode == 0
    return seen.decode().replace("\r", "")


def test_the_figures_of_a_full_refresh():
    band, = shown(full())["bands"]
    assert (band["frames"], band["seconds"], band["flashes"]) == (74, 1.48, 7)
    assert (band["volts"]["high"], band["volts"]["vcom"]) == (15, None)
    assert band["frame_rates_hz"] == [50, 50, 50]
    assert not any(band["assumed"].values())
    assert rows_of(band)["to_black"] == {
        "name": "to_black", "steps": "L10 | (H8 G1 L8 G1)x3 | H10", "frames": 74,
        "driven_frames": 68, "net_frames": 0, "seconds": 1.48, "flashes": 7,
        "charge_volt_seconds": 0, "peak_volt_seconds": -3}
    assert rows_of(band)["to_white"]["flashes"] == 5


def test_the_text_diagram():
    path = waveform(RAILS, to_black="L10 G5 H10 G4", to_white="H29")
    text = epdwave("show", path, "--for", "ssd1681", env={"COLUMNS": "40"}).out
    assert """
         L10 G5 H10 G4
    +15V                ┌─────────┐
      0V ┐         ┌────┘         └────
    -15V └─────────┘
charge -  ▁▁▁▂▂▂▂▃▃▃▃▃▃▃▃▃▃▂▂▂▂▁▁▁
""" in text
    assert "to_white: 29 frames, 0 flashes, charge +8.7 V·s" in text
    assert re.search(r"^wave.yaml:\d+:\d+: error: .* \[dc-balance\]$", text, re.MULTILINE)


def test_a_step_thinner_than_a_column_still_shows():
    path = waveform(RAILS, to_black="H250 L1 H250", to_white="L250 L1 L250")
    assert re.search(r"-15V +(╵|└┘)\n", epdwave("show", path, "--for", "ssd1681").out)


def test_the_ink_sees_the_source_minus_vcom_whatever_their_edges():
    path = waveform("controller: uc8151d\n" + RAILS,
                    to_black="H10 G10", to_white="G20", vcom="L5 H10 G5")
    band, = shown(path)["bands"]
    black = rows_of(band)["to_black"]
    assert band["vcom_swings"]
    assert (black["peak_volt_seconds"], black["charge_volt_seconds"]) == (3, 1.5)
    assert black["flashes"] == 1
    assert band["seconds"] == 0.44  # the chip adds two frames
    for words in (epdwave("show", path).out, words_in(svg_of(path))):
        assert "source minus VCOM" in words and "+30V" in words
    assert "VCOM" not in epdwave("show", full()).out


def test_each_group_takes_its_own_time():
    path = waveform("controller: ssd1681\nframe_rate: [25Hz, 100Hz]\n",
                    to_black="L10 | H40", to_white="H10 | L40")
    band, = shown(path)["bands"]
    assert (band["seconds"], band["frame_rates_hz"]) == (0.8, [25, 100])
    widths = [box.get("width") for box in svg_of(path).iter(SVG + "rect") if box.get("class")]
    assert len(widths) == 4 and len(set(widths)) == 1


def test_what_is_assumed_is_said():
    epdwave("compile", full(), "--for", "uc8151d", "-o", "bare.bin")
    assert shown("bare.bin", "--for", "uc8151d")["bands"][0]["assumed"]["rails"]
    assert re.search("assumed: .*rails of ±15V, 50Hz",
                     epdwave("show", "bare.bin", "--for", "uc8151d").out)


def test_every_band_is_shown_unless_a_temperature_picks_one():
    path = waveform("controller: ssd1681\n" + BANDS, to_black="L$n H$n", to_white="H$n L$n")
    assert [(band["above_celsius"], band["up_to_celsius"], band["frames"])
            for band in shown(path)["bands"]] == [(None, 10, 40), (10, 50, 10)]
    assert [band["frames"] for band in shown(path, "--temperature", "0C")["bands"]] == [40]
    for name in ("text", "svg", "html"):
        drawn = epdwave("show", path, "-f", name).out
        assert "above 10C up to 50C" in drawn and "L20" in drawn and "L5" in drawn
    assert "wave.yaml: error: no band serves 60C" in epdwave(
        "show", path, "--temperature", "60C", status=1).err


def test_an_otp_image_shows_its_bands():
    path = waveform("let: {n: 5}\nbands: [{up_to: 10C, let: {n: 20}}, {up_to: 50C}]",
                    to_black="L$n H$n", to_white="H$n L$n")
    epdwave("compile", path, "--for", "GDEH0154D67", "--otp", "-o", "otp.bin")
    bands = shown("otp.bin", "--for", "GDEH0154D67", "--otp")["bands"]
    assert [(band["up_to_celsius"], band["frames"]) for band in bands] == [(10, 40), (50, 10)]


@pytest.mark.parametrize("name", FORMATS)
def test_findings_are_shown_and_do_not_fail_the_command(name):
    path = waveform("controller: ssd1681\n", to_black="H50", to_white="L50")
    result = epdwave("show", path, "-f", name)
    assert "dc-balance" in result.out and result.err == ""


def test_colour_is_for_terminals_only_and_honours_no_color():
    coloured = on_terminal(full())
    plain = on_terminal(full(), NO_COLOR="1")
    assert "\033[" in coloured
    assert [line.rstrip() for line in re.sub("\033\\[[0-9;]*m", "", coloured).split("\n")] == \
        plain.split("\n")
    assert "\033" not in plain + on_terminal(full(), TERM="dumb") + epdwave("show", full()).out
    assert on_terminal(full(), "-o", "out.txt") == ""
    assert b"\033" not in Path("out.txt").read_bytes()


@pytest.mark.parametrize("columns", [72, 200])
def test_the_diagram_fills_the_terminal(columns):
    lines = on_terminal(full(), columns=columns, NO_COLOR="1").splitlines()
    assert max(len(line) for line in lines if "─" in line) == columns - 1


def test_the_format_follows_the_output():
    for name, start in [("a.SVG", b"<svg"), ("a.htm", b"<!DOCTYPE"), ("a.json", b"{"),
                        ("a.txt", b"wave.yaml on ssd1681")]:
        epdwave("show", full(), "-o", name)
        assert Path(name).read_bytes().startswith(start)
    epdwave("show", full(), "-o", "a.png", "-f", "svg")


def test_a_failed_run_leaves_the_old_picture():
    old = write("old.svg", "old")
    epdwave("show", waveform("controller: ssd1681\n", to_black="Q1"), "-o", old, status=1)
    assert old.read_text() == "old"


def test_users_text_stays_text():
    name = "<b>R&D</b> \"é\" ]]>"
    path = waveform(f"controller: ssd1681\nname: '{name}'\n", "a<b>\033[1m\udcff.yaml",
                    to_black="H50", to_white="L50")
    assert shown(path)["name"] == name
    assert name in words_in(svg_of(path)) and "a<b>\\x1b[1m\\xff.yaml" in words_in(svg_of(path))
    assert "\033" not in epdwave("show", path).out


@pytest.mark.parametrize("name", FORMATS)
def test_a_table_that_takes_no_time(name):
    empty = write("empty.bin", bytes(153))
    drawn = epdwave("show", empty, "--for", "ssd1681", "-f", name).out
    assert "frames" in drawn and not re.search(r"\b(nan|inf)\b", drawn)


def test_millions_of_steps_give_exact_figures_and_a_small_picture():
    row = " | ".join(["((H1 L1)x256 (H1 L1)x256)x256"] * 4)
    path = waveform("controller: ssd1681\n", to_black=row)
    assert shown(path)["bands"][0]["flashes"] == 4 * 256 * 1024 - 1
    assert len(epdwave("show", path, "-f", "html").data) < 300_000


@pytest.mark.parametrize("controller", CONTROLLERS)
def test_any_bytes_are_drawn_and_the_figures_match_the_steps(controller):
    path = waveform(to_black="H1", to_white="L1")
    size = len(epdwave("compile", path, "--for", controller, "-f", "bin").data)
    generator = random.Random(controller)
    write("any.bin", bytes(generator.choice([0, 1, 1, 2, 3, 5, 0x48, 0x93]) for _ in range(size)))
    arguments = ["any.bin", "--for", controller, "--mode", "differential"]
    text, words = epdwave("show", *arguments).out, words_in(svg_of(*arguments))
    band, = shown(*arguments)["bands"]
    rows = {name: frames_of(row["steps"]) for name, row in rows_of(band).items()}
    assert len(rows) >= 2
    for name, row in rows_of(band).items():
        assert name in text and name in words
        assert row["frames"] == len(rows[name])
        assert row["net_frames"] == rows[name].count("H") - rows[name].count("L")
        if band["assumed"]["rails"] and name != "vcom":
            assert row["flashes"] == reversals(rows[name], rows.get("vcom", ""))


def reversals(source, vcom):
    sign = {"H": 1, "R": 1, "L": -1}
    across = [sign.get(own, 0) - sign.get(other, 0)
              for own, other in zip(source.ljust(len(vcom)), vcom.ljust(len(source)))]
    driven = [value for value in across if value]
    return sum(early * late < 0 for early, late in zip(driven, driven[1:]))


@needs_corpus
def test_the_corpus_has_the_frames_that_another_decoder_found():
    with open(CORPUS / "expected.tsv") as table:
        lines = list(csv.DictReader(table, delimiter="\t"))
    assert lines
    # The table takes the names of the ssd1683's tables at their word; its Table 6-5 does not.
    lines = [{**line, "black_to_white": line["white_to_black"],
              "white_to_black": line["black_to_white"]}
             if line["file"].startswith("ssd1683/") else line for line in lines]
    # Where the registers put the chip in absolute mode, they win over --mode.
    lines = [{**line, "to_black": line["white_to_black"], "to_white": line["black_to_white"]}
             for line in lines]
    for line in lines:
        controller = line["file"].split("/")[0]
        band, = shown(CORPUS / line["file"], "--for", controller, "--mode", "differential")["bands"]
        for row in band["rows"]:
            assert f"{row['frames']}/{row['net_frames']}" == line[row["name"]], line["file"]


def test_the_picture_in_the_readme_is_what_show_draws():
    drawn = epdwave("show", WAVEFORMS / "GDEH0154D67" / "full.yaml", "-f", "svg").out
    assert drawn == (ROOT / "docs" / "waveform.svg").read_text(encoding="utf-8"), \
        "redraw it: build/epdwave show waveforms/GDEH0154D67/full.yaml -o docs/waveform.svg"


def test_a_temperature_picks_a_band_in_each_waveform():
    banded = ("epdwave: 1\ncontroller: ssd1681\ndrive: {%s: H$n}\n"
              "bands: [{up_to: 10C, let: {n: %d}}, {let: {n: 1}}]\n")
    path = write("both.yaml", banded % ("to_black", 7) + "---\n" + banded % ("white_to_black", 9))
    bands = shown(path, "--temperature", "5C")["bands"]
    assert [(band["waveform"], band["frames"]) for band in bands] == [(1, 7), (2, 9)]


@pytest.mark.parametrize("seed", range(12))
def test_figures_of_many_runs_are_those_of_every_frame(seed):
    draw = random.Random(seed)

    def row(levels):
        return " | ".join(
            "(" + " ".join(f"{draw.choice(levels)}{frames}" for frames in lengths)
            + f")x{draw.randint(1, 40)}" for lengths in ([1, 2, 3], [2, 4], [3, 1, 1, 1]))

    rows = {"to_black": row("HLG"), "vcom": row("HLG" if seed % 2 else "G")}
    band = shown(waveform("controller: uc8151d\n" + RAILS, **rows))["bands"][0]
    sign = {"H": 1, "L": -1, "G": 0}
    across = [sign[source] - sign[vcom] for source, vcom in
              zip_longest(*map(frames_of, rows.values()), fillvalue="G")]
    driven = [level for level in across if level]
    figures = rows_of(band)["to_black"]

    assert figures["flashes"] == sum(a * b < 0 for a, b in zip(driven, driven[1:]))
    assert figures["charge_volt_seconds"] == pytest.approx(sum(across) * 0.3)
    assert figures["peak_volt_seconds"] == pytest.approx(max(accumulate(across), key=abs) * 0.3)
