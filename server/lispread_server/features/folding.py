"""What can be folded: forms, strings, comments, marked regions and sections."""

from __future__ import annotations

import re
from typing import Final

from lispread.tooling import Green, LineIndex, Placed, green, kinds, line_start
from lispread_server.analysis.view import View
from lispread_server.features.brackets import comment_pairs
from lispread_server.features.outline import sections
from lispread_server.features.pieces import Piece, Pieces, is_piece, rebased

CODE: Final = 0
COMMENT: Final = 1
REGION: Final = 2
_REGION_START: Final = 3
_REGION_END: Final = 4
_KINDS: Final = 8
_OFFSETS: Final = 1 << 28  # more than any text that is read

_REGION_MARK: Final = re.compile(r"@?;++[ \t]*+#?(end)?region(?:\s|$)")

Fold = tuple[int, int, int]  # start, end and kind


def _add(numbers: list[int], start: int, end: int, kind: int) -> None:
    numbers.append(start)
    numbers.append(end)
    numbers.append(kind)


def _token_folds(token: Green, text: str, start: int, numbers: list[int]) -> None:
    end = start + token.width
    if token.kind == kinds.BLOCK_COMMENT and text[start] == "#":
        lines = LineIndex(text[start:end])
        for opening, closing in comment_pairs(text, start, end):
            if lines.line_of(opening[0] - start) < lines.line_of(closing[0] - start):
                _add(numbers, opening[0], closing[1], COMMENT)
    elif token.kind == kinds.HERE_STRING:
        _add(numbers, start, end - (text[end - 1] == "\n"), CODE)
    elif token.role == green.DATUM and token.kind != kinds.TEXT:
        _add(numbers, start, end, CODE)


def _own_folds(placed: Placed, text: str, numbers: list[int], pending: list[Placed]) -> None:
    """The folds of a branch and of its tokens. Its branches of several lines go to `pending`."""
    node = placed.node
    form = node.form
    assert form is not None
    if node.kind in kinds.COMMENTS:
        _add(numbers, placed.start, placed.end, COMMENT)
    elif form.closer:
        _add(numbers, placed.start, placed.end, CODE)
    at = placed.start
    fresh_line = node.kind == kinds.ROOT
    run_start = run_end = -1
    run_lines = 0
    for child in node.items():
        end = at + child.width
        in_run = False
        if child.kind == kinds.WHITESPACE:
            in_run = run_lines > 0 and text.count("\n", at, end) < 2
            fresh_line = fresh_line or bool(child.flags & green.MULTILINE)
        else:
            if child.kind == kinds.LINE_COMMENT and fresh_line:
                mark = _REGION_MARK.match(text, at, end)
                in_run = mark is None
                if mark is not None:
                    _add(numbers, at, end, _REGION_END if mark.group(1) else _REGION_START)
                else:
                    run_start = run_start if run_lines else at
                    run_end = end
                    run_lines += 1
            elif child.flags & green.MULTILINE:
                if child.children:
                    pending.append(Placed(child, at))
                else:
                    _token_folds(child, text, at, numbers)
            fresh_line = False
        if run_lines and (not in_run or end == placed.end):
            if run_lines > 1:
                _add(numbers, run_start, run_end, COMMENT)
            run_lines = 0
        at = end


def _piece(placed: Placed, text: str, pieces: Pieces) -> Piece:
    piece = pieces.find(placed.node, 0)
    if piece is not None:
        return piece
    numbers: list[int] = []
    pending = [placed]
    while pending:
        _own_folds(pending.pop(), text, numbers, pending)
    return pieces.keep(Piece(placed.node, 0, rebased(numbers, 0, placed.start)))


def folds(view: View, pieces: Pieces) -> list[Fold]:
    """By start, the longer first. Each covers more than one line."""
    text = view.text
    found: list[int] = []
    pending = [Placed(view.root, 0)]
    pieces.start_pass()
    while pending:
        placed = pending.pop()
        numbers: list[int] = []
        base = 0
        if is_piece(placed.node):
            numbers = _piece(placed, text, pieces).numbers
            base = placed.start
        else:
            _own_folds(placed, text, numbers, pending)
        for index in range(0, len(numbers), 3):
            found.append(_key(base + numbers[index], base + numbers[index + 1], numbers[index + 2]))
    pieces.end_pass()
    for section in sections(view):
        if line_start(text, section.end) > section.start:
            found.append(_key(section.start, section.end, REGION))
    found.sort()
    return _with_regions(found)


def _key(start: int, end: int, kind: int) -> int:
    """One number that sorts folds by start and then longest first, far faster than a tuple."""
    return (start * _OFFSETS + _OFFSETS - 1 - end) * _KINDS + kind


def _with_regions(keys: list[int]) -> list[Fold]:
    """The folds that `keys` stand for, with their region marks paired."""
    result: list[Fold] = []
    open_regions: list[int] = []
    for key in keys:
        start = key // _KINDS // _OFFSETS
        end = _OFFSETS - 1 - key // _KINDS % _OFFSETS
        kind = key % _KINDS
        if kind == _REGION_START:
            open_regions.append(len(result))
        if kind != _REGION_END:
            result.append((start, end, kind))
        elif open_regions:
            index = open_regions.pop()
            result[index] = (result[index][0], end, REGION)
    return [fold for fold in result if fold[2] != _REGION_START] if open_regions else result


def outermost(found: list[Fold], limit: int) -> list[Fold]:
    """At most `limit`, leaving out the most deeply nested."""
    if len(found) <= limit:
        return found
    ends: list[int] = []
    depths: list[tuple[int, int]] = []
    for index in range(len(found)):
        while ends and ends[-1] <= found[index][0]:
            ends.pop()
        depths.append((len(ends), index))
        ends.append(found[index][1])
    return [found[index] for index in sorted([pair[1] for pair in sorted(depths)[:limit]])]
