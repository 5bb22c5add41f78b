"""What the tests of imported files share."""

from harness import epdwave

# An invented LUT for the SSD1608. The files in tests/data/import spell it in many ways.
LUT = bytes.fromhex("66 99 44 55") + bytes(16) + bytes.fromhex("5a 0c") + bytes(8)


def listed(data):
    return ", ".join(f"0x{byte:02x}" for byte in data)


def commands_of(path, controller, *options, **how):
    """What the file makes a driver send, by opcode."""
    decoded = epdwave("decode", path, "--for", controller, *options, **how)
    lines = epdwave("compile", "-", "-f", "commands", stdin=decoded.data).out.splitlines()
    return {int(line[:2], 16): bytes.fromhex(line[3:]) for line in lines if line[2:3] == ":"}


def refusal(path, controller, *options, status=1, **how):
    result = epdwave("decode", path, "--for", controller, *options, status=status, **how)
    assert result.out == ""
    return result.err
