"""Waveforms with bands as source code, which is compiled and run."""

import sys

import pytest

from harness import WAVEFORMS, epdwave, run, write
from test_source_outputs import commands_in, run_c

BANDED = WAVEFORMS / "GDEH0154D67" / "banded.yaml"
GAPPED = """epdwave: 1
name: gapped
controller: uc8175
let: {push: 10}
drive: {to_black: L$push H$push, to_white: H$push L$push}
bands:
  - {above: -20C, up_to: -0.125C, let: {push: 40}, frame_rate: 25Hz}
  - {up_to: 10.1C, let: {push: 20}}
  - {above: 15C}
"""
TEMPERATURES = [-20.0, -19.9, -0.125, -0.124, 10.1, 10.101, 15.0, 15.001, 99.0]
PUSHES = [None, 40, 40, 20, 20, None, None, 10, 10]


def picked_by_c(name, temperatures):
    return run_c("".join(f"""{{
        size_t count = 99;
        const struct {name}_command *commands = {name}_commands_for({celsius}f, &count);
        if (!commands != !count)
            return 1;
        for (size_t i = 0; i < count; i++) {{
            printf("\\n%02x", commands[i].opcode);
            for (size_t j = 0; j < commands[i].length; j++)
                printf("%02x", commands[i].data[j]);
        }}
        printf(";"); }}""" for celsius in temperatures))


def picked_by_python(name, temperatures):
    return run(sys.executable, "-B", "-W", "error", "-c", f"""import out
for celsius in {temperatures}:
    for opcode, data in out.{name}_commands_for(celsius) or (): print("%02x" % opcode, data.hex())
    print(";")""")


def picked_by_rust(name, temperatures):
    write("main.rs", f"""pub mod out;
        fn main() {{
            for celsius in {temperatures} {{
                for (opcode, data) in out::{name}_commands_for(celsius).unwrap_or(&[]) {{
                    print!("\\n{{:02x}}", opcode);
                    data.iter().for_each(|byte| print!("{{:02x}}", byte));
                }}
                print!(";");
            }}
        }}""")
    run("rustc", "-D", "warnings", "main.rs")
    return run("./main")


@pytest.mark.parametrize("out, pick", [("out.h", picked_by_c), ("out.py", picked_by_python),
                                       ("out.rs", picked_by_rust)])
def test_the_function_picks_the_band_that_temperature_does(out, pick):
    path = write("gapped.yaml", GAPPED)
    epdwave("compile", path, BANDED, WAVEFORMS / "GDEH0154D67/partial.yaml", "--all-bands",
            "-o", out)
    picked = [commands_in(text) for text in pick("gapped", TEMPERATURES).out.split(";")[:-1]]
    assert [commands[-1][2] if commands else None for commands in picked] == PUSHES
    for celsius, commands in zip(TEMPERATURES, picked):
        alone = epdwave("compile", path, f"--temperature={celsius}C", "-f", "commands",
                        status=0 if commands else 1)
        assert commands == commands_in(alone.out)


def test_a_waveform_without_bands_serves_every_temperature():
    epdwave("compile", WAVEFORMS / "GDEH0154D67/full.yaml", "--all-bands", "-o", "out.py")
    cold, hot, _ = picked_by_python("gdeh0154d67_full", [-100.0, 200.0]).out.split(";")
    assert commands_in(cold) == commands_in(hot) != []


@pytest.mark.parametrize("form", ["c", "python", "rust", "devicetree", "bin"])
def test_one_band_of_several_is_named(form):
    result = epdwave("compile", write("gapped.yaml", GAPPED), "-f", form)
    assert "note: only the band for above 15C is written, of 3;" in result.err
    assert form == "bin" or "Band 3 of 3, for above 15C; the others are left out" in result.out


def test_a_single_band_is_not():
    result = epdwave("compile", WAVEFORMS / "GDEH0154D67/full.yaml", "-f", "c")
    assert result.err == "" and "Band" not in result.out


@pytest.mark.parametrize("options, cause", [
    (["-f", "devicetree"], "needs -f c, python or rust"), (["-o", "a.bin"], "not bin"),
    (["-f", "c", "--otp"], "--otp"), (["-f", "c", "--temperature", "5C"], "--temperature")])
def test_wrong_usage(options, cause):
    assert cause in epdwave("compile", BANDED, "--all-bands", *options, status=2).err


def test_a_clash_counts_waveforms_and_not_bands():
    result = epdwave("compile", BANDED, BANDED, "--all-bands", "-f", "c", status=1)
    assert "waveforms 1 and 2 would share" in result.err
