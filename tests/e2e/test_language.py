"""The waveform file. Expected bytes are worked out from the datasheets' layouts."""

import pytest
import yaml

from harness import epdwave, write

SSD1681_FULL = """\
epdwave: 1
panel: GDEH0154D67
frame_rate: 50Hz
voltages: {gate: 20V, high: 15V, low: -15V, vcom: -0.8V}
let: {push: 10, shake: 8}
drive:
  to_black: L$push | (H$shake G1 L$shake G1)x3 | H$push
  to_white: H$push | (H$shake G1 L$shake G1)x3 | L$push
"""


def waveform(controller, rest):
    return write("w.yaml", f"epdwave: 1\ncontroller: {controller}\n{rest}\n")


def commands(*arguments):
    lines = epdwave("compile", *arguments, "-f", "commands").out.splitlines()
    return {line[:2]: line[4:] for line in lines}


def table(text, length):
    return bytes.fromhex(text).ljust(length, b"\0").hex(" ")


def to_black(row, *arguments, rest=""):
    """The uc8175's LUTB, where groups are plain to see."""
    path = waveform("uc8175", f"frame_rate: 50Hz\n{rest}\ndrive:\n  to_black: {row}")
    return commands(path, *arguments)["24"].replace(" 00 00 00 00 00 00", "")


def test_an_ssd1681_waveform_is_placed_as_written():
    sent = commands(write("w.yaml", SSD1681_FULL))

    levels = table("80 48 40", 12) + " " + table("40 48 80", 12)
    timing = table("0a 00 00 00 00 00 00  08 01 00 08 01 00 02  0a", 84)
    assert sent == {
        "03": "17", "04": "41 a8 32", "2c": "20",
        "32": " ".join([levels, levels, table("", 12), timing, table("22" * 6, 9)]),
    }


def test_the_ssd1673_splits_its_repeat_count_over_two_bytes():
    path = waveform("ssd1673", "drive: {black_to_white: (L31 G1)x43}")
    # RP = 42 = 0b101_010
    assert commands(path)["32"] == table("08", 16) + " " + table("5f a1", 13)


def test_the_ssd1608_has_its_first_length_in_the_low_nibble():
    path = waveform("ssd1608", "drive: {white_to_black: H3 L15 G1}")
    assert commands(path)["32"] == table("10 20", 20) + " " + table("f3 01", 10)


def test_the_ssd1683_counts_its_repeats_from_one():
    path = waveform("ssd1683", "frame_rate: 62.5Hz\ndrive: {white_to_white: ((H63 L1)x2 R5)x3}")
    lut = bytes.fromhex(commands(path)["32"])
    assert lut[42:49].hex(" ") == "03 7f 81 c5 00 02 01"
    assert lut[224] == 0x0a


@pytest.mark.parametrize("row", [
    "L10 | (H8 G1)x3", "l10|(h8 g1)X3", "L 10 | ( H8G1 ) x 3", "L200ms | (H0.16s G20 MS)×3",
    "[L10, (H8 G1)x3]", "|\n    L10 |\n    (H8 G1)x3", "L$A | (H8 G$one)x$three",
])
def test_spellings_of_one_row(row):
    lets = "let: {a: 200ms, one: 1, three: 3}"
    assert to_black(row, rest=lets) == "80 0a 00 00 00 01 40 08 01 00 00 03"


def test_a_time_between_frames_is_rounded_with_a_note():
    result = epdwave("compile", waveform("ssd1681", "drive: {to_black: H210ms}"))
    assert result.data[60] == 11
    assert "w.yaml:3:19: note: 210ms is 10.5 frames at 50Hz; rounded to 11" in result.err


def test_a_row_left_out_rests_for_as_long_as_the_others_run():
    sent = commands(waveform("uc8151d", "drive: {black_to_white: (L5 G1)x2}"))
    assert sent["22"] == table("80 05 01 00 00 02", 60)
    assert sent["20"] == table("00 05 01 00 00 02", 60)
    assert sent["21"] == table("00 05 01 00 00 02", 36)


def test_a_setting_left_out_is_not_emitted():
    path = write("w.yaml", "epdwave: 1\npanel: GDEW0102I4F\ndrive: {to_black: L1 H1}")
    assert commands(path).keys() == {"23", "24"}


BANDS = """\
let: {push: 10}
bands:
  - {up_to: 10C, let: {push: 24}}
  - {up_to: 30C}
  - {above: 35C, up_to: 50C, drive: {to_black: H5}}
"""


@pytest.mark.parametrize("arguments, frames", [
    ([], 10), (["--temperature=-40C"], 24), (["--temperature", "10"], 24),
    (["--temperature", "10.1°C"], 10), (["--temperature", "50C"], 5),
    (["--temperature", "0C", "--set", "push=7"], 7), (["--set", "PUSH=60ms"], 3),
])
def test_bands_and_set(arguments, frames):
    assert to_black("H$push", *arguments, rest=BANDS) == f"40 {frames:02x} 00 00 00 01"


