"""A repair, and the way back from a repaired text to the one that was given."""

from __future__ import annotations

from lispread.syntax import green, kinds, tokens
from lispread.syntax.green import Green


class Change:
    """Replace `start..end` with `text`."""

    __slots__ = ("end", "start", "text")

    def __init__(self, start: int, end: int, text: str) -> None:
        self.start = start
        self.end = end
        self.text = text

    def stand_in(self, source: str) -> str:
        """What recovery reads instead. A removed mark becomes spaces, so no two tokens join."""
        removed = source[self.start : self.end]
        return " " * len(removed) if not self.text and removed.strip() else self.text


class Repair:
    """The slips of one form. Offsets are those of the text after its first `earlier` changes."""

    __slots__ = (
        "clue", "code", "details", "earlier", "end", "eof", "is_sure", "lead", "opener",
        "opener_end", "start", "ways",
    )  # fmt: skip

    def __init__(self, code: str, start: int, end: int, ways: list[list[Change]]) -> None:
        self.code = code
        self.start = start
        self.end = end
        self.ways = ways  # to mend it, best first; the changes of each are in order
        self.lead = 0.0  # the log of the odds of the best way against all the others
        self.is_sure = False
        self.earlier = 0
        self.details = ("", "")
        self.eof = False
        self.opener = -1
        self.opener_end = -1
        self.clue = -1  # a line whose indentation shows the slip


def original_offset(offset: int, applied: list[Change]) -> int:
    """`applied` are the changes that led to the text that `offset` is in."""
    for index in range(len(applied) - 1, -1, -1):
        change = applied[index]
        if offset > change.start:
            offset = max(offset - len(change.text) + change.end - change.start, change.start)
    return offset


def repaired_offset(offset: int, applied: list[Change]) -> int:
    """`applied` are the changes that were made to the text that `offset` is in."""
    for change in applied:
        if offset > change.start:
            offset = max(offset + len(change.text) - (change.end - change.start), change.start)
    return offset


def _resized(token: Green, width: int) -> Green:
    if not width:
        return tokens.MISSING
    return Green(
        token.kind, token.role, width, token.flags | green.FAULTY, green.NO_CHILDREN, token.form
    )


def _with_token_replaced(root: Green, offset: int, growth: int, skip: bool) -> Green:
    """Resize the token at `offset`, or with `skip` make its character there a token of its own."""
    path: list[tuple[Green, int]] = []
    node = root
    while node.children:
        index = 0
        while offset >= node.children[index].width:
            offset -= node.children[index].width
            index += 1
        path.append((node, index))
        node = node.children[index]
    pieces = [_resized(node, node.width + growth)]
    if skip and node.kind in (kinds.WHITESPACE, kinds.TEXT):
        pieces = [_resized(node, offset), tokens.plain(kinds.SKIPPED, 1)]
        pieces = [*pieces, _resized(node, node.width - offset - 1)]
        pieces = [piece for piece in pieces if piece.width]
    for old, index in path[::-1]:
        children = old.children[:index] + pieces + old.children[index + 1 :]
        new = Green(
            old.kind, old.role, old.width + growth, old.flags | green.FAULTY, children, old.form
        )
        new.height = old.height
        pieces = [new]
    return pieces[0]


def restore(root: Green, change: Change, removed: bool) -> Green:
    """The tree of the text before `change`. What it inserted stays as zero-width tokens.

    The nodes that it touched are marked faulty, since their text does not read as they say.
    """
    growth = len(change.text) - (change.end - change.start)
    if removed and not growth:
        for offset in range(change.start, change.end):
            root = _with_token_replaced(root, offset, 0, True)
    elif growth <= 0:
        root = _with_token_replaced(root, change.start, -growth, False)
    for _ in range(growth):
        root = _with_token_replaced(root, change.start, -1, False)
    return root
