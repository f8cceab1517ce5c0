"""What a project's own macro does with its arguments, and how a use of it is then read."""

from __future__ import annotations

from typing import NamedTuple

from lispread.tooling import Placed
from lispread_server.analysis.scopes.ledger import AS_EXPRESSION, AS_FORM, AS_QUOTED, Ledger
from lispread_server.analysis.scopes.parts import parts_of
from lispread_server.analysis.scopes.records import Defining, Scope


class Part(NamedTuple):
    """One argument. Its `role` is one of these:

    expr     evaluated in the form's own scope       binds    a local name
    inner    evaluated where those names are seen    defines  a name of `kind`, where the form is
    form     spliced where the form stands           datum    quoted
    list     a list of `parts`                       unknown  as an unknown macro's argument
    """

    role: str
    kind: str = ""
    parts: tuple[Part, ...] = ()
    is_exported: bool = False
    is_exact: bool = True  # whether the template's forms leave no doubt of the role


UNKNOWN = Part("unknown")


class Learned(NamedTuple):
    pattern: tuple[Part, ...]  # one for each element after the head of this use
    defines: str  # the kind of thing, or nothing
    is_whole: bool = True  # else it does more, and what it defines counts as a guess


class LearnedUse:
    """One use of such a macro. What it does not explain is left in `unknown`."""

    __slots__ = (
        "_defining", "_evaluated", "_form", "_inner", "_is_whole", "_ledger", "_scope", "unknown",
    )  # fmt: skip

    def __init__(
        self, ledger: Ledger, form: Placed, scope: Scope, defining: Defining | None, is_whole: bool
    ) -> None:
        self._ledger = ledger
        self._form = form
        self._scope = scope
        self._inner = Scope(scope, form)
        self._defining = defining
        self._is_whole = is_whole
        self._evaluated: list[Placed] = []
        self.unknown: list[Placed] = []

    def read(self, pattern: tuple[Part, ...], elements: list[Placed]) -> None:
        if all(part.is_exact for part in pattern):
            self._ledger.evaluated[self._form.start] = self._evaluated
        self._read(pattern, elements)

    def _read(self, pattern: tuple[Part, ...], elements: list[Placed]) -> None:
        for part, element in zip(pattern, elements, strict=True):
            self._take(part, element)

    def _take(self, part: Part, element: Placed) -> None:
        ledger, role = self._ledger, part.role
        if role in ("expr", "form", "inner"):
            self._evaluated.append(element)
        if role in ("expr", "form"):
            ledger.later(element, self._scope, AS_FORM if role == "form" else AS_EXPRESSION)
        elif role == "inner":
            if ledger.wants(self._form):
                ledger.later(element, self._inner, AS_FORM)
        elif role == "datum":
            ledger.later(element, self._scope, AS_QUOTED)
        elif role == "list":
            self._read(part.parts, parts_of(element))
        elif role == "binds":
            ledger.bind(element, part.kind or "variable", self._inner, self._inner, self._form)
        elif role == "defines":
            self._define(part, element)
        else:
            self.unknown.append(element)

    def _define(self, part: Part, name: Placed) -> None:
        home = self._ledger.home_of_definitions(self._scope)
        found = self._ledger.bind(name, part.kind or "variable", self._scope, home, self._form)
        if found.binding is None:
            return
        if found.binding.start == found.start:
            found.binding.is_guess = not self._is_whole
        if part.is_exported:
            self._ledger.exported.append(found.binding)
        if self._defining is not None:
            self._defining.binds = True
            self._defining.names.append(found)
