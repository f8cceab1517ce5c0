"""Between offsets and the protocol's lines and columns, in any of its three encodings."""

from __future__ import annotations

from typing import Any, Final

from lispread.tooling import LineIndex

UTF8: Final = "utf-8"
UTF16: Final = "utf-16"
UTF32: Final = "utf-32"

Json = dict[str, Any]


class Positions:
    __slots__ = ("_column", "_line", "_offset", "_plain", "encoding", "lines")

    def __init__(self, lines: LineIndex, encoding: str) -> None:
        self.lines = lines
        self.encoding = encoding
        self._plain = encoding == UTF32 or lines.text.isascii()
        # The last answer, so that a walk along one long line stays linear.
        self._line = -1
        self._offset = 0
        self._column = 0

    def units(self, start: int, end: int) -> int:
        if self._plain:
            return end - start
        text = self.lines.text[start:end]
        if text.isascii():
            return end - start
        if self.encoding == UTF8:
            return len(text.encode("utf-8", "surrogatepass"))
        return len(text.encode("utf-16-le", "surrogatepass")) // 2

    def column(self, line: int, offset: int) -> int:
        if self._plain:
            return offset - self.lines.start(line)
        if line != self._line:
            self._line = line
            self._offset = self.lines.start(line)
            self._column = 0
        if offset >= self._offset:
            self._column += self.units(self._offset, offset)
        else:
            self._column -= self.units(offset, self._offset)
        self._offset = offset
        return self._column

    def offset(self, line: int, column: int) -> int:
        """A place past the end of a line, or inside a character, moves back to one that exists."""
        lines = self.lines
        if line >= lines.count():
            return len(lines.text)
        start = lines.start(line)
        end = min(lines.end(line), start + column)
        if self.units(start, end) <= column:
            return end
        while end - start > 1:
            middle = (start + end) // 2
            units = self.units(start, middle)
            if units <= column:
                start = middle
                column -= units
            else:
                end = middle
        return start

    def position(self, offset: int) -> Json:
        line = self.lines.line_of(offset)
        return {"line": line, "character": self.column(line, min(offset, self.lines.end(line)))}

    def range(self, start: int, end: int) -> Json:
        return {"start": self.position(start), "end": self.position(end)}
