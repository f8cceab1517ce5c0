"""A lint's diagnostic, with the code that it is about."""

from __future__ import annotations

from typing import NamedTuple

from lispread import Diagnostic, Fix
from lispread.tooling import RULES, Placed, clip
from lispread_server.analysis.scopes.records import Occurrence
from lispread_server.features.lints.walk import Site


class Finding(NamedTuple):
    diagnostic: Diagnostic
    site: Site | None = None
    part: Placed | None = None  # of that form, which does not fit
    is_mendable: bool = True  # whether a bracket near it may be the cause


def diagnostic(code: str, message: str, at: Placed | Occurrence, *fixes: Fix) -> Diagnostic:
    return Diagnostic(code, message, at.start, at.end, RULES[code].severity, fixes=fixes)


def quoted(text: str, at: Placed | Occurrence) -> str:
    return f"`{clip(' '.join(text[at.start : min(at.end, at.start + 200)].split()), 40)}`"


def plural(count: int, noun: str) -> str:
    return f"{count or 'no'} {noun}{'s' * (count != 1)}"
