"""`diff`, and `check --against`, which shares its comparison."""

import pytest

from harness import WAVEFORMS, epdwave, write
from luts import commands, findings, save, ssd1681, waveform

SHAKE = "H10 | (H8 G1 L8 G1)x3 | L10"
BANDED = waveform("L$n H$n", "H$n L$n", more="let: {n: 10}\n"
                  "bands: [{up_to: 10C, let: {n: 20}}, {up_to: 50C}]")


def diff(old, new, *options, status=1):
    def store(stem, contents):
        is_yaml = isinstance(contents, str) and contents.startswith("epdwave")
        return write(stem + (".yaml" if is_yaml else ".dat"), contents)
    return epdwave("diff", store("old", old), store("new", new), *options, status=status).out


def differences(*arguments):
    return [line for line in diff(*arguments).splitlines() if not line.startswith(("  ", "note:"))]


def test_names_the_row_the_step_and_the_setting():
    old = waveform("G30", "H10 G10 L10", "controller: uc8175", "voltages: {vcom: -1.0V}")
    new = waveform("G30", "H10 G10 L8", "controller: uc8175", "voltages: {vcom: -0.8V}")
    assert diff(old, new) == ("to_white: step 3 is 8 frames, was 10\n"
                              "  - H10 G10 L10\n"
                              "  + H10 G10 L8\n"
                              "vcom is -0.8V, was -1V\n")


@pytest.mark.parametrize("new, expected", [
    (SHAKE.replace("L8", "G8"), "to_white: step 4 is G8, was L8"),
    (SHAKE.replace("x3", "x4"), "to_white: the repeat that ends with step 5 runs 4 times, was 3"),
    ("H18 G1 L7", "to_white: step 3 (with repeats unrolled) is 7 frames, was 8"),
    (SHAKE + " H2", "to_white: step 14 (with repeats unrolled) is H2, was absent"),
    (SHAKE + " G5", "the update takes 79 frames, was 74"),
])
def test_describes_a_changed_row(new, expected):
    assert differences(waveform(None, SHAKE), waveform(None, new))[0] == expected


@pytest.mark.parametrize("old, new, expected", [
    ("", "frame_rate: 100Hz", "frame_rate is 100Hz, was 50Hz"),
    ("", "frame_rate: [50Hz, 25Hz]", "frame_rate is 50Hz then 25Hz from frame 11, was 50Hz"),
    ("voltages: {gate: 20V}", "", "gate is not set, was 20V"),
    ("registers: {0x3c: 05}", "registers: {0x3c: 80}", "register 0x3c is 80, was 05"),
])
def test_describes_a_changed_setting(old, new, expected):
    rows = "L10 | H10", "H10 | L10"
    assert differences(waveform(*rows, more=old), waveform(*rows, more=new)) == [expected]


def test_all_gates_on_is_a_different_drive():
    assert differences(ssd1681(), ssd1681()[:150] + b"\x80\0\0", "--for", "ssd1681") == [
        "all_gates_on is for 20 frames from frame 1, was not set"]


def test_the_same_drive_packed_differently_is_no_difference():
    out = diff(waveform("(L5 H5)x2", "(H5 L5)x2"), waveform("L5 H5 | L2 L3 H5", "H5 L5 | H2 H3 L5"),
               status=0)
    assert out.endswith("same drive, packed differently\n")


def test_the_same_drive_on_another_controller_is_no_difference():
    for target in "controller: uc8151d", "panel: GDEH029A1":
        assert "was ssd1681" in diff(waveform(), waveform(target=target, more="frame_rate: 50Hz"),
                                     status=0)
    assert "frame_rate is 100Hz, was 50Hz" in diff(
        waveform(), waveform(target="controller: uc8151d", more="frame_rate: 100Hz"))


def test_every_controller_tells_packing_from_drive():
    names = [line.split()[0] for line in epdwave("list", "controllers").out.splitlines()]
    assert len(names) >= 13
    for name in names:
        # One of the two fits as written; the compiler may pack the other into the same bytes.
        splits = waveform("L4 L6 H10", "H4 H6 L10"), waveform("L4 L6 | H10", "H4 H6 | L10")
        assert any("packed differently" in diff(waveform(), split, "--for", name, status=0)
                   for split in splits), name
        binary = epdwave("compile", save(waveform("L10 H8", "H10 L8")), "--for", name).data
        assert "to_white: step 2 is 8 frames, was 10" in diff(waveform(), binary, "--for", name)


