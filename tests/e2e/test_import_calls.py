"""What a driver's calls say about its arrays: how much is sent, as what, and beside what."""

import pytest

from harness import epdwave, write
from importing import LUT, commands_of, listed

# Its last group runs, so that the drive differs if that is not sent.
TABLE = bytes([0x80, 2, 0, 0, 0, 1] * 7)
BLACK = bytes([0x40, 9, 0, 0, 0, 1]) + bytes(36)
DECLARATIONS = {
    "c": "const uint8_t {}[] = {{{}}};\n", "go": "var {} = []byte{{{}}}\n",
    "py": "{} = [{}]\n", "rs": "const {}: &[u8] = &[{}];\n", "lua": "local {} = {{{}}}\n",
}
FUNCTIONS = {
    "c": "void f(void) {{ {} }}\n", "go": "func f() {{ {} }}\n", "py": "def f():\n    {}\n",
    "rs": "fn f() {{ {} }}\n", "lua": "function f()\n    {}\nend\n",
}


def driver(language, body, **arrays):
    declaration = DECLARATIONS[language]
    lists = "".join(declaration.format(name, listed(data)) for name, data in arrays.items())
    return write(f"epd.{language}", lists + FUNCTIONS[language].format(body))


def uc_driver(language, body):
    return driver(language, body, lut_vcom=bytes(44), lut_ww=TABLE, lut_bw=TABLE, lut_wb=BLACK,
                  lut_bb=TABLE)


def notes_of(path, controller="uc8176"):
    return epdwave("decode", path, "--for", controller).err


@pytest.mark.parametrize("language, body", [
    ("c", "cmd(0x21); for (int i = 0; i < 36; i++) data(lut_ww[i]);"),
    ("c", "cmd(0x21); for (n = 0; n <= 5 * 7; ++n) { data(pgm_read_byte(&lut_ww[n])); }"),
    ("c", "cmd(0x21); data(lut_ww, 36);"),
    ("c", "write_reg(dev, 0x21, lut_ww, 36);"),
    ("c", "cmd(ELSEWHERE); data(lut_ww, 36);"),
    ("go", "d.SendCommand(0x21); for i := 0; i < 36; i++ { d.SendData(lut_ww[i]) }"),
    ("py", "cmd(0x21)\n    for i in range(36):\n        data(lut_ww[i])"),
    ("py", "cmd(0x21)\n    for i in range(0, 36):\n        data(lut_ww[i])"),
    ("py", "cmd(0x21, lut_ww[:36])"),
    ("rs", "cmd(0x21); for i in 0..36 { data(lut_ww[i]); }"),
    ("rs", "cmd(0x21, &lut_ww[..=35]);"),
    ("lua", "cmd(0x21)\n    for i = 1, 36 do\n        data(lut_ww[i])\n    end"),
])
def test_only_the_bytes_that_are_sent_are_read(language, body):
    path = uc_driver(language, body)
    assert commands_of(path, "uc8176")[0x21] == TABLE[:36] + bytes(6)
    assert "the driver sends only 36 of the 42 bytes of 'lut_ww'" in notes_of(path)


@pytest.mark.parametrize("body", [
    "for (i = 0; i < 42; i++) data(lut_ww[i]);",
    "for (i = 0; i < count; i++) data(lut_ww[i]);",
    "for (i = 0; i < 36; i++) data(lut_ww[i]); for (i = 36; i < 42; i++) data(lut_ww[i]);",
    "for (i = 0; i < 7; i++) for (j = 0; j < 6; j++) data(lut_ww[6 * i + j]);",
    "for (i = 0; i < 21; i++) { data(lut_ww[2 * i]); data(lut_ww[2 * i + 1]); }",
    "data(lut_ww, 36); data(lut_ww + 36, 6);",
    "data(lut_ww, sizeof(lut_ww));",
])
def test_a_table_that_is_sent_whole_is_not_cut(body):
    path = uc_driver("c", "cmd(0x21); " + body)
    assert commands_of(path, "uc8176")[0x21] == TABLE
    assert "sends only" not in notes_of(path)


@pytest.mark.parametrize("body, note", [
    ("cmd(0x21); data(lut_ww, 36); cmd(0x21); data(lut_ww, sizeof(lut_ww));",
     "one of the driver's calls sends only 36 of the 42 bytes"),
    ("cmd(0x21); for (i = 0; i < 44; i++) data(lut_ww[i]);",
     "sends 44 bytes of 'lut_ww', which has only 42"),
])
def test_a_length_that_settles_nothing_gets_a_note(body, note):
    path = uc_driver("c", body)
    assert commands_of(path, "uc8176")[0x21] == TABLE
    assert note in notes_of(path)


def test_the_settings_after_a_lut_outlast_its_loop():
    lut = bytes([0x40] + [0] * 59 + [5] + [0] * 83 + [0x22] * 6 + [0] * 3)
    path = driver("c", "cmd(0x32); for (i = 0; i < 153; i++) data(lut[i]); rails(lut + 153);",
                  lut=lut + bytes.fromhex("22 17 41 a8 32 20"))
    assert commands_of(path, "ssd1681")[0x2c] == b"\x20"


