"""The burn route, on the simulator."""

import os
import signal
import subprocess
import time
from pathlib import Path

import pytest

from harness import BUILD, CORPUS, ROOT, epdprog, epdwave, needs_corpus, run, write
from panels import (BLIND, FIRST, READABLE, SECOND, SSD1608, SSD1673, SSD1680, SSD1681, UC8151C,
                    UC8151D, UC8151D_MAPPED, UC8175, Panel, commands_in, library, name_of, nearest)

BURN_FIRST = ["otp", "burn", FIRST, "--vcom=-1.5V", "--yes"]
BURN_SECOND = ["otp", "burn", SECOND, "--vcom=-1.5V", "--yes"]
INKS = [(0, 0, 0), (255, 255, 255)]


def steps(result):
    return [step["name"] for step in result["steps"]]


def blind(*states):
    return ["--no-readback", *(f"--bank-state={state}" for state in states)]


def both(state):
    return blind(f"waveform={state}", f"vcom={state}")


def is_blank(panel):
    return len(set(panel.dump())) == 1


def draws_from_otp(panel, name):
    """Whether the OTP alone draws what an upload draws on another panel."""
    reference = Panel(name, file="reference.sim")
    reference("upload", SECOND)
    panel("upload", SECOND, "--pattern", "stripes")
    panel("otp", "show")
    return nearest(panel.glass(), INKS) == nearest(reference.glass(), INKS)


def test_the_demo():
    result = run(ROOT / "scripts" / "demo", BUILD, "demo")
    assert result.out.count("read back twice and equal") == 9
    assert result.out.count("refreshed from OTP") == 5


@needs_corpus
@pytest.mark.parametrize("name, source", [
    (SSD1681, "ssd1681/waveshare-1in54-v2-full.txt"),
    (UC8175, "uc8175/waveshare-1in02-full.txt"),
])
def test_a_vendors_waveform_goes_from_its_driver_into_otp(name, source):
    epdwave("decode", CORPUS / source, "--for", name, "-o", "vendor.yaml")
    panel = Panel(name)
    panel("upload", "vendor.yaml")
    assert panel.json("otp", "burn", "vendor.yaml", "--yes")["result"] == "verified"
    panel("otp", "dump", "-o", "dump.otp")
    panel("otp", "verify", "vendor.yaml")
    panel("otp", "verify", "dump.otp")
    for opcode, data in commands_in(CORPUS / source):
        if opcode in (0x32, 0x23, 0x24):
            assert data[:153] in Path("dump.otp").read_bytes()
    assert draws_from_otp(panel, name)


@pytest.mark.parametrize("name", READABLE, ids=name_of)
def test_waveform_vcom_and_id_go_in_and_read_back(name):
    panel = Panel(name, "--vcom=-1.7V")
    panel("otp", "show", status=1)
    panel("otp", "verify", FIRST, status=1)
    assert panel("vcom", "read").out == "none\n"
    assert panel("vcom", "measure").out == "-1.7V\n"
    panel("otp", "burn", FIRST, "--measured", "--yes")
    panel("id", "burn", "--text", "LOT7", "--yes")

    assert panel("vcom", "read").out == "-1.7V\n"
    assert panel("id", "read").out.rstrip("0f\n") == b"LOT7".hex()
    panel("otp", "verify", FIRST, "--text", "LOT7")
    assert "differs" in panel("otp", "verify", SECOND, status=1).err
    assert "only in VCOM" in panel("otp", "verify", FIRST, "--vcom=-1V", status=1).err
    panel("otp", "verify", FIRST, "--text", "LOT8", status=1)
    assert draws_from_otp(panel, name)
    cold, warm = (panel.json("otp", "show", "--temperature", degrees)["measured_us"]
                  for degrees in ("10C", "11C"))
    assert cold - warm == pytest.approx(4 * 20000, rel=0.05)

    again = panel.json("otp", "burn", FIRST, "--measured", "--text", "LOT7")
    assert (again["result"], again["burned"], again["steps"]) == ("verified", False, [])
    assert "already has" in panel("id", "burn", "--text", "OTHER", "--yes", status=4).err


@pytest.mark.parametrize("name", READABLE, ids=name_of)
def test_an_id_burned_first_survives_the_waveform(name):
    panel = Panel(name)
    panel("id", "burn", "--hex", "c0ffee", "--yes")
    panel(*BURN_FIRST)
    assert panel("id", "read").out.startswith("c0ffee")


