"""What the workbench does to a simulated panel."""

import io
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from PIL import Image

from harness import WAVEFORMS, epdprog, write
from workbench import FULL, PARTIAL, Workbench, eventually

ONE_WAY = FULL.replace("H$push G1", "H250 H250 G1")


def start(*options, text=FULL):
    epdprog("sim", "new", "panel.sim", "--panel", "GDEH0154D67", *options)
    return Workbench(write("work/mine.yaml", text), "-a", "sim:panel.sim")


@pytest.fixture
def bench():
    with start("--vcom=-1.5V") as running:
        yield running


def upload(bench, text=FULL, pattern="black", **fields):
    reply = bench.ask("try", kind="upload", text=text, pattern=pattern, **fields)
    assert "error" not in reply
    return reply["try"]


def greys(attempt):
    """The darkest and the lightest of the glass, away from its border."""
    glass = Image.open(io.BytesIO(bytes.fromhex(attempt["glass"]))).convert("L")
    return tuple(value > 127 for value in glass.crop((10, 10, 190, 190)).getextrema())


BLACK, MIXED, WHITE = (False, False), (False, True), (True, True)


def test_an_upload_is_timed_drawn_and_listed(bench):
    attempt = upload(bench)
    assert attempt["result"]["predicted_us"] == 1500000
    assert abs(attempt["result"]["measured_us"] - 1500000) < 50000
    assert greys(attempt) == BLACK
    assert bench.ask("tries")["tries"] == [attempt] and attempt["text"] == FULL


def test_the_checks_gate_it(bench):
    epdprog("upload", write("bad.yaml", ONE_WAY), "-a", "sim:panel.sim", status=1)
    before = Path("panel.sim").read_bytes()
    refused = upload(bench, ONE_WAY)
    assert not refused["ok"] and "[dc-balance]" in refused["messages"]
    assert Path("panel.sim").read_bytes() == before
    assert upload(bench, ONE_WAY, allow_drift=True)["ok"]


def test_the_page_cannot_burn(bench):
    before = Path("panel.sim").read_bytes()
    for kind in ("burn", "otp burn", "otp", "vcom burn", "run", "--yes"):
        assert "cannot do" in bench.ask("try", kind=kind, text=FULL)["error"]["message"]
    assert bench.ask("try", kind="upload", text=FULL, pattern="../panel.sim")["error"]
    assert not bench.ask("try", kind="sweep", text=FULL, vary="--trace=x")["try"]["ok"]
    assert Path("panel.sim").read_bytes() == before and len(list(Path("work").iterdir())) == 1


def test_without_an_adapter_nothing_is_tried():
    with Workbench("new.yaml") as bench:
        assert "-a" in bench.ask("try", kind="upload", text=FULL)["error"]["message"]


def test_a_group_is_muted_or_alone_for_one_try(bench):
    assert greys(upload(bench, solo=1, allow_drift=True)) == WHITE  # to_black starts with L
    muted = upload(bench, mute=3, allow_drift=True)
    assert greys(muted) == WHITE and muted["result"]["predicted_us"] == 1500000
    assert greys(upload(bench)) == BLACK
    assert "no group 4" in bench.ask("try", kind="upload", text=FULL, pattern="test",
                                     mute=4)["error"]["message"]


def test_a_differential_waveform_starts_from_what_the_glass_shows(bench):
    assert [greys(upload(bench, PARTIAL)) for _ in range(3)] == [BLACK, WHITE, BLACK]
    swept = bench.ask("try", kind="sweep", text=PARTIAL, vary="push=8,16", clear=True)["try"]
    assert [each["set"] for each in swept["result"]["variants"]] == ["push=8", "push=16"]
    assert "Clear first" in bench.ask("try", kind="upload", text=PARTIAL,
                                      pattern="black")["error"]["message"]
    assert greys(upload(bench, PARTIAL, "white", clear=True)) == WHITE


def test_a_picture(bench):
    picture = Image.new("L", (200, 200), 255)
    picture.paste(0, (0, 0, 100, 200))
    picture.save("half.png")
    bench.ask("picture", Path("half.png").read_bytes())
    assert greys(upload(bench, PARTIAL, "picture")) == MIXED
    assert greys(upload(bench, PARTIAL, "picture")) == WHITE


def test_the_band_and_the_waveform_that_are_shown_are_sent(bench):
    text = FULL + "bands: [{up_to: 10C, let: {push: 20}}, {up_to: 30C}, {let: {push: 5}}]\n"
    times = [upload(bench, f"{text}---\n{PARTIAL}", band=band)["result"]["predicted_us"]
             for band in (1, 2, 3, 4)]
    assert times == [1900000, 1500000, 1300000, 340000]


def test_vcom_is_measured(bench):
    assert bench.ask("try", kind="vcom", text=FULL)["try"]["result"]["vcom_mv"] == -1500


def test_the_factorys_waveform_is_extracted():
    with start("--factory") as bench:
        extracted = bench.ask("try", kind="extract", text=PARTIAL)["try"]
    epdprog("otp", "extract", "-a", "sim:panel.sim", "--panel", "GDEH0154D67", "-o", "own.yaml")
    assert extracted["ok"] and extracted["text"] == Path("own.yaml").read_text()


def test_a_panel_file_is_found_beside_the_waveform():
    write("work/own.yaml", (WAVEFORMS / "GDEH0154D67" / "panel.yaml").read_text())
    text = FULL.replace("GDEH0154D67", "./own.yaml")
    with start(text=text) as bench:
        assert upload(bench, text, mute=2, clear=True)["ok"]


def test_a_fixture_is_found_where_the_command_was_typed():
    write("mine.yaml", "epdprog: 1\n")
    epdprog("sim", "new", "panel.sim", "--panel", "GDEH0154D67")
    with Workbench(write("work/mine.yaml", FULL), "-a", "sim:panel.sim", "--fixture",
                   "mine.yaml") as bench:
        assert upload(bench)["ok"]


def test_a_long_refresh_leaves_the_editor_free_and_can_be_stopped():
    slow = FULL.replace("x3", "x60")
    with start("--real-time") as bench, ThreadPoolExecutor() as threads:
        def until_sent():
            return eventually(lambda: bench.ask("try", kind="upload", text=slow, pattern="test"),
                              lambda reply: "try" in reply)["try"]

        running = threads.submit(until_sent)
        eventually(lambda: bench.ask("try", kind="none")["error"]["message"],
                   lambda message: "busy" in message)
        assert bench.ask("view", text=FULL)["figures"] and not running.done()
        eventually(lambda: bench.ask("stop") == {} and running.done())
        assert not running.result()["ok"]
