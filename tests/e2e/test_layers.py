"""scripts/check-layers fails on each thing that it is there to stop."""

import shutil
import subprocess

import pytest

from harness import ROOT


@pytest.fixture
def tree(tmp_path):
    for layer in ("lutlib", "formats", "programmer", "tools"):
        shutil.copytree(ROOT / layer, tmp_path / layer)
    return tmp_path


def check_layers(tree, script=ROOT / "scripts/check-layers"):
    result = subprocess.run(["sh", script, tree], capture_output=True, text=True)
    assert result.returncode == (1 if result.stderr else 0)
    return result.stderr


def test_the_tree_passes():
    assert check_layers(ROOT) == ""


@pytest.mark.parametrize("path, line, complaint", [
    ("lutlib/base/new.c", '#include "lutlib/model/lut.h"', "new.c:1: lutlib/base may not"),
    ("lutlib/base/new.c", "#include <lutlib/model/lut.h>", "may not include"),
    ("lutlib/base/new.c", '#include "lutlib/base/../model/lut.h"', "may not include"),
    ("programmer/sim/ssd/new.c", '#include "lutlib/model/lut.h"', "may not include"),
    ("programmer/sim/new.c", '#include "programmer/link/mpsse.h"', "may not include"),
    ("tools/epdwave/new.c", '#include "programmer/link/bus.h"', "may not include"),
    ("tools/epdprog/new.c", '#include "tests/support/bench.h"', "may not include"),
    ("formats/new.c", "", "lies loose"),
    ("formats/attic/new.c", "", "not in the table"),
    ("lutlib/model/new.c", "#include <unistd.h>", "must do no I/O"),
    ("programmer/otp/new.c", "exit(1);", "must leave printing and exiting"),
])
def test_a_trespass_fails(tree, path, line, complaint):
    (tree / path).parent.mkdir(exist_ok=True)
    (tree / path).write_text(line + "\n")
    assert complaint in check_layers(tree)


@pytest.mark.parametrize("path", ["programmer/sim", "programmer/link/port.h", "lutlib"])
def test_a_rule_that_matches_nothing_fails(tree, path):
    (tree / path).rename(tree / "moved")
    assert "matches nothing" in check_layers(tree)


def test_the_table_cannot_allow_a_circle(tree):
    script = (ROOT / "scripts/check-layers").read_text()
    (tree / "script").write_text(script.replace("\nlutlib/base\n", "\nlutlib/base formats\n"))
    assert "does not stand above it" in check_layers(tree, tree / "script")
