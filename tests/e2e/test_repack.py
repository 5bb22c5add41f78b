"""Rows that do not fit as written, and --for. Limits are those of the controllers' datasheets."""

import re
import resource
import subprocess
from pathlib import Path

import pytest

from harness import BUILD, epdwave
from tables import CONTROLLERS
from timelines import frames_of, shown, waveform

WITH_COUNTERS = [name for name in CONTROLLERS if name not in ("ssd1607", "ssd1608")]
UC = [name for name in CONTROLLERS if not name.startswith("ssd")]


def opposite(row):
    return row.translate(str.maketrans("HL", "LH"))


def irregular(steps):
    """No stretch of it repeats, so every step needs a phase."""
    return " ".join(f"{'HLG'[i % 3]}{1 + i // 3 % 14}" for i in range(steps))


def assert_drives(controller, settings="", **rows):
    """Compiles to bare commands, so that only the bytes speak, and returns what they do."""
    path = waveform(settings, **rows)
    epdwave("compile", path, "--for", controller, "-f", "commands", "-o", "out")
    mode = "absolute" if "to_black" in rows else "differential"
    band, = shown("out", "--for", controller, "--mode", mode)["bands"]
    driven = {row["name"]: frames_of(row["steps"]) for row in band["rows"]}
    for name, row in rows.items():
        assert driven[name].startswith(frames_of(row))
        assert driven[name].rstrip("G") == frames_of(row).rstrip("G")
    assert band["frames"] == max(len(frames_of(row)) for row in rows.values())
    return band


def refusal(controller, settings="", **rows):
    error = epdwave("compile", waveform(settings, **rows), "--for", controller, "-o", "out.bin",
                    status=1).err
    assert re.search(r"^wave.yaml:\d+:\d+: error: ", error, re.MULTILINE)
    assert not Path("out.bin").exists()
    return error


def groups_in(opcode):
    line, = re.findall(f"^{opcode}: (.*)", Path("out").read_text(), re.MULTILINE)
    table = bytes.fromhex(line)
    return [table[at:at + 6] for at in range(0, len(table) - 5, 6)]


@pytest.mark.parametrize("controller", CONTROLLERS)
@pytest.mark.parametrize("black, white", [
    pytest.param("L7 G2 H7", "H3 L9 H4", id="different edges"),
    pytest.param("L5 H5", "H9 G1 L9", id="different lengths"),
    pytest.param("L140 H140", "H140 L140", id="long phases"),
    pytest.param("((H2 L2)x2)x4", "(((L2 H2)x2)x2)x2", id="nested repeats"),
    pytest.param("H1 | H1 | " * 10 + "L20", "L20 | H20", id="more bars than groups"),
    pytest.param("H3 | (H9)x0 | G0 | L3 G2", "L3 | G0 | H3", id="empty groups")])
def test_rows_are_repacked(controller, black, white):
    assert_drives(controller, to_black=black, to_white=white)


@pytest.mark.parametrize("controller", WITH_COUNTERS)
@pytest.mark.parametrize("row", [
    pytest.param("L3001 H3000", id="phases far longer than a field"),
    pytest.param("L9 " + "H2 L2 " * 60 + "H9", id="a shake written out"),
    pytest.param("(H1 L1)x300", id="more runs than a counter holds"),
    pytest.param("((H1 L1)x20 G5 L2)x2", id="a shake inside a repeat")])
def test_counters_are_used(controller, row):
    assert_drives(controller, to_black=row, to_white=opposite(row))


@pytest.mark.parametrize("controller", ["ssd1680", "ssd1681", "ssd1683"])
def test_nested_repeats_written_out_fold_into_the_pairs_counters(controller):
    row = ("H1 L1 " * 20 + "G2 H3 " * 7) * 30
    band = assert_drives(controller, to_black=row, to_white=opposite(row))
    assert band["rows"][0]["steps"] == "((H1 L1)x20 (G2 H3)x7)x30"


@pytest.mark.parametrize("controller", [name for name in CONTROLLERS if name != "uc8175"])
def test_four_rows_with_edges_of_their_own(controller):
    assert_drives(controller, black_to_white="L12", white_to_black="G2 H12",
                  black_to_black="L1 H1", white_to_white="G9 H1 L1 G1 L1")


