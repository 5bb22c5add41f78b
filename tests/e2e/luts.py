"""Small inputs for the tests of `check` and `diff`, laid out from the datasheets."""

import json

from harness import epdwave, write

LEVELS = {"G": 0, "H": 1, "L": 2, "R": 3, "X": 3, "Z": 3}


def level_byte(letters):
    return sum(LEVELS[letter] << (6 - 2 * phase) for phase, letter in enumerate(letters))


def ssd1681(black="LH", white="HL", frames=(10, 10), vcom="G", rate=2, repeat=0, rows=None):
    """One group. `rows` gives all four source rows: BB, BW, WB, WW."""
    lut = bytearray(153)
    for row, letters in enumerate([*(rows or [black, white] * 2), vcom]):
        lut[12 * row] = level_byte(letters)
    for at, count in zip([60, 61, 63, 64], frames):
        lut[at] = count
    lut[66] = repeat
    lut[144:150] = [rate * 0x11] * 6
    return bytes(lut)


def ssd1673(first_phase=0b01100110):
    """Two phases of ten frames; the second takes each pixel to its colour."""
    return bytes([first_phase, 0b10011001]).ljust(16, b"\0") + bytes([10, 10]).ljust(13, b"\0")


def uc_group(letters, *frames, runs=1):
    return bytes([level_byte(letters), *frames, *[0] * (4 - len(frames)), runs])


def uc_table(*groups, length=42):
    return b"".join(groups).ljust(length, b"\0")


TO_WHITE = uc_group("HL", 10, 10)
TO_BLACK = uc_group("LH", 10, 10)


def uc8175(white=(TO_WHITE,), black=(TO_BLACK,)):
    return uc_table(*white) + uc_table(*black)


def commands(**data):
    """commands(x32=lut, x2c=b"\\x20")"""
    return "".join(f"{name[1:]}: {value.hex(' ')}\n" for name, value in data.items())


def waveform(black="L10 H10", white="H10 L10", target="controller: ssd1681", more="", **rows):
    rows = {"to_black": black, "to_white": white, **rows}
    drive = "".join(f"  {name}: {row}\n" for name, row in rows.items() if row)
    return f"epdwave: 1\n{target}\ndrive:\n{drive}{more}"


def save(contents):
    if isinstance(contents, bytes):
        return write("lut.bin", contents)
    return write("lut.yaml" if "epdwave:" in contents else "lut.txt", contents)


def findings(path, *options):
    """Also makes sure that the exit code agrees with them."""
    result = epdwave("check", path, "-f", "json", *options, status=(0, 1))
    [file] = json.loads(result.out)["files"]
    assert file["verdict"] != "unreadable", file
    assert result.status == any(finding["severity"] == "error" and not finding["waived"]
                                for finding in file["findings"])
    return [finding for finding in file["findings"] if finding["check"]]
