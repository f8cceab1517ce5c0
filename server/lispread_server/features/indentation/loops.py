"""A line directly in Common Lisp's `loop`, as SLIME lays it out."""

from typing import Final

from lispread.tooling import kinds
from lispread_server.features.indentation.levels import Element, Level

# SLIME goes by how a word begins.
_OPENS_BODY: Final = ("do", "finally", "initially")
_JOINS: Final = ("and", "else")
_TESTS: Final = ("when", "unless", "if")
_GOES_ON: Final = tuple(
    "below above in on = then across being each of using symbol fixnum float t nil".split()
)
_LONGEST_LINE: Final = 100  # in elements
_MOST_LINES: Final = 200


def _word(element: Element | None) -> str:
    return "" if element is None else element.key.lstrip(":")


def _line_of(clauses: list[Element], index: int) -> int:
    """The index of the first element on the line where the one at `index` starts."""
    limit = max(index - _LONGEST_LINE, 0)
    while index > limit and clauses[index - 1].line == clauses[index].line:
        index -= 1
    return index


def _next_on_line(clauses: list[Element], index: int) -> Element | None:
    follows = index + 1 < len(clauses) and clauses[index + 1].line == clauses[index].line
    return clauses[index + 1] if follows else None


def _joined(clauses: list[Element], body: int, usual: int) -> int:
    """An `and` stands under the last clause that starts a line left of the `body` column."""
    index = len(clauses)
    for _ in range(_MOST_LINES):
        index = _line_of(clauses, index - 1)
        if index <= 0:
            break
        clause = clauses[index]
        if clause.column < body and _word(clause)[:1].isalnum():
            following = _next_on_line(clauses, index) if _word(clause).startswith("else") else None
            return (following or clause).column
    return usual


def loop_column(level: Level, first: Element | None, text: str) -> int:
    clauses = level.elements[1:]
    opening = clauses[0] if clauses else first
    is_split = not clauses or clauses[0].line != level.line
    if opening is not None and opening.node.kind == kinds.LIST:
        return level.column + (2 if is_split else 6)
    if not clauses:
        return level.column + 2
    usual = clauses[0].column
    goes_on = usual + 2
    last = clauses[-1]
    index = _line_of(clauses, len(clauses) - 1)
    in_body = True
    if _word(last).startswith(_OPENS_BODY):
        body = last.column + 3 if clauses[index] is last else clauses[index].column + 2
    else:
        start = index
        while _word(clauses[index]).startswith(_JOINS) and index + 1 < len(clauses):
            index += 1
        leader = clauses[start if _word(clauses[index]).startswith(_JOINS) else index]
        following = _next_on_line(clauses, index)
        if leader.node.kind == kinds.LIST:
            body = leader.column
        elif _word(leader).startswith(_OPENS_BODY) and following is not None:
            body = following.column
        else:
            in_body, body, goes_on = False, last.column, leader.column + 2
            usual = goes_on if _word(leader).startswith(_TESTS + _JOINS) else usual
    if first is None:
        return body if in_body else usual
    if text.startswith("(", first.start):
        return body
    if _word(first).startswith(_GOES_ON):
        return goes_on
    return _joined(clauses, body, usual) if _word(first).startswith("and") else usual
