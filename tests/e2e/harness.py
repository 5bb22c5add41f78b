"""Runs the built tools as a user would. Every test starts in an empty folder of its own."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("EPDWAVE_BUILD", ROOT / "build"))
WAVEFORMS = ROOT / "waveforms"

# Vendors' waveforms are other people's work, so they are not in the repository.
CORPUS = Path(os.environ.get("EPDWAVE_CORPUS", ROOT.parent / "shared" / "corpus"))
needs_corpus = pytest.mark.skipif(not CORPUS.is_dir(), reason="the vendor corpus is not here")


class Result:
    def __init__(self, finished):
        self.status = finished.returncode
        self.data = finished.stdout
        self.out = finished.stdout.decode(errors="replace")
        self.err = finished.stderr.decode(errors="replace")


def run(*command, status=0, stdin=b"", env=None):
    """Fails the test unless the exit code is `status`, or one of them if that is a tuple."""
    result = Result(subprocess.run(
        [str(word) for word in command],
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        env={**os.environ, **(env or {})}, capture_output=True, timeout=300, check=False))
    expected = status if isinstance(status, tuple) else (status,)
    assert result.status in expected, f"exit {result.status}\n{result.out}{result.err}"
    return result


def epdwave(*arguments, **options):
    return run(BUILD / "epdwave", *arguments, **options)


def epdprog(*arguments, **options):
    return run(BUILD / "epdprog", *arguments, **options)


def write(name, contents):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
    return path
