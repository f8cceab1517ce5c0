"""Names that nothing binds. The less that was seen, the more evidence of a slip is needed."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple, cast

import attrs

from lispread import Edit, Fix, Related
from lispread.tooling import Placed, Severity, kinds
from lispread_server.analysis import compiler as seen
from lispread_server.analysis.compiler import Compiler, places_of
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.parts import forms_around
from lispread_server.analysis.scopes.records import Binding, Occurrence
from lispread_server.analysis.view import Span
from lispread_server.features.lints import spelling, walk
from lispread_server.features.lints.finding import Finding, diagnostic, quoted
from lispread_server.features.lints.walk import Site, Unexplained, Walk

_MOST_UNEXPLAINED = 3  # in a file; more suggest a source of names that was not seen
_DEEPEST_DEFINED = 2  # lists around a name that a macro defines
_LONG = 8  # characters
_MOST_FREE = 200
_SHORTEST_LIKENESS = 3
_PIECE = re.compile(r"[^\W\d_]+")


class _Verdict(NamedTuple):
    finding: Finding
    has_evidence: bool


class _Judge:
    def __init__(self, compiler: Compiler, found: Walk, name: Occurrence, site: Site) -> None:
        self._compiler, self._name, self._site = compiler, name, site
        # A free name that is used again and again is one that a macro makes.
        counts = Counter(each.key for each, _ in found.free)
        self._usual = [key for key, count in counts.items() if count > 1 and counts[name.key] == 1]
        self._around = [
            each
            for each in found.unexplained
            if each.reach.start <= name.start < each.reach.end and each.head is not name
        ]
        # A module is no top-level form in the sense of one definition.
        inner = [each for each in site.chain() if not self._is_module(each)]
        self._top: Span = inner[-1].placed.start, inner[-1].placed.end

    def _is_module(self, site: Site) -> bool:
        is_wrapper = site.head in self._compiler.splicers and site is not self._site
        return is_wrapper or self._compiler.view.vocabulary.defines(site.head) == "module"

    def _is_shallow(self, end: int, form: Placed) -> bool:
        around = forms_around(self._compiler.view, end - 1)
        return sum(each.start >= form.start for each in around) <= _DEEPEST_DEFINED

    def _spells(self, each: Unexplained, word: str, seems_local: bool) -> bool:
        placed = each.placed
        if each.head and each.head.key == word:
            return False
        # What lies deep in another top-level form is more likely a local of that.
        is_far = seems_local and not self._top[0] <= placed.start < self._top[1]
        if not placed.start <= self._name.start < placed.end:
            ends = places_of(word, self._compiler.text, (placed.start, placed.end))
            if any(not is_far or self._is_shallow(end, placed) for end in ends):
                return True
        if is_far:
            return False
        known = self._compiler.known(each.head) if each.head else None
        view = self._compiler.home(known) if known else None
        if known is None or view is None or known.place is None or known.nature == seen.VALUE:
            return False
        definition = forms_around(view, known.place.start)[:1]
        return any(any(places_of(word, view.folded_text(), (d.start, d.end))) for d in definition)

    def _is_spelt_nearby(self, word: str, seems_local: bool = False) -> bool:
        around = self._around
        if self._compiler.view.vocabulary.defines_globally:
            around = [e for e in around if e.opens is None and e.reach.node.kind != kinds.ROOT]
        return any(self._spells(each, word, seems_local) for each in around)

    def _idle_twin(self) -> str:
        """A local that is spelt almost the same and is never used: one of the two is a slip."""
        name = self._name
        scopes = [each for each in name.scope.chain() if not each.is_module]
        for binding in (each for scope in scopes for each in scope.bindings()):
            slips = (
                spelling.difference(name.key, binding.key),
                spelling.difference(binding.key, name.key),
            )
            if binding.space == name.space and spelling.SLIP in slips:
                uses = (
                    each
                    for each in self._compiler.names.analysis.occurrences
                    if each.binding is binding
                )
                if all(each.flags & records.BINDS for each in uses):
                    return binding.key
        return ""

    def _meant(self) -> tuple[int, str]:
        name = self._name
        own = [each for scope in name.scope.chain() for each in scope.bindings()]
        keys = [each.key for each in own if each.space == name.space]
        return spelling.nearest(name.key, [*keys, *self._compiler.visible(name), *self._usual])

    def _is_slip(self, distance: int, meant: str) -> bool:
        """Whether the part that differs is no word that a macro could have been given."""
        pairs = zip(_PIECE.findall(self._name.key), _PIECE.findall(meant), strict=False)
        piece = next((typed for typed, right in pairs if typed != right), "")
        name = self._name
        # Any letter but the last may be left out of a long name.
        is_left_out = len(meant) >= max(_LONG, len(name.key) + 1) and meant[-1] == name.key[-1]
        is_plain_slip = distance == spelling.SLIP and len(piece) >= _SHORTEST_LIKENESS
        if not (is_plain_slip or (is_left_out and distance < spelling.FAR and len(piece) > 1)):
            return False
        part = Occurrence(piece, name.start, name.end, name.scope, name.space, records.HEAD)
        return not (self._is_spelt_nearby(piece) or self._compiler.is_supplied(part, self._top))

    def _namesake(self) -> Binding | None:
        """A local binding in the same definition, which does not reach the name."""
        name, (start, end) = self._name, self._top
        found = [
            each
            for each in self._compiler.names.analysis.bindings
            if each.key == name.key and start <= each.start < end and not each.scope.is_module
        ]
        return min(found, key=lambda each: abs(each.start - name.start), default=None)

    def _is_beside_a_macro(self) -> bool:
        """One in a body, which may define locals that it does not spell."""
        scopes = [each for each in self._name.scope.chain() if not each.is_module]
        return any(each.opens in scopes for each in self._around)

    def _is_like_a_local(self) -> bool:
        """Whether it is a plain word, used as a value, that only a local is likely to be."""
        name = self._name
        if self._compiler.variant:
            return False
        if name.flags & records.HEAD or not name.key.isalpha() or not name.key.islower():
            return False
        bindings = self._compiler.names.analysis.bindings
        is_exported = self._site.how == walk.PASSED_ON and name.scope.is_module
        if is_exported or self._is_beside_a_macro():
            return False
        return self._is_confined() or any(
            each.key == name.key and each.kind == "parameter" for each in bindings
        )

    def _is_confined(self) -> bool:
        """Whether it is in an inner scope, and the rest of the file never spells it."""
        name, (start, end) = self._name, self._top
        ends = places_of(name.key, self._compiler.text)
        return not name.scope.is_module and all(start < each < end for each in ends)

    def _is_bracketed_variable(self) -> bool:
        name = self._name
        is_alone = bool(name.flags & records.HEAD) and len(self._site.placed.data()) == 1
        return is_alone and name.scope.lookup(name.key, records.VALUES) is not None

    def _other_use(self) -> str:
        """What the name is in another namespace."""
        name = self._name
        space = records.VALUES if name.space == records.FUNCTIONS else records.FUNCTIONS
        other = Occurrence(name.key, name.start, name.end, name.scope, space, name.flags)
        other.binding = name.scope.lookup(name.key, space)
        if not self._compiler.view.vocabulary.has_namespaces:
            return ""
        nature = self._compiler.known(other).nature
        if nature in (seen.FREE, seen.UNKNOWN):
            return ""
        return "a variable" if space == records.VALUES else "a function or a macro"

    def verdict(self) -> _Verdict | None:
        compiler, name = self._compiler, self._name
        unseen = compiler.unseen(name)
        twin, is_like_a_local = self._idle_twin(), self._is_like_a_local()
        defines_globally = compiler.view.vocabulary.defines_globally
        scopes = [] if defines_globally else name.scope.chain()
        is_open = bool(unseen) or any(each.opens in scopes for each in self._around)
        namesake, other_use = self._namesake(), self._other_use()
        is_local_slip = namesake is not None and namesake.space == name.space
        is_local_slip &= not compiler.may_be_special(name)
        is_local_slip = defines_globally and (is_local_slip or self._is_bracketed_variable())
        distance, meant = (spelling.SLIP, twin) if twin else self._meant()
        imports = [] if is_open else compiler.imports_for(name)
        is_slip = bool(twin) or self._is_slip(distance, meant)
        has_evidence = is_slip or is_local_slip
        if namesake is not None and not defines_globally:
            # `(let ([width (width p)]) ...)` is usual, and a macro may have made the function.
            is_in_its_form = namesake.form.start < name.start < namesake.form.end
            is_unclear = is_in_its_form or name.flags & records.HEAD or self._is_beside_a_macro()
            has_evidence |= not is_open or not is_unclear
        has_evidence |= not defines_globally and is_like_a_local
        has_evidence |= not is_open and bool(imports or (other_use and "-" not in name.key))
        has_evidence |= not is_open and bool(other_use) and name.space == records.VALUES
        if not has_evidence and (is_open or compiler.may_be_newer(name)):
            return None
        # An idle twin outweighs a macro that spells the name, unless short words make it chance.
        is_plain_twin = len(twin) > _SHORTEST_LIKENESS and len(name.key) > _SHORTEST_LIKENESS
        if not is_plain_twin and self._is_spelt_nearby(name.key, bool(twin) or is_like_a_local):
            return None
        is_letter = is_like_a_local and len(name.key) == 1  # no module exports one by a macro
        is_local = is_local_slip or is_letter or is_plain_twin or (twin and defines_globally)
        if not is_local and compiler.is_supplied(name, self._top):
            return None
        is_like = distance < spelling.FAR and len(name.key) >= _SHORTEST_LIKENESS
        meant = meant if is_slip or (is_like and not (namesake or other_use or imports)) else ""
        return _Verdict(self._finding(meant, namesake, other_use, imports), has_evidence)

    def _finding(
        self, meant: str, namesake: Binding | None, other_use: str, imports: list[tuple[str, Edit]]
    ) -> Finding:
        name, word = self._name, quoted(self._compiler.view.text, self._name)
        message, fixes, related = f"{word} is not defined", [], []
        if other_use:
            wanted = "a variable" if name.space == records.VALUES else "a function"
            message = f"{word} is {other_use}, but here it is used as {wanted}"
        if namesake is not None and namesake.space == name.space:
            message = f"{word} is not defined here: its binding does not reach this far"
            related = [Related("bound here", namesake.start, namesake.end)]
        elif imports and not other_use:
            message += f"; it is in `{imports[0][0]}`"
            fixes = [Fix(f"Take it from `{module}`", (edit,)) for module, edit in imports]
        elif meant and not other_use:
            message += f"; did you mean `{meant}`?"
        if meant:
            fixes.append(Fix(f"Change to `{meant}`", (Edit(name.start, name.end, meant),)))
        said = attrs.evolve(
            diagnostic("unbound-name", message, name, *fixes),
            severity=cast(Severity, self._compiler.unbound_severity),
            related=tuple(related),
        )
        return Finding(said, self._site, None, bool(namesake or other_use))


def _is_judged(name: Occurrence, site: Site) -> bool:
    """A place may have a `setf` function alone. A name with bars has many spellings."""
    is_place = site.how == walk.PLACE and bool(name.flags & records.HEAD)
    return not (is_place and name.flags & records.QUALIFIED) and not set(name.key) & set("|\\")


def findings(compiler: Compiler, found: Walk) -> Iterator[Finding]:
    hidden = set()
    for name, package, exports in compiler.not_exported():
        meant = spelling.near(name.key, exports)
        message = f"the package `{package}` does not export {quoted(compiler.view.text, name)}"
        fixes = [Fix(f"Change to `{meant}`", (Edit(name.start, name.end, meant),))] * bool(meant)
        message += f"; did you mean `{meant}`?" * bool(meant)
        hidden.add(name.end)
        yield Finding(diagnostic("unbound-name", message, name, *fixes), None, None, False)
    free = [each for each in found.free if _is_judged(*each) and each[0].end not in hidden]
    free = [each for each in free if compiler.unseen(each[0]) != seen.LIBRARY_UNSEEN]
    if len(free) > _MOST_FREE:
        return
    judged = ((name.key, _Judge(compiler, found, name, site).verdict()) for name, site in free)
    verdicts = [(key, each) for key, each in judged if each]
    unexplained = {key for key, each in verdicts if not each.has_evidence}
    for _, each in verdicts:
        if each.has_evidence or len(unexplained) <= _MOST_UNEXPLAINED:
            yield each.finding
