"""The settings that a driver sends beside a LUT, and start-up sequences in each of their forms."""

import pytest

from harness import epdwave, write
from importing import LUT, commands_of, listed, refusal

OTHER = b"\x99\x66" + LUT[2:]
ARRAYS = f"uint8_t lut_a[] = {{{listed(LUT)}}};\nuint8_t lut_b[] = {{{listed(OTHER)}}};\n"
LOAD = "void load(const uint8_t *lut) { cmd(0x32); for (i = 0; i < 30; i++) data(lut[i]); }\n"


def vcom_of(code, symbol="lut_a", *options, name="a.c"):
    head = ARRAYS + LOAD if name == "a.c" else f"lut_a = [{listed(LUT)}]\nlut_b = {list(OTHER)}\n"
    sent = commands_of(write(name, head + code), "ssd1608", "--symbol", symbol, *options)
    return sent[0x2c][0] if 0x2c in sent else None


@pytest.mark.parametrize("call", [
    "EPD_SendCommand(0x2C); EPD_SendData(0x9b);",
    "_writeCommand(VCOM); delay(1); _writeData (0x9a + 1);",
    "write_reg(dev, 0x2c, 0x9b);",
    "command(0x2c, {0x9b});",
    "send_cmd(0x2c); send_data(volts[1]);",
    "cmd(0x2c); data(*(volts + 1));",
    "cmd(0x2c); write_data(one, sizeof(one));",
    "send(&vcom);",
    "run(init_code);",
    "run(init_rows);",
])
def test_each_way_to_send_a_setting(call):
    assert vcom_of("#define VCOM 0x2c\nconst uint8_t volts[] = {1, 0x9b};\n"
                   "const uint8_t one[] = {0x9b};\n"
                   "const struct command vcom = {0x2c, {0x9b}, 1};\n"
                   "const uint8_t init_code[] = {0x11, 1, 3, 0x2c, 1, 0x9b, 0xfe};\n"
                   "const row init_rows[] = {{0x11, {3}, 1}, {0x2c, {0x9b, 0}, 1}};\n"
                   "void other(void) { cmd(0x2c); data(0x55); load(lut_b); }\n"
                   f"void init(void) {{ {call} load(lut_a); }}") == 0x9b


SET = "void set_a(void) { cmd(0x2c); data(0xa1); }\nvoid set_b(void) { cmd(0x2c); data(0xb2); }\n"


@pytest.mark.parametrize("code", [
    "void a(void) { set_a(); load(lut_a); } void b(void) { set_b(); load(lut_b); }",
    "void f(int m) { if (m) { set_a(); load(lut_a); } else { set_b(); load(lut_b); } }",
    "void f(int m) { switch (m) { case 0: set_a(); load(lut_a); break;"
    " default: set_b(); load(lut_b); } }",
    "void a(void) { set_a(); load(lut_a); } void b(void) { a(); set_b(); load(lut_b); }",
    "void la(void) { load(lut_a); } void lb(void) { load(lut_b); }"
    " void a(void) { set_a(); la(); } void b(void) { set_a(); set_b(); lb(); }",
    "void A::init() { cmd(0x2c); data(0xa1); } void A::show() { init(); load(lut_a); }"
    " void B::init() { cmd(0x2c); data(0xb2); } void B::show() { init(); load(lut_b); }",
    "void f(int m) { set_a(); if (m) load(lut_a); else { set_b(); use_otp(); } }"
    " void b(void) { set_b(); load(lut_b); }",
])
def test_each_lut_gets_its_own_setting(code):
    assert (vcom_of(SET + code), vcom_of(SET + code, "lut_b")) == (0xa1, 0xb2)


def test_python_has_its_blocks_by_indentation():
    code = """
class EPD:
    def init(self, full):
        if full:
            self.send_command(0x2C)
            self.send_data(0xa1)
            self.load(lut_a)
        else:
            self._command(0x2C, b"\\xb2")
            self.load(lut_b)
    def sleep(self):
        self._command(0x2C, [0])
"""
    assert [vcom_of(code, symbol, name="a.py") for symbol in ("lut_a", "lut_b")] == [0xa1, 0xb2]


