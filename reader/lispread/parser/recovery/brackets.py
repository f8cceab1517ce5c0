"""The small edits of brackets that could undo a slip, ranked."""

from __future__ import annotations

from typing import Final

from lispread.parser.reading import Reading
from lispread.parser.recovery import layout, signs
from lispread.parser.recovery.evidence import INWARDS, OUTWARDS, Clue, ClueFinder, zones
from lispread.parser.recovery.paragraphs import paragraph_end
from lispread.parser.recovery.scoring import Candidate, score
from lispread.parser.recovery.shapes import Shapes
from lispread.parser.recovery.skeleton import CLOSE, OPEN, PREFIX, Item, Skeleton
from lispread.parser.recovery.usage import survey
from lispread.syntax import kinds
from lispread.syntax.faults import Fault

OPENERS: Final = {")": "(", "]": "[", "}": "{"}


class BracketSearch:
    """Candidates for one fault: the first closer that is wrong, or else a list left open."""

    __slots__ = ("clues", "found", "items", "reading", "unchanged", "wanted", "work")

    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.clues: list[Clue] = []
        self.found: list[Candidate] = []
        self.items: list[Item] = []
        self.unchanged = Candidate(0, 0, 0, "", [])
        self.wanted = 0
        self.work = 0

    def run(self, faults: list[Fault], shapes: Shapes, weights: list[float]) -> list[Candidate]:
        """`faults` are the structural ones in the order met. The best candidate comes first."""
        root = self.reading.root
        text = self.reading.text
        assert root.form is not None
        fault = faults[0]
        if fault.code == "mismatched-closer":
            self.wanted = OUTWARDS | INWARDS
        else:
            self.wanted = INWARDS if fault.code == "unexpected-closer" else OUTWARDS
        limit = layout.end_of_code(root, 0) if self.wanted == OUTWARDS else fault.end
        finder = ClueFinder(text, limit, self.wanted)
        self.clues = finder.find(root)
        points = [clue.before - 1 for clue in self.clues] + [limit - 1, fault.start]
        skeleton = Skeleton(text, zones(root, text, points), shapes)
        usable = skeleton.build(root)
        self.work = finder.work + skeleton.work
        if not usable:
            return []
        self.items = skeleton.items
        _excuse_later_forms(self.items, paragraph_end(text, fault.start))
        self.work += survey(
            root, text, skeleton.usages, points[0], skeleton.opened, shapes.folds_case
        )
        self._propose(limit)
        score(skeleton, [self.unchanged, *self.found], root.form.inner.prose, weights)
        self.work += len(self.found) * len(self.items)
        return sorted(self.found, key=lambda candidate: (candidate.cost, -candidate.start))

    def _propose(self, limit: int) -> None:
        items = self.items
        closers = _closers_ahead(items)
        open_now: list[Item] = []
        for index in range(len(items)):
            item = items[index]
            if item.start >= limit:
                break
            if item.editable and self.wanted & INWARDS:
                self._open_before(index, closers[index])
            if item.role == OPEN:
                open_now.append(item)
                if item.editable and item.kind == kinds.LIST:
                    self._change_opener(index, closers[index + 1])
            elif item.role == CLOSE:
                wanted = open_now.pop().closer if open_now else ""
                if item.editable:
                    self._change_closer(index, wanted)
            if item.editable and open_now and item.role != PREFIX and self.wanted & OUTWARDS:
                self._close_after(index, open_now)

    def _adjacent(self, index: int, role: int) -> Item | None:
        """The item of `role` that touches the end of the one at `index`."""
        if not 0 <= index < len(self.items) - 1:
            return None
        following = self.items[index + 1]
        touches = following.role == role and following.start == self.items[index].end
        return following if touches else None

    def _close_after(self, index: int, open_now: list[Item]) -> None:
        item = self.items[index]
        following = self.items[index + 1] if index + 1 < len(self.items) else None
        touching = self._adjacent(index, CLOSE)
        if touching is not None and touching.closer == open_now[-1].closer:
            return  # the same text as one place later
        ends_line = touching is not None or following is None or following.line != item.end_line
        sign = signs.CLOSE_AT_LINE_END if ends_line else signs.CLOSE_IN_LINE
        candidate = self._closing(index, open_now[-1:])
        candidate.showing(signs.CLOSE_EMPTY if item.role == OPEN else sign)
        candidate.showing(
            signs.CLOSE_AT_GAP,
            item.role == OPEN
            and not ends_line
            and following is not None
            and following.start > item.end,
        )
        if ends_line and touching is None:
            # Half-typed code: close everything that the next line is not indented into.
            column = -1 if following is None or following.role == CLOSE else following.column
            count = 0
            while count < len(open_now) and _margin_of(open_now[-1 - count]) >= column:
                if count and _ended_before(open_now[-1 - count], open_now[-count]):
                    break  # that is another slip
                count += 1
                if count > 1 and (count <= 8 or count == len(open_now)):
                    several = self._closing(index, open_now[-count:])
                    several.showing(sign).showing(signs.CLOSE_ANOTHER, count - 1)

    def _closing(self, index: int, openers: list[Item]) -> Candidate:
        item = self.items[index]
        closers = [_closer(opener.closer, item.end, item.end_line) for opener in openers[::-1]]
        text = "\n" if _ends_on_tag(item, self.reading.text) else ""
        text += "".join([closer.closer for closer in closers])
        return self._add(Candidate(index + 1, item.end, item.end, text, closers))

    def _add(self, candidate: Candidate) -> Candidate:
        self.found.append(candidate)
        return candidate

    def _can_open(self, closer: str) -> bool:
        form = self.reading.root.form
        assert form is not None
        return closer in OPENERS and (OPENERS[closer] in form.inner.brackets or form.inner.prose)

    def _open_before(self, index: int, closer: str) -> None:
        item = self.items[index]
        before = self.items[index - 1] if index else None
        touches = before is not None and before.end == item.start
        if not self._can_open(closer) or item.kind == kinds.TEXT:
            return
        if touches and before is not None:
            if before.role == OPEN and before.closer == closer and before.kind == kinds.LIST:
                return  # the same text as one place earlier
            if before.role != OPEN and before.role != PREFIX and before.kind != kinds.ERROR:
                return
        opener = _opener(closer, item.start, item.line)
        candidate = self._add(Candidate(index, item.start, item.start, OPENERS[closer], [opener]))
        first = before is None or before.end_line != item.line
        if item.role == CLOSE:
            candidate.showing(signs.OPEN_AT_CLOSER).showing(signs.OPEN_AT_GAP, not first)
        elif item.look == layout.SYMBOL:
            candidate.showing(signs.OPEN_AT_SYMBOL)
        else:
            candidate.showing(signs.OPEN_AT_LIST if item.role == OPEN else signs.OPEN_AT_OTHER)
        candidate.showing(signs.OPEN_AT_LINE_START, first)

    def _change_opener(self, index: int, closer: str) -> None:
        item = self.items[index]
        if closer and closer != item.closer and self._can_open(closer):
            opener = _opener(closer, item.start, item.line)
            candidate = Candidate(index, item.start, item.end, OPENERS[closer], [opener])
            self._add(candidate).showing(signs.REPLACE_OPENER)
        following = self._adjacent(index, OPEN)
        if (
            following is not None
            and following.closer == item.closer
            and following.kind == item.kind
        ):
            return  # the same text as one place later
        if self.wanted & OUTWARDS:
            before = self.items[index - 1] if self._adjacent(index - 1, OPEN) else None
            repeated = before is not None and before.role == OPEN and before.closer == item.closer
            candidate = self._add(Candidate(index, item.start, item.end, "", []))
            candidate.showing(signs.REMOVE_REPEATED_OPENER if repeated else signs.REMOVE_OPENER)

    def _change_closer(self, index: int, wanted: str) -> None:
        item = self.items[index]
        if wanted and len(wanted) == len(item.closer) and wanted != item.closer:
            closer = _closer(wanted, item.start, item.line)
            self._add(Candidate(index, item.start, item.end, wanted, [closer])).showing(
                signs.REPLACE_CLOSER
            )
        following = self._adjacent(index, CLOSE)
        if (following is not None and following.closer == item.closer) or not self.wanted & INWARDS:
            return
        before = self.items[index - 1] if self._adjacent(index - 1, CLOSE) else None
        if before is not None and before.role == CLOSE and before.closer == item.closer:
            sign = signs.REMOVE_REPEATED_CLOSER
        elif following is not None or (before is not None and before.role == CLOSE):
            sign = signs.REMOVE_CLOSER_IN_RUN
        else:
            sign = signs.REMOVE_CLOSER
        self._add(Candidate(index, item.start, item.end, "", [])).showing(sign)


