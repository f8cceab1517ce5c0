"""Racket's `require` and `provide`, and the files that module paths name."""

from __future__ import annotations

import os
import re
from functools import cache

from lispread.tooling import Placed, kinds
from lispread_server.features.modules import installation
from lispread_server.features.modules.installation import Collections
from lispread_server.features.modules.linking import Kept, Modules
from lispread_server.features.modules.summaries import Place, Sources, Summary
from lispread_server.features.modules.transfers import (
    DEFINED,
    VISIBLE,
    Source,
    SpecReader,
    Step,
    Transfer,
)
from lispread_server.features.scopes.parts import parts_of
from lispread_server.features.scopes.records import Scope
from lispread_server.features.view import View

_LANGUAGE = re.compile(r"""(?m)^#lang (?:(?:at-exp|s-exp|2d|debug) +)*(\S+)""")
_LIKE_PROVIDE = re.compile(r"\n {0,2}\(([\w/:-]*provide[\w/:*-]*)")
_NAME = re.compile(r"[^\s()\[\]\"';#]+")
# A defining macro at the top level that is given a row of names.
_ALL_NAMES = re.compile(rf"\n\((define-[\w/-]++)((?:\s++{_NAME.pattern}){{4,}}+)\s*+\)")
_DEEPEST = 30
# Each wraps other specifications, after this many other arguments.
_WRAPPERS = {
    **dict.fromkeys(["for-syntax", "for-template", "for-label", "combine-in", "combine-out"], 0),
    **dict.fromkeys(["protect-out", "protect"], 0),
    **dict.fromkeys(["for-meta", "only-meta-in", "just-meta", "for-space", "only-space-in"], 1),
}
_PICKS = {
    "only-in": "only",
    "only": "only",
    "rename-in": "rename",
    "except-in": "except",
    "all-except": "except",
}


class _Reader(SpecReader):
    def read(self, head: str, form: Placed) -> None:
        arguments = parts_of(form)[1:]
        if head in ("provide", "#%provide"):
            self.exports += [each for spec in arguments for each in self._provided(spec, 0)]
        elif head == "provide/contract":
            self.exports += self._contracted(arguments)
        elif head == "include":
            self.including(arguments)
        elif head in ("module", "module*"):
            self.imports[:0] = [each for spec in arguments[1:2] for each in self._required(spec, 0)]
        else:
            self.imports += [each for spec in arguments for each in self._required(spec, 0)]

    def _source(self, spec: Placed) -> Source | None:
        head, arguments = self.split(spec)
        word = self.word(spec)
        if spec.node.kind == kinds.QUOTE or head == "quote":
            return Source("sibling", self.word(parts_of(spec)[-1])) if parts_of(spec) else None
        if head in ("file", "lib") and arguments:
            name = "/".join(self.word(each).strip('"') for each in [*arguments[1:], arguments[0]])
            return Source("file" if head == "file" else "collection", name)
        if head == "submod" and arguments and self.split(arguments[0])[0] != "submod":
            steps = tuple(self.word(each).strip('"') for each in arguments)
            if steps[0] in (".", ".."):
                return Source("sibling", ".", steps[steps[0] == "." :])
            base = self._source(arguments[0])
            return base and base._replace(submodules=steps[1:])
        return (
            Source("file" if word.startswith('"') else "collection", word.strip('"'))
            if word
            else None
        )

    def _required(self, spec: Placed, depth: int) -> list[Transfer]:
        head, arguments = self.split(spec) if depth < _DEEPEST else ("", [])

        def inner(specs: list[Placed]) -> list[Transfer]:
            return [each for part in specs for each in self._required(part, depth + 1)]

        if head in _WRAPPERS:
            return inner(arguments[_WRAPPERS[head] :])
        if head in _PICKS:
            return self.picking(inner(arguments[:1]), _PICKS[head], self.pairs(arguments[1:]))
        if head == "rename" and len(arguments) == 3:
            return self.picking(inner(arguments[:1]), "only", [(arguments[2], arguments[1])])
        if head in ("prefix-in", "prefix") and arguments:
            return [
                each.then(Step("prefix", word=self.word(arguments[0])))
                for each in inner(arguments[1:])
            ]
        source = self._source(spec)
        return [Transfer(source, (), spec.start, spec.end)] if source else []

    def _provided(self, spec: Placed, depth: int) -> list[Transfer]:
        if spec.node.kind == kinds.SYMBOL:
            return self.own([(spec, spec)])
        head, arguments = self.split(spec) if depth < _DEEPEST else ("", [])

        def inner(specs: list[Placed]) -> list[Transfer]:
            return [each for part in specs for each in self._provided(part, depth + 1)]

        def without(transfers: list[Transfer], specs: list[Placed]) -> list[Transfer]:
            names = {name: name for each in inner(specs) for name in each.offered(())}
            return [each.then(Step("except", names)) for each in transfers]

        if head == "rename-out":
            return self.own(self.pairs(arguments))
        if head == "contract-out":
            return self._contracted(arguments)
        if head in ("rename", "struct", "struct-out"):
            return self._contracted([spec])
        if head in ("all-defined-out", "all-defined", "all-defined-except"):
            return without([Transfer(DEFINED)], arguments)
        if head in ("all-from-out", "all-from", "all-from-except"):
            modules, but = (arguments[:1], arguments[1:]) if "except" in head else (arguments, [])
            return without(
                [Transfer(source) for each in modules if (source := self._source(each))], but
            )
        if head == "except-out":
            return without(inner(arguments[:1]), arguments[1:])
        if head == "prefix-out" and arguments:
            return [
                each.then(Step("prefix", word=self.word(arguments[0])))
                for each in inner(arguments[1:])
            ]
        return inner(arguments[_WRAPPERS.get(head, 0) :])

    def _contracted(self, clauses: list[Placed]) -> list[Transfer]:
        found: list[Transfer] = []
        for clause in clauses:
            head, arguments = self.split(clause)
            if head in ("struct", "struct-out") and arguments:
                name = self.word(arguments[0]) or self.split(arguments[0])[0]
                found.append(Transfer(VISIBLE, (Step("struct", word=name),)))
            elif head == "rename" and len(arguments) > 1:
                found += self.own([(arguments[0], arguments[1])])
            elif head:
                found += self.own([(parts_of(clause)[0],) * 2])
        return found