def test_two_codes_for_one_voltage_are_no_difference():
    diff(commands(x32=ssd1681(), x03=b"\0"), commands(x32=ssd1681(), x03=b"\x17"), "--for",
         "ssd1681", status=0)


@pytest.mark.parametrize("order", [1, -1])
def test_a_binary_takes_the_waveforms_target_and_its_lack_of_settings_is_said(order):
    assert diff(*[waveform(more="voltages: {vcom: -1V}"), ssd1681()][::order], status=0) == (
        "note: not compared, as only one input has them: vcom\nsame drive, same LUT bytes\n")


def test_bytes_whose_rows_depend_on_the_old_image_are_not_read_as_absolute():
    assert differences(waveform(), ssd1681(rows=["LH", "HL", "LH", "HG"])) == [
        "the mode is differential, was absolute", "white_to_white: step 2 is G10, was L10"]


def test_a_changed_copy_of_a_row_is_a_difference():
    assert differences(waveform(to_red="L10 R10"), ssd1681(rows=["LH", "HL", "LG", "LR"])) == [
        "to_red (second copy): step 2 is G10, was R10"]


def test_modes_are_compared_by_transition():
    new = waveform(None, None, black_to_white="H10 L10", white_to_black="L10 H10",
                   white_to_white="H10 L10")
    assert [line.split(":")[0] for line in differences(waveform(), new)] == [
        "the mode is differential, was absolute", "black_to_black", "black_to_black"]


def test_a_moved_boundary_shows_as_the_range_that_changes():
    lines = differences(BANDED, BANDED.replace("10C", "15C").replace("50C", "40C"))
    assert {line.split(":")[0] for line in lines[:-1]} == {"above 10C up to 15C"}
    assert lines[-1] == "above 40C up to 50C: this range is not served, was served"


def test_a_lone_lut_is_compared_with_one_band():
    diff(BANDED, ssd1681(), status=0)
    diff(BANDED, ssd1681(frames=(20, 20)), "--temperature", "5", status=0)
    assert "at 25C: to_black: step 1 is 20 frames" in diff(BANDED, ssd1681(frames=(20, 20)))


def test_a_missing_file_exits_with_2():
    epdwave("diff", write("a.yaml", waveform()), "gone.bin", status=2)


def against(source, binary, *options):
    write("a.yaml", source)
    return [(f["message"], f["offset"])
            for f in findings(save(binary), "--against", "a.yaml", *options)
            if f["check"] == "against"]


def test_against_names_the_row_the_step_and_the_byte():
    assert against(waveform(), ssd1681(frames=(10, 11)))[0] == (
        "to_black: step 2 is 11 frames, should be 10; compile a.yaml again", 61)


def test_against_gives_each_change_its_own_byte():
    """SSD1681 p15: a group is TPA, TPB, SRAB, TPC, TPD, SRCD and RP, from byte 60."""
    source = waveform("(L10 H10 L5)x2", "(H10 L10 H5)x2")
    found = against(source, ssd1681("LHL", "HLG", frames=(11, 10, 6), repeat=2))
    assert [offset for _, offset in found[:6]] == [60, 63, 66, 60, 12, 66]


def test_against_fails_on_other_bytes_for_the_same_drive():
    [(message, offset)] = against(waveform(), ssd1681(black="LHH"))
    assert "though the drive is the same" in message and offset == 0


def test_against_names_the_step_of_a_file_that_no_longer_fits_the_sources_mode():
    assert "step 2 is G10, should be L10" in str(against(waveform(),
                                                         ssd1681(rows=["LH", "HL", "LH", "HG"])))


def test_against_notices_a_stale_setting():
    [(message, _)] = against(waveform(more="voltages: {vcom: -1V}"),
                             commands(x2c=b"\x20", x32=ssd1681()))
    assert message.startswith("vcom is -0.8V, should be -1V")


def test_against_lends_its_waivers_and_mode():
    write("a.yaml", waveform("H9", "L9", to_dark_grey="H3 G6", to_light_grey="L3 G6",
                             more="allow: {dc-balance: shown once}"))
    epdwave("compile", "a.yaml", "-o", "a.bin")
    out = epdwave("check", "a.bin", "--against", "a.yaml", "--strict").out
    assert "waived warning (shown once): to_dark_grey" in out


@pytest.mark.parametrize("panel", ["EPA122250A101A", "GDEH029A1", "GDEH0154D67", "GDEW0102I4F",
                                   "GDEW0154M10"])
@pytest.mark.parametrize("form", ["bin", "tables", "commands", "ihex", "c", "python", "rust",
                                  "devicetree"])
