"""Runs the manual: each page's `sh` blocks in order, after saving the files that it shows."""

import os
import re
from pathlib import Path

import pytest
import yaml

from harness import BUILD, ROOT, WAVEFORMS, run, write

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(), re.MULTILINE | re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize(
    "page", [page for page in PAGES if any(kind in ("sh", "yaml") for kind, _ in blocks(page))],
    ids=lambda page: page.name)
def test_examples_work(page):
    Path("waveforms").symlink_to(WAVEFORMS)
    path = f"{BUILD}{os.pathsep}{os.environ['PATH']}"

    for kind, text in blocks(page):
        name = re.match(r"(?:#|//) file: (\S+)\n", text)
        if name:
            write(name[1], text)
        if kind == "yaml":
            assert list(yaml.safe_load_all(text))
        if kind == "yaml" and re.search(r"^epdwave: 1", text, re.MULTILINE):
            run(BUILD / "epdwave", "decode", name[1] if name else write("example.yaml", text))
        if kind == "sh":
            run("bash", "-e", "-o", "pipefail", "-c", text, env={"PATH": path})


@each_page
def test_links_lead_somewhere(page):
    prose = re.sub(r"^```.*?^```$", "", page.read_text(), flags=re.MULTILINE | re.DOTALL)
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


@each_page
def test_the_source_paths_exist(page):
    folders = "lutlib|formats|programmer|scripts|tests"
    paths = re.findall(rf"`((?:{folders})/[\w./-]*)`", page.read_text())
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_the_architecture_shows_every_room():
    rooms = re.findall(r"^(\w+/\w+)", (ROOT / "scripts/check-layers").read_text(), re.MULTILINE)
    page = (ROOT / "docs/architecture.md").read_text()
    assert rooms and re.findall(r"^\| `((?!tests)\w+/\w+)` \|", page, re.MULTILINE) == rooms


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
