"""What a user sees of a chip that reads a silence in its datasheet otherwise than we do."""

import json
from pathlib import Path

import pytest

from harness import epdwave, write
from panels import (FIRST, SECOND, SSD1608, SSD1673, SSD1681, UC8151C, UC8151D, UC8151D_MAPPED,
                    UC8175, Panel, commands_in, library, name_of)

BURN = ["otp", "burn", FIRST, "--vcom=-1.5V", "--yes"]


def refused(panel, *command, status):
    """The message of a command that fails with VPP never on."""
    result = panel(*command, "--trace", "bus.txt", status=status)
    assert ("VPP on", None) not in commands_in("bus.txt")
    return result.err


@pytest.mark.parametrize("name", [UC8175, UC8151D])
def test_an_unanswered_read_is_no_blank_otp(name):
    panel = Panel(name, "--factory", "--habit", "otp-unanswered")
    assert "cannot be read rightly" in refused(panel, "otp", "dump", "-o", "a.otp", status=3)
    assert not Path("a.otp").exists()
    result = panel.json("otp", "dump", "-o", "a.otp", "--trust-panel")
    assert any("refresh from it takes" in doubt for doubt in result["doubts"])


def test_a_waveform_without_a_version_is_found_by_its_refresh():
    panel = Panel(SSD1681, "--factory", "--habit", "otp-loads-zeros")
    assert "refresh from it takes" in refused(panel, *BURN, status=3)


def test_blank_is_believed_on_the_users_word_where_nothing_shows_the_read():
    panel = Panel(UC8175, "--habit", "blank-dummy")
    assert "did not answer" in panel("vcom", "read").err
    assert "--assume-blank" in refused(panel, *BURN, status=4)
    assert "taken on your word" in panel(*BURN, "--assume-blank").out
    assert panel("vcom", "read").out == "-1.5V\n"


def test_the_users_word_does_not_outweigh_a_refresh():
    panel = Panel(UC8175, "--factory", "--habit", "otp-unanswered")
    refused(panel, *BURN, "--assume-blank", status=3)


@pytest.mark.parametrize("habit", ["otp-outside-pgm", "otp-needs-pgm", "otp-slow", "otp-short",
                                   "slow-sda", "status-bit4"])
def test_a_dump_is_the_same_under_each_way_of_answering(habit):
    plain = Panel(UC8175, "--factory", file="plain.sim").dump()
    assert plain[:3] == b"\xa5\x01\x01"
    assert Panel(UC8175, "--factory", "--habit", habit).dump() == plain


def test_a_chip_without_a_dummy_byte_is_dumped_rightly_on_trust_and_never_burned():
    plain = Panel(UC8175, "--factory", file="plain.sim").dump()
    panel = Panel(UC8175, "--factory", "--habit", "no-dummy")
    assert "without the dummy byte" in refused(panel, *BURN, status=3)
    assert panel("otp", "dump", "-o", "-", "--trust-panel").data == plain


@pytest.mark.parametrize("habit", ["built-in-only", "maker-trim"])
def test_burned_bytes_alone_do_not_show_where_a_read_starts(habit):
    panel = Panel(UC8175, "--habit", "no-dummy", "--habit", habit)
    assert "--assume-blank" in refused(panel, *BURN, status=4)


def test_a_burn_of_bits_that_nobody_asked_for_is_not_to_be_repeated():
    """Where the noise strikes depends on every byte before it, so several rates are tried."""
    errors = []
    for rarity in (400, 600, 800, 1000):
        panel = Panel(UC8151D_MAPPED, "--factory", file=f"{rarity}.sim")
        live = panel.dump()[:0x7f0]
        panel.set_faults(f"write-noise={rarity}")
        error = panel("vcom", "burn", "--vcom=-1.5V", "--yes", status=5).err
        panel.set_faults()
        if panel.dump()[:0x7f0] != live and "maker's area" not in error:
            errors.append(error)
    assert errors and all("Scrap the panel" in error for error in errors)


@pytest.mark.parametrize("habit", ["vcom-by-swreset", "cells-by-swreset", "cells-by-reset",
                                   "cells-from-otp"])