@pytest.mark.parametrize("temperature", ["33C", "51C"])
def test_a_temperature_without_a_band_is_an_error(temperature):
    path = waveform("uc8175", BANDS + "drive: {to_black: H$push}")
    result = epdwave("compile", path, "--temperature", temperature, status=1)
    assert f"no band serves {temperature}" in result.err


def test_set_of_a_name_that_no_row_uses_is_refused():
    result = epdwave("compile", write("w.yaml", SSD1681_FULL), "--set", "psuh=3", status=2)
    assert "did you mean 'push'?" in result.err


def test_rates_gates_and_end_option():
    sent = commands(waveform("ssd1681", """\
frame_rate: [50Hz, 100Hz, 25Hz]
all_gates_on: [1, 2cd]
end: keep
drive: {to_black: H1 | H100ms | L1}"""))
    lut = bytes.fromhex(sent["32"])
    assert lut[144:].hex(" ") == "24 11 11 11 11 11 d0 00 00"
    assert lut[67] == 10
    assert sent["3f"] == "07"


def test_all_gates_on_goes_to_a_register_where_the_lut_has_no_room():
    path = waveform("uc8151d", "all_gates_on: [2]\ndrive: {to_black: H1 | L1}")
    assert commands(path)["2a"] == "02 00"


@pytest.mark.parametrize("controller, rows, opcode, first_byte", [
    ("uc8151d", "to_dark_grey: H1", "22", "40"),
    ("uc8151d", "to_light_grey: H1", "23", "40"),
    ("uc8151d", "to_red: R1", "22", "c0"),
    ("uc8151d", "to_black: G1, vcom: L1", "20", "80"),
    ("uc8175", "to_white: Z1", "23", "c0"),
])
def test_rows_go_to_their_tables(controller, rows, opcode, first_byte):
    assert commands(waveform(controller, f"drive: {{{rows}}}"))[opcode][:2] == first_byte


def test_registers_and_raw():
    sent = commands(waveform("ssd1673", """\
drive: {to_black: H1}
registers: {0x3c: "33", 0x11: [3], 0x0c: [0xd7, 0xd6, 0x9d], 0x12: []}
raw: [{command: 0x32, byte: 28, mask: 0x0f, value: 0x05}]"""))
    assert sent.pop("32").endswith(" 05")
    assert sent == {"3c": "33", "11": "03", "0c": "d7 d6 9d", "12": ""}


@pytest.mark.parametrize("controller, opcode", [
    *(("ssd1681", opcode) for opcode in ("0x08", "0x2a", "0x30", "0x36", "0x39")),
    ("ssd1683", "0x16"), ("ssd1683", "0x17"), ("uc8175", "0xA0"), ("uc8151d", "0xa1"),
])
def test_no_file_can_carry_an_opcode_that_burns(controller, opcode):
    registers = f"registers: {{{opcode}: []}}"
    write("p.yaml", f"{{epdwave_panel: 1, name: p, controller: {controller}, width: 8, height: 8,"
                    f" {registers}}}")
    write("c.txt", f"{opcode}: 00\n32: 01\n23: 01\n")

    for arguments in (["compile", waveform(controller, "drive: {to_black: H1}\n" + registers)],
                      ["new", "p.yaml"], ["decode", "c.txt", "--for", controller]):
        assert "burns or arms the OTP" in epdwave(*arguments, status=1).err


def test_moving_keeps_values_and_refuses_what_would_change_meaning():
    path = waveform("uc8151c", "voltages: {high: 11V, low: 0x2b}\ndrive: {to_black: L1 H1}")
    assert commands(path, "--for", "uc8151d")["01"] == "03 00 17 17"

    path = waveform("uc8151c", 'drive: {to_black: H1}\nregisters: {0x01: "03 00 2b 2b"}')
    assert "may mean something else" in epdwave("compile", path, "--for", "uc8151d", status=1).err


