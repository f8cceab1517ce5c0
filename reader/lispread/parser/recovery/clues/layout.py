"""Columns, and what kind of thing a node looks like."""

from typing import Final

from lispread.syntax import codes, green, kinds
from lispread.syntax.green import Green
from lispread.syntax.lines import columns, line_start
from lispread.syntax.walking import Placed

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
        return ROUND if ord(text[start]) == codes.OPEN_PAREN else SQUARE
    if node.kind == kinds.KEYWORD:
        return KEYWORD
    return PREFIXED if node.children else LITERAL


def margin(text: str, offset: int) -> int:
    """What to take from an offset on this line to get its column, with leading tabs expanded."""
    begin = line_start(text, offset)
    end = begin
    tabbed = False
    while end < len(text) and (ord(text[end]) == codes.SPACE or ord(text[end]) == codes.TAB):
        tabbed = tabbed or ord(text[end]) == codes.TAB
        end += 1
    return end - columns(text, begin, end) if tabbed else begin


def is_blank(node: Green) -> bool:
    """Whitespace, and trivia that is one token."""
    return node.role == green.TRIVIA and not node.children and node.kind != kinds.SKIPPED


def indentation(text: str, offset: int) -> int:
    at = line_start(text, offset)
    while at < offset and text[at] in " \t":
        at += 1
    return at - margin(text, at)


def offset_bit(past: int, aligned: bool) -> int:
    """How a list's second line is indented: under its first argument, or `past` its opener."""
    return 1 if aligned else 2 if past <= 0 else 2 << min(past, 9)


def end_of_code(root: Green, limit: int) -> int:
    """Where the last token that is not blank ends, of those that start before `limit`."""
    pending = [Placed(root, 0)]
    while pending:
        last = pending.pop()
        if not last.node.children and not is_blank(last.node):
            return last.end
        at = last.start
        for child in last.node.children:
            if at >= limit:
                break
            pending.append(Placed(child, at))
            at += child.width
    return 0


def merged(spans: list[tuple[int, int]]) -> list[tuple[int, int]]:
    found: list[tuple[int, int]] = []
    for begin, end in sorted(spans):
        if found and begin <= found[-1][1]:
            found[-1] = (found[-1][0], max(end, found[-1][1]))
        else:
            found.append((begin, end))
    return found