def test_a_used_vcom_cell_is_seen_whichever_reset_loads_it(habit):
    panel = Panel(SSD1681, "--factory", "--habit", habit)
    assert "spare" in panel("vcom", "burn", "--vcom=-1.7V", "--yes").out
    assert panel("vcom", "read").out == "-1.7V\n"


def test_a_burned_vcom_does_not_pass_for_a_reading():
    panel = Panel(SSD1681, "--habit", "vcom-from-otp", "--vcom=-1.7V")
    panel("vcom", "burn", "--vcom=-1V", "--yes")
    assert "cannot report what it senses" in panel("vcom", "measure", status=3).err


def test_a_read_that_is_taken_on_trust_never_spends_the_spare():
    panel = Panel(UC8175, "--habit", "no-dummy")
    panel(*BURN, "--assume-blank", status=5)
    assert "does not read as blank" in refused(panel, *BURN, "--assume-blank", status=4)


def test_the_cells_of_a_dump_are_not_replaced_by_what_reads_it():
    Panel(SSD1681, "--factory")("otp", "dump", "-o", "g.otp")
    before = Path("g.otp.cells").read_bytes()
    epdwave("decode", "--otp", "--for", SSD1681, "g.otp", "-o", "g.otp.cells", status=2)
    assert Path("g.otp.cells").read_bytes() == before


def test_a_read_that_ends_with_bank_0_hides_no_bank_1():
    panel = Panel(UC8175, "--factory", "--habit", "read-ends-at-400")
    panel("vcom", "burn", "--vcom=-1.5V", "--yes")
    assert panel("vcom", "read").out == "-1.5V\n"
    assert "bank 1" in panel("id", "burn", "--text", "X1", "--yes").out


@pytest.mark.parametrize("habit", ["cells-with-lut", "cells-with-31", "vcom-with-booster"])
def test_cells_that_are_loaded_late_are_not_taken_for_blank(habit):
    panel = Panel(SSD1681, "--factory", "--habit", "maker-id", "--habit", habit)
    assert "may read as blank" in refused(panel, "id", "burn", "--text", "A", "--yes", status=3)


def test_a_slots_vcom_in_place_of_a_blank_cell_is_no_failure():
    own = write("own.yaml", SECOND.read_text() + "voltages: {vcom: -1.5V}\n")
    panel = Panel(SSD1681, "--habit", "vcom-from-slot")
    assert panel.json("otp", "burn", own, "--yes")["result"] == "verified"


def test_a_banks_stored_polarity_does_not_invert_the_next_burn():
    image = bytearray(Panel(UC8175, "--factory", file="golden.sim").dump()[:0x400])
    image[0x11:0x20] = bytes.fromhex("a5 0f 00 3f 00 c2 22 00 00 00 00 00 33 03 00")  # UC8175c p39
    panel = Panel(UC8175, "--habit", "staging-inverts")
    panel("otp", "burn", write("image.otp", bytes(image)), "--yes")
    panel("id", "burn", "--text", "A", "--yes")
    image[0x20] = ord("A")
    assert panel.dump()[:0x3f0] == image[:0x3f0]


def test_registers_that_no_reset_loads_cannot_verify_a_burn():
    panel = Panel(SSD1681, "--habit", "cells-at-power-on", "--fault", "no-vpp")
    assert "what was sent" in refused(panel, "id", "burn", "--text", "A", "--yes", status=3)


def test_a_waveform_joins_the_built_in_settings_and_leaves_the_spare():
    panel = Panel(UC8175, "--habit", "built-in-only")
    assert panel("vcom", "read").out == "-1.2V\n"
    assert "burn a waveform too" in refused(panel, "vcom", "burn", "--vcom=-2V", "--yes", status=4)
    own = write("own.yaml", SECOND.read_text() + "voltages: {vcom: -1.5V}\n")
    assert "maker set its VCOM to -1.2V" in refused(panel, "otp", "burn", own, "--yes", status=4)

    assert "keeps its VCOM of -1.2V" in panel(*BURN).out
    assert "already there" in panel(*BURN).out
    panel("otp", "verify", FIRST, "--vcom=-1.5V")
    dump = panel.dump()
    assert dump[0] == dump[0x00c] == 0xa5 and dump[0x00d] == 0x16 and dump[0x034] == 0x1c
    assert dump[0x400:0x7f0] == b"\xff" * 0x3f0


