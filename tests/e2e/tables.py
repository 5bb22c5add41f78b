"""The names in epdwave's own tables, so that a new entry is tested without a new list."""

from harness import epdwave


def names_in(table):
    names = [line.split()[0] for line in epdwave("list", table).out.splitlines()]
    assert names
    return names


CONTROLLERS = names_in("controllers")
