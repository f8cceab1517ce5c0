"""How a file is to be indented. Settings and the indenter both speak of it."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

ALIGN = "align"  # as in a call
KEEP = "keep"  # as far from the opener as the line is now


class Columns(NamedTuple):
    """How far past the opener each argument starts a line. The last stands for the rest."""

    offsets: tuple[int | str, ...]


class LispRule(NamedTuple):
    text: str  # in the notation of the Common Lisp style


# A number counts the arguments before a body, and a string names a form that this one is like.
Rule = int | str | Columns | LispRule


class Habits(NamedTuple):
    """Where a whole project departs from its dialect's style: `[layout]` in the settings."""

    tabs: str = ""  # "always", "never" or "keep"; if empty, the editors' files say
    tab_width: int = 8
    flat_bodies: bool = False  # whether a line in column 0 stays, in a form that starts there
    offset: int = 0  # of a call's arguments from its opener; with 0 they are aligned
    hanging_offset: int = 0  # the same, only where the first argument starts a line
    lone_closers: bool = False  # whether a line that starts with a closer stays
    loose_comments: bool = False  # whether a line that holds only a comment stays


class Layout(NamedTuple):
    rules: Mapping[str, Rule] = {}
    # For a form that has no other rule, from its head and the offset of that.
    macro_rule: Callable[[str, int], Rule | None] | None = None
    habits: Habits = Habits()
    trims: bool = True  # whether spaces at the ends of lines go
    faults: tuple[str, ...] = ()  # of the editors' files that could not be read