@pytest.mark.parametrize("name", [SSD1681, UC8175, UC8151D])
def test_a_golden_panel_is_cloned(name):
    golden = Panel(name, "--factory", file="golden.sim")
    golden("otp", "dump", "-o", "golden.otp")
    panel = Panel(name)
    panel("otp", "burn", "golden.otp", "--yes")
    panel("otp", "verify", "golden.otp")
    assert panel.dump()[:0x3f0] == golden.dump()[:0x3f0]
    assert draws_from_otp(panel, name)


def option_in(cells):
    return next(line for line in Path(cells).read_text().splitlines() if "display_option" in line)


def test_ssd1681_display_modes_are_burned_kept_and_cloned():
    panel = Panel(SSD1681)
    files = [library(SSD1681, "full"), library(SSD1681, "partial")]
    panel("otp", "burn", *files, "--vcom=-1.2V", "--yes")
    panel("id", "burn", "--text", "A", "--yes")
    panel("otp", "verify", *files)
    panel("otp", "dump", "-o", "a.otp")
    assert '"00020000004000000000"' in option_in("a.otp.cells")

    clone = Panel(SSD1681, file="clone.sim")
    clone("otp", "burn", "a.otp", "--yes")
    clone("otp", "dump", "-o", "b.otp")
    assert option_in("b.otp.cells") == option_in("a.otp.cells")
    assert clone("id", "read").out == "00" * 10 + "\n"

    write("a.otp", Path("a.otp").read_bytes().replace(b"\x22\x17", b"\x22\x15"))
    assert "another dump" in clone("otp", "burn", "a.otp", "--yes", status=1).err


def test_a_factory_ssd1681_takes_one_more_vcom_but_no_waveform():
    panel = Panel(SSD1681, "--factory")
    assert "already programmed" in panel(*BURN_FIRST, status=4).err
    result = panel.json("vcom", "burn", "--vcom=-2V", "--yes")
    assert steps(result) == ["select-bank", "vcom"]
    read = panel("vcom", "read")
    assert read.out == "-2V\n" and "slots hold" in read.err
    assert "both VCOM cells" in panel("vcom", "burn", "--vcom=-1V", "--yes", status=4).err


def test_an_ssd1681_whose_ram_is_too_small_takes_no_waveform_but_an_id_and_a_vcom():
    panel = Panel(SSD1681, "--factory", "--fault", "small-ram")
    assert "RAM window" in panel(*BURN_FIRST, "--trace", "bus.txt", status=4).err
    assert ("VPP on", None) not in commands_in("bus.txt")
    assert "only the cells" in panel("id", "burn", "--text", "A", "--yes").out
    panel("vcom", "burn", "--vcom=-1.7V", "--yes")
    assert panel("id", "read").out.startswith("4100") and panel("vcom", "read").out == "-1.7V\n"
    panel("otp", "dump", "-o", "dump.otp", status=3)
    assert not Path("dump.otp").exists()


def test_a_uc8175s_vcom_changes_through_its_spare_bank():
    panel = Panel(UC8175, "--factory")
    before = panel.dump()
    panel("vcom", "burn", "--vcom=-2V", "--yes", "--trace", "bus.txt", "--backup", "saved.otp")
    after = panel.dump()
    assert Path("saved.otp").read_bytes() == before
    assert after[:0x400] == before[:0x400] and after[0x7f0:] == before[0x7f0:]
    changed = [at for at in range(0x3f0) if after[0x400 + at] != before[at]]
    assert changed and all(at % 0x60 == 0x34 and after[0x400 + at] == 0x26 for at in changed)

    # Under range 03 the chip may take either half of the image (UC8175c p14 and p26 are silent).
    staged, images = {}, []
    for opcode, data in commands_in("bus.txt"):
        staged.setdefault(opcode, []).append(data)
        if opcode == 0xa1:
            images.append(staged[0x10][-2])
            assert staged[0x10][-1] == images[-1][:0x400]
            assert staged[0xa0][-1] == b"\x03"
    assert images[0] == (b"\xff" + after[0x401:0x7f0] + b"\xff" * 16) * 2
    assert images[1:] == [(b"\xa5" + b"\xff" * 1023) * 2]
    assert "takes precedence" in panel(*BURN_FIRST, status=4).err