@pytest.mark.parametrize("language, body", [
    ("py", r"cmd(b'\x23', lut_bb); cmd(b'\x24', lut_wb)"),
    ("c", "cmd(LUT_WHITE_TO_BLACK); data(lut_bb, 42); cmd(LUT_BLACK_TO_BLACK); data(lut_wb, 42);"),
    ("rs", "cmd(Command::LutWhiteToBlack, lut_bb); cmd(Command::LutBlackToBlack, lut_wb);"),
])
def test_swapped_tables_go_by_their_opcodes_however_those_are_spelled(language, body):
    sent = commands_of(uc_driver(language, body), "uc8176")
    assert (sent[0x23], sent[0x24]) == (TABLE, BLACK)


@pytest.mark.parametrize("language, body, vcom", [
    ("py", r"self._command(b'\x2c', b'\x9b')", b"\x9b"),
    ("go", "d.sendCommand([]byte{0x2c}); d.sendData([]byte{0x9b})", b"\x9b"),
    ("rs", "self.send_command(0x2c, Some(&[0x9b]));", b"\x9b"),
    ("c", "SPI_WRITECOM(0x2c); SPI_WRITEDATA(0x9b);", b"\x9b"),
    ("c", "Write_Com(0x2c); Write_Data(0x9b);", b"\x9b"),
    ("c", "b[0] = 1; b[0] = 0x9b; b[1] = x; command(screen, 0x2c, b, 1);", b"\x9b"),
    ("c", "cmd(0x2c); b[0] = 0x9b; bus->data(b, 1);", b"\x9b"),
    ("c", "cmd(0x2c); b[0] = 0x9b; if (cold) b[0] = 0xa8; data(b, 1);", None),
    ("c", "cmd(0x2c); b[0] = 0x9b; b[0] += 1; data(b, 1);", None),
    ("c", "cmd(0x2c); b[0] = 0x9b; b[i] = 1; data(b, 1);", None),
    ("c", "cmd(0x2c); b[0] = 0x9b; adjust(b); data(b, 1);", None),
    ("c", "cmd(0x2c); b[0] = 0x9b;\n#ifdef COLD\nb[0] = 0xa8;\n#endif\ndata(b, 1);", None),
])
def test_a_setting_is_read_only_where_its_value_is_sure(language, body, vcom):
    assert commands_of(driver(language, body, lut=LUT), "ssd1608").get(0x2c) == vcom


@pytest.mark.parametrize("guard, vcom", [("{}", b"\x9b"), ("if n := f(); n > 0 {{ {} }}", None)])
def test_go_with_its_typed_constants_and_error_checks(guard, vcom):
    checked = "if err := d.{}; err != nil {{ return err }}\n"
    body = (checked.format("sendCommand([]byte{writeVcom})")
            + guard.format(checked.format("sendData([]byte{byte(0x9b)})")))
    path = write("epd.go", f"const (\n\twriteVcom byte = 0x2c\n)\n"
                           f"var lut = []byte{{{listed(LUT)}}}\nfunc f() error {{\n{body}}}\n")
    assert commands_of(path, "ssd1608").get(0x2c) == vcom


def test_numbered_pairs_are_no_commands():
    tables = ", ".join(map(repr, [bytes(44), TABLE, TABLE, BLACK, TABLE]))
    pairs = ", ".join(repr((i, bytes([0x20 + i]))) for i in range(5))
    path = write("epd.py", f"lut_all = ({tables})\nlut_order = ({pairs})\n"
                           "def f():\n    load(lut_order, lut_all)\n")
    assert sorted(commands_of(path, "uc8176")) == [0x20, 0x21, 0x22, 0x23, 0x24]


START = bytes.fromhex("11 01 03 2c 01 9b 3a 01 1a")
PATCH = "def f(vcom):\n    start = bytearray(_START{})\n    start[5] = vcom\n"


def test_a_setting_that_is_patched_in_a_copy_is_not_read():
    path = write("epd.py", f"_START = {START!r}\nLUT = {LUT!r}\n" + PATCH.format(" + more()"))
    assert 0x2c not in commands_of(path, "ssd1608")
    assert "command 0x2c is not read" in notes_of(path, "ssd1608")


def test_a_patched_copy_is_no_second_candidate():
    path = write("epd.py", f"_START = {START + bytes([0x32, 30]) + LUT!r}\n" + PATCH.format(""))
    assert commands_of(path, "ssd1608")[0x32] == LUT
    assert "a copy of '_START' is changed at line 4" in notes_of(path, "ssd1608")


def test_the_arms_of_a_match_are_lists():
    path = write("epd.rs", f"fn lut(c: Ink) -> [u8; 30] {{ match c {{ Ink::Red => [{listed(LUT)}],"
                           " Ink::Black => [0; 30] } }")
    assert commands_of(path, "ssd1608", "--symbol", "Red")[0x32] == LUT
