"""The large replies: semantic tokens and folding ranges."""

from __future__ import annotations

from typing import Final

from lispread_server.features import folding
from lispread_server.features.pieces import Piece
from lispread_server.features.tokens import DEFINED
from lispread_server.lsp.positions import Json, Positions

_FOLD_KINDS: Final = {folding.COMMENT: "comment", folding.REGION: "region"}
_STRIDE: Final = 500  # numbers compared at once


class _Encoded:
    """A piece's tokens. Only the place of the first depends on what comes before."""

    __slots__ = ("data", "first", "last", "piece")

    def __init__(self, piece: Piece) -> None:
        self.piece = piece
        self.data: list[int] = []
        self.first = 0
        self.last = 0


class TokenEncoder:
    __slots__ = ("_known", "_multiline")

    def __init__(self, multiline: bool) -> None:
        self._multiline = multiline
        self._known: dict[int, _Encoded] = {}

    def encode(self, runs: list[tuple[int, Piece]], positions: Positions) -> list[int]:
        lines = positions.lines
        known: dict[int, _Encoded] = {}
        data: list[int] = []
        last_line = last_column = 0
        for base, piece in runs:
            encoded = self._known.get(id(piece)) or self._encode(piece, base, positions)
            known[id(piece)] = encoded
            if not encoded.data:
                continue
            at = len(data)
            data.extend(encoded.data)
            line = lines.line_from(last_line, base + encoded.first)
            column = positions.column(line, base + encoded.first)
            data[at] = line - last_line
            data[at + 1] = column - last_column if line == last_line else column
            last_line = lines.line_from(line, base + encoded.last)
            last_column = positions.column(last_line, base + encoded.last)
        self._known = known
        return data

    def _encode(self, piece: Piece, base: int, positions: Positions) -> _Encoded:
        lines = positions.lines
        encoded = _Encoded(piece)
        data = encoded.data
        numbers = piece.numbers
        last_line = last_column = 0
        for index in range(0, len(numbers), 3):
            start = base + numbers[index]
            end = base + numbers[index + 1]
            kind = numbers[index + 2]
            line = lines.line_from(last_line, start)
            while True:
                stop = end if self._multiline else min(end, lines.end(line))
                if stop > start:
                    column = positions.column(line, start)
                    if not data:
                        encoded.first = start - base
                    encoded.last = start - base
                    data.append(line - last_line)
                    data.append(column - last_column if line == last_line else column)
                    data.append(positions.units(start, stop))
                    data.append(kind % DEFINED)
                    data.append(kind // DEFINED)
                    last_line = line
                    last_column = column
                line += 1
                if stop == end or line == lines.count() or lines.start(line) >= end:
                    break
                start = lines.start(line)
        return encoded


def _stride_before(data: list[int], tail: int) -> list[int]:
    return data[len(data) - tail - _STRIDE : len(data) - tail]


def token_edits(old: list[int], new: list[int]) -> list[Json]:
    """One edit of whole tokens that turns `old` into `new`, or none."""
    limit = min(len(old), len(new))
    head = 0
    while head + _STRIDE <= limit and old[head : head + _STRIDE] == new[head : head + _STRIDE]:
        head += _STRIDE
    while head < limit and old[head] == new[head]:
        head += 1
    if head == len(old) == len(new):
        return []
    head -= head % 5
    tail = 0
    while tail + _STRIDE <= limit - head and _stride_before(old, tail) == _stride_before(new, tail):
        tail += _STRIDE
    while tail < limit - head and old[-1 - tail] == new[-1 - tail]:
        tail += 1
    tail -= tail % 5
    return [
        {"start": head, "deleteCount": len(old) - head - tail, "data": new[head : len(new) - tail]}
    ]


def _whole_lines(found: list[folding.Fold], positions: Positions) -> list[folding.Fold]:
    """As lines: one for each first line, and none that hides the first line of the next."""
    lines = positions.lines
    result: list[folding.Fold] = []
    unfinished: list[int] = []
    first = 0
    for start, end, kind in found:
        first = lines.line_from(first, start)
        last = lines.line_from(first, end - 1)
        if first == last or (result and result[-1][0] == first):
            continue
        while unfinished and result[unfinished[-1]][1] <= first:
            index = unfinished.pop()
            if result[index][1] == first:
                result[index] = (result[index][0], first - 1, result[index][2])
        unfinished.append(len(result))
        result.append((first, last, kind))
    return [fold for fold in result if fold[0] < fold[1]]


def folding_ranges(
    found: list[folding.Fold], positions: Positions, whole_lines: bool, limit: int
) -> list[Json]:
    ranges: list[Json] = []
    lines = positions.lines
    first = 0
    for start, end, kind in folding.outermost(
        _whole_lines(found, positions) if whole_lines else found, limit
    ):
        if whole_lines:
            fold: Json = {"startLine": start, "endLine": end}
        else:
            first = lines.line_from(first, start)
            last = lines.line_from(first, end)
            # The first line stays in view, and so does a form's closer.
            fold = {
                "startLine": first,
                "startCharacter": positions.column(first, lines.end(first)),
                "endLine": last,
                "endCharacter": positions.column(
                    last, max(end - (kind == folding.CODE), lines.start(last))
                ),
            }
        if kind != folding.CODE:
            fold["kind"] = _FOLD_KINDS[kind]
        ranges.append(fold)
    return ranges
