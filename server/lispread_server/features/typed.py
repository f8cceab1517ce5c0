"""What a key that has just been typed was meant to do."""

from __future__ import annotations

from typing import Final

from lispread import Edit, Tree
from lispread.tooling import (
    Placed,
    green,
    kinds,
    line_start,
    paragraph_end,
    paragraph_start,
    path_to,
)
from lispread_server.analysis.view import View, children_of

_CLOSERS: Final = {"(": ")", "[": "]", "{": "}"}


def context(view: View, offset: int) -> str:
    """Whether `offset` is inside a "string" or a block "comment", or else in "code"."""
    token = path_to(view.root, offset)[-1]
    kind = token.node.kind
    if not token.start < offset < token.end:
        return "code"
    if kind in kinds.STRINGS or kind == kinds.HERE_STRING:
        return "string"
    return "comment" if kind == kinds.BLOCK_COMMENT else "code"


def blanks_in_strings(view: View, ends: list[int]) -> list[Edit]:
    """An editor starts a new line with the blanks of the last. `ends` are the ends of such."""
    spans = [(line_start(view.text, end), end) for end in ends]
    return [
        Edit(start, end, "")
        for start, end in spans
        if start < end
        and not view.text[start:end].strip(" \t")
        and context(view, start) == "string"
    ]


def _brackets(tree: Tree, start: int, end: int) -> list[tuple[int, str]]:
    """Those that are tokens, in order. Each has its offset."""
    found: list[tuple[int, str]] = []
    pending = [Placed(tree.internals.strict.root, 0)]
    while pending:
        placed = pending.pop()
        node = placed.node
        if placed.end <= start or placed.start >= end:
            continue
        if node.children:
            pending.extend(children_of(placed)[::-1])
        elif node.width:
            last = tree.text[placed.end - 1]
            is_closer = node.width == 1 and last in ")]}" and node.role != green.DATUM
            if is_closer or (node.role == green.OPENER and last in _CLOSERS):
                found.append((placed.end - 1, last))
    return found


def closers(tree: Tree, cursor: int, typed: list[int], passed: str) -> list[Edit]:
    """The edits, in order, after closers were typed in an editor that types over every closer.

    Each `]` at one of `typed` closes whatever is open. `passed` are those that were typed over, and
    come back at the cursor as far as the form lacks closers.
    """
    text = tree.text
    if not tree.internals.is_broken:
        return []
    start = paragraph_start(text, min([cursor, *typed]))
    edits: list[Edit] = []
    still_open: list[str] = []
    spare = closing = 0
    for at, bracket in _brackets(tree, start, paragraph_end(text, cursor)):
        if bracket in _CLOSERS:
            still_open.append(_CLOSERS[bracket])
        elif not still_open:
            spare += 1
        elif (wanted := still_open.pop()) and at in typed and at < cursor:
            closing += 1
            edits += [Edit(at, at + 1, wanted)] * (wanted != bracket)
    # Those that were already there are typed over after all.
    ahead = text[cursor : cursor + min(spare, closing)]
    over = len(ahead) - len(ahead.lstrip(")]}"))
    lacking = passed[::-1][: len(still_open)][::-1]
    return edits + [Edit(cursor, cursor + over, lacking)] * bool(over or lacking)
