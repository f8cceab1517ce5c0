"""Reading a skeleton with one edit in it, and counting what looks wrong."""

from __future__ import annotations

from lispread.parser.recovery import expectations, signs
from lispread.parser.recovery.alignment import judge_line, judge_top_level
from lispread.parser.recovery.frames import Frame
from lispread.parser.recovery.shapes import ANY_SLOT, DATA_SLOT, EXPRESSION_SLOT, Slot
from lispread.parser.recovery.skeleton import CLOSE, DOT, OPEN, PREFIX, WHOLE, Item, Skeleton
from lispread.syntax import kinds


class Candidate:
    """Replace the text `start..end` with `text`: `removed` items at `index` with `inserted`."""

    __slots__ = ("cost", "end", "index", "inserted", "removed", "start", "tally", "text")

    def __init__(self, index: int, start: int, end: int, text: str, inserted: list[Item]) -> None:
        self.index = index
        self.start = start
        self.end = end
        self.text = text
        self.inserted = inserted
        self.removed = 1 if end > start else 0
        self.tally = [0] * signs.COUNT
        self.cost = 0.0

    def showing(self, sign: int, count: int = 1) -> Candidate:
        self.tally[sign] += count
        return self


class _Scorer:
    __slots__ = ("frame", "keywords_take_values", "line", "outer", "previous", "tally", "text")

    def __init__(self, skeleton: Skeleton, tally: list[int], prose: bool) -> None:
        self.text = skeleton.text
        self.tally = tally
        self.keywords_take_values = skeleton.shapes.keywords_take_values
        top = Item(OPEN, kinds.ROOT, 0, 0, 0)
        top.prose = prose
        self.frame = Frame(top, -1, ANY_SLOT)
        self.outer: list[Frame] = []
        self.line = -1_000_000
        self.previous = 0  # where the last item ended

    def fork(self, skeleton: Skeleton, tally: list[int]) -> _Scorer:
        """One that goes on from here by itself, and counts in `tally`."""
        twin = _Scorer(skeleton, tally, False)
        twin.frame = self.frame.copy()
        twin.outer = [frame.copy() for frame in self.outer]
        twin.line = self.line
        twin.previous = self.previous
        for sign in range(signs.COUNT):
            tally[sign] += self.tally[sign]
        return twin

    def read(self, item: Item, column: int) -> None:
        first = item.line != self.line
        if item.role == CLOSE:
            self._close(item)
        else:
            slot = self._place(item, column, first)
            if item.role == OPEN or item.role == PREFIX:
                self.outer.append(self.frame)
                self.frame = Frame(item, column, _inside(item, slot))
            elif item.role == WHOLE and item.kind not in kinds.COMMENTS:
                self._done(item, item.head, item.count if item.kind == kinds.LIST else -1)
        self.line = item.end_line
        self.previous = item.end

    def _place(self, item: Item, column: int, first: bool) -> Slot:
        frame = self.frame
        tally = self.tally
        if frame.opener.role == PREFIX:
            return frame.slot
        if frame.opener.prose:
            if first and self.outer:
                judge_line(frame, column, tally)
                if self.text.count("\n", self.previous, item.start) > 1:
                    tally[signs.PARAGRAPH_IN_BODY] += 1
            return ANY_SLOT
        if not self.outer:
            judge_top_level(frame, item, column, first, tally)
            return ANY_SLOT if item.kind in kinds.COMMENTS else EXPRESSION_SLOT
        if first:
            judge_line(frame, column, tally)
        elif frame.count > 1 and frame.last_line != item.line:
            tally[signs.AFTER_LONG_SIBLING] += 1
        if 0 < column - frame.column < 60:
            frame.columns |= 1 << (column - frame.column)
        if item.kind in kinds.COMMENTS:
            return ANY_SLOT
        if item.role == DOT:
            frame.vague = True
            frame.after_dot = frame.count if frame.after_dot < 0 else -1
            return ANY_SLOT
        if frame.count == 1:
            frame.second_column = column
        elif frame.last is not None and frame.last.look != item.look:
            tally[signs.OTHER_LOOK_ON_NEW_LINE if first else signs.OTHER_LOOK] += 1
        slot = expectations.take(frame, item, self.keywords_take_values, tally)
        frame.count += 1
        frame.last = item
        frame.last_column = column
        frame.last_line = item.line
        return slot

    def _close(self, item: Item) -> None:
        while self.frame.opener.role == PREFIX:
            self.tally[signs.UNPAIRED] += 1
            self.frame = self.outer.pop()
        frame = self.frame
        if not self.outer:
            if not item.vague:
                self.tally[signs.UNPAIRED] += 1
            return
        if item.closer != frame.opener.closer:
            self.tally[signs.UNPAIRED] += 1
        self.frame = self.outer.pop()
        expectations.finish(frame, self.frame, self.tally)
        self._done(frame.opener, "" if frame.head is None else frame.head.name, frame.count)

    def _done(self, item: Item, head: str, count: int) -> None:
        """A datum is whole. That may finish the prefixes before it."""
        while self.frame.opener.role == PREFIX:
            prefix = self.frame
            prefix.needs -= 1
            if prefix.needs > 0:
                return
            self.frame = self.outer.pop()
            if prefix.opener.kind in kinds.COMMENTS:
                return
            head = ""
            count = -1
        if self.outer:
            expectations.compare(self.frame, item, head, count, self.tally)

    def finish(self) -> None:
        for frame in [*self.outer[1:], self.frame] if self.outer else []:
            if frame.opener.role == OPEN:
                self.tally[signs.UNPAIRED] += 1


def _inside(opener: Item, slot: Slot) -> Slot:
    if opener.role != PREFIX:
        return slot
    if opener.kind == kinds.QUOTE:
        return DATA_SLOT
    if opener.kind == kinds.UNQUOTE or opener.kind == kinds.UNQUOTE_SPLICING:
        return EXPRESSION_SLOT
    return ANY_SLOT


def score(
    skeleton: Skeleton, candidates: list[Candidate], prose: bool, weights: list[float]
) -> None:
    """Fill in each candidate's tally and cost. The items before an edit are read only once."""
    shared = _Scorer(skeleton, [0] * signs.COUNT, prose)
    index = 0
    for candidate in sorted(candidates, key=lambda candidate: candidate.index):
        while index < candidate.index:
            shared.read(skeleton.items[index], skeleton.items[index].column)
            index += 1
        _score_rest(shared.fork(skeleton, candidate.tally), skeleton.items, candidate, weights)


def _score_rest(
    scorer: _Scorer, items: list[Item], candidate: Candidate, weights: list[float]
) -> None:
    for item in candidate.inserted:
        scorer.read(item, item.column)
    # The rest of the line moves back to where it stood before the slip.
    shift = len(candidate.text) - (candidate.end - candidate.start)
    line = items[candidate.index].line if candidate.removed else scorer.line
    for index in range(candidate.index + candidate.removed, len(items)):
        item = items[index]
        scorer.read(item, item.column + shift if item.line == line else item.column)
    scorer.finish()
    cost = 0.0
    for sign in range(signs.COUNT):
        cost += weights[sign] * candidate.tally[sign]
    candidate.cost = cost
