"""`epdwave balance`, judged on rows that are expanded without the tools' help."""

import csv
import random
import re

import pytest
import yaml

from harness import CORPUS, epdwave, needs_corpus, write
from timelines import frames_of, waveform

CHIPS = [line.split()[0] for line in epdwave("list", "controllers").out.splitlines()]
UC = "controller: uc8151d\nframe_rate: 50Hz\nvoltages: {high: 15V, low: -15V}\n"


def rows_in(text):
    return {name: frames_of(" ".join(row) if isinstance(row, list) else row)
            for name, row in yaml.safe_load(text)["drive"].items()}


def balanced(*arguments):
    """The rows and what was said, once the result has passed the check."""
    result = epdwave("balance", *arguments, "-o", "out.yaml")
    assert "dc-balance" not in epdwave("check", "out.yaml", status=(0, 1)).out
    return rows_in(open("out.yaml").read()), result.out + result.err


def final_drive(row):
    """All that follows the last reversal."""
    drive = re.search(r"([HR][HRG]*|L[LG]*)$", row)
    return drive[0].rstrip("G") if drive else ""


def is_within(short, long):
    frames = iter(long)
    return all(frame in frames for frame in short)


@pytest.mark.parametrize("before, after, cost", [
    ("L10 H30", "L30 H30", "+400 ms, to 1240 ms; flashes +0, to 1"),
    ("G20 H20", "L20 H20", "+0 ms, to 840 ms; flashes +1, to 1"),
    ("L5 G4 H20 G3", "L20 H20 G1", "+180 ms"),
    ("L5 G1 H20", "L20 G1 H20", "+300 ms"),
    ("L2 H5 G6 H5", "L10 H5 G6 H5", "+160 ms"),
    ("L30 G20 H10", "H20 L30 G20 H10", "+400 ms"),
    ("L15 G20 L15 H10", "L15 H20 L15 H10", "+0 ms"),
])
def test_charge_is_paid_ahead_of_the_final_drive(before, after, cost):
    rows, said = balanced(waveform(UC, to_black=before))
    assert rows["to_black"] == frames_of(after)
    assert f"cost: {cost}" in said and "to_black" in said and "the picture may differ" in said


def test_greys_are_not_balanced_as_a_guessed_differential_table():
    # The greys drift equally and oppositely, which would pass as a pair of transitions.
    greys = waveform("controller: ssd1681\n", to_black="L9 H9", to_dark_grey="L9 H3 G*",
                     to_light_grey="H9 L3 G*", to_white="H9 L9")
    epdwave("compile", greys, "-o", "lut.bin")
    source = ("lut.bin", "--for", "ssd1681")
    assert "give --mode grey4 or --mode differential" in epdwave("balance", *source, status=2).err
    assert "already balanced" in epdwave("balance", *source, "--mode", "differential").err
    rows, _ = balanced(*source, "--mode", "grey4")
    assert rows["to_dark_grey"].count("H") == rows["to_dark_grey"].count("L")


def test_the_two_changing_rows_share_a_debt():
    rows, _ = balanced(waveform(UC, black_to_white="H4 L20", white_to_black="L4 H10 G10"))
    assert len(rows["black_to_white"]) == 24 and rows["white_to_black"] == frames_of("H10 L4 H10")
    rows, _ = balanced(waveform(UC, black_to_white="H4 L20", white_to_black="L10 H14"))
    assert rows["black_to_white"] == frames_of("H10 L20")
    assert rows["white_to_black"] == frames_of("H6 L10 H14")


def test_unequal_rails_and_a_swinging_vcom_are_weighed():
    rows, _ = balanced(waveform(UC.replace("-15V", "-10V"), to_black="L10 H20"))
    assert rows["to_black"] == frames_of("L30 H20")
    rows, _ = balanced(waveform(UC, to_black="L10 H10", to_white="H10 L10", vcom="H4 G16"))
    assert (rows["to_black"], rows["vcom"]) == (frames_of("H4 L10 H10"), frames_of("G4 H4 G16"))


