"""Help for Common Lisp's names."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import cast

from lispread.tooling import DIALECTS, Placed, kinds
from lispread_server.analysis.answers import Place
from lispread_server.analysis.common_lisp import headers
from lispread_server.analysis.common_lisp.declarations import LispReading
from lispread_server.analysis.common_lisp.lambda_lists import lambda_list
from lispread_server.analysis.common_lisp.packages import Identity, Packages, is_earmuffed
from lispread_server.analysis.common_lisp.well_known import STANDARD
from lispread_server.analysis.guide import Guide
from lispread_server.analysis.headers import Header
from lispread_server.analysis.manuals import Entry, Manual
from lispread_server.analysis.names import Names, Use
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.parts import forms_around, parts_of
from lispread_server.analysis.scopes.records import Occurrence
from lispread_server.analysis.signatures import Signature
from lispread_server.analysis.view import View

_LOOP_WORDS = """for collect do with in from to below on across when unless if else end and as
    while until repeat finally initially return append nconc sum count maximize minimize into then
    by upto downto upfrom downfrom above being the each of using always never thereis named of-type
    hash-key hash-keys hash-value hash-values symbol symbols present-symbol present-symbols
    external-symbol external-symbols collecting appending nconcing summing counting maximizing
    minimizing doing it""".split()
_MAKERS = ("make-instance", "make-condition", "error", "warn", "signal", "cerror")
_NAMING_PACKAGES = ("in-package", "use-package", "find-package", ":use", ":mix", ":use-reexport")
_MIXED_CASE = re.compile(r"\((?i:def)\S*+\s++\(?([^\s()A-Z]*+[A-Z][^\s()]*+)")
_MOST_CLASSES = 20  # above one
_KINDS_IN = {records.VALUES: ("variable",), records.FUNCTIONS: ("function", "macro")}


class LispGuide(Guide):
    manual = Manual(
        os.path.join(os.path.dirname(__file__), "manual.txt"), DIALECTS[STANDARD].vocabulary
    )

    @property
    def _packages(self) -> Packages:
        return cast(Packages, self.names.system)

    def signature(self, words: Sequence[str]) -> Signature:
        return lambda_list(words)

    def listed(self, entry: Entry) -> tuple[Signature, ...]:
        return tuple(map(lambda_list, entry.usages))

    def header(self, view: View, place: Place) -> Header | None:
        return headers.header(view, place)

    def as_used(self, use: Use, view: View, place: Place, header: Header) -> tuple[Signature, ...]:
        """In a place, a `setf` function's first parameter is not written."""
        is_call = use.occurrence is not None and use.occurrence.flags & records.HEAD
        is_function = view.head(header.form.node, header.form.start) != "defsetf"
        if not (is_call and is_function and place.kind == "setter"):
            return header.signatures
        return tuple(each._replace(parameters=each.parameters[1:]) for each in header.signatures)

    def entry(self, use: Use) -> Entry | None:
        identity = use.answer.identity
        if isinstance(identity, Identity) and identity.symbol.package != STANDARD:
            is_likely = use.meaning is None and self._packages.gap(identity.symbol.package)
            if not is_likely:
                return None
        found = self.manual.standard(use.key)
        is_type = use.occurrence is not None and use.occurrence.space == records.TYPES
        return found._replace(kind="type", written="") if found and is_type else found

    def built_in(self, use: Use) -> list[Place]:
        identity = use.answer.identity
        if not isinstance(identity, Identity) or identity.symbol.package != STANDARD:
            return []
        package = cast(LispReading, self.names.reading).context(use.start).package
        if any(part.optional for part in self._packages.parts(package)):
            return []  # under some features it may have the name from another package
        homes = self._packages.built_in(use.key)
        return self.names.places(h[:2] for h in homes if h.definition.space == identity.space)

    def standard_names(self, name: Occurrence) -> dict[str, Entry]:
        found = super().standard_names(name)
        if name.flags & records.INERT or name.space not in _KINDS_IN:
            return found
        kinds = _KINDS_IN[name.space]
        return {key: each for key, each in found.items() if each.kind in kinds or key[0] in "&*"}

    def words(self, name: Occurrence) -> dict[str, str]:
        if name.flags & records.QUALIFIED:
            return {}
        around = forms_around(self.view, name.start)[-1:]
        is_in_loop = any(self.names.head(each) == "loop" for each in around)
        found = dict.fromkeys(_LOOP_WORDS * is_in_loop, "word")
        packages = self._package_names(name.start) if name.key else []
        return found | {f"{each}:": "module" for each in packages}

    def libraries(self, name: Occurrence) -> list[str]:
        reading = cast(LispReading, self.names.reading)
        package = reading.context(name.start).package
        parts = [*reading.packages_named(package), *self._packages.own_parts(package)]
        imported = [part.imports[name.key] for part in parts if name.key in part.imports]
        return [package, *imported, *(each for part in parts for each in part.uses)]

    def rebindable(self, name: Occurrence) -> list[str]:
        if name.space != records.VALUES or not name.key.startswith("*"):
            return []
        known = [*self.names.visible(name).kinds, *self.standard_names(name)]
        return [
            key for key in dict.fromkeys(known) if key.startswith(name.key) and is_earmuffed(key)
        ]

    def _package_names(self, offset: int) -> list[str]:
        return self._packages.names_from(cast(LispReading, self.names.reading).current(offset))

    def keywords(self, call: Placed, offset: int) -> list[str]:
        head, *arguments = parts_of(call)
        word = self.view.key(head.start, head.end)
        if word in _NAMING_PACKAGES or (word.endswith("import-from") and not arguments[1:]):
            return [f":{each}" for each in self._package_names(offset)]
        quoted = next((each for each in arguments[:2] if each.node.kind == kinds.QUOTE), None)
        if word not in _MAKERS or quoted is None:
            return []
        definitions = self._classes(self.names, quoted.end)
        return [
            key for at, form in definitions for key in headers.slot_options(at, form, ":initarg")
        ]

    def _classes(self, names: Names, offset: int) -> Iterator[tuple[View, Placed]]:
        """The definitions of the class that is named at `offset`, and of those above it."""
        pending, seen = [(names.within((offset, offset)), offset)], set[Place]()
        for file, at in pending:
            use = file.at(at)
            places = use.meaning.places if use and use.meaning else ()
            place = next((each for each in places if each.space == records.TYPES), None)
            found = file.definition_at(place) if place and place not in seen else None
            if place and found and len(seen) < _MOST_CLASSES:
                seen.add(place)
                home, form = found
                yield home.view, form
                pending += [(home, n.end) for part in parts_of(form)[2:3] for n in parts_of(part)]

    def arguments(self, form: Placed) -> list[Placed]:
        features = cast(LispReading, self.names.reading).features
        return [each for each in parts_of(form) if features.reads(each.start)]

    @cached_property
    def _mixed_case(self) -> dict[str, str]:
        words = _MIXED_CASE.findall(self.view.text)
        return {word.lower(): word for word in words if not word.isupper()}

    def spelt(self, key: str) -> str:
        return self._mixed_case.get(key, key)
