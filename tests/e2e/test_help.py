"""What both tools say about themselves: help, version, man page and completion."""

import re
import shlex

import pytest

from harness import BUILD, ROOT, epdwave, run, write

each_tool = pytest.mark.parametrize("tool", ["epdwave", "epdprog"])


def help_pages(tool):
    listing = run(BUILD / tool, "--help").out.partition("Example:")[0]
    names = re.findall(r"^  (\w+(?: \w+)?)  ", listing, re.MULTILINE)
    assert len(names) == len(re.findall(r"^  \w", listing, re.MULTILINE)) >= 7
    return {name: run(BUILD / tool, *name.split(), "--help").out for name in names}


def options_in(page):
    return set(re.findall(r"^  (?:(-\w), | {4})(--[\w-]+)", page, re.MULTILINE))


def examples_in(page):
    return [line.strip() for line in page.partition("\nExample:\n")[2].splitlines()]


@each_tool
def test_version_is_the_makefiles(tool):
    version = re.search(r"^VERSION := (.*)", (ROOT / "Makefile").read_text(), re.MULTILINE)[1]
    assert run(BUILD / tool, "--version").out == f"{tool} {version}\n"


@each_tool
def test_every_command_has_an_example_of_itself_with_its_own_options(tool):
    for name, page in help_pages(tool).items():
        own = [line for line in examples_in(page) if line.startswith(f"{tool} {name}")]
        used = {word.partition("=")[0] for line in own for word in shlex.split(line)
                if re.match(r"--?[a-z]", word)}
        assert page.startswith(f"Usage: {tool} {name}") and own, name
        assert used <= {spelling for option in options_in(page) for spelling in option}, name


@each_tool
def test_the_man_page_is_well_formed_and_has_every_command_option_and_example(tool):
    source = run(BUILD / tool, "--generate", "man", env={"SOURCE_DATE_EPOCH": "86400"}).data
    assert run("mandoc", "-Tlint", "-Wwarning", stdin=source).out == ""
    text = re.sub(".\b", "", run("mandoc", "-Tascii", "-Owidth=200", stdin=source).out)
    assert "1970-01-02" in text
    for name, page in help_pages(tool).items():
        section = re.search(rf"^   {tool} {name}\b.*?(?=^ {{0,3}}\S)", text, re.M | re.S)[0]
        wanted = [long for _, long in options_in(page)] + examples_in(page)
        assert [words for words in wanted if words not in section] == [], name


def completions(*words):
    """The words are split as bash splits them, and the last is the one being typed."""
    tool = words[0]
    write("script", run(BUILD / tool, "--generate", "bash").data)
    return run("bash", "-uc", f'source ./script; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); '
               f'_{tool}; echo "${{COMPREPLY[@]}}"', "bash", *words).out.split()


@each_tool
def test_completion_offers_every_command_and_just_its_options(tool):
    for name, page in help_pages(tool).items():
        assert name.split()[-1] in completions(tool, *name.split()[:-1], "")
        assert set(completions(tool, *name.split(), "--")) == {
            "--help", "--version", *(long for _, long in options_in(page))}


@pytest.mark.parametrize("words, expected", [
    ("epdwave d", "decode diff"),
    ("epdwave list c", "checks controllers"),
    ("epdwave new GDEW01", "GDEW0102I4F GDEW0154M09 GDEW0154M10"),
    ("epdwave decode a.bin --for ssd168", "ssd1680 ssd1681 ssd1683"),
    ("epdwave decode --for = uc8151", "uc8151c uc8151d"),
    ("epdwave check --allow d", "dc-balance dead-data"),
    ("epdwave check -f j", "json junit"),
    ("epdwave compile -o d", ""),
    ("epdwave compile d", ""),
    ("epdwave check $(false) ] --str", "--strict"),
    ("epdprog --panel EPA", "EPA122250A101A"),
    ("epdprog --adapter = sim : p.sim otp v", "verify"),
    ("epdprog -a sim : p.sim otp v", "verify"),
])
def test_completion_of_values(words, expected):
    assert completions(*words.split()) == expected.split()


@pytest.mark.parametrize("command", ["compile", "check", "show"])
def test_the_formats_offered_are_those_accepted(command):
    source = write("a.yaml", epdwave("new", "GDEH029A1").out)
    refusal = epdwave(command, source, "-f", "?" * 20, status=2).err
    assert completions("epdwave", command, "-f", "") == sorted(
        refusal.strip().partition("choose from ")[2].split(", "))


@each_tool
def test_summaries_of_commands_are_in_one_style(tool):
    summaries = re.findall(r"^  [a-z ]+?  +(.+)$", run(BUILD / tool, "--help").out, re.M)
    assert len(summaries) > 5
    assert [text for text in summaries if text[0].isupper() or text.endswith(".")] == []
