"""Where a macro that we do not know may give a name another meaning."""

from __future__ import annotations

import re

from lispread.tooling import Placed, kinds, path_to
from lispread_server.features.modules.summaries import Place
from lispread_server.features.navigation.names import Names
from lispread_server.features.scopes import records
from lispread_server.features.scopes.analysis import Analysis
from lispread_server.features.scopes.parts import first_part, is_form, parts_of
from lispread_server.features.scopes.records import Occurrence

_LIKE_A_BINDER = re.compile(
    r"(?:^|[-/:])(?:with|let|letrec|def|define|do|for|bind|lambda|λ|match|case|loop|fn)(?:[-/*:]|$)|^def|let\*?$"
)
_DEEPEST_BINDER = 3  # lists between a macro and a name that it binds
_MOST_EXPANDERS = 60
_CALLED = ("function", "macro", "method", "struct", "member")


class Macros:
    """For names that `names` has analysed."""

    def __init__(self, names: Names) -> None:
        self._names = names
        self._heads = {n.end: n for n in names.analysis.occurrences if n.flags & records.HEAD}

    def _head(self, form: Placed) -> Occurrence | None:
        first = first_part(form)
        return self._heads.get(first.end) if first else None

    def _nature(self, head: Occurrence) -> str:
        """Whether it is "known" to bind nothing unseen, a "macro", or else "unknown"."""
        described = self._names.view.vocabulary.forms.get(head.key)
        if head.flags & records.SYNTAX:
            return "known" if described is not None and described.scope else "macro"
        kind = self._names.kind(head)
        if kind in ("", "other", "pattern"):
            return "macro" if _LIKE_A_BINDER.search(head.key) else "unknown"
        return "macro" if kind == "macro" else "known"

    def rebinding(
        self, name: Occurrence, others: list[Occurrence]
    ) -> tuple[Occurrence, Placed] | None:
        """The macro that may bind `name` here, and its call. `others` have the same spelling."""
        binding = name.binding
        if binding is not None and binding.kind in ("pattern", "term"):
            return None  # it is replaced before any macro sees it
        home = binding.scope.form.start if binding and not binding.scope.is_module else -1
        forms = [each for each in path_to(self._names.view.root, name.start) if is_form(each)]
        for form in forms[: -_DEEPEST_BINDER - 2 : -1]:
            head = self._head(form)
            if head is None or head is name:
                continue
            if form.start <= home or self._nature(head) == "known":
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
            if is_clause or self._nature(head) == "macro":
                return True
        if self._nature(head) != "macro":
            return False
        if _LIKE_A_BINDER.search(head.key):
            return not (
                is_called and name.flags & records.HEAD and parts_of(call)[1].end <= name.start
            )
        # The macros of a library that bind are mostly named for it. A project's own may not be.
        meaning = self._names.meaning(head)
        is_own = meaning is not None and any(
            p.path == self._names.path or self._names.system.sources.holds(p.path)
            for p in meaning.places
        )
        is_all_names = all(each.node.kind == kinds.SYMBOL for each in parts_of(around))
        return is_own and not is_called and (around.start == call.start or is_all_names)

    def taking_apart(self, name: Occurrence) -> Occurrence | None:
        """The macro that may read `name` in another namespace, as in `(switch (x) ...)`."""
        forms = [each for each in path_to(self._names.view.root, name.start) if is_form(each)]
        is_explained = self._names.kind(name) != ""
        for form in forms[: -_DEEPEST_BINDER - 2 : -1]:
            head = self._head(form)
            if head is not None and head is not name:
                nature = self._nature(head)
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


def _expander(names: Names, place: Place) -> Names | None:
    view = names.view if place.path == names.path else names.system.sources.view(place.path)
    forms = [each for each in path_to(view.root, place.start) if is_form(each)] if view else []
    if view is None or not forms:
        return None
    return Names(place.path, Analysis(view, [(forms[-1].start, forms[-1].end)]), names.system)


def capturing(names: Names, region: Placed, keys: list[str], own: set[int]) -> Occurrence | None:
    """Without hygiene: a macro used in `region` whose expansion spells one of `keys` itself.

    `own` are the starts of the occurrences in this file that are renamed anyway.
    """
    user = Names(names.path, Analysis(names.view, [(region.start, region.end)]), names.system)
    heads = [
        n
        for n in user.analysis.occurrences
        if n.flags & records.HEAD and region.start <= n.start < region.end
    ]
    pending = [(head, user, head) for head in heads if user.kind(head) == "macro"]
    seen: set[Place] = set()
    for used, file, head in pending:
        meaning = file.meaning(head)
        place = meaning.places[0] if meaning and meaning.places else None
        expander = _expander(names, place) if place and place not in seen else None
        if place is None or expander is None or len(seen) > _MOST_EXPANDERS:
            continue
        seen.add(place)
        for name in expander.analysis.occurrences:
            is_output = name.scope.in_template or name.flags & records.QUOTED
            is_own = expander.path == names.path and name.start in own
            if name.start < place.start or is_own:
                continue
            if is_output and name.key in keys and not (name.flags & records.HEAD and name.space):
                return used
            # Its expansion may use other macros, and it may call helpers that build the expansion.
            if (
                name.flags & records.HEAD
                and not name.flags & records.SYNTAX
                and expander.kind(name) == ("macro" if is_output else "function")
            ):
                pending.append((used, expander, name))
    return None
