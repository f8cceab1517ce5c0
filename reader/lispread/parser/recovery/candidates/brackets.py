"""From the ranked edits of a form to its repair."""

from __future__ import annotations

from math import exp, log
from typing import Final

from lispread.parser.reading import Reading
from lispread.parser.recovery.candidates import paths
from lispread.parser.recovery.candidates.beam import AMPLE_WORK, Beam, Candidate, candidates
from lispread.parser.recovery.candidates.edits import OPENERS
from lispread.parser.recovery.candidates.paths import Path, Step
from lispread.parser.recovery.candidates.site import Site
from lispread.parser.recovery.clues.patterns import Shapes
from lispread.parser.recovery.clues.suspects import Suspect, suspects
from lispread.parser.recovery.costs import weights
from lispread.parser.recovery.costs.scorer import scorer_at_start
from lispread.parser.recovery.costs.tally import Tally, counting
from lispread.parser.recovery.repairs import Change, Repair
from lispread.syntax.faults import Fault
from lispread.syntax.walking import path_to

MOST_FIXES: Final = 3
_WORTH_OFFERING: Final = 9.0  # how much more than the best a fix may cost
_UNRIVALLED: Final = 15.0
_RARITY_OF_OPENER_SLIP: Final = 2.6
_LONGEST_MARK: Final = 80
_WORK_A_PATH: Final = 5  # to take it one item further


class BracketSearch:
    __slots__ = ("_was_hurried", "best", "reading", "site", "work")

    def __init__(
        self,
        reading: Reading,
        faults: list[Fault],
        shapes: Shapes,
        counted: bool,
        allowed: int = _WORK_A_PATH * AMPLE_WORK,
    ) -> None:
        """`faults` are the structural ones in the order met. `counted` keeps the signs apart."""
        self.reading = reading
        found = [] if reading.is_prose() else suspects(reading.root, reading.text, faults, shapes)
        self.site = Site(reading, found or [_up_to(faults[0], reading.text)], faults, shapes)
        costs = self.site.style.weights(weights.COSTS)
        tally = counting(costs) if counted else Tally(costs, None)
        scorer = scorer_at_start(self.site.skeleton, self.site.style.step, tally)
        beam = Beam(scorer, False, (allowed - self.site.work) // _WORK_A_PATH)
        self.best: Path = beam.run()
        self._was_hurried = beam.was_hurried
        self.work = self.site.work + _WORK_A_PATH * beam.work

    def repairs(self) -> list[Repair]:
        """One for each form, in order. A move of closers waits until it proves to be needed."""
        found = [self._repair(part) for ranked in candidates(self.best) for part in _apart(ranked)]
        return [repair for repair in found if not _only_moves_closers(repair)] or found

    def _repair(self, ranked: list[Candidate]) -> Repair:
        offered = [each.steps for each in ranked if each.steps and each.excess < _WORTH_OFFERING]
        ways = [changes_of(steps) for steps in offered[:MOST_FIXES]]
        steps = ranked[0].steps
        first = steps[0]
        is_other_shape = self.reading.text[first.start : first.end].endswith(("]", "}"))
        repair = at_change(self.reading, ways, first.does == paths.CLOSE and not is_other_shape)
        doubts = [_doubt(each, ranked[0]) for each in ranked[1:]]
        repair.lead = 0.0 if self._was_hurried else -log(sum(doubts) + exp(-_UNRIVALLED))
        opener = [step for step in steps if step.start == first.start][-1].opener
        if opener is not None:
            repair.opener, repair.opener_end = opener.start, opener.end
        later = [clue.at for clue in self.site.clues if clue.at > first.start]
        if later and repair.code != "mismatched-closer":
            repair.clue = min(later)
        return repair


def _doubt(rival: Candidate, best: Candidate) -> float:
    """Its odds against the best, for which slips of openers count less than the costs allow."""
    rarity = len([step for step in rival.steps if step.is_rare])
    rarity -= len([step for step in best.steps if step.is_rare])
    return exp(-rival.excess - _RARITY_OF_OPENER_SLIP * rarity)


def _only_moves_closers(repair: Repair) -> bool:
    changes = repair.ways[0]
    is_reshaping = any([change.text and change.end > change.start for change in changes])
    growth = sum([len(change.text) - (change.end - change.start) for change in changes])
    return not growth and not is_reshaping and repair.code != "extra-opener"


def _apart(ranked: list[Candidate]) -> list[list[Candidate]]:
    """Forms with no blank line between are searched as one, but each has its own slips."""
    tops = sorted({step.top for step in ranked[0].steps})
    if len(tops) == 1:
        return [ranked]
    rivals = [Candidate([], each.excess, None) for each in ranked[1:]]
    own = [[step for step in ranked[0].steps if step.top == top] for top in tops]
    return [[Candidate(steps, 0.0, None), *rivals] for steps in own]


def _up_to(fault: Fault, text: str) -> Suspect:
    """In prose no column marks a form, so all before the first fault is suspect."""
    if fault.code == "unclosed-list":
        return Suspect(0, len(text), 1, False)
    return Suspect(0, fault.end, -1, fault.code == "mismatched-closer")


def changes_of(steps: list[Step]) -> list[Change]:
    """In order, with those that touch made one."""
    found: list[Change] = []
    for step in sorted(steps, key=lambda step: step.start):
        last = found[-1] if found else None
        if last is not None and last.end == step.start and bool(last.text) == bool(step.text):
            found[-1] = Change(last.start, step.end, last.text + step.text)
        else:
            found.append(Change(step.start, step.end, step.text))
    return found


def at_change(reading: Reading, ways: list[list[Change]], closes: bool) -> Repair:
    """The repair whose error is at the first change of its best way. That may close a list."""
    text, root = reading.text, reading.root
    change = ways[0][0]
    found = text[change.start : change.end]
    repair = Repair("unclosed-list", change.start, change.end, ways)
    marks = change.text.lstrip('\n"')
    repair.details = (marks if closes else found or marks, marks)
    if closes and not found:
        repair.end = len(text[: change.start].rstrip()) or 1
        repair.start = max(path_to(root, repair.end - 1)[-1].start, repair.end - _LONGEST_MARK)
    elif not found:
        repair.code = "missing-opener"
        repair.end = path_to(root, change.start)[-1].end
    elif not change.text:
        repair.code = "extra-opener" if found in OPENERS.values() else "unexpected-closer"
    elif change.text.startswith(";"):
        repair.code, repair.end, repair.details = "extra-opener", change.start + 1, (found[0], "")
    elif not closes:
        repair.code = "mismatched-closer"
        owner = path_to(root, change.start)[-2]
        if found in OPENERS.values() and owner.node.form is not None:
            # The fault is still the closer's; the fix is at the other end.
            repair.opener, repair.opener_end = change.start, change.end
            repair.start, repair.end = owner.end - 1, owner.end
            repair.details = (text[repair.start : repair.end], owner.node.form.closer)
    return repair
