"""From the faults of a reading, and its repairs, to diagnostics."""

from __future__ import annotations

from typing import TYPE_CHECKING

import attrs

from lispread.dialects.dialect import Dialect
from lispread.dialects.labels import label_faults
from lispread.parser.reading import Reading
from lispread.syntax.diagnostics import Diagnostic, diagnose
from lispread.syntax.lines import line_number
from lispread.syntax.rules import RULES
from lispread.syntax.walking import faults_in

if TYPE_CHECKING:
    from lispread.parser.recovery.search import Recovery


def diagnostics_of(
    strict: Reading, recovery: Recovery | None, dialect: Dialect
) -> list[Diagnostic]:
    repaired = recovery.reading if recovery else strict
    faults = faults_in(repaired.root)
    faults += [(fault, 0) for fault in label_faults(repaired.root, repaired.text)]
    found = [diagnose(fault, base, dialect.conditions) for fault, base in faults]
    if recovery:
        from lispread.parser.recovery.wording import explain  # noqa: PLC0415  (slow to load)

        labels = label_faults(strict.root, strict.text)
        found = explain(strict, recovery, found, labels, dialect.conditions)
    found.sort(key=lambda diagnostic: diagnostic.start)
    for fault, _ in faults:
        if fault.code == "unknown-language":
            return _as_advice(strict.text, found, fault.details[0])
    return dialect.review(strict.text, found)


def _as_advice(text: str, found: list[Diagnostic], language: str) -> list[Diagnostic]:
    """Once an unknown reader takes over, no error is certain."""
    start = next(each.start for each in found if each.code == "unknown-language")
    found = [each for each in found if each.code != "unknown-language"]
    # What the reader meets only at the end of the text comes after it too.
    late = ("unclosed", "extra-opener", "missing-opener")
    certain = [each for each in found if each.end <= start and not each.code.startswith(late)]
    doubtful = [
        each
        for each in found
        if each.condition and (each.end > start or each.code.startswith(late))
    ]
    if not doubtful:
        return found
    first = doubtful[0]
    problem = f"{first.message} (line {line_number(text, first.start)})"
    message = RULES["unknown-language"].message.format(language[:80], problem)
    advice = attrs.evolve(
        first, code="unknown-language", message=message, severity="warning", condition=None
    )
    return sorted([*certain, advice], key=lambda diagnostic: diagnostic.start)
