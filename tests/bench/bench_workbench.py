"""Times a keystroke in the workbench, from the key to the new diagram's frame, in Chromium."""

import importlib
import shutil
import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
KEYSTROKES = 30

sys.path.insert(0, str(ROOT / "tests" / "e2e"))
browsers = importlib.import_module("browser")
workbenches = importlib.import_module("workbench")

# The message is handled once the frame that has the new diagram has been laid out and painted.
WATCH = """{
    window.editor = document.querySelector('.CodeMirror').CodeMirror;
    let pressed;
    addEventListener('keydown', event => {
        pressed = event.timeStamp;
        window.drawn = new Promise(resolve => window.finish = resolve);
    }, true);
    new MutationObserver(() => requestAnimationFrame(() => {
        const channel = new MessageChannel();
        channel.port1.onmessage = () => finish(performance.now() - pressed);
        channel.port2.postMessage(0);
    })).observe(document.querySelector('#diagram'), {childList: true});
}"""


def keystroke_ms(browser: Any, knob: dict[str, Any]) -> float:
    """Types over the last digit of a step's length, so that each key changes the diagram."""
    line, end = knob["line"] - 1, knob["column"] - 1 + len(knob["digits"])
    own = knob["digits"][-1]
    other = "2" if own == "1" else "1"  # the shipped waveforms still fit their chips with these
    digit = other if browser.value(f"editor.getLine({line})[{end - 1}]") == own else own
    browser.value(f"editor.setSelection({{line: {line}, ch: {end - 1}}}, "
                  f"{{line: {line}, ch: {end}}}); new Promise(requestAnimationFrame)")
    browser.call("Input.dispatchKeyEvent", type="keyDown", key=digit, text=digit)
    return float(browser.value("drawn"))


def time_typing(browser: Any, path: Path) -> list[float]:
    with workbenches.Workbench(path) as bench:
        browser.open(bench.url, 1366, 768)
        workbenches.eventually(lambda: browser.texts("#diagram svg"))
        browser.value(WATCH)
        knob = bench.ask("view", text=path.read_text())["edges"][0]["knob"]
        times = [keystroke_ms(browser, knob) for _ in range(KEYSTROKES)]
        browser.press("s", control=True)
        workbenches.eventually(lambda: browser.texts("#state") == ["saved"])
    return times


def main() -> None:
    print(f"workbench, from a key to the painted diagram, median and slowest of {KEYSTROKES} "
          "(baseline: a frame at 60 Hz, 16.7 ms; target: under 50)")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        library = Path(shutil.copytree(ROOT / "waveforms", Path(scratch, "waveforms")))
        browser = browsers.Browser(Path(scratch, "profile"))
        for path in sorted(library.glob("*/*.yaml")):
            if path.name != "panel.yaml":
                times = time_typing(browser, path)
                print(f"  {statistics.median(times):.0f} ms, {max(times):.0f} ms: "
                      f"{path.relative_to(library)}")
        browser.close()


if __name__ == "__main__":
    main()
