"""The tables of standard names and of common libraries, which need no Lisp installed.

`bench/standard_names.py` writes them. They hold names, parameters and addresses, and no prose.
"""

from __future__ import annotations

import re
from functools import cached_property
from typing import NamedTuple

from lispread.tooling import Vocabulary

_TOKEN = re.compile(r"""[(\[{]|[)\]}]|\s+|"[^"]*"|#\\.|[^\s()\[\]{}]+""")


def split(text: str) -> list[str]:
    """The data of a text that has no comments."""
    found, depth = [""], 0
    for token in _TOKEN.findall(text):
        depth += (token in "([{") - (token in ")]}")
        if token.isspace() and not depth:
            found.append("")
        else:
            found[-1] += token
    return [each for each in found if each]


class Entry(NamedTuple):
    kind: str
    written: str  # a list for each way to call it
    address: str = ""
    library: str = ""  # empty for a standard name

    @property
    def usages(self) -> list[list[str]]:
        return [split(each[1:-1]) for each in split(self.written)]


class Manual:
    def __init__(self, path: str, vocabulary: Vocabulary) -> None:
        self._path = path
        self._vocabulary = vocabulary
        self._libraries: dict[str, dict[str, Entry]] = {}

    @cached_property
    def _sections(self) -> dict[str, str]:
        with open(self._path, encoding="utf-8") as file:
            parts = [each.partition("]\n") for each in f"\n{file.read()}".split("\n[")[1:]]
        return {name: f"\n{lines}\n" for names, _, lines in parts for name in names.split()}

    def standard_names(self) -> list[str]:
        return list(self._vocabulary.standard)

    def standard(self, key: str) -> Entry | None:
        about = self._vocabulary.standard.get(key)
        if about is None:
            return None
        kind, _, written = about.partition(" ")
        found = re.search(rf"\n{re.escape(key)}\t(.*)", self._sections["standard"])
        return Entry(kind, written, found[1] if found else "")

    def library(self, name: str) -> dict[str, Entry]:
        """Empty if there is no table for it. The parts of its name are joined by `/`."""
        if name not in self._sections or name == "standard":
            return {}
        if name not in self._libraries:
            rows = (line.partition("\t") for line in self._sections[name].split("\n") if line)
            fields = (([*about.split(" ", 2), ""], address) for about, _, address in rows)
            self._libraries[name] = {f[0]: Entry(f[1], f[2], at, name) for f, at in fields}
        return self._libraries[name]
