"""Recording binders and uses, and the work that is still to do."""

from __future__ import annotations

from bisect import bisect_left
from typing import Final

from lispread.tooling import Placed, codes, kinds
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.records import Binding, Defining, Occurrence, Scope
from lispread_server.analysis.view import Span, View

# How a node is to be read. A positive number counts the backquotes around data.
AS_EXPRESSION: Final = -1
AS_FORM: Final = -2
AS_INERT: Final = -3
AS_QUOTED: Final = 0

_WILDCARDS: Final = frozenset(("_", "...", "...+", "___"))


class Task:
    __slots__ = ("how", "placed", "scope")

    def __init__(self, placed: Placed, scope: Scope, how: int) -> None:
        self.placed = placed
        self.scope = scope
        self.how = how


class Ledger:
    __slots__ = (
        "_ends",
        "_libraries",
        "_starts",
        "bindings",
        "declarations",
        "defines_globally",
        "defining",
        "evaluated",
        "exported",
        "has_namespaces",
        "has_packages",
        "module_forms",
        "modules",
        "nil_is_empty_list",
        "occurrences",
        "tasks",
        "view",
    )  # fmt: skip

    def __init__(self, view: View, wanted: list[Span]) -> None:
        """`wanted` are in order and apart."""
        self.view = view
        self.has_packages: bool = view.vocabulary.has_packages
        self.has_namespaces: bool = view.vocabulary.has_namespaces
        self.defines_globally: bool = view.vocabulary.defines_globally
        self.nil_is_empty_list: bool = view.vocabulary.nil_is_empty_list
        self._starts = [span[0] for span in wanted]
        self._ends = [span[1] for span in wanted]
        self._libraries: dict[str, bool] = {}
        self.modules: list[Scope] = []
        self.module_forms: list[Task] = []  # these go before all other tasks
        self.tasks: list[Task] = []
        self.occurrences: list[Occurrence] = []
        self.bindings: list[Binding] = []
        self.defining: list[Defining] = []
        self.declarations: list[tuple[Scope, str, Placed]] = []  # imports and exports, by head
        self.evaluated: dict[int, list[Placed]] = {}  # by each use of a macro that was learned
        self.exported: list[Binding] = []  # by the macros that define them

    def release(self) -> None:
        for binding in self.bindings:
            binding.scope.names.clear()
            binding.scope.function = binding.members = None
        for module in self.modules:
            module.submodules = None

    def may_import(self, library: str) -> bool:
        """Whether the file holds one of these words, by which the use of a library shows."""
        if library not in self._libraries:
            self._libraries[library] = any([word in self.view.text for word in library.split()])
        return self._libraries[library]

    def wants(self, placed: Placed) -> bool:
        if len(self._ends) == 1:
            return self._starts[0] <= placed.end and placed.start <= self._ends[0]
        index = bisect_left(self._ends, placed.start)
        return index < len(self._ends) and self._starts[index] <= placed.end

    def later(self, placed: Placed, scope: Scope, how: int) -> None:
        if how == AS_FORM and placed.node.children:
            (self.module_forms if scope.is_module else self.tasks).append(Task(placed, scope, how))
        elif self.wants(placed):
            self.tasks.append(Task(placed, scope, how))

    def home_of_definitions(self, scope: Scope) -> Scope:
        return scope.module if self.defines_globally and not scope.in_template else scope

    def key(self, placed: Placed) -> str:
        return self.view.key(placed.start, placed.end)

    def space_of(self, kind: str) -> int:
        if kind == "sort":
            return records.SORTS
        return records.SPACES.get(kind, records.VALUES) if self.has_namespaces else records.VALUES

    def occurrence(self, placed: Placed, scope: Scope, space: int, flags: int) -> Occurrence:
        found = Occurrence(self.key(placed), placed.start, placed.end, scope, space, flags)
        if self.has_packages and len(found.key) < placed.node.width:
            found.start = placed.end - len(found.key)
            found.flags |= records.QUALIFIED
        return found

    def note(self, placed: Placed, scope: Scope, space: int, flags: int) -> None:
        if self.wants(placed):
            self.occurrences.append(self.occurrence(placed, scope, space, flags))

    def bind(self, name: Placed, kind: str, here: Scope, home: Scope, form: Placed) -> Occurrence:
        """`name` stands in `here`, and is bound in `home`. A wildcard gets no binding."""
        found = self.occurrence(name, here, self.space_of(kind), 0)
        if kind == "annotated":
            kind = "pattern"
            self._split_class_off(found, name)
        if not self._binds_nothing(found, kind):
            found.flags |= records.BINDS
            found.kind = kind
            found.binding = home.own(found.key, found.space)
            if found.binding is None or found.binding.recipe or found.binding.is_guess:
                found.binding = Binding(found.key, kind, found.start, found.end, home, form)
                found.binding.space = found.space
                self.add(found.binding)
            elif kind == "pattern":
                # Of alternatives that bind one name, the last is the one that Racket shows.
                found.binding.start, found.binding.end = found.start, found.end
        if self.wants(name) and found.key:
            self.occurrences.append(found)
        return found

    def add(self, binding: Binding) -> None:
        binding.scope.add(binding)
        self.bindings.append(binding)

    def _split_class_off(self, found: Occurrence, name: Placed) -> None:
        """`x:id` binds `x`, and uses `id`."""
        colon = found.key.find(":")
        if colon >= 0:
            after = found.start + colon + 1
            key = found.key[colon + 1 :]
            used = Occurrence(key, after, found.end, found.scope, records.VALUES, records.CLASS)
            if used.key and self.wants(name):
                self.occurrences.append(used)
            found.key = found.key[:colon]
            found.end = after - 1

    def _binds_nothing(self, found: Occurrence, kind: str) -> bool:
        key, scope = found.key, found.scope
        if not key or (self.nil_is_empty_list and (key == "nil" or ord(key[0]) == codes.AMPERSAND)):
            found.flags |= records.SYNTAX if key != "nil" else 0
            return True
        if kind == "pattern" or kind == "matched":
            if key in _WILDCARDS or key.startswith(("..", "__")):
                found.flags |= records.SYNTAX
                return True
            if kind == "pattern" and scope.literals is not None and key in scope.literals:
                return True
        if scope.in_template:
            earlier = scope.lookup(key, found.space)
            return (
                earlier is not None
                and earlier.kind == "pattern"
                and earlier.scope.level < scope.level
            )
        return False

    def is_marker(self, symbol: Placed) -> bool:
        if ord(self.view.text[symbol.start]) != codes.AMPERSAND:
            return False
        return self.key(symbol) in self.view.vocabulary.markers

    def is_nil(self, placed: Placed) -> bool:
        """Whether it is a name for the empty list."""
        return self.nil_is_empty_list and placed.node.width == 3 and self.key(placed) == "nil"

    def is_filler(self, placed: Placed, scope: Scope) -> bool:
        """Whether it stands for any number of elements of a template."""
        kind = placed.node.kind
        if kind == kinds.SYMBOL:
            return placed.node.width == 3 and self.view.text.startswith("...", placed.start)
        return scope.in_template and kind in (kinds.UNQUOTE_SPLICING, kinds.UNSYNTAX_SPLICING)
