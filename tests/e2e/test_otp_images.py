"""compile --otp and decode --otp. Offsets and selection rules are taken from the datasheets."""

import random
from pathlib import Path

import pytest
import yaml
from harness import WAVEFORMS, epdwave, write

PANELS = ["EPA122250A101A", "GDEH029A1", "GDEH0154D67", "GDEW0102I4F"]
SIZES = {"ssd1673": 242, "ssd1608": 242, "ssd1681": 5832, "ssd1680": 5832, "uc8175": 1024}
SLOTS = {"ssd1673": 7, "ssd1608": 7, "ssd1681": 36, "ssd1680": 36, "uc8175": 10}

FULL = "drive: {to_black: L$n H$n, to_white: H$n L$n}\n"
PARTIAL = "drive: {black_to_white: L$n, white_to_black: H$n}\n"
GREY = ("drive: {to_black: L$n H$n, to_dark_grey: L1 H1, to_light_grey: H1 L1,"
        " to_white: H$n L$n}\n")


def waveform(chip, edges=(), drive=FULL, extra="voltages: {vcom: -1V}\n"):
    """Band i pushes for i + 1 frames, so a slot shows which band it came from."""
    bands = [f"  - {{up_to: {edge}C, let: {{n: {i + 1}}}}}\n" for i, edge in enumerate(edges)]
    return (f"epdwave: 1\ncontroller: {chip}\nlet: {{n: 9}}\n{drive}{extra}"
            + ("bands:\n" + "".join(bands) if bands else ""))


def image_of(text, *options, status=0):
    return epdwave("compile", "--otp", write("in.yaml", text), *options, status=status)


def decode(chip, image, *options, status=0):
    return epdwave("decode", "--otp", "--for", chip, write("image.bin", bytes(image)), *options,
                   status=status)


def signed(value, bits):
    return value - (value >> (bits - 1) << bits)


def pack_range(low, high):
    return bytes([low & 0xff, (high & 0xf) << 4 | low >> 8, high >> 4])


