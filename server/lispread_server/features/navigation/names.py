"""A file's names, together with what lies beyond the file."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from lispread_server.features.modules.linking import System
from lispread_server.features.modules.summaries import Meaning, meaning_at, place_of
from lispread_server.features.scopes import analysis as analyses
from lispread_server.features.scopes import records
from lispread_server.features.scopes.analysis import Analysis
from lispread_server.features.scopes.records import Binding, Occurrence
from lispread_server.features.view import View


def is_local(binding: Binding | None) -> bool:
    return binding is not None and not binding.scope.is_module


class Use(NamedTuple):
    """A name in code, or else in an import or a package's definition."""

    start: int
    end: int
    key: str
    meaning: Meaning | None
    occurrence: Occurrence | None


class Names:
    def __init__(self, path: str, analysis: Analysis, system: System) -> None:
        self.path = path
        self.analysis = analysis
        self.view = analysis.view
        self.system = system
        self._free: dict[tuple[object, ...], Meaning | None] = {}

    @classmethod
    def around(cls, path: str, view: View, system: System, offset: int) -> Names:
        return cls(path, analyses.around(view, offset), system)

    def of_keys(self, keys: list[str], path: str | None = None) -> Names | None:
        """The names that hold one of `keys`, here or in another file of this kind of dialect."""
        view = self.view if path in (None, self.path) else self.system.sources.view(path or "")
        if view is None or view.vocabulary.module_system != self.view.vocabulary.module_system:
            return None
        return Names(path or self.path, analyses.of_names(view, keys), self.system)

    def meaning(self, name: Occurrence) -> Meaning | None:
        if name.binding is not None and is_local(name.binding):
            return meaning_at(place_of(self.path, name.binding))
        has_packages = self.view.vocabulary.has_packages
        # A quoted symbol is still that symbol, and a form's word, such as `else`, is imported.
        if name.flags & records.INERT and not name.flags & (
            records.QUOTED if has_packages else records.SYNTAX
        ):
            return None
        if name.space == records.SORTS and name.binding is None:
            return None
        if has_packages or name.binding is not None:
            return self.system.meaning(self.path, self.analysis, name)
        importer = next((each for each in name.scope.chain() if each.declarations), None)
        key = (name.key, name.scope.module, importer)
        if key not in self._free:
            self._free[key] = self.system.meaning(self.path, self.analysis, name)
        return self._free[key]

    def kind(self, name: Occurrence) -> str:
        """What the name is defined as, or an empty string if nothing says."""
        if name.binding is not None and not name.binding.is_guess:
            return name.binding.kind
        meaning = self.meaning(name)
        standard = self.view.vocabulary.standard.get(name.key, "").partition(" ")[0]
        if meaning is None or meaning.is_guess:
            return standard
        # Racket's functions with keywords or contracts are defined as macros.
        is_own = self.system.sources.holds(meaning.places[0].path)
        return meaning.places[0].kind if is_own or not standard else standard

    def at(self, offset: int) -> Use | None:
        name = self.analysis.at(offset)
        if name is None or name.flags & records.INERT:
            for mention, meaning in self.system.mentions(self.path, self.analysis, "", offset):
                return Use(mention.start, mention.end, mention.key, meaning, None)
        return Use(name.start, name.end, name.key, self.meaning(name), name) if name else None

    def uses(self, key: str) -> Iterator[Use]:
        """The names that end in `key`, as one with a prefix does."""
        mentioned = set()
        for mention, meaning in self.system.mentions(self.path, self.analysis, key, None):
            mentioned.add(mention.end)
            yield Use(mention.start, mention.end, mention.key, meaning, None)
        for name in self.analysis.occurrences:
            if name.key.endswith(key) and name.end not in mentioned:
                yield Use(name.start, name.end, name.key, self.meaning(name), name)