MISTAKES = [
    ("drive:\n  to_black: H1 | Q5", "4:18", "'Q5' is not a step"),
    ("drive:\n  to_black: \"H1  Q5\"", "4:18", "'Q5' is not a step"),
    ("drive:\n  to_black: >\n    H1\n    L1 Q5", "6:8", "'Q5' is not a step"),
    ("drive:\n  to_black:\n    - H1\n    - L1 H", "6:11", "'H' needs a length"),
    ("drive:\n  to_black: H-5", "4:14", "'H-5' needs a length"),
    ("drive:\n  to_black: H1.5", "4:14", "1.5"),
    ("drive:\n  to_black: H1,5s", "4:14", "decimal comma"),
    ("drive:\n  to_black: H99999999999999999999", "4:14", "1000000000"),
    ("drive:\n  to_black: H5ms", "4:13", "would vanish"),
    ("drive:\n  to_black: H1 (L1", "4:16", "never closed"),
    ("drive:\n  to_black: H1 L1)x2", "4:18", "closes nothing"),
    ("drive:\n  to_black: (H1 L1)", "4:19", "needs a count"),
    ("drive:\n  to_black: H1 x3", "4:16", "put brackets round"),
    ("drive:\n  to_black: (H1 | L1)x2", "4:17", "inside brackets"),
    ("drive:\n  to_black: H1 | | L1", "4:18", "no steps"),
    ("drive:\n  to_black: " + "(" * 17 + "H1" + ")x1" * 17, "4:29", "only 16 deep"),
    ("drive:\n  to_black: " + "H1 L1 " * 10001, "4:60013", "at most 20000"),
    ("drive:\n  to_black: Z1", "4:13", "no level Z"),
    ("drive:\n  to_black:", "4:12", "has no value"),
    ("let: {push: 1}\ndrive:\n  to_black: H$psuh", "5:14", "did you mean 'push'?"),
    ("let: {n: 1s}\ndrive:\n  to_black: (H1)x$n", "5:18", "$n (line 3)"),
    ("drive:\n  to_blak: H1", "4:3", "did you mean 'to_black'?"),
    ("drive:\n  to_black: H1\n  TO_BLACK: L1", "5:3", "duplicate key"),
    ("drive:\n  to_black: H1\n  black_to_white: L1", "5:3", "different modes"),
    ("drive:\n  vcom: H1", "3:1", "no row for any pixel"),
    ("voltage: {}", "3:1", "did you mean 'voltages'?"),
    ("voltages: {vcom: -0,8V}", "3:21", "decimal comma"),
    ("voltages: {high: 15.1V}\ndrive: {to_black: H1}", "3:18", "the nearest are 15V and 15.2V"),
    ("frame_rate: 60Hz\ndrive: {to_black: H1}", "3:13", "the nearest are 50Hz and 75Hz"),
    ("frame_rate: [50Hz]\ndrive: {to_black: H1 | L1}", "3:14", "give one a group"),
    ("panel: GDEH0154D67", "2:1", "either 'panel' or 'controller'"),
    ("drive: {to_black: H1}\nallow: [no-drive]", "4:8", "needs its reason"),
    ("drive: {to_black: H1}\nregisters: {0x3c: [80]}", "4:20", "decimal or hex"),
    ("drive: {to_black: H1}\nregisters: {0x32: []}", "4:13", "under 'drive'"),
    ("drive: {to_black: H1}\nraw: [{command: 0x32, byte: 60, value: 2}]", "4:7", "changes what"),
    ("drive: {to_black: H1}\nbands: [{up_to: 9C}, {up_to: 5C}]", "4:30", "cold to warm"),
    ("drive: {to_black: H1}\nbands: [{}, {up_to: 5C}]", "4:9", "only the last band"),
    ("let: {push: 1}\ndrive: {to_black: H$push}\nbands: [{let: {pusj: 2}}]", "5:16", "'push'?"),
]


@pytest.mark.parametrize("text, place, cause", MISTAKES, ids=[case[2] for case in MISTAKES])
def test_a_mistake_gets_its_place_and_cause(text, place, cause):
    result = epdwave("compile", waveform("ssd1681", text), status=1)
    assert f"w.yaml:{place}: error: " in result.err
    assert cause in result.err
    assert result.data == b""


BOMB = "a: &a [x, x, x, x]\n" + "".join(
    f"{name}: &{name} [{', '.join(['*' + before] * 9)}]\n"
    for before, name in zip("abcdefghijk", "bcdefghijkl"))


@pytest.mark.parametrize("text, limit", [
    (BOMB, "50000"), ("a: " + "[" * 100000, "16"), ("#" * 1100000, "1024 KiB"),
], ids=["aliases", "nesting", "size"])
def test_limits_are_named(text, limit):
    assert limit in epdwave("compile", waveform("ssd1681", text), status=1).err


@pytest.mark.parametrize("name", ['a: "b" \\ #c', "two\nlines", "größe\u2028", "- x", "\x7f"])
def test_a_name_and_a_waiver_survive_decoding(name):
    source = {"epdwave": 1, "name": name, "controller": "uc8175", "drive": {"to_black": "H1"},
              "allow": {"dc-balance": name}}
    decoded = yaml.safe_load(epdwave("decode", write("w.yaml", yaml.safe_dump(source))).out)
    assert (decoded["name"], decoded["allow"]) == (name, source["allow"])


def test_bands_survive_decoding():
    path = waveform("uc8175", BANDS + "drive: {to_black: H$push}")
    again = write("again.yaml", epdwave("decode", path).out)
    for temperature in ("0C", "30C", "40C"):
        assert (commands(again, "--temperature", temperature)
                == commands(path, "--temperature", temperature))
    epdwave("compile", again, "--temperature", "33C", status=1)


@pytest.mark.parametrize("nothing", ["", "~", "null"])
def test_a_null_is_no_reason_for_a_waiver(nothing):
    path = waveform("uc8175", f"drive: {{to_black: H1}}\nallow:\n  dc-balance: {nothing}")
    assert "say why 'dc-balance' is allowed" in epdwave("check", path, status=1).out


def test_the_name_null_stays_a_name():
    path = waveform("uc8175", "name: 'null'\ndrive: {to_black: H1}")
    assert yaml.safe_load(epdwave("decode", path).out)["name"] == "null"
