"""Scheme's libraries, of R6RS and R7RS, and Guile's and Chicken's modules."""

from __future__ import annotations

import os
from collections.abc import Iterator

from lispread.tooling import Placed, kinds
from lispread_server.features.modules.linking import Modules
from lispread_server.features.modules.summaries import Meaning, Summary, meaning_at
from lispread_server.features.modules.transfers import Source, SpecReader, Step, Transfer
from lispread_server.features.scopes.parts import parts_of
from lispread_server.features.scopes.records import Scope
from lispread_server.features.view import View

_SUFFIXES = (".sld", ".sls", ".scm", ".ss")
_DEEPEST = 30
_EXPORTS = ("export", "export-syntax", "re-export", "replace", "re-export-and-replace")


def _name(text: str) -> str:
    return " ".join(text.replace("(", "( ").replace(")", " )").split()).strip("( )")


class _Reader(SpecReader):
    def read(self, head: str, form: Placed) -> None:
        arguments = parts_of(form)[1:]
        if head in _EXPORTS:
            self._export(arguments)
        elif head in ("import", "use"):
            self.imports += [each for spec in arguments for each in self._import_set(spec, 0)]
        elif head == "use-modules":
            self.imports += [each for spec in arguments for each in self._interface(spec)]
        elif head == "define-module":
            self._module_options(arguments[1:])
        elif head == "module":
            self._export(parts_of(arguments[1]) if arguments[1:] else [])
        elif head.endswith("-public") and arguments:
            name = arguments[0]
            while name.node.kind == kinds.LIST and parts_of(name):
                name = parts_of(name)[0]
            self.exports += self.own([(name, name)])
        else:
            self.including(arguments)

    def _export(self, specs: list[Placed]) -> None:
        for spec in specs:
            head, arguments = self.split(spec)
            if head != "rename" or not arguments:
                self.exports += self.own(self.pairs([spec]))
            elif arguments[0].node.children:
                self.exports += self.own(self.pairs(arguments))
            else:
                self.exports += self.own([(arguments[0], arguments[-1])])

    def _library(self, spec: Placed) -> list[Transfer]:
        return [
            Transfer(Source("library", _name(spec.source(self.text))), (), spec.start, spec.end)
        ]

    def _import_set(self, spec: Placed, depth: int) -> list[Transfer]:
        head, arguments = self.split(spec) if depth < _DEEPEST else ("", [])
        if head not in ("only", "except", "rename", "prefix", "for") or not arguments:
            return self._library(spec)
        inner = self._import_set(arguments[0], depth + 1)
        if head == "prefix":
            return [each.then(Step("prefix", word=self.word(arguments[-1]))) for each in inner]
        return inner if head == "for" else self.picking(inner, head, self.pairs(arguments[1:]))

    def _options(self, parts: list[Placed]) -> Iterator[tuple[str, list[Placed]]]:
        for index, part in enumerate(parts[:-1]):
            if self.word(part).startswith(("#:", ":")):
                yield self.word(part).lstrip("#:"), parts[index + 1 : index + 3]

    def _interface(self, spec: Placed) -> list[Transfer]:
        parts = parts_of(spec)
        if not parts or parts[0].node.kind != kinds.LIST:
            return self._library(spec)
        found = self._library(parts[0])
        options = {option: values[0] for option, values in self._options(parts)}
        for option, kind in (("select", "only"), ("hide", "except")):
            if option in options:
                found = self.picking(found, kind, self.pairs(parts_of(options[option])))
        if prefix := options.get("prefix") or options.get("renamer"):
            word = prefix.source(self.text).rpartition("'")[2].strip("() \n")
            found = [each.then(Step("prefix", word=word)) for each in found]
        return found

    def _module_options(self, parts: list[Placed]) -> None:
        for option, values in self._options(parts):
            if option in _EXPORTS:
                self._export(parts_of(values[0]))
            elif option == "use-module":
                self.imports += self._interface(values[0])
            elif option == "autoload" and values[1:]:
                self.imports += self.picking(
                    self._library(values[0]), "only", self.pairs(parts_of(values[1]))
                )


class Libraries(Modules):
    def reader(self, text: str) -> SpecReader:
        return _Reader(text)

    def finish(self, summary: Summary, view: View, scope: Scope) -> None:
        named = [
            parts_of(form)[1:2]
            for head, form in scope.declarations or []
            if head == "define-module"
        ]
        name = scope.name or next((parts[0] for parts in named if parts), None)
        summary.name = _name(name.source(view.text)) if name else ""
        summary.is_script = scope.parent is None and name is None and not scope.submodules

    def _by_path(self, importer: str, name: str) -> Iterator[str]:
        folder = os.path.dirname(importer) if os.path.isabs(importer) else ""
        while folder:
            stem = os.path.join(folder, *name.split())
            yield from (os.path.realpath(stem + s) for s in _SUFFIXES if os.path.isfile(stem + s))
            is_top = folder in self.sources.folders or os.path.dirname(folder) == folder
            folder = "" if is_top else os.path.dirname(folder)

    def locate(self, importer: str, source: Source) -> Summary | None:
        if "\0" in source.name:
            return None
        if source.kind == "included":
            path = os.path.realpath(os.path.join(os.path.dirname(importer), source.name))
            return self.load(path) if os.path.isabs(importer) and os.path.isfile(path) else None
        for path in (
            importer,
            *self._by_path(importer, source.name),
            *self.sources.defining(source.name),
        ):
            whole = self.load(path)
            for summary in whole.with_submodules() if whole else []:
                if summary.name == source.name:
                    return summary
        return None

    def loaded_name(self, user: Summary, key: str) -> Meaning | None:
        """Files in no module share one top level. If two define the name, we cannot choose."""
        others = [self.load(path) for path in self.sources.defining(key)] if user.is_script else []
        places = [
            each.places[key][0] for each in others if each and each.is_script and key in each.places
        ]
        return meaning_at(places[0]) if len(places) == 1 else None
