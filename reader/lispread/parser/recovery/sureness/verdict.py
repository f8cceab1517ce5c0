"""Which repairs are sure. Those of one top-level form stand or fall together."""

from __future__ import annotations

from bisect import bisect_right
from typing import Final

from lispread.parser.reading import Reading
from lispread.parser.recovery.clues.layout import end_of_code
from lispread.parser.recovery.clues.patterns import Shapes
from lispread.parser.recovery.repairs import Change, Repair, repaired_offset
from lispread.parser.recovery.sureness.forms import (
    empties_form,
    makes_call_of_prose,
    malformed_places,
)
from lispread.parser.recovery.sureness.texts import has_prose, is_cut_short
from lispread.syntax import green
from lispread.syntax.walking import elements, faults_in

_LEAD: Final = 4.5  # the log of the odds that a repair needs against all its rivals
_LEAD_OF_SEVERAL: Final = 8.0  # where there were several slips, there may be more


def mark_sure(
    repairs: list[Repair], applied: list[Change], strict: Reading, result: Reading, shapes: Shapes
) -> None:
    """`applied` are the changes that made `result` of `strict`."""
    if not any([repair.lead >= _LEAD for repair in repairs]) or has_prose(result):
        return
    made = [_as_made(repair, applied) for repair in repairs]
    every = [change for changes in made for change in changes]
    flaws = malformed_places(result, every, shapes)
    flaws += [base + fault.start for fault, base in faults_in(result.root, green.BROKEN)]
    end = end_of_code(result.root, len(result.text))
    if is_cut_short(strict, sum([len(change.text) for change in every if change.end >= end])):
        flaws.append(len(result.text))
    for index, repair in enumerate(repairs):
        if not _is_convincing(repair, made[index], result, shapes):
            flaws += [change.start for change in made[index]]
    for index in _cancelling(repairs):
        flaws.append(made[index][0].start)
    starts = [placed.start for placed in elements(result.root, 0)]
    doubtful = {bisect_right(starts, at) for at in flaws}
    for index, repair in enumerate(repairs):
        repair.is_sure = all([bisect_right(starts, c.start) not in doubtful for c in made[index]])


def _as_made(repair: Repair, applied: list[Change]) -> list[Change]:
    """The changes of its best way, each with the span that it has in the result."""
    found: list[Change] = []
    for change in repair.ways[0]:
        start = repaired_offset(change.start, applied[repair.earlier :])
        found.append(Change(start, start + len(change.text), change.text))
    return found


def _is_convincing(repair: Repair, made: list[Change], result: Reading, shapes: Shapes) -> bool:
    if repair.lead < _lead_needed(repair) or not _is_local(repair):
        return False
    return not any(
        [empties_form(result, each) or makes_call_of_prose(result, each, shapes) for each in made]
    )


def _lead_needed(repair: Repair) -> float:
    """A run of surplus closers is one slip, but each missing one is a slip of its own."""
    changes = repair.ways[0]
    is_one = len(changes) == 1 and _growth(changes[0]) <= 1
    return _LEAD if is_one or repair.code == "unclosed-string" else _LEAD_OF_SEVERAL


def _growth(change: Change) -> int:
    return len(change.text) - (change.end - change.start)


def _is_local(repair: Repair) -> bool:
    """Not if it adds a bracket in one place and removes one in another, only to suit the layout."""
    growths = [_growth(change) for change in repair.ways[0]]
    return min(growths) >= 0 or max(growths) <= 0


def _cancelling(repairs: list[Repair]) -> list[int]:
    """The repairs that close a list which a later one reopens. The reader had paired those."""
    found: list[int] = []
    closing: list[int] = []
    for index, repair in enumerate(repairs):
        if repair.code in ("unclosed-list", "extra-opener"):
            closing.append(index)
        elif closing and repair.code in ("unexpected-closer", "missing-opener"):
            found += [closing.pop(), index]
    return found
