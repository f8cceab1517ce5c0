"""What the modules that come with Racket export, with none installed.

`bench/standard_names.py` writes the table. After a module's name comes a line of the names that
mean what they do in `racket`, and then a line for each other name, as in `standard.txt`.
"""

import os
from functools import cache

from lispread_server.analysis.manuals import Entry
from lispread_server.analysis.modules.compiler import DESCRIBED, STANDARD


@cache
def _sections() -> dict[str, str]:
    with open(os.path.join(os.path.dirname(__file__), "exports.txt"), encoding="utf-8") as file:
        parts = (each.partition("]\n") for each in f"\n{file.read()}".split("\n[")[1:])
    return {name: lines for name, _, lines in parts}


@cache
def _table(module: str) -> dict[str, Entry]:
    same, *others = _sections()[module].split("\n")
    rows = ([*line.split(" ", 2), ""] for line in others if line)
    own = {row[0]: Entry(row[1], row[2]) for row in rows}
    if module.startswith("syntax/"):  # a language may have a macro of its own under a standard name
        own |= {key: DESCRIBED for key, each in own.items() if each.kind == "macro"}
    return dict.fromkeys(same.split(), STANDARD) | own


def exports_of(module: str) -> dict[str, Entry] | None:
    return _table(module) if module in _sections() else None


def exporting(key: str) -> list[str]:
    """The modules that export a name, the smallest first."""
    found = [
        module for module, text in _sections().items() if key in text and key in _table(module)
    ]
    return sorted(
        found, key=lambda each: (each == "racket", each.count("/") > 1, len(_table(each)))
    )
