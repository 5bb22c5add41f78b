"""The workbench's server: its guards, the file, and what it answers beside the command line's."""

import json
import re
from pathlib import Path

import pytest

from harness import WAVEFORMS, epdprog, epdwave, write
from wires import Host, vcd
from workbench import FULL, PARTIAL, Workbench

PANEL = (WAVEFORMS / "GDEH0154D67" / "panel.yaml").read_text().replace("GDEH0154D67", "own")
BANDED = (WAVEFORMS / "GDEH0154D67" / "banded.yaml").read_text()


@pytest.fixture
def bench():
    with Workbench(write("work/mine.yaml", FULL)) as running:
        yield running


def test_a_request_needs_the_token_the_host_and_the_origin(bench):
    path, port = bench.parts.path, bench.parts.port
    other_token = path[:-2] + ("0" if path[-2] != "0" else "1") + "/"
    save = {"body": json.dumps({"text": "lost", "replaces": FULL}),
            "Content_Type": "application/json"}
    assert re.fullmatch("/[0-9a-f]{32}/", path)
    for wrong in ("/", path[:-1], other_token):
        assert bench.send("GET", wrong)[0] == bench.send("POST", wrong + "save", **save)[0] == 403
    for headers in ({"Host": f"other.invalid:{port}", "Origin": f"http://other.invalid:{port}"},
                    {"Host": "127.0.0.1", "Origin": "http://127.0.0.1"},
                    {"Origin": "http://other.invalid"}, {"Origin": "null"},
                    {"Origin": f"http://127.0.0.1:{port}0"}):
        assert bench.send("GET", path, **headers)[0] == 403
        assert bench.send("POST", path + "save", **save, **headers)[0] == 403
    assert bench.send("POST", path + "save", **save, Origin=None)[0] == 403
    assert Path("work/mine.yaml").read_text() == FULL
    assert bench.send("GET", path, Origin=None)[0] == 200
    assert bench.send("GET", path, Host=f"localhost:{port}", Origin=None)[0] == 200


def test_it_listens_on_loopback_alone_and_each_run_has_its_token(bench):
    listening = [line.split()[1] for line in Path("/proc/net/tcp").read_text().splitlines()
                 if re.search(f":{bench.parts.port:04X} \\S+ 0A ", line)]
    assert listening in ([f"{order}:{bench.parts.port:04X}"] for order in ("0100007F", "7F000001"))
    with Workbench("work/mine.yaml") as second:
        assert second.parts.path != bench.parts.path
    taken = epdprog("workbench", "work/mine.yaml", "--port", bench.parts.port, status=2)
    assert "cannot listen on port" in taken.err and "in use" in taken.err


def test_bad_requests_are_refused(bench):
    path = bench.parts.path
    for name in ("mine.yaml", "../mine.yaml", "save"):
        assert bench.send("GET", path + name)[0] == 404
    assert bench.send("POST", path + "import", Content_Length=str(16 * 2**20 + 1))[0] == 413
    assert bench.send("POST", path + "import", Transfer_Encoding="chunked")[0] == 411
    for body in ("{", "[]", "[" * 5000, '{"text": "\\u0000"}'):
        assert bench.send("POST", path + "view", body, Content_Type="application/json")[0] == 400
    for route in ("save", "view", "starter", "balance", "import", "export", "picture", "try"):
        assert bench.ask(route, text=7, band=-1)["error"]["message"]
    assert "1 MiB" in bench.ask("save", text="#" * 2**20 + "\n", replaces=FULL)["error"]["message"]


def test_a_path_in_the_text_opens_nothing_until_the_file_names_it(bench):
    write("work/own.yaml", PANEL)
    text = FULL.replace("GDEH0154D67", "./own.yaml")
    for reply in (bench.ask("view", text=text), bench.ask("balance", text=text),
                  bench.ask("import", text.encode()),
                  bench.ask("starter", target="./own.yaml", style="full")):
        assert "that the saved waveform names" in reply["error"]["message"]
    assert "cannot compare" in bench.ask("view", text=FULL, other=text)["overlay"]["words"]

    assert bench.ask("save", text=text, replaces=FULL)["saved"]
    assert bench.ask("view", text=text)["chip"] == "own (ssd1681)"
    balanced = bench.ask("balance", text=text)["text"]
    assert bench.ask("view", text=balanced)["chip"] == "own (ssd1681)"


def test_an_include_opens_nothing(bench):
    epdwave("compile", "work/mine.yaml", "-o", "work/lut.h")
    source = write("work/driver.c", '#include "lut.h"\n')
    assert "to_black" in epdwave("decode", source, "--for", "ssd1681").out
    assert bench.ask("import", source.read_bytes(), name="driver.c", target="ssd1681")["error"]


def test_a_save_replaces_only_what_it_has_seen(bench):
    file = Path("work/mine.yaml")
    file.chmod(0o640)
    inode = file.stat().st_ino
    assert bench.ask("save", text=PARTIAL, replaces=FULL)["saved"]
    assert not bench.ask("save", text="late", replaces=FULL)["saved"]
    assert not bench.ask("save", text="late", replaces=None)["saved"]
    assert bench.ask("read")["text"] == file.read_text() == PARTIAL
    assert file.stat().st_ino != inode and file.stat().st_mode & 0o777 == 0o640
    assert list(Path("work").iterdir()) == [file]


