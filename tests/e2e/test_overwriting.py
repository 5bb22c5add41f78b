"""No command overwrites what it read, by any road, and no output replaces a ledger."""

import os
import shutil
import sqlite3
from pathlib import Path

import pytest
from harness import BUILD, WAVEFORMS, epdprog, epdwave, run, write

SSD1681 = "GDEH0154D67"
UC8175 = "GDEW0102I4F"
ON_SIM = f"-a sim:p.sim --panel {SSD1681}"


def snapshot():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def assert_refused(command):
    before = snapshot()
    result = run("sh", "-c", f"{BUILD}/{command}", status=2)
    assert "would replace" in result.err
    assert snapshot() == before


@pytest.fixture
def bench():
    shutil.copy(WAVEFORMS / SSD1681 / "full.yaml", "full.yaml")
    shutil.copy(WAVEFORMS / SSD1681 / "panel.yaml", "glass.txt")
    write("mine.yaml", Path("full.yaml").read_text().replace(f"panel: {SSD1681}",
                                                             "panel: ./glass.txt"))
    write("jig.yaml", "epdprog: 1\nvpp: {voltage: 7.5V}\n")
    write("job.yaml", "epdprog: 1\nwaveform: mine.yaml\nvcom: keep\nfixture: jig.yaml\n"
                      "ledger: line.db\n")
    os.symlink("full.yaml", "soft")
    os.link("full.yaml", "hard")
    epdprog("sim", "new", "p.sim", "--panel", SSD1681, "--factory")


@pytest.mark.parametrize("command", [
    "epdwave compile full.yaml -f bin -o hard",
    "epdwave compile soft -f bin -o full.yaml",
    "epdwave compile - -f bin -o full.yaml <full.yaml",
    "epdwave compile mine.yaml -f bin -o glass.txt",
    "epdwave show mine.yaml -o glass.txt",
    "epdwave check . -o glass.txt",
    "epdprog upload mine.yaml -a sim:p.sim --trace glass.txt",
    "epdprog upload full.yaml -a sim:p.sim --trace soft",
    f"epdprog qualify {ON_SIM} -o new.txt --trace ./new.txt",
    f"epdprog otp dump {ON_SIM} -o new.otp --trace new.otp.cells",
    *(f"epdprog run job.yaml --yes -a sim:p.sim --trace {name}"
      for name in ["job.yaml", "mine.yaml", "glass.txt", "jig.yaml", "p.sim", "line.db"]),
])
def test_an_input_is_spared(bench, command):
    assert_refused(command)


def test_an_included_header_is_spared():
    write("values.h", "#define FIRST 0x80\n")
    write("lut.c", '#include "values.h"\nconst unsigned char lut[30] = {FIRST' + ", 0" * 29 + "};")
    epdwave("decode", "lut.c", "--for", "ssd1608")
    assert_refused("epdwave decode lut.c --for ssd1608 -o values.h")


def test_a_folder_of_tables_is_spared_whole():
    epdwave("compile", WAVEFORMS / UC8175 / "full.yaml", "-o", "tables/")
    last = max(Path("tables").iterdir())
    assert_refused(f"epdwave decode tables --for uc8175 -o {last}")
    assert_refused("epdwave compile tables --for uc8175 -o tables")

    last.unlink()
    shutil.copy(WAVEFORMS / UC8175 / "partial.yaml", "w.yaml")
    os.link("w.yaml", last)
    assert_refused("epdwave compile w.yaml -o tables")


def test_a_dumps_cells_are_spared(bench):
    epdprog("otp", "dump", *ON_SIM.split(), "-o", "golden.otp")
    assert_refused(f"epdprog otp verify golden.otp {ON_SIM} --trace golden.otp.cells")
    shutil.copy("jig.yaml", "old.otp.cells")
    write("old.otp", "an older dump")
    assert_refused(f"epdprog otp dump {ON_SIM} --fixture old.otp.cells -o old.otp")


def test_a_backup_spares_an_input_and_nothing_is_burned(bench):
    epdprog("sim", "new", "p.sim", "--panel", SSD1681)
    shutil.copy("jig.yaml", "b.cells")
    assert_refused(f"epdprog otp burn full.yaml {ON_SIM} --vcom=-1V --yes --fixture b.cells "
                   "--backup b")


@pytest.mark.parametrize("name", ["line.db", "line.db-wal", "line.db-shm", "to-wal"])
def test_no_output_replaces_a_ledger_that_is_in_use(bench, name):
    write("job.yaml", f"{{epdprog: 1, panel: {SSD1681}, ledger: line.db}}")
    epdprog("run", "job.yaml", "-a", "sim:p.sim")
    os.symlink("line.db-wal", "to-wal")
    station = sqlite3.connect("line.db")
    station.execute("SELECT * FROM sqlite_master").fetchall()
    for command in ["epdwave compile full.yaml -f bin -o", f"epdprog probe {ON_SIM} --trace",
                    "epdprog ledger export line.db -o"]:
        before = os.stat(name)
        assert "would replace the database" in run(*f"{BUILD}/{command} {name}".split(),
                                                   status=2).err
        assert os.stat(name).st_ino == before.st_ino
    station.close()
    assert_refused("epdprog ledger merge line.db -o line.db-wal")
    assert_refused(f"epdprog sim new line.db-wal --panel {SSD1681}")


def test_a_trace_replaces_an_older_one_through_a_link_and_leaves_nothing_else(bench):
    write("old.txt", "old\n" * 9999).chmod(0o600)
    os.symlink("old.txt", "trace.txt")
    names = set(Path().iterdir())
    epdprog("probe", *ON_SIM.split(), "--trace", "trace.txt")
    assert set(Path().iterdir()) == names and Path("trace.txt").is_symlink()
    assert "old" not in Path("old.txt").read_text() and "12:" in Path("old.txt").read_text()
    assert Path("old.txt").stat().st_mode & 0o777 == 0o600


def test_a_trace_to_standard_error_adds_to_the_shells_log(bench):
    write("log", "earlier\n")
    run("sh", "-c", f"{BUILD}/epdprog probe {ON_SIM} --trace /dev/stderr 2>>log")
    assert Path("log").read_text().startswith("earlier\n") and "12:" in Path("log").read_text()