def test_a_vcom_row_is_merged_with_the_others():
    assert_drives("ssd1681", to_black="L9 H9", to_white="H9 L9", vcom="(H2 L2)x4")


def test_rows_that_fit_stay_as_written():
    row = "H1 | H1 | (L1 L1)x1"
    band = assert_drives("ssd1681", to_black=row, to_white=opposite(row))
    assert band["rows"][0]["steps"] == "H1 | H1 | L1 L1"


@pytest.mark.parametrize("source", ["ssd1608", "ssd1673", "ssd1681", "ssd1683", "uc8175"])
def test_a_decoded_table_moves_to_every_controller(source):
    row = "L20 (H8 L8)x3 H20 G1"
    path = waveform(to_black=row, to_white=opposite(row))
    epdwave("compile", path, "--for", source, "-o", "a.bin")
    epdwave("decode", "a.bin", "--for", source, "--mode", "absolute", "-o", "decoded.yaml")
    for target in CONTROLLERS:
        black = shown("decoded.yaml", "--for", target)["bands"][0]["rows"][0]
        assert frames_of(black["steps"]) == frames_of(row), target


@pytest.mark.parametrize("controller", UC)
def test_an_empty_group_never_ends_a_uc_table_early(controller):
    assert_drives(controller, to_black="L5 | G0 | (L9)x0 | H5", to_white="H5 | G0 | L5")
    for opcode in ("23", "24"):
        live = [any(group[1:5]) and group[5] > 0 for group in groups_in(opcode)]
        assert live[0] and live == sorted(live, reverse=True)


@pytest.mark.parametrize("row", ["Z1 Z1 Z1 Z1 | H5", "Z1009 H5", "(Z200 Z255 Z255 Z255)x7 | H5"])
def test_floating_never_becomes_the_level_byte_ff(row):
    assert_drives("uc8175", to_black=row, to_white=opposite(row))
    assert 0xff not in [group[0] for group in groups_in("23") + groups_in("24")]
    assert_drives("uc8151d", to_black="G5", to_white="G5", vcom=row)
    assert 0xff not in [group[0] for group in groups_in("20")]


@pytest.mark.parametrize("black, floating", [
    ("H1 L2 H3 L4 H5", "Z15"),
    ("H1009", "Z1009"),
    ("(H200 L200 G200 L200)x2", "Z1600"),
    ("H200 L200 H200 L200 H5", "Z800 G5"),
])
def test_nor_does_it_when_the_lanes_are_packed_together(black, floating):
    gates = "all_gates_on: [1]\n"
    assert_drives("uc8151d", gates, to_black=black, vcom=floating)
    assert 0xff not in [group[0] for group in groups_in("20")]
    assert_drives("uc8175", gates, to_black=black, to_white=floating)
    assert 0xff not in [group[0] for group in groups_in("23") + groups_in("24")]


def test_a_row_lists_only_its_first_rounded_times():
    path = waveform(to_black="H21ms " * 30)
    notes = epdwave("compile", path, "--for", "ssd1681", "-o", "out").err
    assert notes.count("rounded to 1") == 8
    assert "to_black has 30 rounded times in all" in notes


def test_the_uc8179_holds_all_gates_on_in_its_last_groups_too():
    path = waveform("all_gates_on: [1, 10]\n", to_red=" | ".join(["R1"] * 10))
    epdwave("compile", path, "--for", "uc8179", "-f", "commands", "-o", "out")
    assert "2a: 80 01\n" in Path("out").read_text()  # UC8179c p22
    assert "all_gates_on: [1, 10]" in epdwave("decode", "out", "--for", "uc8179", "--mode",
                                              "tricolour").out


def test_rates_and_gates_stay_with_their_frames():
    band = assert_drives("ssd1681", "frame_rate: [25Hz, 100Hz]\nall_gates_on: [2]\n",
                         to_black="L1 H2 L3 H4 L5 | H40", to_white="H15 | L40")
    assert (band["frame_rates_hz"], band["seconds"]) == ([25, 25, 100], 1)
    lut = epdwave("compile", "wave.yaml", "--for", "ssd1681", "-f", "bin").data
    assert lut[150:] == b"\x0c\0\0"


