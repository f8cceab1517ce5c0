"""Repairing a text one slip at a time. Work is counted, not timed, so the result never varies."""

from __future__ import annotations

from typing import Final

from lispread.parser.reading import Reading
from lispread.parser.recovery import quotes, signs
from lispread.parser.recovery.brackets import OPENERS, BracketSearch
from lispread.parser.recovery.layout import end_of_code
from lispread.parser.recovery.paragraphs import is_whole_form
from lispread.parser.recovery.repairs import Change, Repair, restore
from lispread.parser.recovery.scoring import Candidate
from lispread.parser.recovery.shapes import Shapes
from lispread.parser.recovery.weights import WEIGHTS
from lispread.syntax import green, kinds
from lispread.syntax.faults import Fault
from lispread.syntax.green import Green
from lispread.syntax.lines import line_end
from lispread.syntax.rules import RULES
from lispread.syntax.walking import Placed, faults_in, path_to

_MOST_REPAIRS: Final = 110
_HOPELESS: Final = 10_000  # unpaired delimiters; more than can be nested
_MOST_WORK: Final = 1_500_000
_LEAST_WORK: Final = 50_000  # allowed to any text, with more for each character
_WORK_A_CHARACTER: Final = 100
_MOST_FIXES: Final = 3
_MOST_TRIED: Final = 5
_MOST_QUOTES_TRIED: Final = 14
_WORTH_OFFERING: Final = 6.0  # how much more than the best a fix may cost
_MOST_CLOSERS: Final = 50
_QUOTE_FAULTS: Final = ("unclosed-string", "unclosed-symbol")


def errors_met(root: Green, flag: int) -> list[Fault]:
    """Faults at their offsets in the text, in the order that the real reader meets them."""
    keyed: list[tuple[int, int, Fault]] = []
    for fault, base in faults_in(root, flag):
        if RULES[fault.code].rejects:
            at_end = fault.code.startswith("unclosed") or (
                fault.eof and fault.code != "bad-at-form"
            )
            met = root.width if at_end else base + fault.start
            keyed.append((met, len(keyed), fault.moved(base + fault.start, base + fault.end)))
    return [entry[2] for entry in sorted(keyed)]


def _count(reading: Reading, structural: bool) -> int:
    if reading.header is None:
        return _MOST_WORK
    found = faults_in(reading.root, green.BROKEN if structural else green.FAULTY)
    return len([1 for f, _ in found if f.structural == structural and RULES[f.code].rejects])


