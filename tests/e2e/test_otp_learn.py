"""`epdprog otp learn`, and what its panel file then allows. Every layout here is invented."""

import json
import os
import pty
import re
import subprocess
from pathlib import Path

import pytest
import yaml
from harness import BUILD, CORPUS, epdprog, epdwave, write
from panels import DATA, FIRST, SECOND, UC8151D, UC8151D_MAPPED, UC8175, Panel, commands_in, library

FULL = library(UC8151D, "full")
LEARN = ["otp", "learn", "-o", "lot.yaml"]
METER = "--meter=-1.23V"
DUMPS = CORPUS.parent / "silicon" / "otp"

# Numbers for `sim new --layout`.
SHUFFLED, DEFAULTS, VARYING_RAILS, FOREIGN_TABLES, SHIFTED_RATE, ECHOED_RATE = 13, 1, 9, 17, 12, 3


def learn(*options, layout=0):
    golden = Panel(UC8151D, "--factory", f"--layout={layout}", file="golden.sim")
    golden(*LEARN, *options)
    return yaml.safe_load(Path("lot.yaml").read_text())["otp_layout"]


def sibling(*options, layout=0):
    return Panel("lot.yaml", f"--layout={layout}", "--vcom=-1.4V", *options)


def waveform(extra):
    return write("wave.yaml", SECOND.read_text() + extra)


def test_learning_burns_nothing_and_finds_the_layout():
    golden = Panel(UC8151D, "--factory")
    before = golden.dump()
    result = golden.json(*LEARN, "--trace", "bus.log")
    assert golden.dump() == before and "VPP on" not in Path("bus.log").read_text()
    assert (result["start"], result["stride"], result["bands"]) == (0x20, 200, 10)
    assert result["vcom_proved"] is False and "byte 5" in result["evidence"]["vcom"]

    learned = yaml.safe_load(Path("lot.yaml").read_text())["otp_layout"]
    assert [table["at"] for table in learned["tables"].values()] == [8, 44, 80, 116, 152]
    assert learned["unproved"] == ["gate", "high", "low", "red", "vcom", "transitions"]
    assert bytes.fromhex(" ".join(learned["factory"])) == before[:0x7f0].rstrip(b"\xff")


def test_the_campaigns_panel_file_is_what_learn_writes():
    stored = yaml.safe_load((DATA / "uc8151d-lot.yaml").read_text())["otp_layout"]
    assert learn(METER) | {"evidence": None} == stored | {"evidence": None}


def test_without_a_meter_vcom_is_kept_but_not_changed():
    learn()
    panel = sibling("--factory")
    for command in (["vcom", "burn", "--vcom=-1V"], ["otp", "burn", FULL, "--measured"],
                    ["otp", "burn", waveform("voltages: {vcom: -1V}\n")],
                    ["otp", "burn", write("same.yaml", SECOND.read_text()
                                          + "voltages: {vcom: -1.2V}\n")]):
        assert "'vcom'" in panel(*command, "--yes", status=4).err
    assert "10 bands timed" in panel("otp", "burn", FULL, "--yes").out
    panel("otp", "verify", FULL)
    panel("otp", "verify", SECOND, status=1)
    result = panel("vcom", "read")
    assert result.out == "-1.4V\n" and "only a candidate" in result.err

    blank = sibling()
    assert "no VCOM to keep" in blank("otp", "burn", FULL, "--yes", status=4).err
    epdwave("compile", "--otp", FULL, "--for", "lot.yaml", "-o", "image.bin")
    assert "VCOM is copied" in blank("otp", "burn", "image.bin", "--yes").out
    assert blank("vcom", "read").out == "-1.2V\n"


