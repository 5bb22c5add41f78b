"""Jobs, simulated panels and ledgers for the tests of the factory line."""

import json
import os
import select
import sqlite3
import subprocess
from contextlib import closing, contextmanager

from harness import BUILD, epdprog, write

UC = "GDEW0102I4F"
SSD = "GDEH0154D67"

WAVEFORM = """epdwave: 1
drive:
  to_black: L20 H20
  to_white: H20 L20
"""

JOB = {
    "panel": UC,
    "waveform": "full.yaml",
    "vcom": "{measure: 3, within: [-2.0V, -0.6V], spread: 0.1V}",
    "id": '"LOT7-{serial:5}"',
    "serials": "1-50000",
    "ledger": "line.db",
}


def make_job(name="job.yaml", **changes):
    """The usual job; None leaves a key out."""
    write("full.yaml", WAVEFORM)
    keys = {"epdprog": 1, **JOB, **changes}
    write(name, "".join(f"{key}: {value}\n" for key, value in keys.items() if value is not None))


def make_panel(name="a", *options, panel=UC):
    epdprog("sim", "new", name, "--panel", panel, *options)
    return name


def adapters(*names):
    return [word for name in names for word in ("-a", f"sim:{name}")]


def run_units(*names, options=(), job="job.yaml", **expected):
    result = epdprog("run", job, "--yes", "--json", *adapters(*names), *options, **expected)
    return [json.loads(line) for line in result.out.splitlines()]


def run_unit(name="a", **options):
    (unit,) = run_units(name, **options)
    return unit


def id_on(name, panel=UC):
    return epdprog("id", "read", "--panel", panel, *adapters(name)).out.strip().lower()


def dump_of(name, panel=UC):
    epdprog("otp", "dump", "-o", "dump.bin", "--panel", panel, *adapters(name))
    with open("dump.bin", "rb") as dump:
        return dump.read()


def exported(*arguments):
    return json.loads(epdprog("ledger", "export", "-f", "json", *(arguments or ["line.db"])).out)


def sql(statement, *parameters, path="line.db"):
    with closing(sqlite3.connect(path, timeout=30)) as database, database:
        return database.execute(statement, parameters).fetchall()


def forget_what_was_left():
    """As if the program had been killed in the burn."""
    sql("UPDATE attempts SET result = 'unfinished', id_left_hex = NULL, steps = '[]' "
        "WHERE result = 'fail'")


@contextmanager
def running(*arguments, **streams):
    """An `epdprog run` that the test can talk to, and that does not outlive it."""
    streams = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, **streams}
    command = [BUILD / "epdprog", "run", "job.yaml", "--yes", "--json", *arguments]
    with subprocess.Popen(command, bufsize=0, **streams) as process:
        try:
            yield process
        finally:
            process.kill()


def read_until(descriptor, wanted):
    seen = b""
    while wanted not in seen:
        assert select.select([descriptor], [], [], 60)[0], f"no {wanted} in {seen}"
        byte = os.read(descriptor, 1)
        assert byte, f"no {wanted} in {seen}"
        seen += byte
    return seen.decode()


def next_unit(process):
    return json.loads(read_until(process.stdout.fileno(), b"\n"))