@pytest.mark.parametrize("code", [
    "void f(int v) { cmd(0x2c); data(v); load(lut_a); }",
    "void f(int m) { cmd(0x2c); if (m) data(1); else data(2); load(lut_a); }",
    "void f(void) { cmd(0x2c);\n#ifdef X\ndata(1);\n#else\ndata(2);\n#endif\nload(lut_a); }",
    "void f(int m) { if (m) { cmd(0x2c); data(1); } load(lut_a); }",
    "void f(void) { load(lut_a); cmd(0x2c); data(1); load(lut_b); }",
    "void a(void) { reset(); load(lut_a); } void b(void) { cmd(0x2c); data(1); load(lut_b); }",
    "void f(void) { cmd(0x2c); mystery(1); load(lut_a); }",
    "void f(void) { cmd(0x2c); data(1); mystery(0x11); data(3); load(lut_a); }",
])
def test_what_is_not_plain_is_left_out_and_said(code):
    assert vcom_of(code) is None
    assert "0x2c is not read" in epdwave("decode", "a.c", "--for", "ssd1608", "--symbol=lut_a").err


@pytest.mark.parametrize("name, text", [
    ("a.rs", "enum Op { A = 1, #[allow(x)] Vcom = 0x2c }\nconst LUT: [u8; 30] = [@];\n"
             "fn init<D>(&mut self, spi: &mut S) -> Result<(), E> {\n"
             "self.cmd_with_data(spi, Op::Vcom, &[0x9b])?; self.set_lut(spi, &LUT) }"),
    ("a.cs", "class E { byte[] Lut = {@}; enum Op : byte { Vcom = 0x2c }\n"
             "void Init() { SendCommand(Op.Vcom); SendData(new byte[] {0x9b}); } }"),
    ("a.go", "var lut = []byte{@}\nconst (\n\tVCOM = 0x2c\n)\n"
             "func (d *Device) Init() {\n\td.SendCommand(VCOM)\n\td.SendData(0x9b)\n}"),
    ("a.js", "const lut = [@]\nfunction init() { command(0x2c, [0x9b]) }\n"
             "function sleep() { command(0x2c, [0]) }"),
    ("a.lua", "lut = {@}\nlocal function init()\n  sendCommand(0x2c)\n  sendData(0x9b)\nend"),
    ("a.c", "char lut[] = {@}; void f() { cmd(0x2c); data(0x9b); i2c_write_reg(0x2c, 1); }"),
])
def test_calls_in_each_language(name, text):
    path = write(name, text.replace("@", listed(LUT)))
    assert commands_of(path, "ssd1608") == {0x2c: b"\x9b", 0x32: LUT}


def test_the_user_chooses_between_set_ups():
    assert vcom_of(SET) is None
    notes = epdwave("decode", "a.c", "--for", "ssd1608", "--symbol", "lut_a").err
    assert "a1 in set_a (line 4), b2 in set_b (line 5)" in notes
    assert vcom_of(SET, "lut_a", "--symbol", "setup=set_b") == 0xb2
    assert vcom_of(SET, "lut_a", "--symbol", "setup=4") == 0xa1
    unknown = refusal("a.c", "ssd1608", "--symbol=lut_a", "--symbol=setup=x", status=2)
    assert "no function, array or line" in unknown


def test_diff_gives_the_set_up_to_both_sides():
    write("a.c", ARRAYS + SET)
    write("b.c", ARRAYS + SET.replace("0xb2", "0xb3"))
    assert "vcom is" in epdwave("diff", "a.c", "b.c", "--for", "ssd1608", "--symbol=setup=set_b",
                                "--symbol=lut_a", "--symbol=lut_a", status=1).out


def test_setup_none_reads_the_lut_alone():
    assert vcom_of("void f(void) { cmd(0x2c); data(1); }", "lut_a", "--symbol=setup=none") is None