@pytest.mark.parametrize("layout", [0, SHUFFLED, DEFAULTS])
@pytest.mark.parametrize("factory", [[], ["--factory"]])
def test_with_a_meter_the_whole_job_runs(layout, factory):
    assert "vcom" not in learn(METER, layout=layout)["unproved"]
    write("job.yaml", f"epdprog: 1\npanel: lot.yaml\nwaveform: {SECOND}\n"
                      "vcom: {within: [-2V, -1V]}\nid: 'L{serial:3}'\n"
                      "serials: 1-9\nledger: line.db\npattern: black\n")
    panel = sibling(*factory, layout=layout)
    epdprog("run", "job.yaml", "-a", "sim:panel.sim", "--yes")
    panel("otp", "verify", SECOND, "--vcom=-1.4V", "--text", "L001")
    assert panel("vcom", "read").out == "-1.4V\n"
    assert max(panel.glass().getpixel((0, 0))) < 0x40


def test_a_job_keeps_a_vcom_that_has_no_known_place():
    assert "vcom" not in learn(layout=SHUFFLED)["settings"]
    write("job.yaml", f"epdprog: 1\npanel: lot.yaml\nwaveform: {SECOND}\nvcom: keep\n")
    panel = sibling("--factory", layout=SHUFFLED)
    epdprog("run", "job.yaml", "-a", "sim:panel.sim", "--yes")
    panel("vcom", "read", status=2)
    Path("lot.yaml").unlink()
    learn(METER, layout=SHUFFLED)
    assert panel("vcom", "read").out == "-1.4V\n"
    sibling(layout=SHUFFLED)
    assert "this one has none" in epdprog("run", "job.yaml", "-a", "sim:panel.sim", "--yes",
                                          status=4).out


def test_vcom_alone_changes_one_byte_of_each_block():
    learn(METER)
    panel = sibling("--factory")
    before = panel.dump()
    panel("vcom", "burn", "--vcom=-1V", "--yes")
    after = panel.dump()[0x800:]
    assert [at for at in range(0x7f0) if after[at] != before[at]] == list(range(0x25, 0x7f0, 200))


@pytest.mark.parametrize("extra, name", [
    ("voltages: {high: 14V}\n", "'high'"),
    ("voltages: {gate: 19V}\n", "'gate'"),
    ("registers: {0x2a: '01 00'}\n", "'gates_on'"),
])
def test_a_change_to_an_unproved_field_is_refused_by_name(extra, name):
    learn(METER)
    assert name in epdwave("compile", "--otp", waveform(extra), "--for", "lot.yaml", status=1).err


def test_one_refusal_names_every_voltage_to_leave_out():
    learn(METER, layout=SHUFFLED)
    said = epdwave("compile", "--otp", FULL, "--for", "lot.yaml", status=1).err
    assert "leave out gate, high, low;" in said


@pytest.mark.parametrize("name", ["full", "partial", "grey4"])
@pytest.mark.parametrize("factory", [[], ["--factory"]])
def test_every_shipped_waveform_burns_and_draws_as_it_uploads(name, factory):
    learn(METER)
    file = library(UC8151D, name)
    panel = sibling(*factory)
    uploaded = Panel(UC8151D, file="uploaded.sim")
    said = panel("otp", "burn", file, "--measured", "--yes").out
    assert ("NOT PROVED" in said) == (name != "full")
    assert ("a blank panel cannot show its layout" in said) == (not factory)
    panel("otp", "verify", file)
    panel("otp", "show", "--pattern", "black")
    uploaded("upload", file, "--pattern", "black")
    if name != "grey4":  # 'otp show' sends no grey planes
        assert panel.glass().tobytes() == uploaded.glass().tobytes()


def test_a_rate_that_reads_the_same_one_bit_up_is_learned():
    assert learn(layout=ECHOED_RATE)["settings"]["frame_rate"] == 0


def test_timing_is_not_spoilt_by_wires_that_are_poor_at_full_speed():
    Panel(UC8151D, "--factory", "--layout=2", "--habit=marginal-writes")(*LEARN)


def test_an_image_cannot_change_what_is_unproved():
    learn(METER)
    image = bytearray(epdwave("compile", "--otp", FULL, "--for", "lot.yaml").data)
    image[0x20 + 6] = 0xff
    said = sibling("--factory")("otp", "burn", write("image.bin", image), "--yes", status=4).err
    assert "changes byte 6 of block 0" in said