class Recovery:
    """`reading` is of the repaired text, and `applied` are the changes that made that text."""

    __slots__ = ("_removals", "_shapes", "_work", "applied", "reading", "repairs")

    def __init__(self, strict: Reading, shapes: Shapes) -> None:
        self.reading = strict
        self.repairs: list[Repair] = []
        self.applied: list[Change] = []
        self._removals: list[bool] = []
        self._shapes = shapes
        self._work = 0
        allowed = min(_LEAST_WORK + _WORK_A_CHARACTER * len(strict.text), _MOST_WORK)
        if len(faults_in(strict.root, green.BROKEN)) > _HOPELESS:
            return
        while self.reading.root.flags & green.BROKEN and len(self.repairs) < _MOST_REPAIRS:
            faults = errors_met(self.reading.root, green.BROKEN)
            self._work += 20 * len(faults) + len(strict.text) // 100
            repair = self._next_repair(faults) if faults and self._work < allowed else None
            if repair is None or not self._apply(repair):
                break

    def root(self) -> Green:
        """The repaired tree, over the text that was given."""
        root = self.reading.root
        for index in range(len(self.applied) - 1, -1, -1):
            root = restore(root, self.applied[index], self._removals[index])
        return root

    def _changed(self, change: Change) -> Reading:
        return self.reading.edit(change.start, change.end, change.stand_in(self.reading.text))

    def _apply(self, repair: Repair) -> bool:
        change = repair.changes[0]
        reading = self._changed(change)
        if reading.header is None:
            return False
        self.applied.append(Change(change.start, change.end, change.stand_in(self.reading.text)))
        self._work += len(change.text) * reading.root.height  # to take it out of the tree again
        self._removals.append(not change.text)
        self.repairs.append(repair)
        self.reading = reading
        return True

    def _next_repair(self, faults: list[Fault]) -> Repair | None:
        repair = self._mend_quote(faults) or self._mend_bracket(faults) or self._plainest(faults)
        if repair is not None:
            repair.eof = faults[0].eof
        return repair

    def _mend_quote(self, faults: list[Fault]) -> Repair | None:
        text = self.reading.text
        first = faults[0]
        limit = len(text) if first.code.startswith("unclosed") else first.start
        unclosed = [fault for fault in faults if fault.code in _QUOTE_FAULTS]
        fallback: Repair | None = None
        self._work += len(text) // 20
        for token in quotes.suspects(self.reading.root, text, limit):
            changes, left, whole = self._best_of(quotes.quote_changes(token, text), token.start)
            if changes and (whole or unclosed or left < len(faults)):
                repair = _quote_repair(token, text, changes)
                if whole or not left:
                    return repair
                fallback = fallback or (repair if unclosed or left * 2 < len(faults) else None)
        if fallback is not None or first.code not in ("unclosed-comment", "unclosed-here-string"):
            return fallback
        comment = first.code == "unclosed-comment"
        propose = quotes.comment_changes if comment else quotes.here_string_changes
        changes = self._best_of(propose(first, text), first.start)[0]
        return _at_fault(first, changes) if changes else None

    def _best_of(self, changes: list[Change], start: int) -> tuple[list[Change], int, bool]:
        """The best ways to end the token at `start`, the faults left, and if its form is whole.

        A whole form counts for more than few faults: a quote in the wrong place can hide a
        bracket, and so cancel a slip in another form.
        """
        best: list[Change] = []
        least = (2, 0, 0)
        text = self.reading.text
        tried = self.reading
        low, high = len(text), 0
        distinct = {(change.start, change.end, change.text): change for change in changes}
        for change in list(distinct.values())[:_MOST_QUOTES_TRIED]:
            # From the last try, since a moved quote changes little and a new one changes all.
            low, high = min(low, change.start), max(high, change.end)
            middle = text[low : change.start] + change.stand_in(text) + text[change.end : high]
            tried = tried.edit(low, high + len(tried.text) - len(text), middle)
            self._work += len(text) // (10 if best else 4)
            left = errors_met(tried.root, green.BROKEN)
            if tried.header is None or (left and _still_open(left, change)):
                continue
            whole = is_whole_form(tried, start, left)
            rank = (0 if whole else 1, len(left), _count(tried, False))
            if rank < least:
                best, least = [], rank
            if rank == least and len(best) < _MOST_FIXES:
                best.append(change)
            if (len(best) == _MOST_FIXES and least == (0, 0, 0)) or self._work > 2 * _MOST_WORK:
                break
        return best, least[1], least[0] == 0

    def _mend_bracket(self, faults: list[Fault]) -> Repair | None:
        if faults[0].code.startswith("unclosed") and faults[0].code != "unclosed-list":
            return None
        search = BracketSearch(self.reading)
        ranked = search.run(faults, self._shapes, WEIGHTS)
        self._work += search.work
        errors = _count(self.reading, False)
        checked: list[Candidate] = []
        for candidate in ranked[:_MOST_TRIED]:
            if candidate.cost > min(search.unchanged.cost, ranked[0].cost + 2 * _WORTH_OFFERING):
                break
            # The skeleton knows no dialect's finer rules, so the real reading has the last word.
            reading = self._changed(Change(candidate.start, candidate.end, candidate.text))
            gained = search.unchanged.tally[signs.UNPAIRED] - candidate.tally[signs.UNPAIRED]
            surplus = max(_count(reading, True) - (len(faults) - gained), 0)
            candidate.cost += WEIGHTS[signs.UNPAIRED] * surplus
            candidate.cost += WEIGHTS[signs.OTHER_ERROR] * min(_count(reading, False) - errors, 2)
            if candidate.cost < search.unchanged.cost:
                checked.append(candidate)
        if not checked:
            return None
        checked.sort(key=lambda candidate: candidate.cost)
        best = checked[0]
        offered = [c for c in checked[:_MOST_FIXES] if c.cost <= best.cost + _WORTH_OFFERING]
        repair = self._bracket_repair([Change(c.start, c.end, c.text) for c in offered])
        later = [clue.at for clue in search.clues if clue.at > best.start]
        if later and repair.code != "mismatched-closer":
            repair.clue = min(later)
        return repair

    def _plainest(self, faults: list[Fault]) -> Repair | None:
        """Without evidence: the edit at the fault itself."""
        first = faults[0]
        text = self.reading.text
        if first.remedies:
            end = first.end
            for fault in faults if first.code == "unexpected-closer" else []:
                if fault.code == first.code and fault.start == end < first.start + _MOST_CLOSERS:
                    end = fault.end
            return self._bracket_repair([Change(first.start, end, first.remedies[0].text)])
        if first.code == "unclosed-string":
            return _at_fault(
                first, [Change(len(text), len(text), '\\"' if _escapes(text) else '"')]
            )
        if first.code != "unclosed-list":
            return None
        closers = [fault.details[1] for fault in faults if fault.code == first.code]
        at = end_of_code(self.reading.root, 0)
        change = Change(at, at, "".join(closers[:_MOST_CLOSERS]))
        mended = _count(self._changed(change), True) < len(faults)
        return self._bracket_repair([change]) if mended else None

    def _bracket_repair(self, changes: list[Change]) -> Repair:
        text = self.reading.text
        root = self.reading.root
        change = changes[0]
        found = text[change.start : change.end]
        repair = Repair("unclosed-list", change.start, change.end, changes)
        marks = change.text.lstrip()
        repair.details = (found or marks, marks)
        if not found and change.text in OPENERS.values():
            repair.code = "missing-opener"
            repair.end = path_to(root, change.start)[-1].end
        elif not found:
            repair.end = len(text[: change.start].rstrip()) or 1
            repair.start = max(path_to(root, repair.end - 1)[-1].start, repair.end - 80)
            last = change.start + len(change.text) - 1
            _relate_opener(repair, path_to(self._changed(change).root, last))
        elif not change.text:
            repair.code = "extra-opener" if found in OPENERS.values() else "unexpected-closer"
        else:
            repair.code = "mismatched-closer"
            path = path_to(root, change.start)
            if found in OPENERS.values():
                # The fault is still the closer's; the fix is at the other end.
                repair.start, repair.end = path[-2].end - 1, path[-2].end
            _relate_opener(repair, path)
            form = path[-2].node.form
            repair.details = (text[repair.start : repair.end], "" if form is None else form.closer)
        return repair


