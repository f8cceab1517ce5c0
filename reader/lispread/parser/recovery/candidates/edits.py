"""The edits that can be made at one item of a skeleton."""

from __future__ import annotations

from typing import Final

from lispread.parser.recovery.candidates import paths
from lispread.parser.recovery.candidates.lanes import Lanes
from lispread.parser.recovery.candidates.paths import Path, Step
from lispread.parser.recovery.clues import layout
from lispread.parser.recovery.clues.skeleton import CLOSE, OPEN, PREFIX, WHOLE, Item, Skeleton
from lispread.parser.recovery.costs import signs
from lispread.parser.recovery.costs.expectations import takes_arguments
from lispread.parser.recovery.costs.frames import Frame
from lispread.syntax import kinds
from lispread.syntax.paragraphs import paragraph_start

OPENERS: Final = {")": "(", "]": "[", "}": "{"}
_LONGEST_RUN: Final = 60
_FURTHEST_OPENER: Final = 8000  # characters


class Editor:
    """It forks paths into `made`, if they are admitted by `lanes`."""

    __slots__ = ("closers_only", "items", "lanes", "made", "skeleton")

    def __init__(self, skeleton: Skeleton, closers_only: bool) -> None:
        self.skeleton = skeleton
        self.items = skeleton.items
        self.closers_only = closers_only
        self.lanes = Lanes([])
        self.made: list[Path] = []

    def _is_touched(self, index: int) -> bool:
        items = self.items
        return 0 <= index < len(items) - 1 and items[index + 1].start == items[index].end

    def _touching(self, index: int, role: int) -> Item | None:
        """The item of `role` that touches the end of the one at `index`."""
        touches = self._is_touched(index) and self.items[index + 1].role == role
        return self.items[index + 1] if touches else None

    def _precedes_margin(self, index: int) -> bool:
        """Whether the next item is a list in column 0."""
        if index + 1 == len(self.items):
            return False
        following = self.items[index + 1]
        return following.look == layout.ROUND and not following.column

    def _affords(self, path: Path, sign: int, item: Item, change: int) -> bool:
        return self.lanes.admits(path, path.scorer.tally.weights[sign], item, change)

    def _fork(self, path: Path, step: Step, item: Item, sign: int) -> Path:
        twin = path.fork(step)
        step.sign = sign
        tally = twin.scorer.tally
        tally.add(sign)
        earlier = path.last_in_form(item)
        if earlier is not None and sign != signs.CLOSE_ANOTHER and sign != signs.REMOVE_ANOTHER:
            tally.add(signs.ANOTHER_PLACE if item.ends_line else signs.ANOTHER_PLACE_IN_LINE)
            tally.add(signs.OPPOSITE_EDIT, earlier.does != step.does)
            tally.add(signs.AFTER_OPENER_EDIT, _may_make_up_for(earlier, step))
        if item.line != twin.scorer.line and step.does != paths.CLOSE:
            twin.scorer.shift = 0
        twin.scorer.shift += len(step.text) - (step.end - step.start)
        self.made.append(twin)
        return twin

    def close_after(self, path: Path, index: int) -> None:
        """`path` has read the item at `index`."""
        item = self.items[index]
        touching = self._touching(index, CLOSE)
        if item.role == OPEN and touching is None and self._is_touched(index):
            return  # nobody who meant `()` has gone on typing without a space
        sign = signs.CLOSE_AT_LINE_END if item.ends_line else signs.CLOSE_IN_LINE
        text = "\n" if _ends_on_tag(item, self.skeleton.text) else ""
        for _ in range(_LONGEST_RUN):
            opener = path.scorer.frame.opener
            if opener.role != OPEN or opener.kind == kinds.ROOT:
                return
            if touching is not None and touching.closer == opener.closer:
                return  # the same text as one place later
            is_needed = item.in_tail and path.unpaired(item, -1) >= -path.base
            if not is_needed and not self._affords(path, sign, item, -1):
                return
            place = item.closer_place + (item.role != CLOSE)
            step = Step(paths.CLOSE, item.end, item.end, text + opener.closer, item, place)
            step.opener = opener
            path = self._fork(path, step, item, sign)
            if sign != signs.CLOSE_ANOTHER:
                self._judge_closing(path, index)
            path.scorer.read(_closer_at(item, opener.closer, item.end))
            sign, text = signs.CLOSE_ANOTHER, ""

    def _judge_closing(self, path: Path, index: int) -> None:
        item = self.items[index]
        tally = path.scorer.tally
        tally.add(signs.CLOSE_AT_FORM_END, item.in_tail)
        if item.role == OPEN:
            is_alone = item.ends_line and item.column == item.indentation
            tally.add(signs.CLOSE_EMPTY, 1 + is_alone)
            spaced = not item.ends_line and self.items[index + 1].start > item.end
            tally.add(signs.CLOSE_AT_GAP, spaced)
        elif item.role == WHOLE and self._touching(index, CLOSE) is None:
            tally.add(signs.CLOSE_AFTER_ATOM)
            if self._cuts_off_arguments(path.scorer.frame, index):
                tally.add(signs.CLOSE_AFTER_HEAD)
            elif path.scorer.frame.head is item and not item.ends_line:
                is_known = item.shape is not None or (
                    item.usage is not None and item.usage.counts[0] > 0
                )
                tally.add(signs.CLOSE_AFTER_NEW_HEAD, not is_known)
            if item.kind != kinds.STRING and self._hidden_closers(item):
                tally.add(signs.OTHER_ERROR)
        elif item.leads_line:
            tally.add(signs.CLOSE_AFTER_LONE_CLOSER)

    def _cuts_off_arguments(self, frame: Frame, index: int) -> bool:
        """Whether the item at `index` is the head of `frame`, and unlikely to stand alone."""
        item = self.items[index]
        if frame.head is not item or item.kind != kinds.SYMBOL:
            return False
        goes_on = item.ends_line and not item.in_tail
        return takes_arguments(item) or (goes_on and self.items[index + 1].column > frame.column)

    def edit(self, path: Path, index: int) -> bool:
        """Fork `path`, which is about to read the item at `index`. False if it must not."""
        item = self.items[index]
        last = path.last
        follows_removal = (
            last is not None and last.does == paths.REMOVE_CLOSER and last.end == item.start
        )
        if follows_removal and item.role == CLOSE and self.items[index - 1].closer == item.closer:
            # Of closers that are alike, it is the last ones that go.
            self._remove_closer(path, index, signs.REMOVE_ANOTHER)
            return False
        if not self.closers_only and path.last_in_form(item) is None:
            self._open_before(path, index)
            if item.role == OPEN and item.kind == kinds.LIST:
                self._change_opener(path, index)
        if item.role == CLOSE:
            self._change_closer(path, index)
        elif item.role == WHOLE and not self.closers_only:
            self._free_closers(path, item)
        return True

    def _change_closer(self, path: Path, index: int) -> None:
        item = self.items[index]
        opener = path.scorer.frame.opener
        wanted = opener.closer
        if wanted != item.closer and len(wanted) == len(item.closer):
            step = Step(paths.RESHAPE, item.start, item.end, wanted, item, 0)
            step.opener = opener
            twin = self._fork(path, step, item, signs.REPLACE_CLOSER)
            twin.scorer.read(_closer_at(item, wanted, item.start))
        last = path.last
        sign = signs.REMOVE_AT_LINE_END if item.ends_line else signs.REMOVE_IN_LINE
        if last is not None and last.place == item.closer_place and last.does < paths.OPEN:
            if last.does == paths.CLOSE:
                return  # that only reshapes it
            sign = signs.REMOVE_ANOTHER
        if wanted != item.closer or not path.detour(item, 0) or self._affords(path, sign, item, 0):
            self._remove_closer(path, index, sign)

    def _remove_closer(self, path: Path, index: int, sign: int) -> None:
        item = self.items[index]
        step = Step(paths.REMOVE_CLOSER, item.start, item.end, "", item, item.closer_place)
        tally = self._fork(path, step, item, sign).scorer.tally
        if sign == signs.REMOVE_ANOTHER:
            # A run is one slip, but not if it goes so far that the next form is swallowed.
            swallows = path.scorer.frame.depth > path.base and self._precedes_margin(index)
            tally.add(signs.REMOVE_AT_LINE_END, swallows)
            return
        tally.add(signs.REMOVE_AT_FORM_END, item.in_tail)
        follows = (
            self._touching(index - 1, CLOSE) is not None and self.items[index - 1].role == CLOSE
        )
        if item.leads_line:
            tally.add(signs.REMOVE_LONE_CLOSER)
        elif not follows:
            tally.add(signs.REMOVE_ONLY_CLOSER)
        elif self.items[index - 1].closer != item.closer:
            tally.add(signs.REMOVE_OTHER_SHAPE)

    def _open_before(self, path: Path, index: int) -> None:
        item = self.items[index]
        closer = item.closer_ahead
        change = 1 + item.depth_change()
        if path.unpaired(item, change) > 0:
            return
        if OPENERS.get(closer, "?") not in self.skeleton.brackets or item.kind == kinds.TEXT:
            return
        before = self.items[index - 1] if index else None
        if before is not None and before.end == item.start:
            if before.role == OPEN and before.closer == closer and before.kind == kinds.LIST:
                return  # the same text as one place earlier
            if before.role != OPEN and before.role != PREFIX and before.kind != kinds.ERROR:
                return
        sign = signs.OPEN_AT_LIST if item.role == OPEN else signs.OPEN_AT_OTHER
        if item.role == CLOSE or item.look == layout.SYMBOL:
            sign = signs.OPEN_AT_CLOSER if item.role == CLOSE else signs.OPEN_AT_SYMBOL
        step = Step(paths.OPEN, item.start, item.start, OPENERS[closer], item, item.opener_place)
        scorer = self._fork(path, step, item, sign).scorer
        first = item.column == item.indentation
        step.is_rare = not first or not self._starts_call(index)
        scorer.tally.add(
            signs.OPEN_AT_LAST_WORD, item.role == WHOLE and not self._starts_call(index)
        )
        scorer.tally.add(signs.OPEN_AT_LINE_START, first)
        scorer.tally.add(signs.OPEN_AT_GAP, item.role == CLOSE and not first)
        scorer.shift -= 1
        scorer.read(_opener_at(item, closer))
        scorer.shift += 1
        scorer.read(item)

    def _starts_call(self, index: int) -> bool:
        """Whether a list that began at the item would hold more than one word."""
        item = self.items[index]
        return item.role == OPEN or (item.role != CLOSE and self._touching(index, CLOSE) is None)

    def _change_opener(self, path: Path, index: int) -> None:
        item = self.items[index]
        closer = item.closer_found
        if closer != item.closer and OPENERS.get(closer, "?") in self.skeleton.brackets:
            step = Step(paths.RESHAPE, item.start, item.end, OPENERS[closer], item, 0)
            self._fork(path, step, item, signs.REPLACE_OPENER).scorer.read(_opener_at(item, closer))
        following = self._touching(index, OPEN)
        if following is not None and (following.closer, following.kind) == (item.closer, item.kind):
            return  # the same text as one place later
        if path.unpaired(item, 0) >= 0:
            before = self.items[index - 1] if self._touching(index - 1, OPEN) else None
            repeated = before is not None and before.role == OPEN and before.closer == item.closer
            sign = signs.REMOVE_REPEATED_OPENER if repeated else signs.REMOVE_OPENER
            step = Step(paths.REMOVE_OPENER, item.start, item.end, "", item, item.opener_place)
            if self.skeleton.text.startswith(";", item.end):
                # The comment was meant to take the whole line.
                step.end, step.text, sign = (
                    item.end + 1,
                    ";" + OPENERS[item.closer],
                    signs.SWAP_MARKS,
                )
            self._fork(path, step, item, sign)

    def _hidden_closers(self, item: Item) -> int:
        """Closers that were typed, but ended up in a string, or in a symbol as a `]`."""
        has_squares = len(self.skeleton.brackets) > 1
        if item.kind == kinds.LIST or (item.kind != kinds.STRING and has_squares):
            return 0
        source = self.skeleton.text[max(item.start, item.end - _LONGEST_RUN) : item.end]
        if item.kind == kinds.STRING:
            run = len(source) - 1 - len(source[:-1].rstrip(")")) if source.endswith('"') else 0
            return min(run, source.count(")") - source.count("("))
        run = len(source) - len(source.rstrip("]}"))
        if not run or "\\" in source:
            return 0
        # Those that have openers before them belong to a reader macro.
        text = self.skeleton.text
        form = text[max(paragraph_start(text, item.end), item.end - _FURTHEST_OPENER) : item.end]
        unpaired = form.count("]") + form.count("}") - form.count("[") - form.count("{")
        return run if run <= unpaired else 0

    def _free_closers(self, path: Path, item: Item) -> None:
        count = self._hidden_closers(item)
        if not 0 < count <= path.scorer.frame.depth:
            return
        text = '"' * (item.kind == kinds.STRING) + ")" * count
        start = item.end - len(text)
        step = Step(paths.CLOSE, start, item.end, text, item, -item.start)
        step.opener = path.scorer.frame.opener
        scorer = self._fork(path, step, item, signs.SWAP_MARKS).scorer
        if start > item.start:
            scorer.read(item)
        for _ in range(count):
            scorer.read(_closer_at(item, ")", item.end))