def test_edges_move_only_where_the_blocks_are_alike():
    moved = write("moved.yaml", FIRST.read_text().replace("10C", "12C"))
    learn(METER)
    image = epdwave("compile", "--otp", moved, "--for", "lot.yaml").data
    assert image[2:4] == bytes([12, 0x7f])
    Path("lot.yaml").unlink()
    learn(layout=VARYING_RAILS)
    said = epdwave("compile", "--otp", moved, "--for", "lot.yaml", status=1).err
    assert "edges cannot move to 12C; end each band at one of" in said


def test_a_panel_of_another_lot_is_refused():
    learn(METER)
    panel = sibling("--factory", layout=SHUFFLED)
    assert "does not fit" in panel("otp", "burn", FULL, "--yes", status=4).err
    assert "does not fit" in panel("vcom", "read", status=1).err
    assert panel.dump()[0x800:0xff0] == b"\xff" * 0x7f0


@pytest.mark.parametrize("lot, other", [(2, 5), (DEFAULTS, SHUFFLED)])
def test_nothing_is_read_through_a_layout_that_does_not_fit(lot, other):
    places_id = "user_id" in learn(METER, layout=lot)
    panel = sibling("--factory", layout=other)
    found = panel.json("probe")
    assert [found[key] for key in ("vcom_mv", "vcom_code", "id_hex")] == [None] * 3
    assert found["vcom_proved"] is False and "does not fit" in panel("probe").err
    assert "does not fit" in panel("otp", "extract", "-o", "own.yaml", status=1).err
    panel("otp", "dump", "-o", "own.bin")
    assert "of this lot" in epdwave("decode", "--otp", "own.bin", "--for", "lot.yaml",
                                    status=1).err
    assert ("does not fit" in panel("id", "read", status=int(places_id)).err) == places_id

    def vcom_sent(panel):
        panel("upload", SECOND, "--pattern", "black", "--trace", "bus.log")
        return [data for code, data in commands_in("bus.log") if code == 0x82]

    assert vcom_sent(panel) == vcom_sent(sibling(layout=lot)) != []


@pytest.mark.parametrize("then, keeps", [(["otp", "burn", FULL, "--vcom=-1.4V"], False),
                                         (["otp", "burn", SECOND, "--vcom=-1.4V"], True),
                                         (["vcom", "burn", "--vcom=-1V"], True)])
def test_a_version_stays_only_with_its_waveform(then, keeps):
    learn(METER)
    factorys = sibling("--factory").json("probe")["waveform_version"]
    panel = sibling()
    panel("otp", "burn", waveform("version: 7\n"), "--vcom=-1.4V", "--yes")
    panel(*then, "--yes")
    assert panel.json("probe")["waveform_version"] == (7 if keeps else factorys)


def test_an_id_does_not_go_into_another_lots_blocks():
    assert "user_id" in learn(METER, layout=DEFAULTS)
    said = sibling("--factory", layout=SHUFFLED)("id", "burn", "--text", "A", "--yes", status=4).err
    assert "does not fit" in said


def test_a_blank_panel_of_another_lot_fails_the_timing():
    learn(METER)
    panel = sibling(layout=SHUFFLED)
    said = panel("otp", "burn", FULL, "--measured", "--yes", status=5).err
    assert "timing its bands failed" in said
    assert "timing its bands failed" in panel("otp", "verify", FULL, status=1).err


@pytest.mark.parametrize("made, options, reason", [
    ([], [], "no waveform to learn from"),
    (["--factory", f"--layout={FOREIGN_TABLES}"], [], "no layout gives five tables"),
    (["--factory", f"--layout={SHIFTED_RATE}"], [], "higher bits"),
    (["--factory"], ["--meter=-2.6V"], "check the reading"),
    (["--factory", "--vcom=-1.7V"], ["--meter=-1.7V"], "does not prove where 'vcom' is"),
])
def test_a_refusal_saves_the_dump(made, options, reason):
    panel = Panel(UC8151D, *made)
    assert reason in panel(*LEARN, *options, status=4).err
    assert [path.read_bytes() for path in Path().glob("*.otp")] == [panel.dump()]
    assert not Path("lot.yaml").exists()