def test_a_panel_files_rails_go_with_the_result():
    write("p.yaml", "epdwave_panel: 1\nname: p\ncontroller: ssd1680\nwidth: 8\nheight: 8\n"
                    "voltages: {high: 15V, low: -10V}\n")
    rows, _ = balanced(waveform("panel: p.yaml\n", to_black="L10 H20"))
    assert rows["to_black"] == frames_of("L30 H20")


def test_each_group_keeps_its_rate_and_its_gates():
    rows, _ = balanced(waveform("controller: ssd1681\nframe_rate: [100Hz, 50Hz]\n"
                                "all_gates_on: [1]\n", to_black="G6 L10 | H20"))
    result = yaml.safe_load(open("out.yaml"))
    assert rows["to_black"] == frames_of("L30 G6 L10 H20")
    assert (result["frame_rate"], result["all_gates_on"]) == (["100Hz", "100Hz", "50Hz"], [2])


def test_every_band_is_mended():
    file = waveform(f"{UC}bands: [{{up_to: 5C, let: {{a: 9}}}}, {{let: {{a: 4}}}}]\n",
                    to_black="L4 H$a")
    result = epdwave("balance", file)
    assert [band["drive"]["to_black"] for band in yaml.safe_load(result.out)["bands"]] == [
        "L9 H9", "L4 H4"]
    assert "cost (up to 5C): +100 ms" in result.err and "cost (above 5C): +0 ms" in result.err


@pytest.mark.parametrize("chip", CHIPS)
def test_a_one_way_waveform_is_offered_the_differential_form(chip):
    file = waveform(f"controller: {chip}\n", to_black="H14", to_white="L14")
    assert "--differential balances this at no cost" in balanced(file)[1]

    rows, said = balanced(file, "--differential")
    assert (rows["black_to_white"], rows["white_to_black"]) == ("L" * 14, "H" * 14)
    assert "cost: +0 ms" in said and "flashes +0" in said
    epdwave("check", "--strict", "out.yaml")


def test_a_register_that_selects_the_mode_follows_the_rows():
    balanced(waveform('controller: uc8175\nregisters: {0x50: "57"}\n', to_black="H9",
                      to_white="L9"), "--differential")
    assert yaml.safe_load(open("out.yaml"))["registers"] == {0x50: "77"}

    epdwave("compile", "wave.yaml", "-f", "commands", "-o", "sent.txt")
    rows, _ = balanced("sent.txt", "--for", "uc8175", "--mode", "differential", "--differential")
    assert rows == {"black_to_white": "L" * 9, "white_to_black": "H" * 9}


def test_differential_rests_unchanged_pixels_of_a_differential_waveform():
    rows, said = balanced(waveform(UC, black_to_white="L9", white_to_black="H9",
                                   white_to_white="L4 G*", black_to_black="H4 G*"),
                          "--differential")
    assert rows["white_to_white"] == rows["black_to_black"] == "G" * 9 and "cost: +0 ms" in said


@pytest.mark.parametrize("border, warned", [("", True), ("border: rest\n", False)])
def test_the_differential_form_warns_of_a_border_that_may_be_driven(border, warned):
    _, said = balanced(waveform(UC + border, to_black="H9", to_white="L9"), "--differential")
    assert ("add 'border: rest'" in said) == warned


@pytest.mark.parametrize("command", ["balance", "decode"])
@pytest.mark.parametrize("settings, registers", [
    ("panel: GDEH0154D67\n", None),
    ("controller: uc8175\n", None),
    ("controller: uc8151d\nregisters: {0x50: '93'}\n", [0x50]),
])
def test_a_resting_border_is_written_as_it_was_given(command, settings, registers):
    file = waveform(f"{settings}border: rest\n", black_to_white="L9", white_to_black="H9")
    epdwave(command, file, "-o", "out.yaml")
    result = yaml.safe_load(open("out.yaml"))
    assert result["border"] == "rest" and list(result.get("registers", [])) == (registers or [])
    epdwave("diff", file, "out.yaml")


@pytest.mark.parametrize("row, changes", [("L9 H9", False), ("L2 H9", True)])
def test_the_version_is_kept_with_a_note_if_the_rows_change(row, changes):
    _, said = balanced(waveform(f"{UC}version: 3\n", to_black=row))
    assert yaml.safe_load(open("out.yaml"))["version"] == 3
    assert ("the version is still 3" in said) == changes