def last_match(ranges, degrees):
    """SSD1681 p17-18, IL3895 p22-23"""
    match = None
    for index in range(len(ranges) // 3):
        first, second, third = ranges[3 * index:3 * index + 3]
        low, high = first | (second & 0xf) << 8, second >> 4 | third << 4
        if signed(low, 12) < degrees * 16 <= signed(high, 12):
            match = index
    return match


def push_at(chip, image, degrees):
    """The first phase's frames in the slot that the chip selects; None if it selects none."""
    if chip == "uc8175":  # UC8175c p37, p40
        slot = next((n for n in range(9) if degrees <= signed(image[3 + n], 8)), 9)
        return image[0x36 + 0x60 * slot + 1]
    if chip in ("ssd1681", "ssd1680"):
        slot = last_match(image[5724:], degrees)
        return None if slot is None else image[159 * slot + 60]
    match = last_match(image[224:], degrees)
    slot = 0 if match is None else match + 1
    return image[32 * slot + 16] & 0x1f if chip == "ssd1673" else image[32 * slot + 20] & 0xf


def test_ssd1681_slot_is_the_lut_and_its_settings():
    image = image_of("""epdwave: 1
controller: ssd1681
end: normal
voltages: {gate: 20V, high: 15V, red: 5V, low: -15V, vcom: -0.8V}
drive:
  to_black: L10 | (H8 G1 L8 G1)x3 | H10
  to_white: H10 | (H8 G1 L8 G1)x3 | L10
""").data
    assert image[:3] == bytes.fromhex("80 48 40")
    assert image[:153] == epdwave("compile", "in.yaml", "-f", "bin").data
    assert image[153:159] == bytes.fromhex("22 17 41 a8 32 20")
    assert image[159:] == bytes(35 * 159) + pack_range(0x800, 0x7ff) + bytes(35 * 3)


def test_ssd1681_ranges_are_those_of_table_6_8():
    image = image_of(waveform("ssd1681", [5, 10, 15, 20, 25, 30, 35])).data
    limits = [0x800, 0x050, 0x0a0, 0x0f0, 0x140, 0x190, 0x1e0, 0x230]
    assert image[5724:5745] == b"".join(map(pack_range, limits, limits[1:]))
    assert image[5736:5739] == bytes.fromhex("40 01 19")


def test_the_last_of_two_matching_ranges_wins():
    image = bytearray(image_of(waveform("ssd1681", [5, 10, 15, 20, 25, 30, 35, 40])).data)
    image[5745:5748] = pack_range(0x210, 0x7ff)  # table 6-8's TR7, which overlaps TR6
    write("back.yaml", decode("ssd1681", image).out)
    for degrees, slot in [(25, 4), (33, 6), (34, 7), (120, 7)]:
        lut = epdwave("compile", "back.yaml", f"--temperature={degrees}", "-f", "bin").data
        assert lut == image[159 * slot:159 * slot + 153]


def test_uc8175_image_is_the_datasheets_example():
    settings = "frame_rate: 50Hz\nvoltages: {gate: 15V, high: 11V, low: -10V, vcom: -1V}\n"
    image = image_of(waveform("uc8175", [-15, -5, 0, 10, 30, 50], extra=settings)).data
    assert image[:0x30] == bytes.fromhex("a5 ff ff f1 fb 00 0a 1e 7f") + b"\xff" * 39
    assert image[0x30:0x90] == (bytes.fromhex("13 01 2b 26 12 00")
                                + bytes.fromhex("60 01 01 00 00 01") + bytes(36)
                                + bytes.fromhex("90 01 01 00 00 01") + bytes(36) + b"\xff" * 6)
    assert image[0x30 + 6 * 0x60:] == b"\xff" * (4 * 0x60 + 16)


def test_ssd1673_slot_ends_with_its_three_registers():
    result = image_of(waveform("ssd1673", extra="frame_rate: 50Hz\nvoltages: {high: 15V}\n"),
                      "--for", "EPA122250A101A")
    assert result.data[29:] == bytes.fromhex("06 19 0b") + bytes(210)


def test_ssd1608_slot_ends_with_the_source_voltage():
    result = image_of(waveform("ssd1608", extra="voltages: {high: 12V, vcom: -1V}\n"))
    assert result.data[30:] == b"\x04" + bytes(211)
    assert "the driver must still send them: 0x2c (vcom)" in result.err


@pytest.mark.parametrize("chip", SIZES)
def test_every_temperature_selects_its_band(chip):
    generator = random.Random(chip)
    for count in (1, 2, 5, SLOTS[chip]):
        step = 1 if chip == "uc8175" else 0.125
        edges = sorted(step * n for n in generator.sample(range(-40, 100), count))
        image = image_of(waveform(chip, edges)).data
        assert len(image) == SIZES[chip]
        for degrees in (n / 16 for n in range(-60 * 16, 125 * 16)):
            band = next((i + 1 for i, edge in enumerate(edges) if degrees <= edge), None)
            if band is None and SIZES[chip] != 5832:
                band = count  # these chips always select something
            assert push_at(chip, image, degrees) == band, (edges, degrees)


@pytest.mark.parametrize("chip", SIZES)
def test_decoding_then_compiling_gives_the_image_back(chip):
    image = image_of(waveform(chip, [-5, 10, 40])).data
    result = decode(chip, image)
    assert "does not hold (" not in result.err and "the YAML" not in result.err
    assert image_of(result.out).data == image


@pytest.mark.parametrize("chip,slot_bytes", [("ssd1673", range(64)), ("ssd1608", range(31)),
                                             ("ssd1681", range(159)),
                                             ("uc8175", range(0x30, 0x8a))])
def test_any_bytes_in_a_slot_come_back(chip, slot_bytes):
    generator = random.Random(chip)
    image = bytearray(image_of(waveform(chip, [10, 40])).data)
    for _ in range(10):
        for offset in slot_bytes:
            image[offset] = generator.randrange(256)
        assert image_of(decode(chip, image).out).data == image


@pytest.mark.parametrize("panel", PANELS)
def test_the_librarys_full_waveforms_make_sound_images(panel):
    epdwave("compile", "--otp", WAVEFORMS / panel / "full.yaml", "-o", "image.bin")
    epdwave("check", "--strict", "--for", panel, "image.bin")


def test_full_and_partial_share_an_ssd1681_image():
    write("full.yaml", waveform("ssd1681", [10, 50]))
    write("partial.yaml", waveform("ssd1681", [0, 20, 50], PARTIAL))
    result = epdwave("compile", "--otp", "partial.yaml", "full.yaml")
    assert [result.data[159 * slot + 60] for slot in range(6)] == [1, 2, 1, 2, 3, 0]
    assert "37: 00 1c 00 00 00 40 00 00 00 00" in result.err  # SSD1681 p30: B[n] is WSn's mode

    text = decode("ssd1681", result.data).out
    full, partial = yaml.safe_load_all(text)
    assert "to_black" in str(full) and "black_to_white" in str(partial)
    assert image_of(text).data == result.data


@pytest.mark.parametrize("first,partial_bands", [
    (FULL, "bands: [{above: 0C, up_to: 30C}]\n"), (GREY, ""), (GREY, "bands: [{up_to: 60C}]\n")])
def test_display_modes_are_inferred(first, partial_bands):
    write("a.yaml", waveform("ssd1681", [10, 50], first))
    write("b.yaml", waveform("ssd1681", drive=PARTIAL) + partial_bands)
    image = epdwave("compile", "--otp", "a.yaml", "b.yaml").data
    result = decode("ssd1681", image)
    assert "slots taken as mode 2 (partial): 2\n" in result.err
    assert image_of(result.out).data == image


def test_a_four_grey_image_needs_its_mode():
    image = image_of(waveform("ssd1681", [10, 50], GREY)).data
    assert "(partial): 0-1" in decode("ssd1681", image).err
    result = decode("ssd1681", image, "--mode", "grey4")
    assert "(partial): none" in result.err and "to_dark_grey" in result.out


def test_an_image_that_was_cut_short_is_not_taken_for_a_lut():
    write("short.bin", image_of(waveform("ssd1681")).data[:-1])
    result = epdwave("compile", "--otp", "--for", "ssd1681", "short.bin", status=1)
    assert "5831 bytes are neither a LUT (153) nor an OTP image (5832)" in result.err


def test_display_modes_can_be_given():
    image = image_of(waveform("ssd1681", [10, 50])).data
    result = decode("ssd1681", image, "--display-option", "00 02 00 00 00 40 00 00 00 00")
    assert "inferred" not in result.err
    first, second = yaml.safe_load_all(result.out)
    assert "to_black" in str(first) and "black_to_white" in str(second)
    assert "10 bytes" in decode("ssd1681", image, "--display-option", "00 02", status=2).err


@pytest.mark.parametrize("chip,second,message", [
    ("ssd1681", FULL, "second waveform for display mode 1"),
    ("uc8175", PARTIAL, "holds one waveform"),
    ("ssd1608", PARTIAL, "holds one waveform")])
def test_a_waveform_that_could_never_be_selected_is_refused(chip, second, message):
    write("a.yaml", waveform(chip))
    write("b.yaml", waveform(chip, drive=second))
    result = epdwave("compile", "--otp", "a.yaml", "b.yaml", status=1)
    assert message in result.err and result.err.splitlines()[-1].startswith("b.yaml:")


def test_an_image_is_for_one_panel():
    write("mine.yaml", "epdwave_panel: 1\nname: mine\ncontroller: ssd1681\nwidth: 8\nheight: 8\n")
    write("b.yaml", f"epdwave: 1\npanel: mine.yaml\nlet: {{n: 9}}\n{PARTIAL}")
    result = epdwave("compile", "--otp", WAVEFORMS / "GDEH0154D67/full.yaml", "b.yaml", status=1)
    assert "this is for the mine, but the image is for the GDEH0154D67" in result.err


@pytest.mark.parametrize("chip", SIZES)
def test_one_band_too_many(chip):
    result = image_of(waveform(chip, range(SLOTS[chip] + 1)), status=1)
    assert f"holds {SLOTS[chip]} bands in all, and this is 1 too many" in result.err


@pytest.mark.parametrize("chip,edge,message", [
    ("uc8175", 10.5, "whole degrees, which 10.5C is not; use 10C or 11C"),
    ("ssd1681", 10.1, "sixteenths of a degree, which 10.1C is not"),
    ("uc8175", 127, "cannot hold a band edge at 127C")])
def test_an_edge_is_never_rounded(chip, edge, message):
    assert message in image_of(waveform(chip, [edge, 127.5]), status=1).err


def test_a_gap_is_kept_only_where_the_chip_can_select_nothing():
    bands = "bands: [{up_to: 5C}, {above: 10C, up_to: 40C}]\n"
    image = image_of(waveform("ssd1681") + bands).data
    assert [push_at("ssd1681", image, t) for t in (5, 6, 10, 11)] == [9, None, None, 9]
    assert "cannot leave a gap from 5C to 10C" in image_of(waveform("uc8175") + bands, status=1).err


def test_a_setting_that_slots_lack_cannot_differ_between_bands():
    bands = "bands: [{up_to: 5C, voltages: {vcom: -2V}}, {up_to: 40C}]\n"
    assert "0x2c (vcom) differs between bands" in image_of(waveform("ssd1608") + bands,
                                                           status=1).err


def test_a_default_vcom_is_a_warning():
    text = waveform("ssd1681", extra="")
    assert "warning: the image holds a default VCOM" in image_of(text, "--for", "GDEH0154D67").err
    result = image_of(text, "--for", "GDEH0154D67", "--vcom=-2V")
    assert result.data[158] == 0x50 and "default VCOM" not in result.err
    assert "gate 20V (the panel's default)" in result.err
    assert "holds no VCOM" in image_of(waveform("ssd1608"), "--vcom=-2V", status=2).err


@pytest.mark.parametrize("live,push", [((0,), 1), ((1,), 9), ((0, 1), 9)])
def test_bank_1_of_a_uc8175_dump_wins(live, push):
    banks = [bytearray(image_of(waveform("uc8175", edges)).data) for edges in ([50], [])]
    for index, bank in enumerate(banks):
        bank[0] = 0xa5 if index in live else 0xff
    assert push_at("uc8175", image_of(decode("uc8175", b"".join(banks)).out).data, 25) == push


def test_decode_says_what_the_yaml_leaves_out():
    image = bytearray(image_of(waveform("uc8175")).data)
    image[0x20:0x24] = b"LOT7"
    result = decode("uc8175", image)
    assert "the YAML does not hold the user ID (4 bytes)" in result.err
    assert "user ID: 4c 4f 54 37" in result.out


def test_a_dump_compiles_to_its_live_bank_without_the_makers_area():
    image = image_of(waveform("uc8175")).data
    write("dump.bin", b"\xff" * 1024 + image[:0x3f0] + bytes(16))
    assert epdwave("compile", "--otp", "--for", "uc8175", "dump.bin").data == image


@pytest.mark.parametrize("chip,data,message", [
    ("uc8175", b"\xff" * 2048, "the OTP is blank"),
    ("ssd1681", bytes(5832), "the OTP is blank"),
    ("ssd1681", bytes(5831), "5831 bytes, but an OTP image for the ssd1681 has 5832"),
    ("ssd1681", bytes(1024), "would fit the uc8175")], ids=range(4))
def test_what_holds_no_waveform_writes_no_file(chip, data, message):
    assert message in decode(chip, data, "-o", "out.yaml", status=1).err
    assert not Path("out.yaml").exists()


@pytest.mark.parametrize("chip", ["ssd1675a", "ssd1675b", "ssd1677", "ssd1683", "uc8151c", "uc8176",
                                  "uc8179"])
def test_other_chips_are_not_supported_yet(chip):
    message = f"OTP images are not supported for the {chip} yet"
    assert message in image_of(waveform(chip), status=1).err
    assert message in decode(chip, bytes(4096), status=1).err