@pytest.mark.parametrize("name, contents, status, complaint", [
    ("a.yaml", FULL.encode("utf-16"), 1, "not UTF-8"), ("a.yaml", b"# \xe9\n", 1, "not UTF-8"),
    ("a.c", b"", 2, "edits a .yaml file"), ("a.yaml/b", b"", 2, "no regular file")])
def test_a_file_that_saving_would_spoil_is_refused(name, contents, status, complaint):
    write(name, contents)
    assert complaint in epdprog("workbench", name.split("/")[0], status=status).err


def edges(bench, row, lets="a: 1"):
    view = bench.ask("view", text=f"epdwave: 1\npanel: GDEH0154D67\nlet: {{{lets}}}\n"
                                  f"drive: {{to_black: {row}, to_white: G100 | G400}}\n")
    # The plot is 744 wide from 196, and the refresh has 500 frames.
    return [(round((edge["right"] - 196) / 744 * 500), edge["knob"]["name"],
             edge["knob"]["digits"] + edge["knob"]["unit"])
            for edge in view["edges"] if edge["row"] == "to_black"]


@pytest.mark.parametrize("row, lets, expected", [
    ("H300 L5", "a: 1", [(300, None, "300"), (305, None, "5")]),
    ("(H$a L2)x2", "a: '7'", [(7, "a", "7"), (9, None, "2"), (16, "a", "7"), (18, None, "2")]),
    ("H3 G* | L0.2s H$a", "a: 40 ms", [(3, None, "3"), (110, None, "0.2s"), (112, "a", "40ms")]),
    ("H$(a * 2) L$b H$c (L9)x0 L1", "a: 4, b: $(a + 1), c: 0x10", [(30, None, "1")]),
    ("(H1 L1)x200", "a: 1", []),
])
def test_each_written_step_has_its_edge(bench, row, lets, expected):
    assert edges(bench, row, lets) == expected


def test_a_slider_is_for_the_value_that_the_band_uses(bench):
    text = FULL + "bands: [{up_to: 10C, let: {push: 24}}, {up_to: 50C}]\n"
    for band, digits in ((1, ["24", "8"]), (2, ["10", "8"]), (0, ["10", "8"])):
        sliders = bench.ask("view", text=text, band=band)["sliders"]
        assert [slider["digits"] for slider in sliders] == digits
        for slider in sliders:
            line = text.splitlines()[slider["line"] - 1]
            assert line[slider["column"] - 1:].startswith(slider["digits"])


def test_the_overlay_has_the_words_of_diff(bench):
    text = FULL.replace("push: 10", "push: 12")
    words = epdwave("diff", "work/mine.yaml", write("new.yaml", text), status=1).out
    assert bench.ask("view", text=text, other=FULL)["overlay"]["words"] == words


@pytest.mark.parametrize("text", [BANDED, (WAVEFORMS / "GDEW0154M10/full.yaml").read_text()],
                         ids=["banded", "tables"])
def test_downloads_are_what_the_command_line_writes(bench, text):
    write("mine.yaml", text)
    for form in bench.ask("about")["formats"]:
        command = "show" if form in ("svg", "html", "json") else "compile"
        written = epdwave(command, "mine.yaml", "-f", form, "--temperature=25C", "-o", form,
                          status=(0, 1, 2))
        reply = bench.ask("export", text=text, format=form)
        assert ("error" in reply) == (written.status != 0), form
        for file in reply["files"]:
            path = Path(form, file["name"]) if form == "tables" else Path(form)
            assert bytes.fromhex(file["bytes"]) == path.read_bytes(), form
        assert reply["files"] or written.status


def test_starters_and_balance(bench):
    starter = bench.ask("starter", target="GDEH0154D67", style="partial", time="300ms")["text"]
    assert starter == epdwave("new", "GDEH0154D67", "--style=partial", "--time=300ms").out
    lopsided = write("lopsided.yaml", FULL.replace("H$push G1", "H40 G1"))
    reply = bench.ask("balance", text=lopsided.read_text())
    assert reply["words"] == epdwave("balance", lopsided, "-o", "theirs.yaml").out
    epdwave("diff", "theirs.yaml", write("ours.yaml", reply["text"]))


def test_a_dump_and_a_captures_refreshes_are_imported(bench):
    lut = epdwave("compile", "work/mine.yaml").data
    dumped = bench.ask("import", lut.hex(" ").encode(), target="ssd1681")["text"]
    assert epdwave("compile", write("dumped.yaml", dumped)).data == lut

    other = epdwave("compile", "work/mine.yaml", "--set", "push=5").data
    run = "".join(f"32: {each.hex(' ')}\n22: c7\n20:\n" for each in (lut, other))
    capture = write("bus.vcd", vcd(Host().send(run).samples)).read_bytes()
    listed = bench.ask("import", capture, name="bus.vcd", target="ssd1681")
    assert listed["error"] and [each["refresh"] for each in listed["candidates"]] == [1, 2]
    picked = bench.ask("import", capture, name="bus.vcd", target="ssd1681", refresh=2)["text"]
    assert epdwave("compile", write("picked.yaml", picked)).data == other