def test_a_waveform_without_a_vcom_takes_the_built_in_one():
    panel = Panel(UC8175, "--habit", "built-in-only", "--vcom=-1.4V")
    assert "with VCOM -1.4V" in panel("otp", "burn", SECOND, "--yes").out


@pytest.mark.parametrize("name", [SSD1673, SSD1608])
def test_a_load_that_does_nothing_is_no_fresh_bank(name):
    burn = ["otp", "burn", SECOND, "--yes", "--no-readback", "--bank-state", "fresh"]
    assert "not fresh" in refused(Panel(name, "--factory", "--habit", "load-needs-90"), *burn,
                                  status=4)
    deaf = Panel(name, "--factory", "--habit", "load-needs-display", file="deaf.sim")
    assert "does not load a LUT" in refused(deaf, *burn, status=3)


def test_the_remains_of_a_vcom_burn_are_not_kept():
    panel = Panel(SSD1681, "--fault", "stuck-bit")
    panel("otp", "burn", SECOND, "--measured", "--yes", status=5)
    assert panel("vcom", "read").out == "-0.4V\n"
    assert "measures -1.2V" in refused(panel, "otp", "burn", SECOND, "--yes", status=4)


@pytest.mark.parametrize("name", [SSD1681, UC8175])
def test_a_plan_shows_a_waveforms_own_vcom(name):
    own = write("own.yaml", SECOND.read_text() + "voltages: {vcom: -1.5V}\n")
    steps = Panel(name).json("otp", "burn", own, "--dry-run")["steps"]
    assert any("VCOM -1.5V" in step["description"] for step in steps)


def test_ping_pong_in_a_waveforms_registers_needs_no_driver():
    text = library(SSD1681, "partial").read_text()
    write("partial.yaml", text + 'registers: {0x37: "00 00 00 00 00 40 00 00 00 00"}\n')
    result = epdwave("compile", "--otp", "partial.yaml", "--vcom=-1V", "-o", "a.bin")
    assert "0x37" not in result.err and "37: 00 01 00 00 00 40" in result.err


@pytest.mark.parametrize("name", [UC8175, UC8151D, UC8151C], ids=name_of)
def test_a_chip_that_answers_unexpectedly_is_used_only_on_trust(name):
    panel = Panel(name, "--factory", "--fault", "look-alike=3")
    for command in (["probe"], ["upload", SECOND], ["otp", "show"]):
        assert "--trust-panel" in panel(*command, status=3).err
        assert "taken on trust: wrong chip" in panel(*command, "--trust-panel").err
    panel(*BURN, "--trust-panel", status=2)


@pytest.mark.parametrize("relative", [3, 4, 5])
def test_real_relatives_replies_are_no_uc8151cs(relative):
    Panel(UC8151C, "--factory", "--habit", "status-bit4", file="own.sim")("probe")
    relative = Panel(UC8151C, "--factory", "--fault", f"look-alike={relative}")
    assert "wrong chip" in relative("probe", status=3).err


def test_qualify_runs_to_its_end_and_records_the_raw_replies():
    panel = Panel(UC8151C, "--fault", "look-alike=3")
    panel("qualify", "-o", "report.json", status=3)
    report = json.loads(Path("report.json").read_text())
    seen = {each["name"]: each for each in report["observations"]}
    assert report["stopped_by"] is None and seen["chip"]["verdict"] == "fail"
    assert seen["reply-0x71"]["text"] == "13"
    assert seen["reply-0x70"]["text"].startswith("00 00 01 ff ff")
    assert seen["rate-0x3c"]["verdict"] == "pass"
    panel("qualify", "--trust-panel", status=1)


def test_qualify_tries_both_ram_windows():
    seen = Panel(SSD1681, "--habit", "ram-200x200").json("qualify", status=1)["observations"]
    verdicts = {each["name"]: (each["verdict"], each["text"]) for each in seen}
    assert verdicts["ram-window"][0] == "fail" and "not hold" in verdicts["ram-reset-window"][1]
