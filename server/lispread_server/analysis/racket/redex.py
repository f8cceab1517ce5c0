"""Redex's patterns, in which the part of a name before its subscript says what it matches."""

from __future__ import annotations

import re

from lispread.tooling import Placed, path_to
from lispread_server.analysis.names import Names
from lispread_server.analysis.racket.words import words
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.parts import parts_of
from lispread_server.analysis.scopes.records import Occurrence
from lispread_server.analysis.spelling import RefusedError

_HOLD_PATTERNS = ("metafunction", "reduction-relation", "judgment-form")
_NOT_PATTERNS = ("fresh", "variable-except", "variable-prefix", "cross")
_BINDS_TERMS = re.compile(r"(?:term|redex)-(?:let|match)|judgment-holds")


def clause_around(form: Placed, offset: int) -> Placed:
    return next((each for each in parts_of(form) if offset < each.end), form)


def check(names: list[Occurrence]) -> None:
    for name in (each for each in names if each.space == records.SORTS):
        raise RefusedError(f"the spelling of `{name.key}` says what it matches")


def named(file: Names, name: Occurrence, new: str) -> str:
    """A binder as `(name new old)`, or an empty string if it can simply change."""
    sort, subscript, _ = name.key.partition("_")
    around = path_to(file.view.root, name.start)[-2]
    if subscript and new.startswith(f"{sort}_") and "_!_" not in name.key + new:
        return ""
    form = name.binding.form if name.binding else around
    if (
        new in words(file, form)
        or name.scope.lookup(new, records.SORTS)
        or not any(each in file.head(form) for each in _HOLD_PATTERNS)
        or "_" in new
        or "_!_" in name.key
        or file.head(around) in _NOT_PATTERNS
        or _BINDS_TERMS.search(clause_around(form, name.start).source(file.view.text))
    ):
        raise RefusedError(f"the spelling of `{name.key}` says what it matches")
    is_named = file.head(around) == "name" and parts_of(around)[1].start == name.start
    return "" if is_named else f"(name {new} {name.key})"
