"""Repairing a text until it reads. Work is counted, not timed, so the result never varies."""

from __future__ import annotations

from typing import Final

from lispread.parser.reading import Reading
from lispread.parser.recovery.candidates.brackets import BracketSearch, at_change
from lispread.parser.recovery.clues.layout import end_of_code
from lispread.parser.recovery.clues.patterns import Shapes
from lispread.parser.recovery.faults import count_errors, errors_met
from lispread.parser.recovery.quotes.trials import QuoteSearch, at_fault
from lispread.parser.recovery.repairs import Change, Repair, restore
from lispread.parser.recovery.sureness.verdict import mark_sure
from lispread.syntax import green
from lispread.syntax.faults import Fault
from lispread.syntax.green import Green
from lispread.syntax.walking import faults_in, path_to

_MOST_REPAIRS: Final = 110
_HOPELESS: Final = 10_000  # unpaired delimiters; more than can be nested
_MOST_WORK: Final = 1_500_000
_LEAST_WORK: Final = 25_000  # allowed to any text, with more for each character
_WORK_A_CHARACTER: Final = 40
_MOST_CLOSERS: Final = 50
_RUNAWAYS: Final = ("unclosed-string", "unclosed-symbol", "unclosed-comment")


class Recovery:
    """`reading` is of the repaired text, and `applied` are the changes that made that text."""

    __slots__ = ("_allowed", "_removals", "_shapes", "_work", "applied", "reading", "repairs")

    def __init__(self, strict: Reading, shapes: Shapes) -> None:
        self.reading = strict
        self.repairs: list[Repair] = []
        self.applied: list[Change] = []
        self._removals: list[bool] = []
        self._shapes = shapes
        self._work = 0
        self._allowed = min(_LEAST_WORK + _WORK_A_CHARACTER * len(strict.text), _MOST_WORK)
        if len(faults_in(strict.root, green.BROKEN)) > _HOPELESS:
            return
        while self.reading.root.flags & green.BROKEN and len(self.repairs) < _MOST_REPAIRS:
            faults = errors_met(self.reading.root, green.BROKEN)
            self._work += 20 * len(faults) + len(strict.text) // 100
            if not faults or self._work >= self._allowed or not self._mend(faults):
                break
        mark_sure(self.repairs, self.applied, strict, self.reading, shapes)

    def root(self) -> Green:
        """The repaired tree, over the text that was given."""
        root = self.reading.root
        for index in range(len(self.applied) - 1, -1, -1):
            root = restore(root, self.applied[index], self._removals[index])
        return root

    def _mend(self, faults: list[Fault]) -> bool:
        quotes = QuoteSearch(self.reading, self._work)
        repair = quotes.repair(faults)
        self._work = quotes.work
        if repair is not None:
            return self._apply([repair], faults, False)
        if faults[0].code == "unclosed-list" or not faults[0].code.startswith("unclosed"):
            left = self._allowed - self._work
            search = BracketSearch(self.reading, faults, self._shapes, False, left)
            self._work += search.work
            repairs = search.repairs()[: _MOST_REPAIRS - len(self.repairs)]
            if any([fault.code in _RUNAWAYS for fault in faults]):
                repairs = repairs[:1]  # the later ones may be mending the work of a lost quote
            if self._apply(repairs, faults, True):
                return True
        repair = self._plainest(faults)
        return repair is not None and self._apply([repair], faults, repair.code == "unclosed-list")

    def _apply(self, repairs: list[Repair], faults: list[Fault], must_gain: bool) -> bool:
        """The skeleton knows no dialect's finer rules, so the real reading has the last word."""
        reading = self.reading
        changes = [change for repair in repairs for change in repair.ways[0]][::-1]
        made: list[Change] = []
        for change in changes:
            made.append(Change(change.start, change.end, change.stand_in(reading.text)))
            reading = reading.edit(change.start, change.end, made[-1].text)
            self._work += len(change.text) * reading.root.height  # to take it out of the tree again
        if reading.header is None or (
            must_gain and count_errors(reading.root, True) >= len(faults)
        ):
            return False
        adds_errors = count_errors(reading.root, False) > count_errors(self.reading.root, False)
        for repair in repairs:
            repair.earlier = len(self.applied)
            repair.eof = faults[0].eof
            # A repair is no surer than those that it builds on.
            repair.lead = min(
                [0.0 if adds_errors else repair.lead] + [r.lead for r in self.repairs]
            )
        self.applied += made
        self._removals += [not change.text for change in changes]
        self.repairs += repairs
        self.reading = reading
        return True

    def _plainest(self, faults: list[Fault]) -> Repair | None:
        """Without evidence: the edit at the fault itself."""
        first = faults[0]
        text = self.reading.text
        if first.remedies:
            end = first.end
            for fault in faults if first.code == "unexpected-closer" else []:
                if fault.code == first.code and fault.start == end < first.start + _MOST_CLOSERS:
                    end = fault.end
            repair = at_change(
                self.reading, [[Change(first.start, end, first.remedies[0].text)]], False
            )
            if first.opener:
                repair.opener = path_to(self.reading.root, first.start)[-2].start
                repair.opener_end = repair.opener + first.opener
            return repair
        if first.code == "unclosed-string":
            return at_fault(
                first, [[Change(len(text), len(text), '\\"' if _escapes(text) else '"')]]
            )
        if first.code != "unclosed-list":
            return None
        unclosed = [fault for fault in faults if fault.code == first.code][:_MOST_CLOSERS]
        at = end_of_code(self.reading.root, len(text))
        closers = "".join([fault.details[1] for fault in unclosed])
        repair = at_change(self.reading, [[Change(at, at, closers)]], True)
        repair.opener, repair.opener_end = unclosed[-1].start, unclosed[-1].end
        return repair


def _escapes(text: str) -> bool:
    return (len(text) - len(text.rstrip("\\"))) % 2 == 1