def test_check_tries_every_set_up_against_the_limits():
    write("p.yaml", "epdwave_panel: 1\nname: p\ncontroller: uc8179\nwidth: 800\nheight: 480\n"
                    "limits: {high: [2.4V, 14V]}\n")
    tables = "".join(f"uint8_t lut_{name}[60] = {{0x60, 9, 9, 0, 0, 1}};\n"
                     for name in ("vcom", "ww", "bw", "wb", "bb"))
    write("a.c", tables + "void mild(void) { cmd(1); data(7); data(7); data(0x20); data(0x20); }\n"
                          "void hard(void) { cmd(1); data(7); data(7); data(63); data(63); }\n")
    assert "a.c:7:19: error: high is 15V" in epdwave("check", "a.c", "--for=p.yaml", status=1).out
    chosen = epdwave("check", "a.c", "--for=p.yaml", "--symbol=setup=mild", status=(0, 1))
    assert "high is 15V" not in chosen.out


def test_a_set_up_for_the_otp_waveform_is_not_the_luts():
    tables = "".join(f"uint8_t lut_{name}[42] = {{0x60, 9, 9, 0, 0, 1}};\n"
                     for name in ("vcom", "ww", "bw", "wb", "bb"))
    write("a.c", tables + "void a(void) { cmd(0); data(0x1f); } void b(void) { cmd(0); data(63); }")
    assert commands_of("a.c", "uc8176")[0x00] == b"\x3f"


def test_a_lut_that_is_sent_one_byte_a_call():
    calls = "".join(f"data({byte});" for byte in LUT)
    write("a.c", f"void f(void) {{ cmd(0x32); {calls} }}")
    assert commands_of("a.c", "ssd1608")[0x32] == LUT
    write("a.c", f"void f(void) {{ cmd(0x32); {calls} for (i = 0; i < 3; i++) data(0); }}")
    assert "sent in a loop" in refusal("a.c", "ssd1608")


@pytest.mark.parametrize("name, text", [
    ("a.c", "cmd_t init[] = {{0x11, {3}, 1}, {0x2c, {0x9b}, 0x81}, {0x32, {%s}, 30}};"),
    ("a.c", "cmd_t init[] = {{0x12, NULL, 0}, {0x2c, 1, {0x9b}}, {0x32, 30, (uint8_t[]){%s}}};"),
    ("a.py", "INIT = [(0x11, [3]), (0x2c, b'\\x9b'), (0x32, [%s])]"),
])
def test_a_table_of_commands(name, text):
    assert commands_of(write(name, text % listed(LUT)), "ssd1608") == {0x2c: b"\x9b", 0x32: LUT}


def test_zeros_that_the_call_adds_are_part_of_the_table():
    write("a.cpp", "".join(f"const uint8_t lut_{name}[] = {{0x60, 9, 9, 0, 0, 1}};\n"
                           f"void f{name}() {{ cmd({opcode}); "
                           f"data(lut_{name}, sizeof(lut_{name}), 42 - sizeof(lut_{name})); }}\n"
                           for name, opcode in (("w", 0x23), ("b", 0x24))))
    assert "lut-length" not in epdwave("check", "a.cpp", "--for", "uc8175").out


@pytest.mark.parametrize("count_bytes", [1, 2])
@pytest.mark.parametrize("delays", range(16))
def test_circuitpython_sequences_with_any_delays(count_bytes, delays):
    sequence = b""
    for i, (opcode, data) in enumerate([(0x12, b""), (0x2c, b"\x9b"), (0x32, LUT), (0x11, b"\3")]):
        delay = delays >> i & 1
        count = len(data) | delay << 8 * count_bytes - 1
        sequence += bytes([opcode]) + count.to_bytes(count_bytes, "big") + data + b"\x14" * delay
    path = write("a.py", f"START = {sequence!r}")
    assert commands_of(path, "ssd1608") == {0x2c: b"\x9b", 0x32: LUT}


def test_a_devicetree_names_its_controller():
    node = '/ {{ epd@0 {{ compatible = "{}"; full {{ lut = [{}]; }}; }}; }};'
    write("a.overlay", node.format("solomon,ssd1608", LUT.hex(" ")))
    assert "controller: ssd1608" in epdwave("decode", "a.overlay").out
    assert "node is for ssd1608" in epdwave("decode", "a.overlay", "--for", "ssd1673").err
    write("a.overlay", node.format("solomon,ssd1699", LUT.hex(" ")))
    assert "not a known controller" in epdwave("decode", "a.overlay", status=2).err