def test_a_change_of_rate_must_fall_on_the_same_frame_in_every_row():
    error = refusal("ssd1681", "frame_rate: [25Hz, 100Hz]\n",
                    to_black="L9 | H9", to_white="H8 | L10")
    assert "after group 1" in error and "8 frames" in error and "9" in error


def test_gates_for_half_a_group_cannot_be_repacked():
    assert "group of their own" in refusal("ssd1681", "all_gates_on: [1ab]\n",
                                           to_black="L9 H9", to_white="H8 L10")


@pytest.mark.parametrize("controller, phases, limit", [
    ("ssd1608", 20, "21 phases, but ssd1608 has 20"),
    ("ssd1673", 10, "6 groups, but ssd1673 has 5"),
    *((name, 4 * groups, f"{groups + 1} groups, but {name} has {groups}") for name, groups in [
        ("ssd1675a", 7), ("ssd1675b", 10), ("ssd1677", 10), ("ssd1680", 12), ("ssd1681", 12),
        ("ssd1683", 6), ("uc8151c", 7), ("uc8151d", 6), ("uc8175", 7), ("uc8176", 7),
        ("uc8179", 7)])])
def test_the_last_phase_fits_and_the_next_is_refused_by_name(controller, phases, limit):
    assert_drives(controller, to_black=irregular(phases))
    assert f"{limit}: 1 too many" in refusal(controller, to_black=irregular(phases + 1))


def test_a_shake_that_ssd1608_cannot_repeat():
    error = refusal("ssd1608", to_black="(H20 L20)x6", to_white="(L20 H20)x6")
    assert "24 phases, but ssd1608 has 20: 4 too many" in error and "15 frames" in error


@pytest.mark.parametrize("controller, rows, cause", [
    ("ssd1608", {"to_black": "H1", "vcom": "H1"}, "ssd1608 has no vcom table"),
    ("ssd1673", {"to_black": "H1", "vcom": "H1"}, "ssd1673 has no vcom table"),
    ("uc8175", {"to_black": "H1", "vcom": "H1"}, "uc8175 has no vcom table"),
    ("uc8175", {"to_black": "H1 R1"}, "3:16: error: uc8175 has no level R"),
    ("ssd1681", {"to_black": "Z1"}, "ssd1681 has no level Z"),
    ("uc8175", {"white_to_black": "H1", "white_to_white": "L1"}, "no table for white_to_white"),
    ("ssd1608", {"to_black": "H1", "to_white": "L1", "to_red": "H2"}, "has no such mode")])
def test_what_has_no_equivalent_is_refused(controller, rows, cause):
    assert cause in refusal(controller, **rows)


@pytest.mark.parametrize("controller", CONTROLLERS)
@pytest.mark.parametrize("row, frames", [
    ("(H1 L1)x1000000000", "2000000000 frames, 1999000000 above the limit of 1000000"),
    ("(H1 L1)x65537", "131074 steps, 31074 above the limit of 100000"),
    ("H1000001", "1 above the limit of 1000000"),
    ("(" * 4 + "H1 L1" + ")x1000000000" * 4, "limit of 1000000")])
def test_huge_rows_are_refused_by_their_limit(controller, row, frames):
    assert frames in refusal(controller, to_black=row, to_white="L1")


def test_refusing_a_billion_repeats_takes_little_memory():
    if b"__asan_init" in (BUILD / "epdwave").read_bytes():
        pytest.skip("the address sanitizer reserves terabytes")
    path = waveform(to_black="(H1 L1)x1000000000")
    finished = subprocess.run(
        [BUILD / "epdwave", "compile", path, "--for", "ssd1681"], capture_output=True, text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (64 << 20, 64 << 20)),
        check=False)
    assert finished.returncode == 1 and "above the limit" in finished.stderr


def test_the_longest_row_that_is_repacked():
    assert_drives("ssd1681", to_black="(H10 L10)x50000", to_white="(L10 H10)x50000")
