"""Works a simulated panel through pyftdi's SPI controller, as a careful user's script would.

    pyftdi_client.py STAND_IN.so ssd1681|uc8151d

Each MPSSE opcode is pyftdi's own. Prints what was read, and the number of BUSY polls, as JSON.
"""

import importlib
import json
import sys
import time

DC, BUSY, RESET, VPP = 0x10, 0x20, 0x40, 0x80
BUSY_TIMEOUT_S = 30


class Panel:
    def __init__(self, busy_level: bool) -> None:
        # Debian's pyftdi and pyusb come without type information.
        self.controller = importlib.import_module("pyftdi.spi").SpiController()
        self.controller.configure("ftdi:///1")
        self.spi = self.controller.get_port(cs=0, freq=2e6, mode=0)
        self.gpio = self.controller.get_gpio()
        self.gpio.set_direction(DC | BUSY | RESET | VPP, DC | RESET | VPP)
        self.busy_level = busy_level
        self.pins = -1
        self.polls = 0
        for pins in (0, RESET):
            self.set_pins(pins)
            time.sleep(0.01)

    def set_pins(self, pins: int) -> None:
        if pins != self.pins:
            self.gpio.write(pins)
            self.pins = pins

    def send(self, opcode: int, data: bytes = b"") -> None:
        self.set_pins(RESET)
        self.spi.write([opcode])
        if data:
            self.set_pins(RESET | DC)
            self.spi.write(data)

    def run(self, *commands: str) -> None:
        for command in map(bytes.fromhex, commands):
            self.send(command[0], command[1:])

    def wait(self) -> None:
        deadline = time.monotonic() + BUSY_TIMEOUT_S
        while time.monotonic() < deadline:
            self.polls += 1
            if bool(self.gpio.read() & BUSY) != self.busy_level:
                return
            time.sleep(0.01)
        raise TimeoutError("BUSY did not end")

    def read(self, opcode: int, length: int) -> str:
        """Holds CS# for an SSD chip, and pulses it for each byte for a UC chip."""
        holds_cs = self.busy_level
        self.set_pins(RESET)
        self.spi.write([opcode], stop=not holds_cs)
        self.set_pins(RESET | DC)
        if holds_cs:
            return bytes(self.spi.read(length, start=False)).hex()
        return b"".join(self.spi.read(1) for _ in range(length)).hex()


def ssd1681_lut() -> bytes:
    """Fifteen frames away from the wanted colour and fifteen toward it, at 50 Hz."""
    lut = bytearray(153)
    lut[0:48:12] = [0x90, 0x60, 0x90, 0x60]
    lut[60:62] = [15, 15]
    lut[144:150] = [0x22] * 6
    return bytes(lut)


def upload_to_ssd1681(panel: Panel) -> dict[str, str]:
    """The sequence of the GDEH0154D67's drivers. The picture is stripes four pixels wide."""
    panel.run("12")
    panel.wait()
    status = panel.read(0x2F, 1)
    panel.run("01 c7 00 00", "3c 05", "18 80", "11 03", "44 00 18", "45 00 00 c7 00")
    panel.send(0x32, ssd1681_lut())
    panel.run("3f 22", "03 17", "04 41 a8 32", "2c 20")
    for plane in (0x24, 0x26):
        panel.run("4e 00", "4f 00 00")
        panel.send(plane, b"\xf0" * 5000)
    panel.run("22 c7", "20")
    panel.wait()
    panel.run("10 01")
    return {"status": status}


def refresh_uc8151d_from_otp(panel: Panel) -> dict[str, str]:
    """The sequence of the GDEW0154M10's drivers, with the same picture."""
    revision = panel.read(0x70, 2)
    panel.run("00 1f", "50 97", "61 98 00 98", "04")
    panel.wait()
    for plane in (0x10, 0x13):
        panel.send(plane, b"\xf0" * 2888)
    for command in ("12", "02"):
        panel.run(command)
        panel.wait()
    return {"revision": revision}


def main(stand_in: str, chip: str) -> None:
    if not importlib.import_module("usb.backend.libusb1").get_backend(lambda _: stand_in):
        sys.exit(f"cannot load {stand_in}")
    job = {"ssd1681": upload_to_ssd1681, "uc8151d": refresh_uc8151d_from_otp}[chip]
    panel = Panel(busy_level=chip == "ssd1681")
    try:
        print(json.dumps({**job(panel), "busy_polls": panel.polls}))
    finally:
        panel.controller.terminate()


if __name__ == "__main__":
    main(*sys.argv[1:])
