"""From a recovery to diagnostics on the text that was given."""

import re

import attrs

from lispread.parser.reading import Reading
from lispread.parser.recovery.repairs import Change, Repair, original_offset
from lispread.parser.recovery.search import Recovery, errors_met
from lispread.syntax import green, kinds
from lispread.syntax.diagnostics import Diagnostic, Edit, Fix, Related, clip
from lispread.syntax.faults import Fault
from lispread.syntax.lines import line_end, line_number, line_start
from lispread.syntax.rules import RULES
from lispread.syntax.walking import path_to

_FIRST_WORDS = re.compile(r"[^\s\w]{0,3}[^\s()\[\]{}]{0,30}")
_LAST_WORD = re.compile(r"\S{1,20}\s*$")
_NEAR = 20  # characters that one mark may cover, even across lines
_CLUES = {
    "unclosed-list": "as if the list had ended",
    "extra-opener": "as if this bracket were not there",
    "unexpected-closer": "as if the list went on",
    "missing-opener": "as if a list had been opened",
}


def _title(edit: Edit, text: str) -> str:
    found, new = clip(text[edit.start : edit.end], 20), clip(edit.text.strip() or edit.text, 20)
    line = f"on line {line_number(text, edit.start)}"
    if found:
        return f"Replace `{found}` with `{new}` {line}" if new else f"Remove `{found}` {line}"
    before = _LAST_WORD.search(
        text[max(line_start(text, edit.start), edit.start - 30) : edit.start]
    )
    after = _FIRST_WORDS.match(text, edit.start)
    if after and after.group() and (edit.text in "([{" or not before):
        return f"Insert `{new}` before `{after.group()}` {line}"
    return (
        f"Insert `{new}` after `{before.group().strip()}` {line}"
        if before
        else f"Insert `{new}` {line}"
    )


def _diagnostic(
    repair: Repair, earlier: list[Change], text: str, conditions: tuple[str, str]
) -> Diagnostic:
    def at(offset: int) -> int:
        return original_offset(offset, earlier)

    start = min(at(repair.start), len(text) - 1)
    edits = [Edit(at(change.start), at(change.end), change.text) for change in repair.changes]
    details = [clip(detail) for detail in repair.details]
    message = RULES[repair.code].message.format(*details)
    related = []
    if repair.opener >= 0:
        opener = at(repair.opener)
        related.append(Related("opened here", opener, max(at(repair.opener_end), opener + 1)))
        words = _FIRST_WORDS.match(text, opener)
        if repair.code == "unclosed-list" and words:
            where = f"the `{words.group()}` of line {line_number(text, opener)}"
            message = f"`{details[1]}` is missing here, to close {where}"
    if repair.clue >= 0:
        clue = at(repair.clue)
        evidence = f"line {line_number(text, clue)} is indented {_CLUES[repair.code]}"
        related.append(Related(evidence, clue, min(line_end(text, clue), clue + 80)))
        if repair.code == "unexpected-closer":
            message = f"this `{details[0]}` is one too many"
    return Diagnostic(
        repair.code,
        message,
        start,
        max(at(repair.end), start + 1),
        "error",
        conditions[repair.eof],
        tuple(related),
        tuple(Fix(_title(edit, text), (edit,)) for edit in edits),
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
            Fix(fix.title, tuple(Edit(text=e.text, **span(e.start, e.end)) for e in fix.edits))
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
        _diagnostic(repair, recovery.applied[:index], text, conditions)
        for index, repair in enumerate(recovery.repairs)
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
