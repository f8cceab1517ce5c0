"""How the nearby code uses each name. It stands in for the shapes of a project's own forms."""

from __future__ import annotations

from math import log
from typing import Final

from lispread.parser.recovery.clues.layout import LOOKS, ROUND, look_of, margin, offset_bit
from lispread.syntax import green, kinds
from lispread.syntax.green import Green
from lispread.syntax.walking import Placed

_NEARBY: Final = 12_000
MOST_COUNTED: Final = 6
PLACES: Final = 3
_UNSEEN: Final = 0.3


def surprise(seen: int, total: int) -> int:
    """In tenths: 0 for what always happens, and for a name that was never seen."""
    return int(10 * log((total + _UNSEEN) / (seen + _UNSEEN))) if seen != total else 0


class Usage:
    __slots__ = ("arguments", "counts", "heads", "lasts", "looks", "nested", "offsets", "places")

    def __init__(self) -> None:
        self.heads = 0
        self.arguments = 0
        self.lasts = 0  # as the last argument
        self.counts = [0] * (MOST_COUNTED + 1)  # as a head, by the number of arguments
        self.offsets = 0  # how it is indented as a head, in the bits of `offset_bit`
        self.places = [0] * PLACES
        self.nested = [0] * PLACES  # round lists that start with a list
        self.looks = [0] * (PLACES * LOOKS)  # as a head, by an argument's place and look


def _offset(children: list[Green], text: str, start: int) -> int:
    at = start
    second = -1
    count = 0
    fresh_line = False
    for child in children:
        if child.role == green.DATUM:
            if fresh_line:
                past = at - margin(text, at) - (start - margin(text, start))
                return offset_bit(past, past == second)
            count += 1
            second = at - start if count == 2 else second
        elif child.flags & green.MULTILINE:
            fresh_line = True
        at += child.width
    return 0


def survey(
    root: Green,
    text: str,
    usages: dict[str, Usage],
    point: int,
    doubtful: set[int],
    fold: bool,
) -> int:
    """Count the names in `usages`, except in lists that start at `doubtful`. Returns the work."""
    work = 0
    pending = [Placed(root, 0)]
    while pending:
        placed = pending.pop()
        at = placed.start
        counted = placed.node.kind == kinds.LIST and at not in doubtful
        head: Usage | None = None
        last: Usage | None = None
        index = 0
        children = placed.node.items() if counted else placed.node.children
        work += len(children)
        for child in children:
            if child.children and at - _NEARBY < point < at + child.width + _NEARBY:
                pending.append(Placed(child, at))
            if counted and child.role == green.DATUM:
                last = None
                if child.kind == kinds.SYMBOL:
                    name = text[at : at + child.width]
                    last = usages.get(name.lower() if fold else name)
                if not index:
                    head = last
                    last = None
                elif last is not None:
                    last.arguments += 1
                if head is not None and 0 < index <= PLACES:
                    head.places[index - 1] += 1
                    look = look_of(child, text, at)
                    head.looks[(index - 1) * LOOKS + look] += 1
                    if look == ROUND and child.children[1].kind == kinds.LIST:
                        head.nested[index - 1] += 1
                index += 1
            at += child.width
        if last is not None:
            last.lasts += 1
        if head is not None:
            head.heads += 1
            if placed.node.flags & green.MULTILINE:
                head.offsets |= _offset(children, text, placed.start)
            head.counts[min(index - 1, MOST_COUNTED)] += 1
    return work
