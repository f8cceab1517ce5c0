"""From the faults of a reading, and its repairs, to diagnostics."""

from __future__ import annotations

import re
from collections import Counter
from typing import TYPE_CHECKING

import attrs

from lispread.dialects.dialect import Dialect
from lispread.dialects.doubts import may_own_bracket
from lispread.dialects.labels import label_faults
from lispread.parser.reading import Reading
from lispread.syntax.diagnostics import Diagnostic, Doubt, Edit, Fix, clip, diagnose
from lispread.syntax.faults import STRUCTURAL, Fault
from lispread.syntax.lines import line_number, line_start
from lispread.syntax.rules import RULES
from lispread.syntax.walking import faults_in

if TYPE_CHECKING:
    from lispread.parser.recovery.search import Recovery

MOST_OF_A_CODE = 101
_SINGLE_QUOTED = re.compile(r"""(?<![^\s(\[])'([^'"\\;()\[\]]+)'\Z""")
_LATE = ("unclosed", "extra-opener", "missing-opener")
_PAIRING = STRUCTURAL | {"extra-opener", "missing-opener"}
_ONCE_A_FILE = (
    "unknown-language",
    "custom-readtable",
    "unknown-reader-macro",
    "unknown-character-name",
    "unknown-encoding",
)


def _abridged(faults: list[tuple[Fault, int]], left_out: Counter[str]) -> list[tuple[Fault, int]]:
    kept = []
    for fault, base in sorted(faults, key=lambda entry: entry[1] + entry[0].start):
        left_out[fault.code] += 1
        if left_out[fault.code] <= MOST_OF_A_CODE:
            kept.append((fault, base))
    for code in list(left_out):
        left_out[code] -= left_out[code] if code in _ONCE_A_FILE else MOST_OF_A_CODE
    return kept


def diagnostics_of(
    strict: Reading,
    recovery: Recovery | None,
    dialect: Dialect,
    left_out: Counter[str] | None = None,
) -> list[Diagnostic]:
    """With `left_out`, only the first of each code are made, and it counts the rest."""
    repaired = recovery.reading if recovery else strict
    faults = faults_in(repaired.root)
    faults += [(fault, 0) for fault in label_faults(repaired.root, repaired.text)]
    if left_out is not None:
        faults = _abridged(faults, left_out)
    found = [diagnose(fault, base, dialect.conditions) for fault, base in faults]
    if recovery:
        from lispread.parser.recovery.wording import explain  # noqa: PLC0415  (part of recovery)

        labels = label_faults(strict.root, strict.text)
        found = explain(strict, recovery, found, labels, dialect.conditions)
    found = [_with_string_fix(each, strict.text) for each in found]
    return sorted(found, key=lambda diagnostic: diagnostic.start)


def _with_string_fix(found: Diagnostic, text: str) -> Diagnostic:
    """`'words'` is a string in most other languages."""
    if found.code != "missing-datum" or found.fixes:
        return found
    end = found.start + 1
    words = _SINGLE_QUOTED.search(text, max(line_start(text, found.start), end - 200), end)
    if words is None:
        return found
    edits = (Edit(words.start(), words.start() + 1, '"'), Edit(found.start, end, '"'))
    return attrs.evolve(found, fixes=(Fix(f'Make it the string `"{clip(words[1], 30)}"`', edits),))


def _doubt_over(found: Diagnostic, doubts: list[Doubt]) -> Doubt | None:
    """The doubt, if any, that could explain an error away."""
    is_pairing = found.code in _PAIRING
    for doubt in doubts:
        # What a reader finds only at the end of the text may be the work of any reader before it.
        is_late = doubt.code == "unknown-language" and found.code.startswith(_LATE)
        covers = is_late or (doubt.start < found.end and found.start < doubt.end)
        if covers and doubt.code != "foreign-text" and (doubt.hides_delimiters or not is_pairing):
            return doubt
    return None


def _as_advice(found: Diagnostic, doubt: Doubt, text: str) -> Diagnostic:
    """Its fixes go, since an edit needs certainty."""
    template = RULES[doubt.code].message
    if doubt.code == "unknown-language":
        problem = f"{found.message} (line {line_number(text, found.start)})"
        message, condition = template.format(doubt.reason, problem), None
    else:
        message, condition = template.format(found.message, doubt.reason), found.condition
    return Diagnostic(doubt.code, message, found.start, found.end, "warning", condition)


def _can_be_sure(fix: Fix, doubts: list[Doubt], text: str) -> bool:
    # The repair was chosen from the whole text, and the rest of that may be inside out.
    if any(doubt.code == "unknown-encoding" and doubt.hides_delimiters for doubt in doubts):
        return False
    return not may_own_bracket(doubts, text, fix.edits[0].start, fix.edits[-1].end)


def _with_certain_fixes(found: Diagnostic, doubts: list[Doubt], text: str) -> Diagnostic:
    """An error before a doubt can have a fix that reaches into it."""
    if not doubts or not found.fixes:
        return found
    first = min((doubt.start for doubt in doubts if doubt.hides_delimiters), default=len(text))
    fixes = [
        attrs.evolve(fix, sure=fix.sure and _can_be_sure(fix, doubts, text))
        for fix in found.fixes
        if all(edit.end <= first for edit in fix.edits)
    ]
    # If the best has gone, the next is no more than a guess.
    if fixes and fixes[0].edits != found.fixes[0].edits:
        fixes = []
    return attrs.evolve(found, fixes=tuple(fixes))


def as_certain(found: list[Diagnostic], doubts: list[Doubt], text: str) -> list[Diagnostic]:
    """An error needs certainty. Of those in doubt, the first stays as a warning."""
    kept: list[Diagnostic] = []
    said: set[str] = set()
    for each in found:
        doubt = _doubt_over(each, doubts) if each.condition else None
        if each.code == "unknown-language" or (doubt is not None and doubt.well_known):
            continue
        if doubt is not None and (each.severity == "error" or doubt.code == "unknown-language"):
            each = _as_advice(each, doubt, text)
        if each.code not in said:
            kept.append(_with_certain_fixes(each, doubts, text))
        if each.code in _ONCE_A_FILE:
            said.add(each.code)
    return kept
