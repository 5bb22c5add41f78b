"""The workbench's page in headless Chromium, with real keys and a real pointer."""

import json
from pathlib import Path

import pytest

from browser import Browser, needs_chromium
from harness import epdprog, epdwave, write
from workbench import FULL, PARTIAL, Workbench, eventually

pytestmark = needs_chromium

EDITOR = "document.querySelector('.CodeMirror').CodeMirror"


class Page(Browser):
    def visit(self, bench):
        self.open(bench.url, 1366, 768)
        eventually(lambda: self.value("document.querySelector('#state').innerText"))

    def text(self):
        return self.value(f"{EDITOR}.getValue()")

    def shows(self, selector, words):
        eventually(lambda: "\n".join(self.texts(selector)), lambda shown: words in shown)

    def type_over(self, old, new):
        start = self.text().index(old)
        self.value(f"{EDITOR}.focus(); {EDITOR}.setSelection({EDITOR}.posFromIndex({start}),"
                   f"{EDITOR}.posFromIndex({start + len(old)}))")
        self.call("Input.insertText", text=new)
        eventually(self.text, lambda text: new in text)

    def focus(self, selector):
        self.value(f"document.querySelector({json.dumps(selector)}).focus()")


def editing(page):
    """Findings in place; and edges, sliders and typing in one history."""
    page.shows("#figures", "75 frames")
    page.type_over("| H$push G1", "| <img src=x> G1")
    page.shows("#findings", "Line 14: error: '<img' is not a step")
    assert page.texts(".marked-error") == ["<img"]
    assert page.value("document.querySelector('#findings img')") is None
    page.press("z", control=True)
    page.shows("#findings", "Every check passes")

    frame = page.value("document.querySelector('.target').getBoundingClientRect().width") / 10
    page.drag(".edge", by=(frame, 3 * frame, 4 * frame))
    page.shows("#figures", "83 frames")
    assert page.text() == FULL.replace("push: 10", "push: 14")
    page.focus("#sliders label:last-child input")
    page.press("ArrowLeft")
    page.shows("#figures", "77 frames")
    page.focus(".edge")
    page.shows(".card.on", "L14 in to_black, group 1")
    for key in ("ArrowDown", "ArrowDown", "ArrowRight", "ArrowRight"):
        page.press(key)
    assert page.text() == FULL.replace("push: 10, shake: 8", "push: 14, shake: 7").replace(
        "L$push | (H$shake G1", "L$push | (H$shake G3")
    for _ in range(4):
        page.press("z", control=True)
    assert page.text() == FULL

    page.shows("#figures", "75 frames")
    page.drag("#sliders input", by=(30, 60, 90))
    assert page.text() != FULL
    page.click("#undo")
    assert page.text() == FULL


def saving(page, file):
    """The file's own line ends and mark stay, and neither side overwrites the other."""
    def on_windows(text):
        return ("\ufeff" + text.replace("\n", "\r\n")).encode()

    write(file, on_windows(PARTIAL))
    page.shows("#figures", "17 frames")
    page.type_over("{push: 16}", "{push: 18}")
    page.press("s", control=True)
    eventually(file.read_bytes, on_windows(PARTIAL.replace("push: 16", "push: 18")).__eq__)
    page.shows("#state", "saved")

    for choice in ("#keep-mine", "#take-theirs"):
        page.type_over("epdwave: 1", "epdwave: 1 ")
        mine = page.text()
        write(file, FULL)
        page.press("s", control=True)
        page.shows("#conflict", "Another program")
        assert file.read_text() == FULL and page.text() == mine
        page.click(choice)
        page.shows("#state", "saved")
        kept = mine if choice == "#keep-mine" else FULL
        assert page.text() == file.read_text("utf-8-sig") == kept


def importing(page):
    epdwave("compile", write("a.yaml", FULL), write("b.yaml", PARTIAL), "-o", "driver.h")
    drop = {"x": 200, "y": 200, "data": {"items": [], "dragOperationsMask": 1,
                                         "files": [str(Path("driver.h").resolve())]}}
    for kind in ("dragEnter", "dragOver", "drop"):
        page.call("Input.dispatchDragEvent", type=kind, **drop)
    page.shows("#offer-notes", "Pick one")
    page.click("#candidates button")
    page.shows("#offer-text", "to_black")
    page.click("#offer-overlay")
    page.type_over("push: 10", "push: 12")
    page.shows("#overlay", "to_black: step 1 is 12 frames, was 10")
    assert len(page.texts(".trace.other")) == 2


def trying(page):
    page.click("#on-save")
    page.press("s", control=True)
    page.shows("#tries", "predicted 1580 ms")
    eventually(lambda: page.value("document.querySelector('#glass').naturalWidth"))
    tried = page.text()
    page.type_over("H$push G1", "H250 H250 G1")
    page.press("Enter", control=True)
    page.shows("#tries .error", "not sent to the panel")
    page.click("#tries li:last-child button", 1)
    assert page.text() == tried


def starting(page):
    page.shows("#offer-text", "epdwave: 1")
    page.click("#offer-take")
    page.shows("#figures", "frames")
    page.click("#save")
    page.shows("#state", "saved")
    epdwave("check", "--strict", "new.yaml")

    page.call("Page.setDownloadBehavior", behavior="allow", downloadPath=str(Path.cwd()))
    page.click("#export")
    header = epdwave("compile", "new.yaml", "-f", "c").data
    eventually(lambda: Path("new.h").exists() and Path("new.h").read_bytes() == header)


@pytest.fixture
def page(tmp_path):
    browser = Page(tmp_path / "profile")
    yield browser
    browser.close()


def test_a_day_at_the_bench(page):
    """One test, since starting Chromium takes longer than all of it."""
    epdprog("sim", "new", "panel.sim", "--panel", "GDEH0154D67")
    with Workbench(write("mine.yaml", FULL), "-a", "sim:panel.sim") as bench:
        page.visit(bench)
        editing(page)
        saving(page, Path("mine.yaml"))
        importing(page)
        trying(page)
        assert page.value("document.documentElement.scrollHeight") == 768
        assert page.complaints() == []
        urls = [each["request"]["url"] for each in page.seen("Network.requestWillBeSent")]
        assert all(url.startswith((bench.url, "blob:", "data:")) for url in urls)

        with Workbench("new.yaml") as empty:
            page.visit(empty)
            starting(page)
            assert page.texts("#panel") == [] and page.complaints() == []
