"""The usual shapes of a dialect's forms, as patterns for what follows the head.

    e   an expression      n   a name          d   data           a   anything
    (...)  a list          [...]  a list that is usually square
    <...>  a name or, more rarely, a list      {...}  a list or, more rarely, a name
    ?  *  +   after the last slots: optional, any number, at least one
    keys      keyword and value pairs follow   pairs   the count is even
    |         another pattern; the first that takes the first argument is used

They only rank repairs. No text is an error for missing its shape.
"""

from __future__ import annotations

import re
from typing import Final

EXPRESSION: Final = 0
NAME: Final = 1
DATA: Final = 2
ANYTHING: Final = 3
ROUND_LIST: Final = 4
SQUARE_LIST: Final = 5
LIST_OR_NAME: Final = 6
NAME_OR_LIST: Final = 7

# The top-level forms that a form may hold without indenting them.
NO_FORMS: Final = 0
SOME_FORMS: Final = 1
WHOLE_FILE: Final = 2

_LISTS: Final = {"(": ROUND_LIST, "[": SQUARE_LIST, "{": LIST_OR_NAME, "<": NAME_OR_LIST}
_MARK: Final = re.compile(r"keys|pairs|\S")


def is_definition(head: str) -> bool:
    return head.startswith("def") and not head.startswith(("default", "defer"))


class Slot:
    __slots__ = ("inside", "wants")

    def __init__(self, wants: int, inside: Pattern | None = None) -> None:
        self.wants = wants
        self.inside = inside


ANY_SLOT: Final = Slot(ANYTHING)
DATA_SLOT: Final = Slot(DATA)
EXPRESSION_SLOT: Final = Slot(EXPRESSION)
_PLAIN: Final = {"e": EXPRESSION_SLOT, "n": Slot(NAME), "d": DATA_SLOT, "a": ANY_SLOT}


class Pattern:
    __slots__ = ("keyed", "least", "paired", "repeats", "slots")

    def __init__(self, marks: list[str]) -> None:
        """Takes its marks off the end of `marks`, which is reversed."""
        self.slots: list[Slot] = []
        self.least = 0
        self.repeats = False
        self.keyed = False
        self.paired = False
        while marks:
            mark = marks.pop()
            if mark in (")", "]", "}", ">"):
                break
            if mark in _PLAIN or mark in _LISTS:
                self.slots.append(_PLAIN.get(mark) or Slot(_LISTS[mark], Pattern(marks)))
                self.least += 1
            elif mark in ("?", "*", "+"):
                self.least -= mark != "+"
                self.repeats = mark != "?"
            elif mark in ("keys", "pairs"):
                self.keyed = mark == "keys"
                self.paired = mark == "pairs"
            else:
                raise ValueError(f"unknown mark in a shape: {mark}")

    def slot(self, index: int) -> Slot:
        if index < len(self.slots):
            return self.slots[index]
        return self.slots[-1] if self.repeats else ANY_SLOT

    def misfit(self, count: int) -> int:
        """Negative for too few elements, positive for too many."""
        if count < self.least:
            return -1
        if self.keyed:
            return max(count - len(self.slots), 0) % 2
        if self.paired:
            return count % 2
        return 0 if self.repeats or count <= len(self.slots) else 1


class Shape:
    """What is known of one head."""

    __slots__ = ("has_body", "patterns", "special", "wraps")

    def __init__(self, source: str, special: bool, has_body: bool, wraps: int) -> None:
        self.patterns = [Pattern(_MARK.findall(part)[::-1]) for part in source.split("|")]
        self.special = special
        self.has_body = has_body  # whether its later lines are indented by two
        self.wraps = wraps


class Shapes:
    """A dialect's shapes. `sources` gives the arguments of `Shape` for each name."""

    __slots__ = ("_known", "_sources", "folds_case", "keywords_take_values")

    def __init__(
        self,
        sources: dict[str, tuple[str, bool, bool, int]],
        folds_case: bool,
        keywords_take_values: bool,
    ) -> None:
        self.folds_case = folds_case
        self.keywords_take_values = keywords_take_values
        self._known: dict[str, Shape] = {}
        self._sources = sources

    def of(self, name: str) -> Shape | None:
        if name not in self._sources:
            return None
        if name not in self._known:
            source, special, has_body, wraps = self._sources[name]
            self._known[name] = Shape(source, special, has_body, wraps)
        return self._known[name]
