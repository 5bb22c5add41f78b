"""A private PostgreSQL cluster on loopback, for tests and benchmarks."""

import itertools
import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

VERSIONS = sorted(Path("/usr/lib/postgresql").glob("*/bin"), key=lambda bin: float(bin.parts[-2]))

# The server refuses to be root.
NOBODY = {"user": 65534, "group": 65534, "extra_groups": []}
AS_OWNER: dict[str, Any] = NOBODY if os.getuid() == 0 else {}


def program(name: str) -> str:
    return str(VERSIONS[-1] / name) if VERSIONS else name


class Cluster:
    def __init__(self, folder: str, durable: bool) -> None:
        self.folder = folder
        self.durable = durable
        self.server: subprocess.Popen[bytes] | None = None
        self.names = (f"line{number}" for number in itertools.count())
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        if AS_OWNER:
            os.chown(folder, AS_OWNER["user"], AS_OWNER["group"])
        subprocess.run([program("initdb"), "-D", folder, "-U", "owner", "-A", "trust", "-E", "UTF8",
                        "--no-locale", "--no-sync"], cwd=folder, check=True, capture_output=True,
                       **AS_OWNER)

    def url(self, database: str, user: str = "owner", port: int | None = None) -> str:
        return f"postgresql://{user}@127.0.0.1:{port or self.port}/{database}"

    def start(self) -> None:
        """Tries again while the children of a killed server still hold its memory."""
        deadline = time.monotonic() + 120
        while not self.server or subprocess.run(
                [program("pg_isready"), "-qd", self.url("postgres")], check=False).returncode:
            assert time.monotonic() < deadline, Path(self.folder, "log").read_text()
            if not self.server or self.server.poll() is not None:
                with open(Path(self.folder, "log"), "ab") as log:
                    self.server = subprocess.Popen(
                        [program("postgres"), "-D", self.folder, "-h", "127.0.0.1", "-k", "",
                         "-p", str(self.port), f"--fsync={self.durable}"],
                        cwd=self.folder, stdout=log, stderr=log, **AS_OWNER)
            time.sleep(0.05)

    def stop(self, crash: bool = False) -> None:
        if self.server:
            self.server.send_signal(signal.SIGQUIT if crash else signal.SIGINT)
            self.server.wait()
        self.server = None

    def new_database(self) -> str:
        name = next(self.names)
        query(self.url("postgres"), f"CREATE DATABASE {name}")
        return name


def psql(url: str, statement: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([program("psql"), "-XAtq", "-v", "ON_ERROR_STOP=1", "-d", url, "-c",
                           statement], capture_output=True, text=True, check=False)


def query(url: str, statement: str) -> list[str]:
    result = psql(url, statement)
    assert result.returncode == 0, result.stderr
    return result.stdout.splitlines()


@contextmanager
def private_cluster(durable: bool = False) -> Iterator[Cluster]:
    """The user's own settings for libpq are put aside, so that nothing leads to another server."""
    settings = {name: os.environ.pop(name) for name in list(os.environ) if name.startswith("PG")}
    cluster = None
    folder = tempfile.mkdtemp(prefix="epdwave-cluster-")
    try:
        cluster = Cluster(folder, durable)
        cluster.start()
        yield cluster
    finally:
        if cluster:
            cluster.stop(crash=True)
        shutil.rmtree(folder)
        os.environ.update(settings)