def test_a_uc8151ds_first_bank_is_retired_last():
    epdwave("compile", FIRST, "--otp", "--for", UC8151D_MAPPED, "--vcom=-1V", "-o", "image.bin")
    panel = Panel(UC8151D, "--factory")
    assert "otp_layout" in panel("otp", "burn", FIRST, "--yes", status=4).err
    result = panel.json("otp", "burn", "image.bin", "--yes")
    assert steps(result) == ["waveform", "activate", "retire"]
    dump = panel.dump()
    assert dump[0] != 0xa5 and dump[0x800:0xff0] == Path("image.bin").read_bytes()[:0x7f0]


@pytest.mark.parametrize("fault, status", [("look-alike", 3), ("look-alike=2", 4)])
@pytest.mark.parametrize("name", [UC8175, UC8151D_MAPPED], ids=name_of)
def test_a_look_alike_is_refused(name, fault, status):
    panel = Panel(name, "--factory", "--fault", fault)
    assert "ook-alike" in panel(*BURN_FIRST, status=status).err


@pytest.mark.parametrize("name", BLIND)
def test_a_chip_that_cannot_be_read_is_burned_on_the_users_word_and_timed(name):
    panel = Panel(name)
    assert "--no-readback" in panel(*BURN_FIRST, status=4).err
    assert "--bank-state" in panel(*BURN_FIRST, "--no-readback", status=4).err
    assert "are both used" in panel(*BURN_FIRST, *both("spare-used"), status=4).err

    result = panel.json(*BURN_FIRST, *both("fresh"))
    assert result["result"] == "unverified" and result["evidence"].count("ms from OTP") >= 2
    assert draws_from_otp(panel, name)
    assert "not fresh" in panel(*BURN_SECOND, *both("fresh"), status=4).err
    assert "already takes as long" in panel(*BURN_FIRST, *both("default-used"), status=4).err
    panel(*BURN_SECOND, *both("default-used"))
    assert panel.json("otp", "show")["measured_us"] == pytest.approx(600000, rel=0.02)


@pytest.mark.parametrize("name", BLIND)
def test_the_waveform_and_vcom_each_have_a_state_of_their_own(name):
    """SSD1608 p42: VCOM's is in bits 7:6 of 0x37 and the waveform's in 5:4."""
    panel = Panel(name)
    panel("vcom", "burn", "--vcom=-2V", "--yes", *blind("fresh"))
    for states in (["fresh"], ["waveform=fresh"], ["vcom=default-used"]):
        assert "vcom=STATE" in panel(*BURN_FIRST, *blind(*states), status=4).err
    assert "VCOM are both used" in panel(
        *BURN_FIRST, *blind("waveform=fresh", "vcom=spare-used"), status=4).err

    panel(*BURN_FIRST, *blind("waveform=fresh", "vcom=default-used"), "--trace", "bus.txt")
    assert [data for opcode, data in commands_in("bus.txt") if opcode == 0x37] == [b"\x10", b"\xc0"]
    panel("otp", "burn", SECOND, "--yes", *blind("waveform=default-used", "vcom=spare-used"))


@pytest.mark.parametrize("states", [
    ["new"], ["vcom=new"], ["id=fresh"], ["=fresh"], ["fresh", "fresh"], ["fresh", "vcom=fresh"],
    ["vcom=fresh", "fresh"], ["vcom=fresh", "vcom=default-used"],
])
def test_bank_states_that_are_unclear_are_wrong_usage(states):
    assert "--bank-state" in Panel(SSD1608)(*BURN_FIRST, *blind(*states), status=2).err


@pytest.mark.parametrize("name", BLIND)
def test_timings_that_disagree_are_a_failure(name):
    panel = Panel(name, "--fault", "no-vpp")
    assert "timings disagree" in panel(*BURN_FIRST, *both("fresh"), status=5).err


def burn_sequence(trace):
    """From VPP on to the last VPP off, without reads, waits and long data."""
    lines = [line for line in Path(trace).read_text().splitlines()
             if not line.startswith(("# read", "# busy"))]
    end = len(lines) - lines[::-1].index("# VPP off")
    return " | ".join(line.strip() if len(line) < 24 else line[:3] + " .."
                      for line in lines[lines.index("# VPP on"):end])


