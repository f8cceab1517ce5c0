"""From a recovery to diagnostics on the text that was given."""

import attrs

from lispread.parser.reading import Reading
from lispread.parser.recovery.faults import errors_met
from lispread.parser.recovery.repairs import Change, Repair, original_offset
from lispread.parser.recovery.search import Recovery
from lispread.parser.recovery.titles import FIRST_WORDS, action, fixes_of
from lispread.syntax import green, kinds
from lispread.syntax.diagnostics import Diagnostic, Edit, Related, clip
from lispread.syntax.faults import Fault
from lispread.syntax.lines import line_end, line_number
from lispread.syntax.rules import RULES
from lispread.syntax.walking import path_to

_COUNTS = {1: "one", 2: "two", 3: "three", 4: "four"}
_NEAR = 20  # characters that one mark may cover, even across lines
_CLUES = {
    "unclosed-list": "as if the list had ended",
    "extra-opener": "as if this bracket were not there",
    "unexpected-closer": "as if the list went on",
    "missing-opener": "as if a list had been opened",
}


def _diagnostic(
    repair: Repair, earlier: list[Change], text: str, conditions: tuple[str, str]
) -> Diagnostic:
    def at(offset: int) -> int:
        return original_offset(offset, earlier)

    start = min(at(repair.start), len(text) - 1)
    ways = [tuple(Edit(at(c.start), at(c.end), c.text) for c in way) for way in repair.ways]
    details = [clip(detail) for detail in repair.details]
    message = RULES[repair.code].message.format(*details)
    related = []
    if repair.opener >= 0:
        opener = at(repair.opener)
        related.append(Related("opened here", opener, max(at(repair.opener_end), opener + 1)))
        words = FIRST_WORDS.match(text, opener)
        if repair.code == "unclosed-list" and words:
            where = f"the `{words.group()}` of line {line_number(text, opener)}"
            message = f"`{details[1]}` is missing here, to close {where}"
    for edit in ways[0][1:]:
        place = max(edit.start - (edit.start == edit.end), 0)
        related.append(
            Related(f"also here: {action(edit, text).lower()}", place, max(edit.end, place + 1))
        )
    if repair.clue >= 0:
        clue = at(repair.clue)
        evidence = f"line {line_number(text, clue)} is indented {_CLUES[repair.code]}"
        related.append(Related(evidence, clue, min(line_end(text, clue), clue + 80)))
        if repair.code == "unexpected-closer":
            message = f"this `{details[0]}` is {_COUNTS.get(len(details[0]), 'far')} too many"
    return Diagnostic(
        repair.code,
        message,
        start,
        max(at(repair.end), start + 1),
        "error",
        conditions[repair.eof],
        tuple(related),
        fixes_of(ways, text, repair.is_sure),
    )


def _moved_back(found: Diagnostic, applied: list[Change], size: int) -> Diagnostic:
    def span(start: int, end: int) -> dict[str, int]:
        return {"start": original_offset(start, applied), "end": original_offset(end, applied)}

    start = min(original_offset(found.start, applied), size - 1)
    return attrs.evolve(
        found,
        start=start,
        end=max(original_offset(found.end, applied), start + 1),
        related=tuple(
            Related(each.message, **span(each.start, each.end)) for each in found.related
        ),
        fixes=tuple(
            attrs.evolve(
                fix, edits=tuple(Edit(text=e.text, **span(e.start, e.end)) for e in fix.edits)
            )
            for fix in found.fixes
        ),
    )


def _own_complaint(strict: Reading, first: Fault) -> Related | None:
    """Where the real reader stops, unless all it has to say is that a delimiter has no partner.

    In a pair or a hash entry it blames the syntax of that, at the place where it wanted a closer.
    """
    start, end = first.start, first.end
    if first.code in ("unclosed-list", "mismatched-closer"):
        *_, outer, owner, _ = path_to(strict.root, first.start)
        if not (owner.node.flags & green.DOTTED or outer.node.kind == kinds.HASH):
            return None
        start, end = owner.end - 1, owner.end
    elif first.structural:
        return None
    return Related("the reader stops here", start, end)


def explain(
    strict: Reading,
    recovery: Recovery,
    remaining: list[Diagnostic],
    other_faults: list[Fault],
    conditions: tuple[str, str],
) -> list[Diagnostic]:
    """One diagnostic for each repair, and the `remaining` ones, which are of the repaired text.

    `other_faults` are those of the strict reading that no node holds.
    """
    text = strict.text
    shifts = [
        change for change in recovery.applied if len(change.text) != change.end - change.start
    ]
    if shifts:
        remaining = [_moved_back(found, shifts, len(text)) for found in remaining]
    slips = [
        _diagnostic(repair, recovery.applied[: repair.earlier], text, conditions)
        for repair in recovery.repairs
    ]
    if not slips:
        return remaining
    # The real reader stops at its first error. If a repair explains that away, it inherits it.
    first = errors_met(strict.root, green.FAULTY)[0]
    for fault in other_faults[:1]:
        first = fault if first.eof or first.start > fault.start else first
    condition = conditions[first.eof]
    if not any(found.start == first.start and found.condition == condition for found in remaining):
        index = min(range(len(slips)), key=lambda index: abs(slips[index].start - first.start))
        slip = attrs.evolve(slips[index], condition=condition)
        stop = _own_complaint(strict, first)
        if stop is not None:
            start, end = min(slip.start, stop.start), max(slip.end, stop.end)
            if end - start <= _NEAR or line_end(text, start) >= end:
                slip = attrs.evolve(slip, start=start, end=end)
            else:
                slip = attrs.evolve(slip, related=(*slip.related, stop))
        slips[index] = slip
    return [*slips, *remaining]
