"""A running `epdprog workbench`, and requests to it as its page makes them."""

import http.client
import json
import subprocess
import time
from urllib.parse import urlencode, urlsplit

from harness import BUILD, WAVEFORMS

FULL = (WAVEFORMS / "GDEH0154D67" / "full.yaml").read_text()
PARTIAL = (WAVEFORMS / "GDEH0154D67" / "partial.yaml").read_text()
PATIENCE_SECONDS = 60


def eventually(read, holds=bool):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not holds(value := read()):
        assert time.monotonic() < deadline, f"still {value!r}"
        time.sleep(0.02)
    return value


class Workbench:
    def __init__(self, *arguments):
        self.process = subprocess.Popen([BUILD / "epdprog", "workbench", *arguments],
                                        stdout=subprocess.PIPE, text=True)
        self.url = self.process.stdout.readline().strip()
        self.parts = urlsplit(self.url)
        assert self.parts.hostname == "127.0.0.1"

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.stdout.close()
        assert self.process.wait(PATIENCE_SECONDS) == 0

    def send(self, method, path, body=None, **headers):
        """Returns the status and the body. A header that is None is left out."""
        headers = {"Origin": f"http://{self.parts.netloc}", **headers}
        connection = http.client.HTTPConnection(self.parts.netloc, timeout=PATIENCE_SECONDS)
        connection.request(method, path, body, {
            name.replace("_", "-"): value for name, value in headers.items() if value is not None})
        response = connection.getresponse()
        answer = response.status, response.read()
        connection.close()
        return answer

    def ask(self, route, file=None, **fields):
        path = self.parts.path + route
        status, body = (
            self.send("POST", path, json.dumps(fields), Content_Type="application/json")
            if file is None else self.send("POST", f"{path}?{urlencode(fields)}", file))
        assert status == 200, body
        return json.loads(body)
