"""Fills a JSON Schema's lists of controllers, panels and checks from epdwave's own tables.

Usage: update_schemas.py EPDWAVE SCHEMA
"""

import json
import re
import subprocess
import sys
import textwrap
from pathlib import Path

TABLE_OF_DEFINITION = {"controller": "controllers", "built_in_panel": "panels", "check": "checks"}
INDENT = " " * 8


def names_in(epdwave: str, table: str) -> list[str]:
    """Each name, followed by its aliases."""
    names = []
    for line in subprocess.check_output([epdwave, "list", table], text=True).splitlines():
        aliases = re.search(r"\(also (.*)\)$", line)
        names += [line.split()[0], *(aliases[1].split(", ") if aliases else [])]
    return names


def with_names(schema: str, definition: str, names: list[str]) -> str:
    """Edits the text, so that the rest of the file keeps its layout."""
    found = re.search(rf'^    "{definition}": {{.*?"enum": \[(.*?)\]', schema, re.M | re.S)
    if not found:
        sys.exit(f"the schema has no list of names under '{definition}'")
    lines = textwrap.fill(", ".join(map(json.dumps, names)), 100, initial_indent=INDENT,
                          subsequent_indent=INDENT, break_on_hyphens=False)
    return f"{schema[:found.start(1)]}\n{lines}\n{INDENT[2:]}{schema[found.end(1):]}"


def main(epdwave: str, path: str) -> None:
    schema = Path(path).read_text(encoding="utf-8")
    for definition, table in TABLE_OF_DEFINITION.items():
        schema = with_names(schema, definition, names_in(epdwave, table))
    Path(path).write_text(schema, encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