def _may_make_up_for(earlier: Step, step: Step) -> bool:
    """Whether `step` may be needed only because an edit of an opener was mistaken."""
    if earlier.sign == signs.REMOVE_OPENER:
        return step.does != paths.CLOSE
    return earlier.does in (paths.OPEN, paths.REMOVE_OPENER)


def _ends_on_tag(item: Item, text: str) -> bool:
    """Whether `item` is a here string that the text ends in, with no line break after its tag."""
    if item.kind != kinds.HERE_STRING or item.end < len(text):
        return False
    lines = text[item.start : item.end].split("\n")
    return len(lines) < 3 or lines[-2:] != [lines[0][len("#<<") :], ""]


def _closer_at(near: Item, closer: str, at: int) -> Item:
    item = Item(CLOSE, kinds.CLOSE, at, at, near.end_line)
    item.closer = closer
    item.indentation = near.indentation
    item.leads_line = near.leads_line
    return item


def _opener_at(near: Item, closer: str) -> Item:
    item = Item(OPEN, kinds.LIST, near.start, near.start + 1, near.line)
    item.closer = closer
    item.look = layout.ROUND if closer == ")" else layout.SQUARE
    item.indentation = near.indentation
    item.after_gap = near.after_gap
    item.starts_form = near.starts_form or (near.after_gap and not near.column)
    return item
