"""Plain hex, xxd, hexdump -C, od and Intel HEX."""

from pathlib import Path

import pytest
from harness import CORPUS, epdwave, needs_corpus, run, write
from importing import LUT, commands_of, listed, refusal

XXD = """\
00000000: 6699 4455 0000 0000 0000 0000 0000 0000  f.DU............
00000010: 0000 0000 5a0c 0000 0000 0000 0000       ....Z.........
"""
HEXDUMP = """\
00000000  66 99 44 55 00 00 00 00  00 00 00 00 00 00 00 00  |f.DU............|
00000010  00 00 00 00 5a 0c 00 00  00 00 00 00 00 00        |....Z.........|
0000001e
"""


def record(address, kind, data=b""):
    body = bytes([len(data), address >> 8, address & 0xff, kind]) + data
    return f":{body.hex().upper()}{-sum(body) & 0xff:02X}\n"


END = record(0, 1)


@pytest.mark.parametrize("text", [
    LUT.hex(), LUT.hex(" ").upper(), LUT.hex(":"), LUT.hex(";"), LUT.hex("\n"), LUT.hex(" ", -4),
    LUT.hex(" ").replace(" ", "\u00a0"), listed(LUT).replace(",", ""), LUT.hex(",") + ",\n",
    f"# 30 bytes\n{LUT[:20].hex(' ')} // 20 phases\n\n{LUT[20:].hex(' ')}\n",
    " ".join(map(hex, LUT)), XXD, HEXDUMP, XXD.replace("\n", " \r\n"), HEXDUMP.encode("utf-16"),
    f"00: {LUT[:16].hex(' ')}\n10: {LUT[16:].hex(' ')}\n",
    f"0x0000: {LUT[:16].hex(' ')}\n0x0010: {LUT[16:].hex(' ')}\n",
    record(0, 0, LUT) + END, (record(0, 0, LUT) + END).lower(),
    record(16, 0, LUT[16:]) + record(0, 0, LUT[:16]) + END,
    record(0, 4, b"\x08\x00") + record(0x100, 0, LUT) + record(0, 5, bytes(4)) + END,
], ids=range(21))
def test_every_form_gives_the_bytes(text):
    assert commands_of("-", "ssd1608", stdin=text)[0x32] == LUT


@pytest.mark.parametrize("command", [
    "od -An -tx1 -v lut.bin", "od -Ax -tx1 lut.bin", "od -Ax -tx1z lut.bin", "xxd lut.bin",
    "xxd -p lut.bin", "xxd -a -u lut.bin", "xxd -g1 lut.bin", "xxd -g4 -c 12 lut.bin",
    "xxd -g1 -c8 lut.bin", "xxd -i lut.bin", "hexdump -C lut.bin",
    "objcopy -I binary -O ihex lut.bin out && cat out"])
def test_what_the_real_tools_print(command):
    # Characters that look like digits and comments, a run that is folded into *, a short last line.
    lut = b"12 34 ab|cd #e //" + bytes(100) + bytes(range(200, 227)) + b"00 11  22"
    write("lut.bin", lut)
    assert commands_of("-", "ssd1681", stdin=run("sh", "-c", command).data)[0x32] == lut


@pytest.mark.parametrize("command, cause", [
    ("hexdump lut.bin", "unknown byte order"), ("xxd -e lut.bin", "little-endian")])
def test_words_that_hide_the_order_of_bytes_are_refused(command, cause):
    write("lut.bin", LUT)
    assert cause in refusal("-", "ssd1608", stdin=run("sh", "-c", command).data)


@pytest.mark.parametrize("text, cause", [
    ("66 99\n44 5 00", "lut.txt:2:4: error: '5' is not hex bytes"),
    ("66 99 4O", "'4O' is not hex bytes"),
    ("102, 153, 68", "put decimal numbers between { and }"),
    ("0x66 0x99 12", "'12' could be hex or decimal"),
    ("0x6699 0x4455", "more than a byte"),
    ("00" * 70000, "more than 65536 bytes"),
    (XXD.replace("00000010", "00000020"), "lines before it end at 0x10"),
    (XXD.replace("5a0c 0000", "5a0c  0000"), "put one blank between bytes"),
    (HEXDUMP.replace("0000001e", "*"), "ends in *"),
    (HEXDUMP.splitlines()[0] + "\n*\nfffffff0\n", "longer than 65536 bytes"),
    (record(0, 0, LUT), "the end record, :00000001FF, is missing"),
    (record(0, 0, LUT).replace("5A", "5B") + END, "checksum"),
    (record(0, 0, LUT)[:-9] + "\n" + END, "cut short"),
    (record(0, 0, LUT[:16]) + record(17, 0, LUT[16:]) + END, "without gaps or overlaps"),
    (record(0, 0, LUT[:16]) + record(15, 0, LUT[16:]) + END, "without gaps or overlaps"),
    (END + record(0, 0, LUT), "follows the end record"),
    (record(0, 7, LUT) + END, "no record of type 07"),
    (END, "there are no bytes"),
    ("This is thirty bytes of prose\n", "this text is no waveform"),
], ids=lambda value: value[:20])
def test_bad_hex_is_refused_with_its_cause(text, cause):
    assert cause in refusal(write("lut.txt", text), "ssd1608")


def test_a_lut_without_a_zero_is_not_taken_for_text():
    lut = b"UU\xaa\xaa" * 7 + b"33"
    assert commands_of("-", "ssd1608", stdin=lut)[0x32] == lut


@needs_corpus
def test_real_otp_dumps_give_the_same_as_their_bytes():
    for dump in sorted((CORPUS / "otp").iterdir()):
        write("dump.bin", bytes.fromhex(dump.read_text()))
        results = [epdwave("decode", "-", "--for", "uc8176", "--otp", status=1,
                           stdin=path.read_bytes())
                   for path in [dump, Path("dump.bin")]]
        assert results[0].out == results[1].out and "plausible LUT tables" in results[0].out
