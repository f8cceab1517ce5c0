"""An open list or prefix, while `scoring` reads a skeleton."""

from __future__ import annotations

from lispread.parser.recovery.shapes import Pattern, Slot
from lispread.parser.recovery.skeleton import Item


class Frame:
    __slots__ = (
        "after_dot", "after_keyword", "column", "columns", "count", "head", "keyword_at", "last",
        "last_column", "last_count", "last_head", "last_line", "line_column", "needs", "opener",
        "pattern", "second_column", "slot", "taken", "vague",
    )  # fmt: skip

    def __init__(self, opener: Item, column: int, slot: Slot) -> None:
        self.opener = opener
        self.column = column
        self.slot = slot  # what the form around it expects of it
        self.needs = opener.count  # data that a prefix still takes
        self.pattern: Pattern | None = slot.inside
        self.head: Item | None = None
        self.count = 0
        self.taken = 0  # slots of the pattern
        self.vague = False
        self.after_keyword = False
        self.keyword_at = -3
        self.after_dot = -1
        # Columns of the children so far: -1 for none.
        self.line_column = -1
        self.second_column = -1
        self.columns = 0  # past the opener's, as bits
        # The last child.
        self.last: Item | None = None
        self.last_column = -1
        self.last_line = -1
        self.last_count = -1
        self.last_head = ""

    def copy(self) -> Frame:
        twin = Frame(self.opener, self.column, self.slot)
        twin.needs = self.needs
        twin.pattern = self.pattern
        twin.head = self.head
        twin.count = self.count
        twin.taken = self.taken
        twin.vague = self.vague
        twin.after_keyword = self.after_keyword
        twin.keyword_at = self.keyword_at
        twin.after_dot = self.after_dot
        twin.line_column = self.line_column
        twin.second_column = self.second_column
        twin.columns = self.columns
        twin.last = self.last
        twin.last_column = self.last_column
        twin.last_line = self.last_line
        twin.last_count = self.last_count
        twin.last_head = self.last_head
        return twin