def test_against_accepts_fresh_output_and_refuses_stale(panel, form):
    source = waveform(target=f"panel: {panel}", more="frame_rate: 50Hz\nvoltages: {vcom: -1.6V}")
    output = f"out.{form}"
    epdwave("compile", write("a.yaml", source), "-f", form, "-o", output)
    epdwave("check", output, "--against", "a.yaml", "--strict")
    write("a.yaml", source.replace("L10", "L9"))
    assert "step 1 is 10 frames, should be 9" in epdwave("check", output, "--against", "a.yaml",
                                                         status=1).out


@pytest.mark.parametrize("panel", ["EPA122250A101A", "GDEH029A1", "GDEH0154D67", "GDEW0102I4F"])
@pytest.mark.parametrize("bands", ["", "bands: [{up_to: 10C, let: {n: 12}}, {up_to: 50C}]"])
def test_against_compares_an_otp_image_band_by_band(panel, bands):
    source = waveform("L$n H$n", "H$n L$n", f"panel: {panel}",
                      "voltages: {vcom: -1.6V}\nlet: {n: 10}\n" + bands)
    epdwave("compile", write("a.yaml", source), "--otp", "-o", "a.otp")
    epdwave("check", "a.otp", "--against", "a.yaml", "--strict")
    write("a.yaml", source.replace("n: 12" if bands else "n: 10", "n: 11"))
    assert "should be 11" in epdwave("check", "a.otp", "--against", "a.yaml", status=1).out


def test_against_takes_an_images_vcom_only_if_the_source_has_none():
    write("a.yaml", waveform(target="panel: GDEH0154D67"))
    epdwave("compile", "a.yaml", "--otp", "--vcom=-1.2V", "-o", "a.otp")
    epdwave("check", "a.otp", "--against", "a.yaml", "--strict")
    write("a.yaml", waveform(target="panel: GDEH0154D67", more="voltages: {vcom: -1V}"))
    assert "vcom is -1.2V, should be -1V" in epdwave("check", "a.otp", "--against", "a.yaml",
                                                     status=1).out


def test_against_notices_an_images_byte_that_no_band_uses():
    source = write("a.yaml", waveform(target="panel: GDEH0154D67"))
    image = bytearray(epdwave("compile", source, "--otp").data)
    image[3000] ^= 1
    out = epdwave("check", write("a.otp", bytes(image)), "--against", source, status=1).out
    assert "a.otp:byte 3000: error: this byte is 0x01, should be 0x00" in out


def test_against_accepts_an_image_of_two_waveforms():
    folder = WAVEFORMS / "GDEH0154D67"
    write("a.yaml", "---\n".join((folder / name).read_text()
                                 for name in ("full.yaml", "partial.yaml")))
    epdwave("compile", "a.yaml", "--otp", "-o", "a.otp")
    epdwave("check", "a.otp", "--against", "a.yaml", "--strict")


@pytest.mark.parametrize("source", sorted(set(WAVEFORMS.glob("*/*.yaml")) -
                                          set(WAVEFORMS.glob("*/panel.yaml"))),
                         ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_every_output_is_the_same_as_its_source(source):
    for output in ["a.bin", "a.txt", "a.h", "a.py", "a.rs", "a.dtsi", "a.hex"]:
        epdwave("compile", source, "-o", output)
        assert "same drive, same LUT bytes" in epdwave("diff", source, output).out
        epdwave("check", output, "--against", source)


@pytest.mark.parametrize("output", ["a.txt", "a.h", "a.py", "a.rs", "a.dtsi"])
def test_against_notices_the_first_setting_that_a_source_gains(output):
    epdwave("compile", write("a.yaml", waveform(target="controller: uc8175")), "-o", output)
    write("a.yaml", waveform(target="controller: uc8175", more="voltages: {vcom: -2V}"))
    assert "vcom is not set, should be -2V" in epdwave("check", output, "--against", "a.yaml",
                                                       status=1).out


def test_against_reads_a_devicetrees_border():
    source = waveform(more='registers: {0x3c: "05"}')
    epdwave("compile", write("a.yaml", source), "-o", "a.dtsi")
    epdwave("check", "a.dtsi", "--against", "a.yaml")
    write("a.yaml", source.replace("05", "80"))
    assert "0x3c is 05, should be 80" in epdwave("check", "a.dtsi", "--against", "a.yaml",
                                                 status=1).out


def test_half_a_line_clock_is_a_difference():
    old = waveform(target="controller: ssd1608")
    assert differences(old, old + 'registers: {0x3a: "1a"}') == ["register 0x3a is 1a, was not set"]