def _as_imported(export: Transfer, imports: list[Transfer]) -> list[Transfer]:
    """`all-from-out` passes names on as they were imported, with any prefix."""
    own = [each for each in imports if each.source == export.source]
    return [each._replace(steps=each.steps + export.steps) for each in own] or [export]


_RELATIVE = ("file", "included")  # kinds of source


class RacketModules(Modules):
    def __init__(self, sources: Sources, kept: Kept) -> None:
        super().__init__(sources, kept)
        self._own: Collections | None = None
        self._real_folder = cache(os.path.realpath)

    def _file(self, base: str) -> str | None:
        stem, suffix = os.path.splitext(base)
        for path in (f"{stem}.rkt", base) if suffix == ".ss" else (base, f"{stem}.ss"):
            if os.path.isfile(path):
                folder, name = os.path.split(path)
                if os.path.islink(path):
                    return os.path.realpath(path)
                return os.path.join(self._real_folder(folder), name)
        return None

    def reader(self, text: str) -> SpecReader:
        return _Reader(text)

    def finish(self, summary: Summary, view: View, scope: Scope) -> None:
        language = _LANGUAGE.search(view.text) if scope.parent is None else None
        if language is not None:
            kind = "file" if language[1].startswith('"') else "language"
            summary.imports.insert(
                0, Transfer(Source(kind, language[1].strip('"')), (), *language.span(1))
            )
        summary.is_script = scope.parent is None and language is None and not scope.submodules
        heads = (
            _LIKE_PROVIDE.findall(view.text, scope.form.start, scope.form.end)
            if scope.is_module
            else []
        )
        summary.exports_by_macro = any(head not in view.vocabulary.forms for head in heads)
        for call in (
            _ALL_NAMES.finditer(view.text, scope.form.start, scope.form.end)
            if scope.is_module
            else ()
        ):
            if call[1] not in view.vocabulary.forms:
                for name in _NAME.finditer(view.text, *call.span(2)):
                    place = Place(summary.path, *name.span(), name[0], "other", is_guess=True)
                    summary.named_in_macros.setdefault(name[0], place)
        imports = [
            each._replace(source=each.source._replace(kind="collection"))
            if each.source.kind == "language"
            else each
            for each in summary.imports
        ]
        summary.exports = [
            each for export in summary.exports for each in _as_imported(export, imports)
        ]

    def _folders(self, importer: str, collection: str) -> list[str]:
        if self._own is None:
            self._own = installation.of_workspace(self.sources.folders, importer)
        installed = installation.installed(self.sources.racket_setting)
        return self._own.get(collection, []) + installed.get(collection, [])

    def _collection_file(self, importer: str, name: str) -> str | None:
        collection, _, rest = name.partition("/")
        rest = rest if "." in rest else f"{rest or 'main'}.rkt"
        files = (
            self._file(os.path.join(folder, rest)) for folder in self._folders(importer, collection)
        )
        return next(filter(None, files), None)

    def vantage(self, importer: str, source: Source) -> str:
        return os.path.dirname(importer) if source.kind in _RELATIVE else ""

    def locate(self, importer: str, source: Source) -> Summary | None:
        if source.kind in _RELATIVE:
            path = os.path.join(os.path.dirname(importer), source.name)
            found = self._file(path) if os.path.isabs(path) and "\0" not in path else None
        else:
            names = [f"{source.name}/lang"] * (source.kind == "language") + [source.name]
            found = next(
                filter(None, (self._collection_file(importer, name) for name in names)), None
            )
        summary = self.load(found) if found else None
        if summary is not None and not summary.imports and len(summary.submodules) == 1:
            return next(iter(summary.submodules.values()))  # a file that is one `module` form
        return summary

    def module_names(self, path: str, written: str) -> list[str]:
        above = written[: max(written.rfind("/"), written.rfind('"')) + 1]
        if written.startswith('"'):
            folders = (
                [os.path.join(os.path.dirname(path), above[1:])] if os.path.isabs(path) else []
            )
        elif above:
            collection, _, rest = above.partition("/")
            folders = [os.path.join(each, rest) for each in self._folders(path, collection)]
        else:
            self._folders(path, "")
            return sorted(
                {*(self._own or {}), *installation.installed(self.sources.racket_setting)}
            )
        names = [name for folder in folders for name in installation.listing(folder)]
        suffix = ".rkt" if written.startswith('"') else ""
        files = [name.removesuffix(".rkt") + suffix for name in names if name.endswith(".rkt")]
        below = [f"{name}/" for name in names if "." not in name and name != "compiled"]
        return [above.lstrip('"') + name for name in dict.fromkeys(files + below)]
