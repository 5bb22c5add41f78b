"""A private PostgreSQL cluster on loopback, and a relay to it that can lose what it carries."""

import itertools
import os
import select
import shutil
import signal
import socket
import subprocess
import tempfile
import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path

VERSIONS = sorted(Path("/usr/lib/postgresql").glob("*/bin"), key=lambda bin: float(bin.parts[-2]))

# The server refuses to be root.
AS_OWNER = {"user": 65534, "group": 65534, "extra_groups": []} if os.getuid() == 0 else {}


def program(name):
    return str(VERSIONS[-1] / name) if VERSIONS else name


def listener():
    return socket.create_server(("127.0.0.1", 0))


class Cluster:
    def __init__(self, folder, durable):
        self.folder = folder
        self.durable = durable
        self.server = None
        self.names = (f"line{number}" for number in itertools.count())
        with listener() as probe:
            self.port = probe.getsockname()[1]
        if AS_OWNER:
            os.chown(folder, AS_OWNER["user"], AS_OWNER["group"])
        subprocess.run([program("initdb"), "-D", folder, "-U", "owner", "-A", "trust", "-E", "UTF8",
                        "--no-locale", "--no-sync"], cwd=folder, check=True, capture_output=True,
                       **AS_OWNER)

    def url(self, database, user="owner", port=None):
        return f"postgresql://{user}@127.0.0.1:{port or self.port}/{database}"

    def start(self):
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

    def stop(self, crash=False):
        if self.server:
            self.server.send_signal(signal.SIGQUIT if crash else signal.SIGINT)
            self.server.wait()
        self.server = None

    def new_database(self):
        name = next(self.names)
        query(self.url("postgres"), f"CREATE DATABASE {name}")
        return name


def psql(url, statement):
    return subprocess.run([program("psql"), "-XAtq", "-v", "ON_ERROR_STOP=1", "-d", url, "-c",
                           statement], capture_output=True, text=True, check=False)


def query(url, statement):
    result = psql(url, statement)
    assert result.returncode == 0, result.stderr
    return result.stdout.splitlines()


@contextmanager
def private_cluster(durable=False):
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


class Relay:
    """A way to the cluster whose attributes make it go wrong."""

    def __init__(self, port):
        self.server_port = port
        self.socket = listener()
        self.port = self.socket.getsockname()[1]
        self.refuses = False  # closes each connection at once
        self.hangs = False  # passes nothing on
        self.bans = None  # bytes: a statement with them never arrives
        self.lose = None  # bytes: the next statement with them commits, but its answer is lost
        self.refusals = threading.Semaphore(0)
        threading.Thread(target=self.accept, daemon=True).start()

    def accept(self):
        with suppress(OSError):
            while True:
                threading.Thread(target=self.carry, args=self.socket.accept()[:1],
                                 daemon=True).start()

    def carry(self, client):
        doomed = False
        with suppress(OSError), client, socket.create_connection(
                ("127.0.0.1", self.server_port)) as server:
            while not self.refuses:
                source = select.select([client, server], [], [])[0][0]
                data = source.recv(1 << 20)
                if not data or (doomed and source is server and data.endswith(b"Z\0\0\0\5I")):
                    return
                if self.bans and self.bans in data:
                    return
                if source is client and self.lose and self.lose in data:
                    doomed, self.lose = True, None
                if not self.hangs:
                    (server if source is client else client).sendall(data)
            self.refusals.release()

    def await_refusals(self, count):
        self.refusals = threading.Semaphore(0)
        assert all(self.refusals.acquire(timeout=60) for _ in range(count))

    def close(self):
        self.socket.shutdown(socket.SHUT_RDWR)
        self.socket.close()
