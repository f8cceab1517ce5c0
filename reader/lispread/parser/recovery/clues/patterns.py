"""The usual shapes of a dialect's forms, as patterns for what follows the head.

`dialects.shapes` makes them from the forms' grammars. They only rank repairs: no text is an error
for missing its shape.
"""

from __future__ import annotations

from collections.abc import Callable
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
NAME_SLOT: Final = Slot(NAME)


class Pattern:
    __slots__ = ("keyed", "least", "paired", "repeats", "slots")

    def __init__(self) -> None:
        self.slots: list[Slot] = []
        self.least = 0
        self.repeats = False
        self.keyed = False  # keywords and their values follow the slots
        self.paired = False  # the count is even

    def add(self, slot: Slot, is_needed: bool, repeats: bool) -> None:
        self.slots.append(slot)
        self.least += is_needed
        self.repeats = repeats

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

    def __init__(self, patterns: list[Pattern], special: bool, has_body: bool, wraps: int) -> None:
        self.patterns = patterns  # the first that takes the first argument is used
        self.special = special
        self.has_body = has_body  # whether its later lines are indented by two
        self.wraps = wraps


class Shapes:
    """A dialect's shapes. `make` gives that of each of `names`, when it is first needed."""

    __slots__ = ("_known", "_make", "_names", "folds_case", "keywords_take_values")

    def __init__(
        self,
        names: set[str],
        make: Callable[[str], Shape],
        folds_case: bool,
        keywords_take_values: bool,
    ) -> None:
        self.folds_case = folds_case
        self.keywords_take_values = keywords_take_values
        self._known: dict[str, Shape] = {}
        self._names = names
        self._make = make

    def of(self, name: str) -> Shape | None:
        if name not in self._names:
            return None
        if name not in self._known:
            self._known[name] = self._make(name)
        return self._known[name]
