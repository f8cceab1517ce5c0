"""A macro as plain values: what it takes, and the text that it gives."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from lispread.tooling import Placed, green, kinds
from lispread_server.analysis.scopes.parts import parts_of

COMPUTED = " computed"  # the name of each hole that no argument fills


class UnreadableError(Exception):
    """The definition does more than fill in a template."""


class Slot(NamedTuple):
    """An element of a pattern: a variable, a list of `parts`, or else the `word` itself."""

    names: tuple[str, ...] = ()  # several, for keyword arguments
    parts: tuple[Slot, ...] | None = None
    word: str = ""
    repeats: bool = False
    optional: bool = False


class Hole(NamedTuple):
    name: str


class Repeat(NamedTuple):
    pieces: tuple[Piece, ...]


Piece = str | Hole | Repeat


class Rule(NamedTuple):
    pattern: tuple[Slot, ...]  # of what follows the head
    template: tuple[Piece, ...]
    inspected: frozenset[str] = frozenset()  # variables that the macro's own code also looks at
    is_hygienic: bool = True


class Macro(NamedTuple):
    rules: tuple[Rule, ...]
    functions: frozenset[str] = frozenset()  # the heads in its templates that are plain calls
    macros: tuple[tuple[str, Macro], ...] = ()  # and those that could be read in turn


def is_dotted(form: Placed) -> bool:
    return bool(form.node.flags & green.DOTTED)


def holes_in(pieces: tuple[Piece, ...]) -> Iterator[str]:
    for piece in pieces:
        if isinstance(piece, Hole):
            yield piece.name
        elif isinstance(piece, Repeat):
            yield from holes_in(piece.pieces)


def paired(pattern: tuple[Slot, ...], elements: list[Placed]) -> list[tuple[Slot, Placed]] | None:
    """Each element with its slot, if their numbers agree."""
    spare = len(elements) - sum(not (slot.repeats or slot.optional) for slot in pattern)
    slots: list[Slot] = []
    for slot in pattern if spare >= 0 else ():
        count = spare if slot.repeats else min(spare, 1) if slot.optional else 1
        spare -= count if slot.repeats or slot.optional else 0
        slots += [slot] * count
    return None if spare else list(zip(slots, elements, strict=True))


def matched(
    pattern: tuple[Slot, ...], elements: list[Placed], text: str
) -> list[tuple[Slot, Placed]] | None:
    """The arguments at any depth, each with the variable that takes it."""
    found = paired(pattern, elements)
    leaves: list[tuple[Slot, Placed]] = []
    for slot, element in found or ():
        if slot.parts is not None:
            is_list = element.node.kind == kinds.LIST and not is_dotted(element)
            inner = matched(slot.parts, parts_of(element), text) if is_list else None
            if inner is None:
                return None
            leaves += inner
        elif slot.names:
            leaves.append((slot, element))
        elif slot.word and slot.word != element.source(text):
            return None
    return None if found is None else leaves
