"""What is kept of a file: plain values, with no tree, no cycle and nothing of any other file.

An `Interface` has no positions, so typing in a body leaves it equal and nothing is linked again.
"""

from __future__ import annotations

from array import array
from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple

from lispread_server.analysis.view import Span


class Definition(NamedTuple):
    key: str
    kind: str
    space: int = 0
    is_guess: bool = False
    is_generated: bool = False


class Interface(NamedTuple):
    definitions: tuple[Definition, ...]
    declared: object  # its modules or packages, as its `System` describes them
    findable: frozenset[str]  # the names by which the index is asked for this file


class Summary(NamedTuple):
    interface: Interface
    spans: tuple[Span, ...]  # of the definitions
    system: str  # the name of the one that links it
    top_heads: tuple[Reference, ...] = ()  # which may be macros that define more


class Reference(NamedTuple):
    """A name that its file alone cannot explain, wherever in the file it stands."""

    key: str
    context: Hashable  # what its `System` needs to know of the place


class Link(NamedTuple):
    """A `Meaning` without positions."""

    identity: Hashable
    homes: tuple[tuple[str, int], ...]  # each a path, and the number of a definition there
    is_alias: bool = False
    assumption: str = ""
    generated: str = ""  # its name, if that is made from its home's and from another


class Site(NamedTuple):
    start: int
    end: int
    reference: Reference
    binds: bool = False


class Sites:
    """Where a file uses each global name, packed so that thousands of files can be kept."""

    __slots__ = ("_bounds", "_contexts", "_keys", "_rows")

    def __init__(self, sites: Iterable[Site]) -> None:
        contexts: dict[Hashable, int] = {}
        by_key: dict[str, list[int]] = {}
        for start, end, (key, context), binds in sites:
            number = contexts.setdefault(context, len(contexts))
            by_key.setdefault(key.replace("\n", " "), []).extend((start, end, 2 * number + binds))
        self._contexts = tuple(contexts)
        self._keys = "".join(f"{key}\n" for key in by_key)
        self._rows, self._bounds = array("I"), array("I", [0])
        for rows in by_key.values():
            self._rows.extend(rows)
            self._bounds.append(len(self._rows))

    def ending_in(self, ending: str) -> Iterator[Site]:
        """As a name does that is imported with a prefix."""
        keys, rows = self._keys, self._rows
        at = keys.find(f"{ending}\n")
        while at >= 0:
            key = keys[keys.rfind("\n", 0, at) + 1 : at + len(ending)]
            number = keys.count("\n", 0, at)
            for row in range(self._bounds[number], self._bounds[number + 1], 3):
                context, binds = divmod(rows[row + 2], 2)
                reference = Reference(key, self._contexts[context])
                yield Site(rows[row], rows[row + 1], reference, bool(binds))
            at = keys.find(f"{ending}\n", at + len(ending) + 1)
