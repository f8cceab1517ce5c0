"""Lines whose indentation disagrees with the brackets, and the stretches of text they point at.

A slip shifts every later sibling of each list around it by one level. So a line that looks wrong
counts for more when the next line at each outer level looks wrong in the same way.
"""

from __future__ import annotations

from typing import Final

from lispread.parser.recovery.clues.layout import indentation, is_blank, margin, merged
from lispread.syntax import green, kinds
from lispread.syntax.green import Green
from lispread.syntax.lines import line_end, line_start
from lispread.syntax.paragraphs import after_gap
from lispread.syntax.walking import path_to

# Directions, as bits.
OUTWARDS: Final = 1  # the line looks as if it belonged to an outer list
INWARDS: Final = 2  # as if it belonged to the list before it

_STRONG: Final = 3
_CHEAP: Final = 3000  # children
_MOST_CLUES: Final = 6
_WEAKEST_CLUE: Final = 7  # how far below the best
_MOST_LINES: Final = 6  # for each clue
_REACH: Final = 160  # along a long line


class Clue:
    """A line that starts at `at`, after code that ends at `before`."""

    __slots__ = ("at", "before", "strength")

    def __init__(self, at: int, before: int, strength: int) -> None:
        self.at = at
        self.before = before
        self.strength = strength


class _Visit:
    __slots__ = ("margin", "node", "start", "support")

    def __init__(self, node: Green, start: int, line_margin: int, support: int) -> None:
        self.node = node
        self.start = start
        self.margin = line_margin
        self.support = support


class ClueFinder:
    __slots__ = ("clues", "limit", "low", "pending", "text", "wanted", "work")

    def __init__(self, text: str, low: int, limit: int, wanted: int) -> None:
        self.text = text
        self.low = low
        self.limit = limit
        self.wanted = wanted
        self.clues: list[Clue] = []
        self.pending: list[_Visit] = []
        self.work = 0

    def find(self, root: Green) -> list[Clue]:
        """The strongest clues between the two bounds."""
        self.pending.append(_Visit(root, 0, margin(self.text, 0), 0))
        unlikely: list[_Visit] = []
        while self.pending:
            visit = self.pending.pop()
            if visit.support < 0:
                unlikely.append(visit)
            else:
                self._scan(visit)
        # Where the next line looks right, look only while that is cheap or nothing else shows.
        self.pending = sorted(unlikely, key=lambda visit: (visit.support, visit.start))
        thorough = not any([clue.strength >= _STRONG for clue in self.clues])
        while self.pending and (thorough or self.work < _CHEAP):
            self._scan(self.pending.pop())
        ranked = sorted(self.clues, key=lambda clue: (-clue.strength, -clue.at))[:_MOST_CLUES]
        return [clue for clue in ranked if clue.strength >= ranked[0].strength - _WEAKEST_CLUE]

    def every_strong(self, root: Green) -> list[Clue]:
        """Wherever they are, in order."""
        self.pending.append(_Visit(root, 0, margin(self.text, 0), 0))
        while self.pending:
            visit = self.pending.pop()
            visit.support = 0  # a moved closer shifts only some of the lines after it
            self._scan(visit)
        return sorted([c for c in self.clues if c.strength >= _STRONG], key=lambda clue: clue.at)

    def _scan(self, visit: _Visit) -> None:
        node = visit.node
        form = node.form
        assert form is not None
        is_root = node.kind == kinds.ROOT
        at = visit.start
        line_margin = visit.margin
        opener = -1 if is_root else at - line_margin
        if form.inner.prose and not is_root:
            opener = indentation(self.text, at) - 1
        judged = not form.prefix and not (is_root and form.inner.prose)
        line_column = 0 if is_root else -1
        usual = 0b10110  # columns past the opener's, as bits
        previous = -1  # the column of the last child, if that is a branch
        before = at
        fresh_line = False
        own: list[Clue] = []
        waiting: list[_Visit] = []
        children = node.items()
        self.work += len(children)
        for child in children:
            if at > self.limit and not waiting:
                break
            if is_blank(child):
                fresh_line = fresh_line or bool(child.flags & green.MULTILINE)
            else:
                column = at - line_margin
                if fresh_line and judged and child.role != green.CLOSER:
                    direction = _direction(column, opener, line_column, previous, usual)
                    if form.inner.prose:
                        direction = OUTWARDS if column <= opener or after_gap(self.text, at) else 0
                    agrees = bool(direction & self.wanted)
                    for earlier in waiting:
                        earlier.support += 2 if agrees and column != line_column else -4
                    waiting.clear()
                    if agrees and column != line_column and self.low < at <= self.limit:
                        strength = _STRONG if column <= opener or 0 <= previous < column else 1
                        own.append(Clue(at, before, visit.support + strength))
                    elif own and not agrees and column != line_column:
                        own[-1].strength -= 2
                    line_column = column
                elif 0 < column - opener < 60:
                    usual |= 1 << (column - opener)
                fresh_line = False
                previous = column if child.children else -1
                before = at + child.width
                if child.children and child.flags & green.MULTILINE and at < self.limit:
                    inner = _Visit(child, at, line_margin, visit.support)
                    if before > self.low:
                        waiting.append(inner)
                        self.pending.append(inner)
            at += child.width
            if child.flags & green.MULTILINE:
                line_margin = margin(self.text, at)
        if not is_root or self.wanted & INWARDS:
            self.clues.extend(own)


def _direction(column: int, opener: int, line_column: int, previous: int, usual: int) -> int:
    if column <= opener:
        return OUTWARDS
    if line_column >= 0:
        return 0 if column == line_column else OUTWARDS if column < line_column else INWARDS
    if 0 <= previous < column:
        return INWARDS
    return 0 if column - opener < 60 and usual >> (column - opener) & 1 else OUTWARDS | INWARDS


def zones(root: Green, text: str, points: list[int]) -> list[tuple[int, int]]:
    """The lines on which a slip would first show at one of `points`, as sorted, disjoint spans.

    They are each point's own line, the first line of the list around it, and the first line of any
    list that ends on one of these.
    """
    spans: list[tuple[int, int]] = []
    for point in points:
        queue = [point]
        seen: set[int] = set()
        for offset in queue:
            begin = max(line_start(text, offset), offset - _REACH)
            if begin in seen or len(seen) == _MOST_LINES:
                continue
            seen.add(begin)
            end = min(line_end(text, offset), offset + _REACH)
            spans.append((begin, end))
            around = [placed for placed in path_to(root, begin)[1:] if placed.node.children]
            ending = [placed.start for placed in around if placed.end <= end]
            outer = [placed.start for placed in around if placed.end > end]
            queue.extend(ending[::-1][:1] + ending[:1] + ending[1:-1])
            if offset == point:
                queue.extend(outer[-1:])
    return merged(spans)
