"""The summaries that Racket's documentation keeps of each name, as DrRacket shows them.

A `blueboxes.rktd` has the length of a table, the table, and then lines of text. The table is a
serialised hash from a name and its module to the places of its lines. It is searched, not read.
"""

from __future__ import annotations

import contextlib
import itertools
import os
import re
from collections.abc import Iterator
from typing import NamedTuple

from lispread import parse
from lispread_server.analysis.headers import words_in
from lispread_server.analysis.manuals import split
from lispread_server.analysis.scopes.parts import top_level
from lispread_server.analysis.view import View

_SHARED_MODULES = re.compile(rb"\(\(3\) \d+ \(.*?\) \d+ \(", re.S)
_MODULE = rb'\((?:\? \. (?P<shared>\d+)|q (?:lib "(?P<lib>[^"]+)"|quote \S+?))\)'
_PLACES = re.compile(rb"\((\d+) \. (\d+)\)|\(\? \. (\d+)\)")
SITE = "https://docs.racket-lang.org/"
KINDS = {"procedure": "function", "parameter": "function", "struct": "function", "syntax": "macro"}
_STRUCTURE = re.compile(r"\(struct\s+(\S+)\s+([^\s(]+\s+)?\(([^)]*)\)")
_CALLED = ("procedure", "parameter")


class Box(NamedTuple):
    manual: str
    module: str  # as a path in a collection; empty for a primitive
    lines: tuple[str, ...]  # the first is its kind

    @property
    def address(self) -> str:
        """Of its manual. The page is not recorded."""
        return f"{SITE}{self.manual}/index.html"

    def is_at(self, address: str) -> bool:
        """An entry's anchor spells out its module."""
        module = f"lib._{self.module.replace('.', '..')})" if self.module else "(quote._"
        return address.startswith(f"{SITE}{self.manual}/") and module in address


class BoxFile:
    def __init__(self, path: str) -> None:
        self._path = path
        self._table = b""
        with contextlib.suppress(OSError), open(path, "rb") as file:
            size = file.readline(20).strip()
            self._table = file.read(int(size) if size.isdigit() else 0)
            self._text_start = file.tell()

    def _text(self, offset: int, count: int) -> list[str]:
        with contextlib.suppress(OSError), open(self._path, "rb") as file:
            file.seek(self._text_start + offset)
            lines = (line.decode("utf-8", "replace") for line in itertools.islice(file, count))
            return [line.replace("\xa0", " ").rstrip() for line in lines]
        return []

    def _shared(self, number: int) -> bytes:
        """The table lists first what it holds more than once."""
        start = _SHARED_MODULES.match(self._table)
        depth, begin = 0, 0
        for mark in re.compile(rb"[()]").finditer(self._table, start.end() if start else 0):
            begin = begin if depth else mark.start()
            depth += 1 if mark[0] == b"(" else -1
            number -= not depth
            if number < 0 or depth < 0:
                return self._table[begin : mark.end()]
        return b""

    def _lines(self, places: bytes) -> Iterator[str]:
        for offset, count, shared in _PLACES.findall(places):
            if shared:
                yield from self._lines(self._shared(int(shared)).replace(b"(q ", b"("))
            else:
                yield from self._text(int(offset), int(count))

    def boxes(self, name: str) -> Iterator[Box]:
        spelt = name.encode("utf-8", "replace")
        for found in re.finditer(re.escape(b" " + spelt + b")) "), self._table):
            start = self._table.rfind(b"((", 0, found.start())
            tag = self._table[start : found.start()]
            end = self._table.find(b" ((", found.end())
            if not re.match(rb"\(\([cq] (?:def|form) ", tag) and not tag.startswith(b"((lib"):
                continue
            module = re.search(_MODULE, tag)
            if module and module["shared"]:
                module = re.match(_MODULE, self._shared(int(module["shared"])))
            path = (module and module["lib"]) or b"".join(re.findall(rb'lib "([^"]+)"', tag))
            places = self._table[found.end() : end if end > 0 else None]
            if lines := tuple(self._lines(places)):
                manual = os.path.basename(os.path.dirname(self._path))
                yield Box(manual, path.decode("utf-8", "replace"), lines)


def kind_of(box: Box) -> str:
    return KINDS.get(box.lines[0], "variable")


def _words(source: str, is_call: bool) -> list[str]:
    """One pair of brackets holds all of a procedure's optional arguments."""
    if not (is_call and source.startswith("[")):
        return [source]
    inner = split(source[1:-1])
    return [word if word.startswith(("#:", "...")) else f"[{word}]" for word in inner]


def _of_structure(name: str, text: str) -> list[list[str]]:
    found = _STRUCTURE.match(text)
    if found is None or name.startswith("struct:"):
        return []
    if name in (found[1], f"make-{found[1]}"):
        return [] if found[2] else [found[3].split()]  # a parent's fields are not shown
    return [["v"]] if name == f"{found[1]}?" else [[found[1], *["v"] * name.startswith("set-")]]


def usages(name: str, lines: tuple[str, ...]) -> list[list[str]]:
    """What follows the name, in each way to use it that a box shows."""
    text = "\n".join(lines[1:]).replace("\xa0", " ")
    if lines[:1] == ("struct",):
        return _of_structure(name, text)
    found: list[list[str]] = []
    for start in re.finditer(rf"(?m)^\({re.escape(name)}[\s)]", text):
        view = View(parse(text[start.start() :], "racket"))
        parts = words_in(view, top_level(view)[0])[1:]
        words = [word for part in parts for word in _words(part, lines[0] in _CALLED)]
        found += [words] * (words not in found)
    return found
