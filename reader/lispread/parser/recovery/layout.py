"""Columns, and what kind of thing a node looks like."""

from typing import Final

from lispread.syntax import green, kinds
from lispread.syntax.green import Green
from lispread.syntax.lines import columns, line_start

SYMBOL: Final = 0
KEYWORD: Final = 1
LITERAL: Final = 2
ROUND: Final = 3
SQUARE: Final = 4
PREFIXED: Final = 5
LOOKS: Final = 6


def look_of(node: Green, text: str, start: int) -> int:
    if node.kind == kinds.SYMBOL:
        return SYMBOL
    if node.kind == kinds.LIST:
        return ROUND if ord(text[start]) == 40 else SQUARE
    if node.kind == kinds.KEYWORD:
        return KEYWORD
    return PREFIXED if node.children else LITERAL


def margin(text: str, offset: int) -> int:
    """What to take from an offset on this line to get its column, with leading tabs expanded."""
    begin = line_start(text, offset)
    end = begin
    tabbed = False
    while end < len(text) and (ord(text[end]) == 32 or ord(text[end]) == 9):
        tabbed = tabbed or ord(text[end]) == 9
        end += 1
    return end - columns(text, begin, end) if tabbed else begin


def is_blank(node: Green) -> bool:
    """Whitespace, and trivia that is one token."""
    return node.role == green.TRIVIA and not node.children and node.kind != kinds.SKIPPED


def end_of_code(node: Green, start: int) -> int:
    """Where the last token of `node` that is not blank ends."""
    end = start + node.width
    pending = node.children.copy()
    while pending:
        last = pending.pop()
        if last.children:
            pending.extend(last.children)
        elif is_blank(last):
            end -= last.width
        else:
            break
    return end
