"""Generated source, judged by the tools that users give it to."""

import re
import sys
from pathlib import Path

import pytest
from harness import WAVEFORMS, epdwave, run, write
from tables import CONTROLLERS

DRIVE = "drive: {to_black: L10 H10, to_white: H10 L10}\n"


def waveform(chip, name="wave", extra="voltages: {vcom: -1V}\n"):
    return write("in.yaml", f"epdwave: 1\nname: {name}\ncontroller: {chip}\n{DRIVE}{extra}")


def commands_in(text):
    lines = (line.split("#")[0].replace(":", " ") for line in text.splitlines())
    return [bytes.fromhex(line) for line in lines if line.strip()]


def expected(path):
    return commands_in(epdwave("compile", path, "-f", "commands").out)


def run_c(body):
    write("main.c", f'#include <stdio.h>\n#include "out.h"\nint main(void) {{ {body} }}\n')
    run("cc", "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "main.c", "-o", "main")
    return run("./main")


def sent_by_c(name):
    return commands_in(run_c(f"""
        for (size_t i = 0; i < {name.upper()}_COMMAND_COUNT; i++) {{
            printf("\\n%02x", {name}_commands[i].opcode);
            for (size_t j = 0; j < {name}_commands[i].length; j++)
                printf("%02x", {name}_commands[i].data[j]);
        }}""").out)


def sent_by_python(name):
    return commands_in(run(sys.executable, "-B", "-W", "error", "-c", f"""import out
for opcode, data in out.{name.upper()}_COMMANDS: print(bytes([opcode]).hex(), data.hex())""").out)


def sent_by_rust(name):
    write("main.rs", f"""pub mod out;
        fn main() {{
            for (opcode, data) in out::{name.upper()}_COMMANDS {{
                print!("\\n{{:02x}}", opcode);
                data.iter().for_each(|byte| print!("{{:02x}}", byte));
            }}
        }}""")
    run("rustc", "-D", "warnings", "main.rs")
    return commands_in(run("./main").out)


def profiles():
    """{profile: {property: bytes}}, as dtc reads out.dtsi."""
    write("board.dts", '/dts-v1/;\n/ { display {\n/include/ "out.dtsi"\n}; };\n')
    assert run("dtc", "-O", "dtb", "-o", "board.dtb", "board.dts").err == ""

    def get(*words):
        return run("fdtget", "board.dtb", *words).out.split()

    return {node: {name: bytes(map(int, get("-tbu", f"/display/{node}", name)))
                   for name in get("-p", f"/display/{node}")} for node in get("-l", "/display")}


def cell(value):
    return value.to_bytes(4, "big")


LANGUAGES = [("out.h", sent_by_c), ("out.py", sent_by_python), ("out.rs", sent_by_rust)]


@pytest.mark.parametrize("chip", CONTROLLERS)
def test_every_chip_in_c_python_and_devicetree(chip):
    commands = expected(waveform(chip))
    for output in ("out.h", "out.py", "out.dtsi"):
        epdwave("compile", "in.yaml", "-o", output)
    assert sent_by_c("wave") == sent_by_python("wave") == commands
    assert [value.lstrip(b"\0") for value in profiles()["full"].values()] == \
        [command[1:].lstrip(b"\0") for command in commands]


@pytest.mark.parametrize("output,sent_by", LANGUAGES)
def test_commands_without_a_name_or_without_data(output, sent_by):
    waveform("uc8151d", extra='registers: {0xe3: "33", 0x91: ""}\n')
    epdwave("compile", "in.yaml", "-o", output)
    assert sent_by("wave") == expected("in.yaml")
    assert {b"\xe3\x33", b"\x91"} <= set(expected("in.yaml"))


@pytest.mark.parametrize("output,sent_by", LANGUAGES)
def test_several_waveforms_share_a_file(output, sent_by):
    first = waveform("ssd1681", "a").rename("a.yaml")
    second = waveform("uc8175", "b").rename("b.yaml")
    epdwave("compile", first, second, "-o", output)
    assert (sent_by("a"), sent_by("b")) == (expected(first), expected(second))


@pytest.mark.parametrize("output,sent_by", LANGUAGES + [("out.dtsi", None)])
def test_names_cannot_break_out(output, sent_by):
    text = r'"9 */ x /* \" \n#error é\r coding: utf-7 ??/ \\"'
    write("panel.yaml", "epdwave_panel: 1\ncontroller: ssd1681\nwidth: 200\nheight: 200\n"
                        r'name: "*/ x /* coding: utf-7 \" é \\"' "\n")
    epdwave("compile", waveform("ssd1681", text), "--for", "panel.yaml", "-o", output)
    source = Path(output).read_text(encoding="ascii")
    assert not re.search(r'\*/|/\*|\\|"|#error|coding[:=]|\?\?', source)
    if sent_by:
        assert sent_by("waveform_9_x_error_coding_utf_7") == expected("in.yaml")
    else:
        assert set(profiles()["full"]) == {"lut", "vcom"}


@pytest.mark.parametrize("name,identifier", [("Fast--Full", "fast_full"), ("__x", "x"),
                                             ("快速", "waveform"), ("2in9", "waveform_2in9")])
def test_identifiers(name, identifier):
    assert f" {identifier}_lut[29] " in epdwave("compile", waveform("ssd1673", name), "-f", "c").out


def test_the_files_name_serves_where_the_waveform_has_none():
    write("dir/my wave.yaml", f"epdwave: 1\ncontroller: ssd1608\n{DRIVE}")
    assert "#define MY_WAVE_LUT_LENGTH 30\n" in epdwave("compile", "dir/my wave.yaml", "-fc").out


@pytest.mark.parametrize("names", [("a", "A"), ("a", "a-lut")])
def test_names_that_clash_are_refused(names):
    first = waveform("uc8151d", names[0]).rename("first.yaml")
    second = waveform("ssd1681", names[1])
    assert "another 'name'" in epdwave("compile", first, second, "-f", "c", status=1).err


def test_zephyrs_properties_for_ssd():
    waveform("ssd1608", extra="voltages: {gate: 22V, gate_low: -20V, high: 15V, vcom: 0xa8}\n"
                              'registers: {0x3a: "1a", 0x3b: "08", 0x3c: "33", 0x0c: "d7 d6 9d"}\n')
    result = epdwave("compile", "in.yaml", "-o", "out.dtsi")
    assert profiles() == {"full": {
        "gdv": b"\xea", "sdv": b"\x0a", "vcom": cell(0xa8), "dummy-line": cell(0x1a),
        "border-waveform": cell(0x33),
        "lut": epdwave("compile", "in.yaml", "-f", "bin").data}}
    assert "no property for command 0x0c" in result.err
    assert "[d7 d6 9d]" in Path("out.dtsi").read_text()


def test_zephyrs_properties_for_uc():
    write("in.yaml", """epdwave: 1
controller: uc8151d
frame_rate: 50Hz
voltages: {gate: 20V, high: 13V, low: -13V, vcom: -1V}
registers: {0x50: "17", 0x60: "22"}
drive: {white_to_white: L1 G8, black_to_white: L9, white_to_black: H9, black_to_black: H1 G8}
""")
    epdwave("compile", "in.yaml", "-o", "out.dtsi")
    profile = profiles()["partial"]
    vcom = profile.pop("lutc")
    assert len(vcom) == 60 and vcom[0] == 0
    assert {name: value[:4].hex() for name, value in profile.items()} == {
        "pwr": "03002121", "pll": "0000003c", "vdcs": "00000012", "cdi": "00000017",
        "tcon": "00000022", "lutww": "80010800",
        "lutkw": "80090000", "lutwk": "40090000", "lutkk": "40010800"}


def test_a_display_has_one_full_and_one_partial_profile():
    full, partial = (WAVEFORMS / "GDEH0154D67" / f"{name}.yaml" for name in ("full", "partial"))
    epdwave("compile", full, partial, "-o", "out.dtsi")
    assert profiles()["partial"]["lut"] == epdwave("compile", partial, "-f", "bin").data
    assert "would both be" in epdwave("compile", full, full, "-f", "devicetree", status=1).err


@pytest.mark.parametrize("chip,options", [("ssd1673", []), ("uc8179", []), ("ssd1681", ["--otp"])])
def test_intel_hex(chip, options):
    epdwave("compile", waveform(chip), *options, "-o", "out.hex")
    run("objcopy", "-I", "ihex", "-O", "binary", "out.hex", "out.bin")
    assert Path("out.bin").read_bytes() == epdwave("compile", "in.yaml", *options, "-fbin").data


def test_an_image_as_source():
    write("in.yaml", "epdwave: 1\ncontroller: ssd1681\nvoltages: {vcom: -1V}\n"
                     "drive: {black_to_white: L9, white_to_black: H9}\n")
    epdwave("compile", "--otp", "in.yaml", "-o", "out.h")
    printed = run_c("fwrite(in_otp, 1, IN_OTP_LENGTH, stdout);"
                    "fwrite(in_display_option, 1, IN_DISPLAY_OPTION_LENGTH, stdout);")
    assert printed.data == epdwave("compile", "--otp", "in.yaml").data + b"\0\1" + bytes(8)


@pytest.mark.parametrize("form", ["tables", "commands", "devicetree"])
def test_forms_that_an_image_lacks(form):
    result = epdwave("compile", "--otp", waveform("uc8175"), "-f", form, "-o", "out", status=2)
    assert "OTP image" in result.err and not Path("out").exists()


@pytest.mark.parametrize("form", ["bin", "commands", "ihex"])
def test_forms_that_hold_one_waveform(form):
    result = epdwave("compile", waveform("uc8175"), "in.yaml", "-f", form, status=2)
    assert "holds one waveform" in result.err


@pytest.mark.parametrize("form", ["bin", "commands", "c", "python", "rust", "devicetree", "ihex"])
def test_output_is_reproducible_and_a_failure_keeps_the_old_file(form):
    epdwave("compile", waveform("ssd1681"), "-f", form, "-o", "out")
    moved = write("elsewhere/other.yaml", Path("in.yaml").read_text()).resolve()
    old = epdwave("compile", moved, "-f", form, env={"TZ": "UTC-9", "LC_ALL": "C.UTF-8"}).data
    epdwave("compile", waveform("ssd1681", extra="voltages: {high: 99V}\n"), "-f", form,
            "-o", "out", status=1)
    assert Path("out").read_bytes() == old
    assert sorted(path.name for path in Path().iterdir()) == ["elsewhere", "in.yaml", "out"]