@pytest.mark.parametrize("name, options, reason", [
    (UC8175, LEARN, "nothing to learn"),
    (UC8151D_MAPPED, LEARN, "has an otp_layout already"),
    (UC8151D, LEARN[:2], "Give -o"),
    (UC8151D, [*LEARN, "--meter=1.2V"], "with its sign"),
])
def test_a_slip_is_caught_before_the_panel_is_touched(name, options, reason):
    assert reason in Panel(name, "--fault=no-panel")(*options, status=2).err


@pytest.mark.parametrize("old, new, reason", [
    ('"a5 01', '"a5 02', "not those that were read"),
    ("stride: 200", "stride: 199", "not those that were read"),
    ("vcom: 5,", "vcom: 6,", "not those that were read"),
    ("ww: {at: 44, length: 36}\n    bw: {at: 80", "ww: {at: 80, length: 36}\n    bw: {at: 44",
     "not those that were read"),
    ("  unproved:", "  user_id: {at: 0x26, length: 2}\n  unproved:", "has data there"),
    ("  unproved:", "  fixed: {7: '00'}\n  unproved:", "remove 'fixed'"),
    ("unproved: [gate", "unproved: [gait", "unknown value 'gait'"),
])
def test_a_slip_in_a_learned_file_has_its_place(old, new, reason):
    text = (DATA / "uc8151d-lot.yaml").read_text().replace(old, new)
    result = epdwave("compile", "--otp", FULL, "--for", write("lot.yaml", text), status=1)
    assert re.search(rf"lot.yaml:\d+:\d+: error: .*{reason}", result.err)


def test_a_terminal_is_guided_to_the_reading():
    panel = Panel(UC8151D, "--factory")
    ours, theirs = pty.openpty()
    os.write(ours, b"\n1.2\n-2.6V\n-1.2V\n")
    finished = subprocess.run([BUILD / "epdprog", *LEARN, *panel.options, "--json"], stdin=theirs,
                              capture_output=True, text=True, timeout=60, check=True)
    os.close(ours)
    os.close(theirs)
    for said in ("candidate is byte 5", "with its sign", "check the reading"):
        assert said in finished.stderr
    assert json.loads(finished.stdout)["vcom_proved"] is True


def test_the_simulator_says_that_its_layout_is_invented():
    assert "invented" in epdprog("sim", "new", "p.sim", "--panel", UC8151D, "--layout=7").err
    said = epdprog("sim", "new", "p.sim", "--panel", UC8175, "--layout=7", status=2).err
    assert "uc8151d" in said


@pytest.mark.skipif(not DUMPS.is_dir(), reason="the real dumps are not here")
@pytest.mark.parametrize("name, blocks", [("uc8176-4in2-bw", 8), ("uc8176-4in2-bwr", 9)])
def test_every_block_of_a_real_dump_comes_out(name, blocks):
    """UC8176c p35 puts the blocks at 0x100, 0x200... Each has six settings and then its tables."""
    path = DUMPS / f"{name}.hexdump"
    dump = bytes.fromhex(path.read_text())
    epdwave("decode", "--otp", "--for", "uc8176", path, "-o", "bands.yaml")
    text = Path("bands.yaml").read_text()
    assert "# INFERRED" in text and len(yaml.safe_load(text)["bands"]) == blocks
    for band in range(blocks):
        block = dump[0x100 * (band + 1):]
        commands = epdwave("compile", "bands.yaml", "--format", "commands",
                           f"--temperature={min(dump[2 + band], 100)}C").out
        sent = {int(opcode, 16): bytes.fromhex(data)
                for opcode, data in re.findall(r"^(\w\w): (.*)", commands, re.M)}
        assert b"".join(sent[opcode] for opcode in range(0x20, 0x25)) == block[6:218]
        assert sent[0x30] + sent[0x01][1:] + sent[0x82] == block[:6]
