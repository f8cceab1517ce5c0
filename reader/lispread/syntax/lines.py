"""Lines of a text. Only LF, CRLF and CR end one, as in editors."""

from __future__ import annotations

import re
from typing import Final

from lispread.syntax import codes

_LINE_END: Final = re.compile(r"\r\n?|\n")
_FIRST_WINDOW: Final = 100


def _starts_between(text: str, start: int, end: int) -> list[int]:
    if text.find("\r", start, end) >= 0:
        ends = [match.end() for match in _LINE_END.finditer(text, start, end + 1)]
        return [at for at in ends if at <= end]
    starts: list[int] = []
    at = text.find("\n", start, end)
    while at >= 0:
        starts.append(at + 1)
        at = text.find("\n", at + 1, end)
    return starts


class LineIndex:
    """Immutable. Lines count from 0."""

    __slots__ = ("_pivot", "_shift", "_starts", "text")

    def __init__(
        self, text: str, starts: list[int] | None = None, pivot: int = 0, shift: int = 0
    ) -> None:
        self.text = text
        self._starts = [0, *_starts_between(text, 0, len(text))] if starts is None else starts
        # Starts from `_pivot` on are yet to be moved by `_shift`: typing on one line copies none.
        self._pivot = pivot
        self._shift = shift

    def count(self) -> int:
        return len(self._starts)

    def start(self, line: int) -> int:
        return self._starts[line] + self._shift if line >= self._pivot else self._starts[line]

    def end(self, line: int) -> int:
        """Where the line's text ends, before its line break."""
        if line + 1 >= len(self._starts):
            return len(self.text)
        end = self.start(line + 1) - 1
        crlf = end > self.start(line) and ord(self.text[end - 1]) == codes.RETURN
        return end - 1 if crlf else end

    def line_of(self, offset: int) -> int:
        return self._line_between(0, len(self._starts), offset)

    def line_from(self, line: int, offset: int) -> int:
        """As `line_of`, but quicker for an offset that is on `line` or a little after it."""
        step = 1
        while line + step < len(self._starts) and self.start(line + step) <= offset:
            line += step
            step *= 2
        return self._line_between(line, min(line + step, len(self._starts)), offset)

    def _line_between(self, low: int, high: int, offset: int) -> int:
        while high - low > 1:
            middle = (low + high) >> 1
            if self.start(middle) <= offset:
                low = middle
            else:
                high = middle
        return low

    def locate(self, offset: int) -> tuple[int, int]:
        line = self.line_of(offset)
        return line, offset - self.start(line)

    def edited(self, start: int, end: int, text: str) -> LineIndex:
        """The index of `text`, which is this text with `start..end` replaced."""
        growth = len(text) - len(self.text)
        # The character before the edit may be the CR of a CRLF that the edit makes or splits.
        first = self.line_of(max(start - 1, 0)) + 1
        after = self.line_of(end) + 1
        added = _starts_between(text, max(start - 1, 0), end + growth)
        same = added == [self.start(line) for line in range(first, after)]
        if same and (after == self._pivot or not self._shift):
            return LineIndex(text, self._starts, after, self._shift + growth)
        starts = [self.start(line) for line in range(first)]
        starts.extend(added)
        for line in range(after, len(self._starts)):
            starts.append(self.start(line) + growth)
        return LineIndex(text, starts)


def spliced(text: str, start: int, end: int, new_text: str) -> str:
    """`text` with `start..end` replaced. A slice would copy the part before the edit twice."""
    return "%.*s%s%s" % (start, text, new_text, text[end:])  # noqa: UP031


def line_start(text: str, offset: int) -> int:
    # In growing windows: a search for the kind of line end that a file lacks must stop early.
    reach = _FIRST_WINDOW
    while True:
        low = max(offset - reach, 0)
        found = max(text.rfind("\n", low, offset), text.rfind("\r", low, offset))
        if found >= 0 or low == 0:
            return found + 1
        reach *= 8


def line_end(text: str, offset: int) -> int:
    reach = _FIRST_WINDOW
    while offset < len(text):
        high = min(offset + reach, len(text))
        feed = text.find("\n", offset, high)
        found = text.find("\r", offset, high if feed < 0 else feed)
        if found >= 0 or feed >= 0:
            return feed if found < 0 else found
        offset = high
        reach *= 8
    return offset


def columns(text: str, start: int, end: int) -> int:
    """The column of `end` on a line that begins at `start`, with tab stops every eight."""
    if text.find("\t", start, end) < 0:
        return end - start
    return len(text[start:end].expandtabs(8))


def line_number(text: str, offset: int) -> int:
    """From 1, for a message."""
    count = text.count("\n", 0, offset) + 1
    if text.find("\r", 0, offset) >= 0:
        count += text.count("\r", 0, offset) - text.count("\r\n", 0, offset)
    return count
