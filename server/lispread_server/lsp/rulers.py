"""Lines and columns in a file whose text is not kept."""

from __future__ import annotations

from array import array
from bisect import bisect_right

from lispread.tooling import LineIndex
from lispread_server.lsp.positions import Json, Positions


class Ruler:
    __slots__ = ("_starts", "_wide")

    def __init__(self, text: str) -> None:
        lines = LineIndex(text)
        self._starts = array("I", map(lines.start, range(lines.count())))
        every = () if text.isascii() else enumerate(self._starts)
        spelt = ((number, text[start : lines.end(number)]) for number, start in every)
        # Only where a character takes more than one unit do the columns depend on the text.
        self._wide = {number: line for number, line in spelt if not line.isascii()}

    def _position(self, offset: int, encoding: str) -> Json:
        line = bisect_right(self._starts, offset) - 1
        column = offset - self._starts[line]
        if line in self._wide:
            column = Positions(LineIndex(self._wide[line]), encoding).units(0, column)
        return {"line": line, "character": column}

    def range(self, start: int, end: int, encoding: str) -> Json:
        return {"start": self._position(start, encoding), "end": self._position(end, encoding)}
