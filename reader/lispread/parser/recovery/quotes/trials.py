"""Trying the likeliest ends of a string or a comment by reading the text with each."""

from __future__ import annotations

from typing import Final

from lispread.parser.reading import Reading
from lispread.parser.recovery.faults import count_errors, errors_met
from lispread.parser.recovery.quotes import marks, weights
from lispread.parser.recovery.quotes.runaways import runaways
from lispread.parser.recovery.quotes.strings import string_changes
from lispread.parser.recovery.quotes.wholeness import is_whole_form
from lispread.parser.recovery.repairs import Change, Repair
from lispread.syntax import green, kinds
from lispread.syntax.faults import Fault
from lispread.syntax.lines import line_end
from lispread.syntax.walking import Placed

_MOST_FIXES: Final = 3
_MOST_TRIED: Final = 14
_MOST_WORK: Final = 3_000_000
_QUOTE_FAULTS: Final = ("unclosed-string", "unclosed-symbol")

Costed = tuple[float, Change]


class QuoteSearch:
    __slots__ = ("reading", "work")

    def __init__(self, reading: Reading, work: int) -> None:
        self.reading = reading
        self.work = work

    def repair(self, faults: list[Fault]) -> Repair | None:
        text = self.reading.text
        first = faults[0]
        limit = len(text) if first.code.startswith("unclosed") else first.start
        unclosed = [fault for fault in faults if fault.code in _QUOTE_FAULTS]
        fallback: Repair | None = None
        self.work += len(text) // 20
        for token in runaways(self.reading.root, text, limit):
            if not unclosed and is_whole_form(self.reading, token.start, faults):
                continue  # it only looks like code, as a template for another language does
            if token.node.kind in kinds.STRINGS:
                tried = string_changes(token, text)
            else:
                tried = _alike(marks.bar_changes(token, text))
            best, left, whole = self._best_of(tried, token.start)
            if best and (whole or unclosed or left < len(faults)):
                repair = _quote_repair(token, text, [[change] for _, change in best])
                if whole and not left and token.node.kind in kinds.STRINGS:
                    rivals = [cost for cost, _ in best[1:]] + [weights.UNTHOUGHT_OF]
                    repair.lead = min(rivals) - best[0][0]
                if whole or not left:
                    return repair
                fallback = fallback or (repair if unclosed or left * 2 < len(faults) else None)
        if fallback is not None or first.code not in ("unclosed-comment", "unclosed-here-string"):
            return fallback
        comment = first.code == "unclosed-comment"
        propose = marks.comment_changes if comment else marks.here_string_changes
        best = self._best_of(_alike(propose(first, text)), first.start)[0]
        return at_fault(first, [[change] for _, change in best]) if best else None

    def _best_of(self, costed: list[Costed], start: int) -> tuple[list[Costed], int, bool]:
        """The best ways to end the token at `start`, the faults left, and if its form is whole.

        A whole form counts for more than few faults: a quote in the wrong place can hide a
        bracket, and so cancel a slip in another form.
        """
        best: list[Costed] = []
        least = (2, 0, 0)
        text = self.reading.text
        tried = self.reading
        low, high = len(text), 0
        distinct: dict[tuple[int, int, str], Costed] = {}
        for cost, change in costed:
            distinct.setdefault((change.start, change.end, change.text), (cost, change))
        for cost, change in list(distinct.values())[:_MOST_TRIED]:
            # From the last try, since a moved quote changes little and a new one changes all.
            low, high = min(low, change.start), max(high, change.end)
            middle = text[low : change.start] + change.stand_in(text) + text[change.end : high]
            tried = tried.edit(low, high + len(tried.text) - len(text), middle)
            self.work += len(text) // (10 if best else 4)
            left = errors_met(tried.root, green.BROKEN)
            if tried.header is None or (left and _still_open(left, change)):
                continue
            whole = is_whole_form(tried, start, left)
            rank = (0 if whole else 1, len(left), count_errors(tried.root, False))
            if rank < least:
                best, least = [], rank
            if rank == least and len(best) < _MOST_FIXES:
                best.append((cost, change))
            if (len(best) == _MOST_FIXES and least == (0, 0, 0)) or self.work > _MOST_WORK:
                break
        return best, least[1], least[0] == 0


def _alike(changes: list[Change]) -> list[Costed]:
    return [(0.0, change) for change in changes]


def _still_open(left: list[Fault], change: Change) -> bool:
    hidden = [f for f in left if f.code.startswith("unclosed") and f.code != "unclosed-list"]
    return any([fault.start <= change.start + len(change.text) for fault in hidden])


def at_fault(fault: Fault, ways: list[list[Change]]) -> Repair:
    repair = Repair(fault.code, fault.start, fault.end, ways)
    repair.details = fault.details
    return repair


def _quote_repair(token: Placed, text: str, ways: list[list[Change]]) -> Repair:
    at = ways[0][0].start
    if token.node.kind not in kinds.STRINGS:
        end = min(line_end(text, token.start), token.end)
        bar = text.rfind("|", token.start, end)
        repair = Repair("unclosed-symbol", bar, bar + 1, ways)
        repair.details = ("the `|` has no partner", "")
        return repair
    if ways[0][0].end > at:
        return Repair("unclosed-string", at, ways[0][0].end, ways)
    if at > token.start:
        opening = token.start
    else:
        opening = text.rfind('"', max(at - 1000, text.rfind("\n", 0, at) + 1), at)
    opens = at <= token.start and text[at : at + 1] not in ' \t)]}"'
    if opens or opening < 0:
        return Repair("unclosed-string", at, max(text.find('"', at), at) + 1, ways)
    return Repair("unclosed-string", opening, at, ways)
