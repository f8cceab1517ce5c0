"""Reading a skeleton item by item, and counting what looks wrong."""

from __future__ import annotations

from lispread.parser.recovery.clues.patterns import (
    ANY_SLOT,
    DATA,
    DATA_SLOT,
    EXPRESSION_SLOT,
    WHOLE_FILE,
    Slot,
)
from lispread.parser.recovery.clues.skeleton import CLOSE, DOT, OPEN, PREFIX, WHOLE, Item, Skeleton
from lispread.parser.recovery.costs import expectations, signs
from lispread.parser.recovery.costs.alignment import (
    is_telling,
    judge_closer,
    judge_line,
    judge_top_level,
)
from lispread.parser.recovery.costs.frames import Frame
from lispread.parser.recovery.costs.tally import Tally
from lispread.syntax import kinds


class Scorer:
    __slots__ = ("_mark", "frame", "is_tidy", "line", "shift", "skeleton", "step", "tally")

    def __init__(self, skeleton: Skeleton, step: int, tally: Tally, frame: Frame) -> None:
        self.skeleton = skeleton
        self.step = step
        self.tally = tally
        self.frame = frame
        self.line = -1_000_000
        self.shift = 0  # an edit moves the rest of its line back to where it stood before the slip
        self.is_tidy = True  # no line of this form has started left of its list yet
        self._mark = tally  # on the frames that only this scorer has

    def fork(self) -> Scorer:
        """One that goes on from here by itself."""
        self.tally = self.tally.copy()
        self._mark = self.tally
        twin = Scorer(self.skeleton, self.step, self.tally.copy(), self.frame)
        twin.line = self.line
        twin.shift = self.shift
        twin.is_tidy = self.is_tidy
        return twin

    def _own(self, frame: Frame) -> Frame:
        self.frame = frame if frame.owner is self._mark else frame.copy(self._mark)
        return self.frame

    def _leave(self) -> Frame:
        parent = self.frame.parent
        assert parent is not None
        return self._own(parent)

    def read(self, item: Item) -> None:
        first = item.line != self.line
        if first:
            self.shift = 0
            self.is_tidy = self.is_tidy or item.starts_form
        if item.role == CLOSE:
            self._close(item)
        else:
            column = item.column + self.shift
            slot = self._place(self._own(self.frame), item, column, first)
            if item.role == OPEN or item.role == PREFIX:
                self._enter(item, column, slot)
            elif item.role == WHOLE and item.kind not in kinds.COMMENTS:
                self._done(item, item.head, item.count if item.kind == kinds.LIST else -1)
        if item.end_line != item.line:
            self.shift = 0
        self.line = item.end_line

    def _enter(self, item: Item, column: int, slot: Slot) -> None:
        outer = self.frame
        inner = Frame(item, column, _inside(item, slot), outer)
        inner.owner = self._mark
        inner.depth = outer.depth + (item.role == OPEN)
        inner.backquotes = outer.backquotes + item.quoting()
        self.frame = inner

    def _place(self, frame: Frame, item: Item, column: int, first: bool) -> Slot:
        tally = self.tally
        if not frame.backquotes and item.quoting() < 0 and not item.is_pattern:
            tally.add(signs.OTHER_ERROR)
        if frame.opener.role == PREFIX:
            return frame.slot
        if frame.opener.prose:
            if first and frame.parent is not None:
                judge_line(frame, item, self.step, tally)
                tally.add(signs.PARAGRAPH_IN_BODY, item.after_gap)
            return ANY_SLOT
        if frame.parent is None:
            judge_top_level(frame, item, first, tally)
            return ANY_SLOT if item.kind in kinds.COMMENTS else EXPRESSION_SLOT
        if first:
            if self.is_tidy and 0 < column <= frame.column and is_telling(frame, item):
                # Most forms have no such line, and one that has any often has more.
                tally.add(signs.FIRST_OUTDENT)
                self.is_tidy = False
            judge_line(frame, item, self.step, tally)
        elif frame.count > 1 and frame.last_line != item.line:
            tally.add(signs.AFTER_LONG_SIBLING)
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
            tally.add(signs.OTHER_LOOK_ON_NEW_LINE if first else signs.OTHER_LOOK)
        slot = expectations.take(frame, item, self.skeleton.shapes.keywords_take_values, tally)
        frame.count += 1
        frame.last = item
        frame.last_column = column
        frame.last_line = item.line
        return slot

    def _close(self, item: Item) -> None:
        while self.frame.opener.role == PREFIX:
            self.tally.add(signs.OTHER_ERROR)
            self._leave()
        frame = self.frame
        if frame.parent is None or item.closer != frame.opener.closer:
            self.tally.add(signs.UNPAIRED)
        if frame.parent is None:
            return
        if item.line != frame.opener.line and not frame.opener.prose:
            judge_closer(frame, item, self.tally)
        if frame.wraps() and frame.slot.wants != DATA and item.start < self.skeleton.end_of_data:
            self.tally.add(signs.EMPTY_WRAPPER, expectations.is_all_header(frame))
            is_flat_module = frame.wraps() == WHOLE_FILE and not frame.line_column
            self.tally.add(signs.MODULE_ENDS_EARLY, is_flat_module and not item.leads_line)
        expectations.finish(frame, self._leave(), item.start, self.tally)
        self._done(frame.opener, "" if frame.head is None else frame.head.name, frame.count)

    def _done(self, item: Item, head: str, count: int) -> None:
        """A datum is whole. That may finish the prefixes before it."""
        while self.frame.opener.role == PREFIX:
            prefix = self.frame
            prefix.needs -= 1
            if prefix.needs > 0:
                return
            self._leave()
            if prefix.opener.kind in kinds.COMMENTS:
                return
            head = ""
            count = -1
        if self.frame.parent is not None:
            expectations.compare(self.frame, item, head, count, self.tally)


def scorer_at_start(skeleton: Skeleton, step: int, tally: Tally) -> Scorer:
    top = Item(OPEN, kinds.ROOT, 0, 0, 0)
    top.prose = skeleton.prose
    return Scorer(skeleton, step, tally, Frame(top, -1, ANY_SLOT, None))


def _inside(opener: Item, slot: Slot) -> Slot:
    if opener.role != PREFIX:
        return slot
    if opener.kind == kinds.QUOTE:
        return DATA_SLOT
    return EXPRESSION_SLOT if opener.quoting() < 0 else ANY_SLOT
