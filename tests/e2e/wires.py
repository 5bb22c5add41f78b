"""Pin levels of an SPI host, drawn from the datasheets' timing diagrams, and files of them."""

import io
import sys
import zipfile

WIRES = ("clk", "mosi", "cs", "dc", "reset", "busy")


class Host:
    """One sample a microsecond, four to a bit."""

    def __init__(self, wires=4, idle_clock=0, cs_per_byte=False, busy_level=1):
        self.wires, self.idle_clock, self.cs_per_byte = wires, idle_clock, cs_per_byte
        self.busy_level = busy_level
        self.now = dict(clk=idle_clock, mosi=0, cs=1, dc=0, reset=1, busy=1 - busy_level)
        self.samples = []
        self.hold(2)

    def hold(self, count=1, **levels):
        self.now.update(levels)
        self.samples += [tuple(self.now[wire] for wire in WIRES)] * count
        return self

    def word(self, is_data, byte):
        self.hold(cs=0, dc=is_data if self.wires == 4 else 0)
        for bit in [is_data] * (self.wires == 3) + [byte >> at & 1 for at in range(7, -1, -1)]:
            self.hold(2, clk=0, mosi=bit).hold(2, clk=1)
        self.hold(clk=self.idle_clock)
        if self.cs_per_byte:
            self.hold(2, cs=1)

    def send(self, text):
        """Lines of a commands file, with `reset` and `busy MICROSECONDS`."""
        for line in text.strip().splitlines():
            if line == "reset":
                self.hold(20, reset=0).hold(20, reset=1)
            elif line.startswith("busy"):
                self.hold(int(line[5:]), busy=self.busy_level).hold(2, busy=1 - self.busy_level)
            else:
                for index, byte in enumerate(bytes.fromhex(line.replace(":", ""))):
                    self.word(int(index > 0), byte)
                self.hold(2, cs=1)
        return self


def changes(samples):
    return [(time, sample) for time, sample in enumerate(samples)
            if time == 0 or sample != samples[time - 1]]


def vcd(samples, names=WIRES):
    """A name of None leaves that wire out."""
    kept = [index for index, name in enumerate(names) if name]
    head = "".join(f"$var wire 1 {chr(33 + at)} {names[at]} $end\n" for at in kept)
    body = "".join(f"#{time}\n" + "".join(f"{sample[at]}{chr(33 + at)}\n" for at in kept)
                   for time, sample in changes(samples))
    return f"$timescale 1 us $end\n{head}$enddefinitions $end\n{body}#{len(samples)}\n"


def csv(samples, names=WIRES):
    """As Saleae's Logic exports it: a row for each change, with the trigger at time 0."""
    return f"Time [s],{','.join(names)}\n" + "".join(
        f"{(time - 100) / 1e6:.9f},{','.join(map(str, sample))}\n"
        for time, sample in changes(samples))


def raw(samples, first_bit=0, size=1):
    return b"".join(sum(level << first_bit + at for at, level in enumerate(sample))
                    .to_bytes(size, "little") for sample in samples)


def session(samples):
    names = "".join(f"probe{at + 1}={wire}\n" for at, wire in enumerate(WIRES))
    with io.BytesIO() as file:
        with zipfile.ZipFile(file, "w") as archive:
            archive.writestr("version", "2")
            archive.writestr("metadata", f"capturefile=logic-1\nunitsize=1\n{names}")
            archive.writestr("logic-1-1", raw(samples), zipfile.ZIP_DEFLATED)
        return file.getvalue()


if __name__ == "__main__":  # the fuzzer's seeds: wires.py FORM <commands
    levels = Host().send(sys.stdin.read() + "12:\n20:\nbusy 9").samples
    made = {"vcd": vcd, "csv": csv, "sr": session}[sys.argv[1]](levels)
    sys.stdout.buffer.write(made.encode() if isinstance(made, str) else made)