def _excuse_later_forms(items: list[Item], next_form: int) -> None:
    """A stray closer in a later top-level form may be another slip, so using it gains nothing."""
    for item in items:
        if item.kind == kinds.SKIPPED and item.start >= next_form:
            item.vague = True


def _ends_on_tag(item: Item, text: str) -> bool:
    """Whether `item` is a here string that the text ends in, with no line break after its tag."""
    if item.kind != kinds.HERE_STRING or item.end < len(text):
        return False
    lines = text[item.start : item.end].split("\n")
    return len(lines) < 3 or lines[-2:] != [lines[0][len("#<<") :], ""]


def _margin_of(opener: Item) -> int:
    return (
        opener.indentation if opener.prose or opener.kind == kinds.AT_ARGUMENTS else opener.column
    )


def _ended_before(outer: Item, inner: Item) -> bool:
    """Whether `inner` starts a top-level form, and so does not belong in `outer`."""
    return inner.column == 0 and not outer.prose


def _closer(closer: str, at: int, line: int) -> Item:
    item = Item(CLOSE, kinds.CLOSE, at, at, line)
    item.closer = closer
    return item


def _opener(closer: str, at: int, line: int) -> Item:
    item = Item(OPEN, kinds.LIST, at, at + 1, line)
    item.closer = closer
    item.look = layout.ROUND if closer == ")" else layout.SQUARE
    return item


def _closers_ahead(items: list[Item]) -> list[str]:
    """For each place, the first later closer at its depth; and one more for the end."""
    found = [""]
    ahead = [""]
    for item in items[::-1]:
        if item.role == CLOSE:
            ahead.append(item.closer)
        elif item.role == OPEN and len(ahead) > 1:
            ahead.pop()
        found.append(ahead[-1])
    return found[::-1]
