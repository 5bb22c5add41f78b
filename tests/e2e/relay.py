"""A way to the private cluster, on loopback, that can lose what it carries."""

import select
import socket
import threading
from contextlib import suppress


class Relay:
    def __init__(self, port):
        self.server_port = port
        self.socket = socket.create_server(("127.0.0.1", 0))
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
