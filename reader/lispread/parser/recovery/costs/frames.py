"""An open list or prefix, while the scorer reads a skeleton."""

from __future__ import annotations

from lispread.parser.recovery.clues.patterns import NO_FORMS, Pattern, Slot
from lispread.parser.recovery.clues.skeleton import Item
from lispread.syntax import kinds


class Frame:
    """Many readings share a frame. One that does not own it copies it before a change."""

    __slots__ = (
        "after_dot", "after_keyword", "backquotes", "column", "columns", "count", "depth", "head",
        "indents", "keyword_at", "keywords", "last", "last_column", "last_count", "last_head",
        "last_line", "line_column", "needed_until", "needs", "opener", "owner", "parent", "pattern",
        "second_column", "slot", "taken", "usual_column", "vague",
    )  # fmt: skip

    def __init__(self, opener: Item, column: int, slot: Slot, parent: Frame | None) -> None:
        self.opener = opener
        self.column = column
        self.slot = slot  # what the form around it expects of it
        self.parent = parent
        self.owner: object = None
        self.depth = 0  # open lists, this one included
        self.backquotes = 0
        self.needs = opener.count  # data that a prefix still takes
        self.pattern: Pattern | None = slot.inside
        self.head: Item | None = None
        self.count = 0
        self.taken = 0  # slots of the pattern
        self.vague = False
        self.after_keyword = False
        self.keyword_at = -3
        self.keywords = 0  # those seen, as bits
        self.after_dot = -1
        self.needed_until = 0  # the last use of a name that it binds
        # Columns of the children so far: -1 for none.
        self.line_column = -1
        self.indents = False  # whether any has started a line away from the margin
        self.usual_column = -1  # of the lines before, if the last was one column off them
        self.second_column = -1
        self.columns = 0  # past the opener's, as bits
        # The last child.
        self.last: Item | None = None
        self.last_column = -1
        self.last_line = -1
        self.last_count = -1
        self.last_head = ""

    def wraps(self) -> int:
        head = self.head
        if head is None or head.shape is None or head.kind != kinds.SYMBOL:
            return NO_FORMS
        return head.shape.wraps

    def copy(self, owner: object) -> Frame:
        twin = Frame(self.opener, self.column, self.slot, self.parent)
        twin.owner = owner
        twin.depth = self.depth
        twin.backquotes = self.backquotes
        twin.needs = self.needs
        twin.pattern = self.pattern
        twin.head = self.head
        twin.count = self.count
        twin.taken = self.taken
        twin.vague = self.vague
        twin.after_keyword = self.after_keyword
        twin.keyword_at = self.keyword_at
        twin.keywords = self.keywords
        twin.after_dot = self.after_dot
        twin.needed_until = self.needed_until
        twin.line_column = self.line_column
        twin.indents = self.indents
        twin.usual_column = self.usual_column
        twin.second_column = self.second_column
        twin.columns = self.columns
        twin.last = self.last
        twin.last_column = self.last_column
        twin.last_line = self.last_line
        twin.last_count = self.last_count
        twin.last_head = self.last_head
        return twin
