"""Users' text reaches the terminal as text, wherever it came from."""

import json
import os
import pty
import re
import subprocess

import pytest
from harness import BUILD, WAVEFORMS, epdprog, epdwave, run, write
from usb_bus import Adapter, environment

SSD1681 = "GDEH0154D67"
FULL = (WAVEFORMS / SSD1681 / "full.yaml").read_text()
CONTROL = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\ufffd]")

# ESC, BEL, a carriage return, DEL and CSI in UTF-8; in file names also CSI as a bare byte.
TEXT = "é\x1b[2J\x07\r\x7f\x9b"
IN_YAML = json.dumps(TEXT)
NAME = TEXT + os.fsdecode(b"\x9b")


def assert_harmless(result):
    assert not CONTROL.findall((result.out + result.err).replace("\r\n", "\n"))
    return result.out + result.err


@pytest.mark.parametrize("command", [
    "check {}", "check {} -f json", "check {} -f junit", "check {} -f sarif", "check . --strict",
    "show {}", "show {} -f json", "show {} -f svg", "show {} -f html", "decode {}",
    "compile {} -f c", "compile {} -f python", "compile {} -f rust", "compile {} -f commands",
    "compile {} -f devicetree", "diff {} other.yaml", "diff {} other.yaml --json", "new ./{}",
    "check {}.absent", "{}", "list {}", "check --{}", "compile {0} --set {0}=1",
])
def test_a_files_name(command):
    write(NAME + ".yaml", FULL)
    write("other.yaml", (WAVEFORMS / SSD1681 / "partial.yaml").read_text())
    words = [word.format(NAME + ".yaml") for word in command.split()]
    assert assert_harmless(epdwave(*words, status=(0, 1, 2)))


@pytest.mark.parametrize("line", [f"name: {IN_YAML}", f"{IN_YAML}: 1", f"mode: {IN_YAML}",
                                  f"allow: {{dc-balance: {IN_YAML}}}"])
@pytest.mark.parametrize("command", ["check", "show", "decode", "compile -f c"])
def test_text_in_a_waveform(line, command):
    key = line.split(": ")[0]
    write("w.yaml", re.sub(f"(?m)^{re.escape(key)}:.*\n", "", FULL) + line + "\n")
    assert assert_harmless(epdwave(*command.split(), "w.yaml", status=(0, 1)))


def test_the_benchs_results_show_a_name_and_json_keeps_it():
    epdprog("sim", "new", NAME, "--panel", SSD1681)
    dump = ["otp", "dump", "--panel", SSD1681, "-a", f"sim:{NAME}", "-o", TEXT]
    assert r"é\x1b[2J\x07\x0d\x7f\xc2\x9b" in assert_harmless(epdprog(*dump))
    result = epdprog(*dump, "--json")
    assert_harmless(result)
    assert json.loads(result.out)["file"] == TEXT


def test_the_line_and_its_ledger():
    epdprog("sim", "new", NAME, "--panel", SSD1681)
    write(TEXT + ".yaml", FULL)
    write(NAME + ".job", f"epdprog: 1\nwaveform: {json.dumps(TEXT + '.yaml')}\n"
                         "id: '{scan}'\nvcom: -1V\nledger: l.db\n")
    for scanned, status in [("A\x1b[2J\x9b\n", (1, 2, 4)), ("A1\n", 0)]:
        assert_harmless(epdprog("run", NAME + ".job", "-a", f"sim:{NAME}", "--yes",
                                stdin=scanned, status=status))
    for command in ["export", "export -f json", "report", "report -f html", "report -f json"]:
        assert assert_harmless(epdprog("ledger", *command.split(), "l.db"))


def test_an_adapters_serial_number():
    adapters = environment(Adapter(serial="FT\x1b[2J"))
    assert r"ftdi:FT\x1b[2J" in assert_harmless(epdprog("adapters", env=adapters))


def on_terminal(*arguments):
    screen, device = pty.openpty()
    with subprocess.Popen([BUILD / "epdwave", *arguments], stdout=device,
                          env={"TERM": "xterm"}) as tool:
        os.close(device)
        shown = b""
        try:
            while chunk := os.read(screen, 65536):
                shown += chunk
        except OSError:  # the end, on Linux
            os.close(screen)
    assert tool.returncode == 0
    return shown


def test_a_terminal_gets_our_colours_but_no_raw_bytes():
    write(NAME + ".yaml", FULL)
    plot = on_terminal("show", NAME + ".yaml")
    assert b"\x1b[0m" in plot and b"\x1b[2J" not in plot
    assert b"\\x00" in on_terminal("compile", NAME + ".yaml", "-f", "bin")


def test_characters_survive_the_edges_of_the_output_buffer():
    names = [write(f"d/{'全' * 80}{number}.yaml", FULL + "x: 1\n") for number in range(100)]
    shown = assert_harmless(run(BUILD / "epdwave", "check", "d", status=1))
    assert all(str(name) in shown for name in names)