def _escapes(text: str) -> bool:
    return (len(text) - len(text.rstrip("\\"))) % 2 == 1


def _still_open(left: list[Fault], change: Change) -> bool:
    hidden = [f for f in left if f.code.startswith("unclosed") and f.code != "unclosed-list"]
    return any([fault.start <= change.start + len(change.text) for fault in hidden])


def _relate_opener(repair: Repair, path: list[Placed]) -> None:
    if len(path) > 2:
        repair.opener = path[-2].start
        repair.opener_end = repair.opener + path[-2].node.children[0].width


def _at_fault(fault: Fault, changes: list[Change]) -> Repair:
    repair = Repair(fault.code, fault.start, fault.end, changes)
    repair.details = fault.details
    return repair


def _quote_repair(token: Placed, text: str, changes: list[Change]) -> Repair:
    at = changes[0].start
    if token.node.kind not in kinds.STRINGS:
        end = min(line_end(text, token.start), token.end)
        bar = text.rfind("|", token.start, end)
        repair = Repair("unclosed-symbol", bar, bar + 1, changes)
        repair.details = ("the `|` has no partner", "")
        return repair
    if at > token.start:
        opening = token.start
    else:
        opening = text.rfind('"', max(at - 1000, text.rfind("\n", 0, at) + 1), at)
    opens = at <= token.start and text[at : at + 1] not in ' \t)]}"'
    if opens or opening < 0:
        return Repair("unclosed-string", at, max(text.find('"', at), at) + 1, changes)
    return Repair("unclosed-string", opening, at, changes)
