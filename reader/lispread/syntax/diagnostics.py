"""The public records of a finding, and how a fault becomes one."""

from collections.abc import Iterable
from typing import Literal

import attrs

from lispread.syntax.faults import Fault
from lispread.syntax.rules import RULES

Severity = Literal["error", "warning", "info"]

_DETAIL_LIMIT = 90


@attrs.frozen
class Edit:
    """Replace `start..end` with `text`."""

    start: int
    end: int
    text: str


@attrs.frozen
class Fix:
    title: str
    edits: tuple[Edit, ...]
    sure: bool = False  # whether lispread would apply it unasked


@attrs.frozen
class Related:
    """Another place that explains a diagnostic."""

    message: str
    start: int
    end: int


@attrs.frozen
class Diagnostic:
    code: str
    message: str
    start: int
    end: int
    severity: Severity
    condition: str | None = None
    related: tuple[Related, ...] = ()
    fixes: tuple[Fix, ...] = ()


@attrs.frozen
class Doubt:
    """A stretch of text that is under a reader that lispread only guesses at."""

    start: int
    end: int
    reason: str
    code: str  # the diagnostic that stands in for errors there
    hides_delimiters: bool = False  # whether even its brackets and quotes may be plain text
    well_known: bool = False  # whether what it explains needs no warning
    keeps_layout: bool = False  # whether the white space there is certainly only layout


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    """`text` after edits that do not overlap, each given in offsets of the original."""
    pieces = []
    at = 0
    for edit in sorted(edits, key=lambda edit: (edit.start, edit.end)):
        pieces += [text[at : edit.start], edit.text]
        at = edit.end
    return "".join([*pieces, text[at:]])


def _shared_length(first: str, second: str) -> int:
    low, high = 0, min(len(first), len(second))
    while low < high:
        middle = (low + high + 1) // 2
        same = first.startswith(second[low:middle], low)
        low, high = (middle, high) if same else (low, middle - 1)
    return low


def difference(old: str, new: str) -> Edit:
    """The shortest single edit that turns `old` into `new`."""
    head = _shared_length(old, new)
    tail = _shared_length(old[head:][::-1], new[head:][::-1])
    return Edit(head, len(old) - tail, new[head : len(new) - tail])


def clip(detail: str, limit: int = _DETAIL_LIMIT) -> str:
    """Source text made short, and one line, for a message."""
    if len(detail) > limit:
        detail = detail[: limit - 3] + "..."
    return detail.replace("\n", "\\n").replace("\r", "\\r")


def diagnose(fault: Fault, base: int = 0, conditions: tuple[str, str] | None = None) -> Diagnostic:
    """`conditions` are the dialect's names for a read error and for an early end of file."""
    rule = RULES[fault.code]
    opened = Related("opened here", base, base + fault.opener)
    return Diagnostic(
        fault.code,
        rule.message.format(*map(clip, fault.details)),
        base + fault.start,
        base + fault.end,
        rule.severity,
        conditions[fault.eof] if conditions and rule.rejects else None,
        (opened,) if fault.opener else (),
        tuple(
            Fix(clip(remedy.title), (Edit(base + remedy.start, base + remedy.end, remedy.text),))
            for remedy in fault.remedies
        ),
    )
