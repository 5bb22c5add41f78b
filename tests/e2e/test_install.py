"""The make targets that ship the tools. scripts/test-install installs them for real."""

import re
import shutil
import tarfile
from pathlib import Path

import pytest

from harness import BUILD, ROOT, WAVEFORMS, epdwave, run, write

PREFIX = "/opt/my tools"


def make(*arguments, **env):
    """The tools are taken as they are, since their flags are not known here."""
    built = Path("built").resolve()
    built.mkdir(exist_ok=True)
    tools = [shutil.copy(BUILD / tool, built) for tool in ("epdwave", "epdprog")]
    return run("make", "-s", "-C", ROOT, f"BUILD={built}", *(f"--old-file={t}" for t in tools),
               *arguments, env={"MAKEFLAGS": "", **env})


def staged(target):
    make(target, f"DESTDIR={Path.cwd()}/stage", f"PREFIX={PREFIX}")
    return {str(path.relative_to("stage" + PREFIX)) for path in Path("stage").rglob("*")
            if path.is_file()}


def test_install_puts_everything_below_destdir_and_prefix():
    assert staged("install") >= {
        *(name.format(tool) for tool in ("epdwave", "epdprog") for name in (
            "bin/{}", "share/man/man1/{}.1", "share/bash-completion/completions/{}")),
        *(f"share/epdwave/schemas/{kind}.schema.json"
          for kind in ("waveform", "panel", "fixture", "job", "sources", "common")),
        *(f"share/epdwave/{path.relative_to(ROOT)}" for path in WAVEFORMS.rglob("*.*")),
        "lib/udev/rules.d/60-epdprog.rules", "share/doc/epdwave/docs/checks.md"}
    run(f"stage{PREFIX}/bin/epdwave", "check", "--strict", f"stage{PREFIX}/share/epdwave")


def test_epdwave_can_be_installed_alone():
    files = staged("install-epdwave")
    assert "bin/epdwave" in files
    assert [name for name in files if "epdprog" in name and "share/doc" not in name] == []


def test_uninstall_removes_all_that_is_ours_and_nothing_else():
    theirs = {"bin/other", "share/epdwave/waveforms/GDEH029A1/mine.yaml"}
    for name in theirs:
        write(f"stage{PREFIX}/{name}", "kept")
    staged("install")
    assert staged("uninstall") == theirs
    assert staged("uninstall") == theirs


def test_the_udev_rule_is_the_one_that_epdprog_suggests():
    [rule] = re.findall(rb"^SUBSYSTEM.*", (ROOT / "packaging/60-epdprog.rules").read_bytes(), re.M)
    for_one_adapter = re.sub(rb'(ATTR{id\w+}==)"[^"]+"', rb'\1"%04x"', rule)
    assert for_one_adapter in (BUILD / "epdprog").read_bytes()


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a Git checkout")
def test_dist_holds_the_committed_files():
    make("dist")
    name = epdwave("--version").out.strip().replace(" ", "-")
    with tarfile.open(f"built/{name}.tar.gz") as archive:
        files = {member.name for member in archive if not member.isdir()}
    committed = run("git", "-C", ROOT, "ls-tree", "-r", "--name-only", "HEAD").out.splitlines()
    assert files == {f"{name}/{path}" for path in committed}


def test_epdwave_links_no_usb_library_and_no_sqlite():
    needs = {tool: set(re.findall(r"NEEDED +lib(ftdi|usb|sqlite|yaml)",
                                  run("objdump", "-p", BUILD / tool).out))
             for tool in ("epdwave", "epdprog")}
    assert needs == {"epdwave": {"yaml"}, "epdprog": {"ftdi", "usb", "sqlite", "yaml"}}
