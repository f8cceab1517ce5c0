"""Where a macro that we do not know may give a name another meaning."""

from __future__ import annotations

import re

from lispread.tooling import Placed, kinds
from lispread_server.analysis.names import Names
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.parts import first_part, forms_around, parts_of
from lispread_server.analysis.scopes.records import Occurrence

_LIKE_A_BINDER = re.compile(
    r"(?:^|[-/:])(?:with|let|letrec|def|define|do|for|bind|lambda|λ|match|case|loop|fn)(?:[-/*:]|$)|^def|let\*?$"
)
_DEEPEST_BINDER = 3  # lists between a macro and a name that it binds
_CALLED = ("function", "macro", "method", "struct", "member")


class Macros:
    """For names that `names` has analysed."""

    def __init__(self, names: Names) -> None:
        self._names = names
        self._heads = {n.end: n for n in names.analysis.occurrences if n.flags & records.HEAD}

    def head(self, form: Placed) -> Occurrence | None:
        first = first_part(form)
        return self._heads.get(first.end) if first else None

    def nature(self, head: Occurrence) -> str:
        """Whether it is "known" to bind nothing unseen, a "macro", or else "unknown"."""
        if self._names.is_understood(head):
            return "known"
        is_macro = head.flags & records.SYNTAX or self._names.kind(head) == "macro"
        return "macro" if is_macro or _LIKE_A_BINDER.search(head.key) else "unknown"

    def rebinding(
        self, name: Occurrence, others: list[Occurrence]
    ) -> tuple[Occurrence, Placed] | None:
        """The macro that may bind `name` here, and its call. `others` have the same spelling."""
        binding = name.binding
        if binding is not None and binding.kind in ("pattern", "term"):
            return None  # it is replaced before any macro sees it
        home = binding.scope.form.start if binding and not binding.scope.is_module else -1
        forms = forms_around(self._names.view, name.start)
        for form in forms[: -_DEEPEST_BINDER - 2 : -1]:
            head = self.head(form)
            if head is None or head is name:
                continue
            if form.start <= home or self.nature(head) == "known":
                return None
            if self._is_placed_to_bind(name, head, form, forms[-1]) and _has_scope(
                name, others, form
            ):
                return head, form
        return None

    def _is_placed_to_bind(
        self, name: Occurrence, head: Occurrence, call: Placed, around: Placed
    ) -> bool:
        is_called = name.binding is None or name.binding.kind in _CALLED
        if name.flags & records.HEAD and not is_called:
            # A variable is seldom called, least of all in the first list of a first argument.
            is_clause = around.node.kind == kinds.LIST and not any(
                each.start == around.start for each in parts_of(call)[2:]
            )
            if is_clause or self.nature(head) == "macro":
                return True
        if self.nature(head) != "macro":
            return False
        if _LIKE_A_BINDER.search(head.key):
            if not (is_called and name.flags & records.HEAD):
                return True
            return name.start < parts_of(call)[1].end and not self._is_value(around)
        # The macros of a library that bind are mostly named for it. A project's own may not be.
        meaning = self._names.meaning(head)
        is_own = meaning is not None and any(
            p.path == self._names.path or self._names.sources.holds(p.path) for p in meaning.places
        )
        is_all_names = all(each.node.kind == kinds.SYMBOL for each in parts_of(around))
        return is_own and not is_called and (around.start == call.start or is_all_names)

    def _is_value(self, call: Placed) -> bool:
        """Whether it follows a name, as in `(x (call))`, and so is no clause that binds."""
        head = self.head(forms_around(self._names.view, call.start)[-2])
        return head is not None and self.nature(head) != "macro"

    def taking_apart(self, name: Occurrence) -> Occurrence | None:
        """The macro that may read `name` in another namespace, as in `(switch (x) ...)`."""
        forms = forms_around(self._names.view, name.start)
        is_explained = self._names.kind(name) != ""
        for form in forms[: -_DEEPEST_BINDER - 2 : -1]:
            head = self.head(form)
            if head is not None and head is not name:
                nature = self.nature(head)
                if nature != "unknown" or not is_explained:
                    return None if nature == "known" else head
        return None

    def covering(self, name: Occurrence) -> Occurrence | None:
        """The macro that may have bound `name` anew where it stands."""
        same = [
            each
            for each in self._names.analysis.occurrences
            if each.key == name.key and each.binding is name.binding
        ]
        for earlier in same:
            if earlier.start <= name.start and not earlier.flags & (records.BINDS | records.INERT):
                found = self.rebinding(earlier, same)
                if found and name.end <= found[1].end:
                    return found[0]
        return None


def _has_scope(name: Occurrence, others: list[Occurrence], call: Placed) -> bool:
    """Whether a use follows that a binder at `name` could cover."""
    for index, argument in enumerate(parts_of(call)[1:]):
        if argument.start <= name.start < argument.end:
            # A binder comes early in the call, or in a clause.
            end = call.end if index < 2 else argument.end
            return any(name.end <= other.start < end for other in others)
    return False
