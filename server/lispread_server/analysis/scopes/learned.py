"""What a project's own macro does with its arguments, and how a use of it is then read."""

from __future__ import annotations

from typing import NamedTuple

from lispread.tooling import Placed, kinds
from lispread_server.analysis.scopes.ledger import AS_EXPRESSION, AS_FORM, AS_QUOTED, Ledger
from lispread_server.analysis.scopes.parts import is_form, parts_of
from lispread_server.analysis.scopes.records import Defining, Scope


class Part(NamedTuple):
    """One argument, or with `repeats` any number. Its `role` is one of these:

    expr     evaluated in the form's own scope       binds    a local name
    inner    evaluated where those names are seen    defines  a name of `kind`, where the form is
    form     spliced where the form stands           datum    quoted
    list     a list of `parts`                       unknown  as an unknown macro's argument
    """

    role: str
    kind: str = ""
    parts: tuple[Part, ...] = ()
    repeats: bool = False
    optional: bool = False


class Learned(NamedTuple):
    pattern: tuple[Part, ...]  # of what follows the head
    defines: str  # the kind of thing, or nothing


class LearnedUse:
    """One use of such a macro. What fits no part is left in `unknown`."""

    __slots__ = ("_defining", "_form", "_inner", "_ledger", "_scope", "unknown")

    def __init__(
        self, ledger: Ledger, form: Placed, scope: Scope, defining: Defining | None
    ) -> None:
        self._ledger = ledger
        self._form = form
        self._scope = scope
        self._inner = Scope(scope, form)
        self._defining = defining
        self.unknown: list[Placed] = []

    def read(self, pattern: tuple[Part, ...], elements: list[Placed]) -> None:
        owed = len([part for part in pattern if not (part.repeats or part.optional)])
        at = 0
        for part in pattern:
            spare = max(len(elements) - at - owed, 0)
            if part.repeats or part.optional:
                count = spare if part.repeats else min(spare, 1)
            else:
                count, owed = 1, owed - 1
            for element in elements[at : at + count]:
                self._take(part, element)
            at += count
        self.unknown += elements[at:]

    def _take(self, part: Part, element: Placed) -> None:
        ledger, role, is_name = self._ledger, part.role, element.node.kind == kinds.SYMBOL
        if role == "expr" or role == "form":
            ledger.later(element, self._scope, AS_FORM if role == "form" else AS_EXPRESSION)
        elif role == "inner":
            if ledger.wants(self._form):
                ledger.later(element, self._inner, AS_FORM)
        elif role == "datum":
            ledger.later(element, self._scope, AS_QUOTED)
        elif role == "list" and is_form(element):
            self.read(part.parts, parts_of(element))
        elif role == "binds" and is_name:
            ledger.bind(element, part.kind or "variable", self._inner, self._inner, self._form)
        elif role == "defines" and is_name:
            home = ledger.home_of_definitions(self._scope)
            found = ledger.bind(element, part.kind or "variable", self._scope, home, self._form)
            if self._defining is not None and found.binding is not None:
                self._defining.binds = True
                self._defining.names.append(found)
        else:
            self.unknown.append(element)
