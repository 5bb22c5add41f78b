"""What every command does alike with its arguments and its output."""

import shlex
from pathlib import Path

import pytest

from harness import BUILD, WAVEFORMS, epdwave, run, write

PANEL = WAVEFORMS / "GDEH0154D67"
WRITERS = ["compile", "decode", "check", "show"]


@pytest.fixture(autouse=True)
def files(empty_folder):
    write("full.yaml", (PANEL / "full.yaml").read_bytes())
    write("panel.yaml", (PANEL / "panel.yaml").read_bytes())


def shell(line, **options):
    return run("sh", "-c", f"{shlex.quote(str(BUILD / 'epdwave'))} {line}", **options)


@pytest.mark.parametrize("command", [f"{name} full.yaml" for name in WRITERS] + [
    "new ssd1681", "diff full.yaml full.yaml", "list panels", "--help"])
def test_a_full_disk_behind_standard_output_is_named_as_such(command):
    message = shell(f"{command} >/dev/full", status=2).err
    assert "No space left" in message
    assert "<stdout>" in message or "standard output" in message


@pytest.mark.parametrize("stream, redirection", [("stdout", ">>"), ("stderr", "2>>")])
def test_output_to_a_standard_stream_by_name_keeps_the_log_behind_it(stream, redirection):
    log = write("log", "earlier\n")
    shell(f"compile full.yaml -f commands -o /dev/{stream} {redirection}log")
    assert log.read_text() == "earlier\n" + epdwave("compile", "full.yaml", "-f", "commands").out


@pytest.mark.parametrize("command", [
    "compile full.yaml -f bin -o ./full.yaml",
    "compile full.yaml --for panel.yaml -f bin -o panel.yaml",
    "decode full.yaml -o link",
    "show full.yaml -f svg -o full.yaml",
    "check panel.yaml full.yaml -f json -o full.yaml",
    "check panel.yaml --against full.yaml -f json -o full.yaml",
])
def test_an_output_never_replaces_an_input(command):
    Path("link").symlink_to("full.yaml")
    assert "would replace the input" in epdwave(*command.split(), status=2).err
    for name in ("full.yaml", "panel.yaml"):
        assert Path(name).read_bytes() == (PANEL / name).read_bytes()


@pytest.mark.parametrize("command, known", [
    ("compile", ".rs"), ("check", ".sarif"), ("show", ".svg")])
def test_an_extension_that_names_no_format_is_refused_with_those_that_do(command, known):
    message = epdwave(command, "full.yaml", "-o", "out.png", status=2).err
    assert "'.png' does not say which format" in message and known in message
    assert not Path("out.png").exists()


@pytest.mark.parametrize("command", WRITERS)
def test_an_unset_shell_variable_is_a_usage_error(command):
    assert "empty argument" in epdwave(command, "", status=2).err
    assert "--output is given an empty" in epdwave(command, "full.yaml", "-o", "", status=2).err
    assert "--output needs a value" in epdwave(command, "full.yaml", "-o", "--otp", status=2).err


def test_help_is_a_command_too():
    assert epdwave("help").out == epdwave("--help").out
    assert epdwave("help", "check").out == epdwave("check", "--help").out


def test_set_describes_the_waveform_that_a_binary_is_compared_with():
    epdwave("compile", "full.yaml", "--set", "push=12", "-o", "full.bin")
    for command in (["check", "full.bin", "--against"], ["diff", "full.bin"]):
        epdwave(*command, "full.yaml", "--set", "push=12")
        assert "to_black: step 1 is" in epdwave(*command, "full.yaml", status=1).out
    assert "--set needs" in epdwave(
        "diff", "full.bin", "full.bin", "--for", "ssd1681", "--set", "push=12", status=2).err


def test_a_waveform_in_a_pipe_lends_diff_its_target():
    epdwave("compile", "full.yaml", "-o", "full.bin")
    for operands in (["-", "full.bin"], ["full.bin", "/dev/stdin"]):
        assert "same LUT bytes" in epdwave(
            "diff", *operands, stdin=Path("full.yaml").read_bytes()).out


def test_diff_takes_one_symbol_for_each_source_file():
    def array(name, frames):
        return f"const uint8_t {name}[29] = {{0x18{', 0' * 15}, {frames}{', 0' * 12}}};\n"

    write("epd.c", array("lut_old", 10) + array("lut_new", 8))
    assert "8 frames, was 10" in epdwave(
        "diff", "epd.c", "epd.c", "--for", "ssd1673", "--symbol", "lut_old", "--symbol", "lut_new",
        status=1).out


def test_show_lists_the_candidates_when_it_cannot_choose():
    write("epd.c", "".join(f"const uint8_t lut_{n}[29] = {{0x18{', 1' * 28}}};\n"
                           for n in range(40)))
    shown = epdwave("show", "epd.c", "--for", "ssd1673", status=2).err
    assert shown == epdwave("decode", "epd.c", "--for", "ssd1673", status=2).err
    assert "lut_39" in shown


def test_an_option_that_an_input_has_no_use_for_is_noted():
    assert "--symbol has no effect" in epdwave("compile", "full.yaml", "--symbol", "lut").err
    assert "not read as grey4" in epdwave("compile", "full.yaml", "--mode", "grey4").err
    assert epdwave("compile", "full.yaml", "--mode", "absolute").err == ""


def test_a_folder_of_tables_under_a_vendors_names_is_one_waveform():
    epdwave("compile", WAVEFORMS / "GDEW0102I4F" / "full.yaml", "-o", "luts/")
    Path("luts/23.bin").rename("luts/lut_w.bin")
    Path("luts/24.bin").rename("luts/lut_b.bin")
    assert "1 file: 1 passed" in epdwave("check", "luts", "--for", "uc8175").out
    assert "give their folder" in epdwave(
        "check", "luts/lut_w.bin", "--for", "uc8175", status=1).out


def test_a_stale_table_is_found_among_many_files():
    for name in ["22.bin"] + [f"note-{n}" for n in range(200)]:
        write(f"luts/{name}", b"\x22")
    assert "has 22.bin" in epdwave(
        "compile", WAVEFORMS / "GDEW0102I4F" / "full.yaml", "-o", "luts/", status=2).err