# A frame of R is a third of one of H or L.
@pytest.mark.parametrize("rows, advice", [
    ({"to_red": "L5 R45"}, "shorten R by about 30 or lengthen L by about 10 frames"),
    ({"to_red": "L5 H1 R42"}, "shorten R by about 30 or lengthen L by about 10 frames"),
    ({"to_red": "L5 H12 R9"}, "shorten H or lengthen L by about 10 frames"),
    ({"to_red": "L15 R15"}, "shorten L by about 10 or lengthen R by about 30 frames"),
    ({"to_red": "H5 R15"}, "lengthen L by about 10 frames"),
    ({"to_black": "L2 H2 G6", "vcom": "L10"}, "lengthen L by about 10 frames"),
])
def test_the_finding_shortens_only_what_the_row_has(rows, advice):
    file = waveform(UC.replace("-15V", "-15V, red: 5V"), **rows)
    found = epdwave("check", file, status=(0, 1)).out
    assert re.search(rf"{next(iter(rows))} leaves .*\); {advice},", found)


def test_a_balanced_waveform_keeps_its_bytes():
    file = waveform(UC, to_black="L9 | (H2 L2)x3 | H10")
    assert "already balanced" in balanced(file)[1]
    assert "same LUT bytes" in epdwave("diff", file, "out.yaml").out


@pytest.mark.parametrize("settings, rows, options, status, message", [
    ("controller: ssd1608\n", {"to_black": "H200"}, [], 1, "28 phases, but ssd1608 has 20"),
    (UC, {"to_black": "(H255 H255)x255"}, [], 1, "above the limit of 100000"),
    (UC, {"to_black": "(H255)x255"}, [], 1, "within 100000 frames"),
    (UC, {"to_dark_grey": "H9"}, ["--differential"], 1, "no differential form"),
    (UC, {"to_black": "H9"}, ["-o", "wave.yaml"], 2, "wave.yaml"),
    (UC, {"to_black": "H9"}, ["-o", "out.bin"], 2, "name it .yaml"),
])
def test_what_stops_it_is_named(settings, rows, options, status, message):
    result = epdwave("balance", waveform(settings, **rows), *options, status=status)
    assert message in result.err and result.out == ""


def test_the_finding_points_here():
    assert "epdwave balance" in epdwave("check", waveform(UC, to_black="H9"), status=1).out


@pytest.mark.parametrize("chip", CHIPS)
def test_random_rows_keep_their_drive_and_lose_their_charge(chip):
    generator = random.Random(chip)
    for _ in range(8):
        lengths = [generator.randint(1, 12) for _ in range(4)]
        written = {name: " ".join(f"{generator.choice('GHL')}{length}" for length in lengths)
                   for name in ("to_black", "to_white")}
        rows, _ = balanced(waveform(f"controller: {chip}\n", **written))
        for name, row in written.items():
            assert abs(rows[name].count("H") - rows[name].count("L")) <= 1
            assert final_drive(rows[name]) == final_drive(frames_of(row))
            assert is_within(frames_of(row).replace("G", ""), rows[name])


@needs_corpus
def test_vendors_tables_pass_or_name_their_limit():
    with open(CORPUS / "index.tsv") as index:
        files = [row for row in csv.DictReader(index, delimiter="\t") if row["purpose"] != "otp"]
    mended, stopped = 0, []

    for row in files:
        source = (CORPUS / row["file"], "--for", row["controller"])
        if "[dc-balance]" not in epdwave("check", *source, status=(0, 1)).out:
            continue
        if likely := re.search(r"try (--mode) (\w+)", epdwave("decode", *source).err):
            source += likely.groups()
        result = epdwave("balance", *source, status=(0, 1))
        if result.status:
            stopped.append(re.search(r"needs (.*?):", result.err)[1])
            continue
        before = rows_in(epdwave("decode", *source).out)
        after, _ = balanced(*source)
        for name in before.keys() - {"vcom"}:
            assert is_within(before[name].replace("G", ""), after[name]), row["file"]
            if not before.get("vcom", "").strip("G"):
                assert final_drive(after[name]) == final_drive(before[name]), row["file"]
        mended += 1
    assert (mended, stopped) == (43, [])
