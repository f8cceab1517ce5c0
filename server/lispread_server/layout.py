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


class Layout(NamedTuple):
    rules: Mapping[str, Rule] = {}
    # For a form that has no other rule, from its head and the offset of that.
    macro_rule: Callable[[str, int], Rule | None] | None = None
    tab_width: int = 0  # if not 0, indentation is written with tabs
    trims: bool = True  # whether spaces at the ends of lines go
