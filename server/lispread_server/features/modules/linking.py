"""Following imports and exports. Racket and Scheme differ in how they spell and find them."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator

from lispread_server.features.modules.summaries import (
    Meaning,
    Place,
    Sources,
    Summary,
    meaning_at,
    place_of,
)
from lispread_server.features.modules.transfers import (
    DEFINED,
    VISIBLE,
    Mention,
    Source,
    SpecReader,
    Transfer,
)
from lispread_server.features.scopes.analysis import Analysis
from lispread_server.features.scopes.records import Occurrence, Scope
from lispread_server.features.view import View

_MOST_KEPT = 4000
_MOST_UNEXPLAINED = 300
_LONGEST_CHAIN = 60  # of re-exports

Kept = dict[str, tuple[object, Summary | None]]


class System:
    """A module system, for the time of one request. `kept` lasts between requests."""

    def __init__(self, sources: Sources, kept: Kept) -> None:
        self.sources = sources
        self._kept = kept
        self._loaded: dict[str, Summary | None] = {}

    def summarise(self, path: str, analysis: Analysis) -> Summary:
        raise NotImplementedError

    def meaning(self, path: str, analysis: Analysis, name: Occurrence) -> Meaning | None:
        """Of a name that no local binding covers."""
        raise NotImplementedError

    def mentions(
        self, path: str, analysis: Analysis, key: str, offset: int | None
    ) -> Iterator[tuple[Mention, Meaning | None]]:
        """Those whose names end in `key`, and that are at `offset` if one is given."""
        raise NotImplementedError

    def imported_names(self, path: str, analysis: Analysis, name: Occurrence) -> dict[str, str]:
        """All that other files offer where `name` stands, with the kinds that are known."""
        raise NotImplementedError

    def is_shared(self, path: str, analysis: Analysis, key: str) -> bool:
        """Whether other files may use this top-level name."""
        return True

    def module_at(self, path: str, analysis: Analysis, offset: int) -> str | None:
        """The file that an import at `offset` names."""
        return None

    def module_names(self, path: str, written: str) -> list[str]:
        """Completions for the name of a module, which may start with its quote."""
        return []

    def load(self, path: str) -> Summary | None:
        if path not in self._loaded:
            stamp = self.sources.stamp(path)
            if path not in self._kept or self._kept[path][0] != stamp:
                if len(self._kept) > _MOST_KEPT:
                    self._kept.clear()
                view = self.sources.view(path)
                self._kept[path] = stamp, None if view is None else self._summary_of(path, view)
            self._loaded[path] = self._kept[path][1]
        return self._loaded[path]

    def _summary_of(self, path: str, view: View) -> Summary:
        return self.summarise(path, Analysis(view, []))


def _unexplained(summary: Summary, view: View) -> set[str]:
    """The exports that are not defined by a form that we know, but stand in the file again."""
    names = (view.text[each.start : each.end] for each in summary.exports if each.source == VISIBLE)
    lacking = [name for name in names if name and name not in summary.places]
    return {name for name in lacking[:_MOST_UNEXPLAINED] if view.text.count(name) > 1}


class Modules(System):
    def __init__(self, sources: Sources, kept: Kept) -> None:
        super().__init__(sources, kept)
        self._of_scope: dict[Scope, Summary] = {}
        self._located: dict[tuple[str, Source], Summary | None] = {}
        self._exported: dict[Summary, dict[str, str]] = {}

    def reader(self, text: str) -> SpecReader:
        raise NotImplementedError

    def locate(self, importer: str, source: Source) -> Summary | None:
        """The module in another file, before any step into its submodules."""
        raise NotImplementedError

    def vantage(self, importer: str, source: Source) -> str:
        """What `locate` needs to know of the importer."""
        return os.path.dirname(importer)

    def summarise(self, path: str, analysis: Analysis) -> Summary:
        return self._summary(path, analysis.view, analysis.root, None, {})

    def _summary(
        self,
        path: str,
        view: View,
        scope: Scope,
        parent: Summary | None,
        made: dict[Scope, Summary],
    ) -> Summary:
        pending = [(scope, parent)]
        for each, around in pending:
            summary = made[each] = Summary(path, around)
            summary.sees_parent = each.sees_parent
            if each.is_module:
                summary.places = {b.key: [place_of(path, b)] for b in each.bindings()}
            reader = self.reader(view.text)
            for head, form in each.declarations or []:
                reader.read(head, form)
            summary.imports, summary.exports, summary.mentions = (
                reader.imports,
                reader.exports,
                reader.mentions,
            )
            if around is not None and each.name is not None:
                around.submodules[" ".join(each.name.source(view.text).split())] = summary
            self.finish(summary, view, each)
            summary.unexplained = _unexplained(summary, view)
            pending += [(inner, summary) for inner in (each.submodules or {}).values()]
        return made[scope]

    def finish(self, summary: Summary, view: View, scope: Scope) -> None:
        """Add what the declarations do not say."""

    def _around(self, path: str, analysis: Analysis, scope: Scope) -> list[Summary]:
        """The modules and bodies whose imports hold in `scope`, innermost first."""
        made = self._of_scope
        if analysis.root not in made:
            self._summary(path, analysis.view, analysis.root, None, made)
        found = []
        for each in scope.chain():
            if each.declarations and each not in made:
                self._summary(path, analysis.view, each, made.get(each.module), made)
            found += [made[each]] if each in made else []
        return found

    def meaning(self, path: str, analysis: Analysis, name: Occurrence) -> Meaning | None:
        if name.binding is not None:
            return meaning_at(place_of(path, name.binding))
        around = self._around(path, analysis, name.scope)
        seen: set[tuple[Summary, str]] = set()
        for summary in around:
            if found := self._imported(summary, name.key, seen, 0):
                return found
        return self.loaded_name(around[-1], name.key) if around else None

    def loaded_name(self, user: Summary, key: str) -> Meaning | None:
        """A name that no import explains."""
        return None

    def _source(self, importer: Summary, source: Source) -> Summary | None:
        found: Summary | None = importer
        if source.kind == "sibling":
            while found is not None and source.name not in found.submodules and source.name != ".":
                found = found.parent
            found = found and found.submodules.get(source.name, found)
        else:
            key = (self.vantage(importer.path, source), source._replace(submodules=()))
            if key not in self._located:
                self._located[key] = self.locate(importer.path, source)
            found = self._located[key]
        for name in source.submodules:
            found = found and (found.parent if name == ".." else found.submodules.get(name))
        return found

    def _through(
        self,
        importer: Summary,
        transfer: Transfer,
        key: str,
        seen: set[tuple[Summary, str]],
        depth: int,
    ) -> Meaning | None:
        origin = transfer.origin(key)
        if origin is None:
            return None
        name, is_alias = origin
        if transfer.source in (VISIBLE, DEFINED):
            found = self._visible(importer, name, transfer.source == VISIBLE, seen, depth)
            found = found or self._by_its_export(importer, transfer, name)
        else:
            module = self._source(importer, transfer.source)
            if module is not None and transfer.source.kind == "included":
                found = self._visible(module, name, True, seen, depth + 1)
            else:
                found = self._export(module, name, seen, depth + 1) if module else None
        return found._replace(is_alias=True) if found and is_alias else found

    def _by_its_export(self, module: Summary, transfer: Transfer, name: str) -> Meaning | None:
        """A macro that we do not know may define what a module exports."""
        if not transfer.end or name not in module.unexplained:
            return None
        return meaning_at(
            Place(module.path, transfer.start, transfer.end, name, "other", is_guess=True)
        )

    def _visible(
        self,
        module: Summary,
        name: str,
        or_imported: bool,
        seen: set[tuple[Summary, str]],
        depth: int,
    ) -> Meaning | None:
        current: Summary | None = module
        while current is not None:
            if name in current.places:
                return meaning_at(current.places[name][0])
            if not or_imported:
                return None
            if found := self._imported(current, name, seen, depth):
                return found
            current = current.parent if current.sees_parent else None
        return None

    def _imported(
        self, module: Summary, key: str, seen: set[tuple[Summary, str]], depth: int
    ) -> Meaning | None:
        for transfer in reversed(module.imports) if depth < _LONGEST_CHAIN else ():
            if found := self._through(module, transfer, key, seen, depth):
                return found
        return None

    def _export(
        self, module: Summary, key: str, seen: set[tuple[Summary, str]], depth: int
    ) -> Meaning | None:
        if (module, key) in seen or depth > _LONGEST_CHAIN:
            return None
        seen.add((module, key))
        for transfer in module.exports_for(key):
            if found := self._through(module, transfer, key, seen, depth):
                return found
        if key in module.named_in_macros:
            return meaning_at(module.named_in_macros[key])
        return self._guessed_export(module, key) if module.exports_by_macro else None

    def _guessed_export(self, module: Summary, key: str) -> Meaning | None:
        """Such a macro exports what its module defines, or what the macro's own module does."""
        files = [
            self._source(module, each.source)
            for each in module.imports
            if each.source.kind == "file"
        ]
        for home in filter(None, [module, *files]):
            if key in home.places:
                return meaning_at(home.places[key][0])
        return None

    def mentions(
        self, path: str, analysis: Analysis, key: str, offset: int | None
    ) -> Iterator[tuple[Mention, Meaning | None]]:
        for summary in self._around(path, analysis, analysis.root)[0].with_submodules():
            for each in summary.mentions:
                if each.key.endswith(key) and each.holds(offset):
                    yield each, self._through(summary, each.through, each.key, set(), 0)

    def is_shared(self, path: str, analysis: Analysis, key: str) -> bool:
        whole = self._around(path, analysis, analysis.root)[0]
        return (
            whole.is_script
            or whole.exports_by_macro
            or any(
                transfer.source in (VISIBLE, DEFINED) and self._exports(transfer, key)
                for summary in whole.with_submodules()
                for transfer in summary.exports
            )
        )

    def _exports(self, transfer: Transfer, key: str) -> bool:
        origins = (transfer.origin(name) for name in transfer.offered([key]))
        return any(origin is not None and origin[0] == key for origin in origins)

    def _offered(self, importer: Summary, transfer: Transfer, depth: int) -> Iterable[str]:
        if transfer.steps and transfer.steps[0].kind == "only":
            return transfer.offered(())
        if transfer.source in (VISIBLE, DEFINED):
            return transfer.offered(importer.places)
        module = self._source(importer, transfer.source)
        if module is None or depth > _LONGEST_CHAIN:
            return transfer.offered(())
        if transfer.source.kind == "included":
            return module.places
        if module not in self._exported:
            self._exported[module] = {}  # in case of a cycle
            names = (
                name for each in module.exports for name in self._offered(module, each, depth + 1)
            )
            self._exported[module] = dict.fromkeys(names, "")
        return transfer.offered(self._exported[module])

    def imported_names(self, path: str, analysis: Analysis, name: Occurrence) -> dict[str, str]:
        found: dict[str, str] = {}
        for summary in self._around(path, analysis, name.scope):
            for transfer in summary.imports:
                found |= dict.fromkeys(self._offered(summary, transfer, 0), "")
        return found

    def module_at(self, path: str, analysis: Analysis, offset: int) -> str | None:
        for summary in self._around(path, analysis, analysis.root)[0].with_submodules():
            for transfer in summary.imports:
                if transfer.start <= offset < transfer.end:
                    module = self._source(summary, transfer.source)
                    return module.path if module else None
        return None