@pytest.mark.parametrize("name, window", [
    (SSD1673, "44: 00 12 | 45: 00 f9 | 4e: 00 | 4f: 00"),
    (SSD1608, "44: 00 1d | 45: 00 00 3f 01 | 4e: 00 | 4f: 00 00"),
])
def test_the_waveform_burn_is_the_datasheets(name, window):
    """IL3895 p40; SSD1608 p21 and p44. 0x3a is ours: it shows afterwards that no reset came."""
    Panel(name)("otp", "burn", FIRST, "--yes", *blind("fresh"), "--trace", "bus.txt")
    counters = window[window.index("4e"):]
    assert burn_sequence("bus.txt") == (
        f"# VPP on | # reset | 12: | # delay of 10000 us | 3a: 7f | 22: 80 | 20: | 11: 03 | "
        f"{window} | 37: 10 | 36: | 24: .. | {counters} | 30: | 22: 01 | 20: | # VPP off")


@pytest.mark.parametrize("name, sources", [(SSD1680, 176), (SSD1681, 200)], ids=name_of)
def test_an_image_is_staged_in_rows_as_wide_as_the_sources(name, sources):
    """SSD1619A p42"""
    Panel(name)(*BURN_FIRST, "--trace", "bus.txt")
    sent = commands_in("bus.txt")
    windows = {data for opcode, data in sent[sent.index(("VPP on", None)):] if opcode == 0x44}
    assert windows == {bytes([0, sources // 8 - 1])}


@pytest.mark.parametrize("name", BLIND)
def test_no_default_is_in_the_vcom_register_when_a_sensed_value_is_burned(name):
    Panel(name)("vcom", "burn", "--measured", "--yes", *blind("fresh"), "--trace", "bus.txt")
    sent = [opcode for opcode, _ in commands_in("bus.txt")]
    rises = sent.index("VPP on")
    assert 0x2c not in sent[rises:]
    assert [step for step in sent[rises:] if step in ("VPP on", "VPP off", 0x36, 0x28, 0x2a)] == [
        "VPP on", 0x36, "VPP off", 0x28, "VPP on", 0x2a, "VPP off"]


def test_verify_compares_the_vcom_cell_as_well_as_the_slots():
    panel = Panel(SSD1681)
    panel(*BURN_FIRST)
    panel("otp", "verify", FIRST, "--vcom=-1.5V")
    panel("vcom", "burn", "--vcom=-1.2V", "--yes")
    assert "cell holds -1.2V" in panel("otp", "verify", FIRST, "--vcom=-1.5V", status=1).err


def test_the_plan_says_when_a_waveform_is_another_panels():
    burn = ["otp", "burn", library(SSD1681, "full"), "--vcom=-1.2V", "--dry-run"]
    assert f"ANOTHER PANEL, {SSD1681}" in Panel(SSD1680)(*burn).out
    assert "ANOTHER" not in Panel(SSD1681)(*burn).out


@pytest.mark.parametrize("command", [
    ["upload", "full.yaml", "--trace", "./full.yaml"],
    ["probe", "--trace", "panel.sim"],
    ["otp", "dump", "-o", "panel.sim"],
    ["sim", "screenshot", "panel.sim", "-o", "panel.sim"],
    ["qualify", "--fixture", "bench.yaml", "-o", "bench.yaml"],
])
def test_no_output_replaces_a_file_that_the_command_uses(command):
    panel = Panel(SSD1681)
    write("full.yaml", FIRST.read_text())
    write("bench.yaml", "epdprog: 1")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert "would replace" in panel(*command, status=2).err
    assert before == {path: path.read_bytes() for path in Path().iterdir()}


@pytest.mark.parametrize("name", [SSD1681, UC8175])
def test_an_unsteady_vcom_is_not_burned(name):
    panel = Panel(name, "--fault", "vcom-noise")
    assert "and then" in panel("otp", "burn", FIRST, "--measured", "--yes", status=4).err
    assert is_blank(panel) and panel("vcom", "read").out == "none\n"


def test_results_never_go_to_the_adapter_when_standard_output_is_closed():
    panel = Panel(SSD1681)
    before = Path(panel.file).read_bytes()
    run("sh", "-c", '"$@" >&-', "sh", BUILD / "epdprog", "id", "read", *panel.options)
    assert Path(panel.file).read_bytes() == before


def test_no_output_replaces_a_ledger():
    panel = Panel(SSD1681)
    write("job.yaml", f"{{epdprog: 1, panel: {SSD1681}, ledger: line.db}}")
    panel("run", "job.yaml")
    assert "database" in panel("run", "job.yaml", "--trace", "line.db", status=2).err
    assert "database" in panel("otp", "dump", "-o", "line.db", status=2).err
    epdprog("ledger", "report", "line.db")


def test_the_plan_says_when_an_image_holds_the_default_vcom():
    panel = Panel(SSD1681)
    for vcom, said in (([], True), (["--vcom=-1.5V"], False)):
        epdwave("compile", library(SSD1681, "full"), "--otp", *vcom, "-o", "image.bin")
        assert ("DEFAULT" in panel("otp", "burn", "image.bin", "--dry-run").out) == said


def test_a_new_waveform_keeps_the_makers_register_defaults():
    epdwave("compile", SECOND, "--otp", "--for", UC8175, "--vcom=-1V", "-o", "image.bin")
    image = bytearray(Path("image.bin").read_bytes())
    image[0x11:0x20] = bytes.fromhex("a5 0f 00 3f 00 d2 22 00 00 00 00 00 33 03 00")
    panel = Panel(UC8175)
    panel("otp", "burn", write("image.bin", bytes(image)), "--yes")
    assert "register defaults are kept" in panel(*BURN_FIRST).out
    assert panel.dump()[0x411:0x420] == image[0x11:0x20]
    panel("otp", "verify", FIRST)


@pytest.mark.parametrize("name, command, status, reason", [
    (SSD1608, ["otp", "dump", "-o", "x"], 2, "cannot be read"),
    (SSD1673, ["vcom", "read"], 2, "cannot be read"),
    (SSD1673, ["vcom", "measure"], 2, "--measured"),
    (SSD1608, ["id", "burn", "--text", "A"], 4, "no place"),
    (UC8151D, ["vcom", "read"], 2, "otp learn"),
    (UC8151D, ["vcom", "burn", "--vcom=-1V"], 4, "otp_layout"),
    (UC8151C, ["otp", "burn", FIRST], 4, "no map"),
    (UC8175, ["vcom", "burn", "--vcom=-1V"], 4, "has no waveform"),
    (UC8175, ["vcom", "burn"], 2, "never burned from a default"),
    (UC8175, ["otp", "burn", FIRST], 4, "never burned from a default"),
    (SSD1681, ["otp", "burn", FIRST], 4, "never burned from a default"),
    (SSD1681, ["vcom", "burn", "--vcom=-1.23V"], 4, "-1.2V"),
    (SSD1681, ["vcom", "burn", "--vcom=1.2V"], 4, "did you mean -1.2V"),
    (SSD1673, ["vcom", "burn", "--vcom=-1V", *blind("fresh")], 4, "limits"),
    (SSD1681, ["id", "burn", "--text", "elevenbytes"], 4, "room for 10"),
    (SSD1681, ["id", "burn", "--hex", "0000"], 4, "blank"),
    (SSD1681, ["id", "burn", "--hex", "abc"], 2, "--hex"),
    (SSD1681, ["id", "burn", "--text", "A", "--no-readback"], 4, "always read back"),
], ids=name_of)
def test_what_cannot_be_done_says_why(name, command, status, reason):
    assert reason in Panel(name)(*command, "--yes", status=status).err


def test_a_waveform_without_vcom_keeps_the_panels_own():
    panel = Panel(UC8175, "--factory", "--vcom=-1.85V")
    assert "panel's own -1.85V" in panel("otp", "burn", FIRST, "--yes").out
    assert panel("vcom", "read").out == "-1.85V\n"


@pytest.mark.parametrize("name", [SSD1681, UC8175])
def test_a_blank_dump_is_not_burned(name):
    panel = Panel(name)
    panel("otp", "dump", "-o", "blank.otp")
    assert "the OTP is blank" in panel("otp", "burn", "blank.otp", "--yes", status=4).err


def test_a_burn_refuses_warnings_that_an_upload_takes():
    write("w.yaml", "epdwave: 1\ndrive: {to_black: L30 H34, to_white: H34 L34}\n")
    panel = Panel(UC8175)
    burn = ["otp", "burn", "w.yaml", "--vcom=-1V", "--yes", "--allow", "row-lengths"]
    assert "warning" in panel("upload", "w.yaml").err
    assert "[dc-balance]" in panel(*burn, status=4).err
    assert is_blank(panel)
    panel(*burn, "--allow", "dc-balance")


@pytest.mark.parametrize("answer", ["", "yes\n", "burn\n", "BURN it\n"])
def test_only_the_word_burn_goes_on(answer):
    panel = Panel(UC8175)
    assert "Plan for" in panel(*BURN_FIRST[:-1], stdin=answer, status=4).out
    assert is_blank(panel) and not list(Path().glob("*.otp"))
    panel(*BURN_FIRST[:-1], stdin="BURN\n")
    assert len(list(Path().glob("*.otp"))) == 1


def test_a_dry_run_plans_and_burns_nothing():
    panel = Panel(UC8175)
    result = panel.json(*BURN_FIRST, "--dry-run")
    assert (result["result"], steps(result)) == ("dry-run", ["waveform", "activate"])
    assert is_blank(panel)


@pytest.mark.parametrize("backup", ["missing/saved.otp", "earlier.otp"])
def test_nothing_is_burned_unless_the_present_contents_are_saved(backup):
    write("earlier.otp", "earlier")
    panel = Panel(UC8175)
    assert "cannot save" in panel(*BURN_FIRST, "--backup", backup, status=2).err
    assert is_blank(panel) and Path("earlier.otp").read_text() == "earlier"


def test_a_real_adapter_needs_a_fixture_before_it_is_even_looked_for():
    result = epdprog(*BURN_FIRST, "--panel", UC8175, "-a", "ftdi:none-such", status=4)
    assert "--fixture" in result.err


@pytest.mark.parametrize("name, volts, status", [
    (SSD1681, "7.2V", 4), (SSD1681, "7.8V", 4), (SSD1681, "7.7V", 0),
    (UC8175, "7.5V", 4), (UC8175, "8V", 4), (UC8175, "7.7V", 0),
])
def test_the_fixtures_voltage_must_suit_the_chip(name, volts, status):
    write("f.yaml", f"epdprog: 1\nvpp: {{pin: AC2, active: low, voltage: {volts}}}\n")
    panel = Panel(name)
    panel(*BURN_FIRST, "--fixture", "f.yaml", status=status)
    assert is_blank(panel) == (status != 0)


def test_an_enable_that_rests_on_is_refused():
    panel = Panel(UC8175, "--fault", "vpp-rests-on")
    assert "pull-down" in panel(*BURN_FIRST, status=4).err


def test_a_failed_burn_exits_5_and_a_rerun_finishes_it():
    panel = Panel(UC8175, "--fault", "stuck-bit")
    result = panel.json(*BURN_FIRST, status=5)
    assert [step["result"] for step in result["steps"]] == ["failed", "planned"]
    assert panel.dump()[0] == 0xff
    panel.set_faults()
    panel(*BURN_FIRST)
    assert draws_from_otp(panel, UC8175)


def start(panel, *arguments, **streams):
    return subprocess.Popen([BUILD / "epdprog", *arguments, *panel.options], **streams)


def test_a_panel_that_is_changed_at_the_prompt_is_not_burned():
    panel = Panel(UC8175)
    with start(panel, *BURN_FIRST[:-1], stdin=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stderr.read(len("This cannot")) == b"This cannot"
        before = Panel(UC8175, "--factory", file="other.sim").dump()
        os.rename("other.sim", panel.file)
        _, complaint = process.communicate(b"BURN\n")
    assert process.returncode == 4 and b"no longer holds" in complaint
    assert panel.dump() == before


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGPIPE])
def test_a_signal_during_a_burn_switches_vpp_off(number):
    panel = Panel(UC8175, "--real-time", "--fault", "busy-stuck=1")
    with start(panel, *BURN_FIRST, "--trace", "bus.vcd", stderr=subprocess.PIPE) as process:
        while not vpp_levels("bus.vcd")[-1:] == ["1"]:
            assert process.poll() is None
            time.sleep(0.02)
        process.send_signal(number)
        _, complaint = process.communicate()
    assert process.returncode == 5 and b"interrupted" in complaint
    assert vpp_levels("bus.vcd")[-2:] == ["1", "0"]


def vpp_levels(path):
    lines = Path(path).read_text().splitlines() if Path(path).exists() else []
    codes = [line.split()[3] for line in lines[:20] if line.startswith("$var") and " vpp " in line]
    return [line[0] for line in lines if codes and line[1:] == codes[0]]


def test_a_closed_pipe_stops_the_burn_before_it_begins():
    panel = Panel(UC8175)
    reader, writer = os.pipe()
    os.close(reader)
    with start(panel, *BURN_FIRST, stdout=writer) as process:
        os.close(writer)
    assert process.returncode == 3 and is_blank(panel)
