"""A file's modules, as its declarations give them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from lispread.tooling import kinds
from lispread_server.analysis.modules.specs import SpecReader
from lispread_server.analysis.modules.transfers import VISIBLE, Source, Transfer, naming
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.analysis import Analysis
from lispread_server.analysis.scopes.records import Occurrence, Scope
from lispread_server.analysis.summaries import Definition, Interface, Reference, Site, Summary
from lispread_server.analysis.system import Reading
from lispread_server.analysis.view import Span

_MOST_UNEXPLAINED = 300

Nesting = tuple[str, ...]  # the names of a submodule and of those around it


class Module(NamedTuple):
    definitions: Mapping[str, int]  # their numbers in the file
    imports: tuple[Transfer, ...]  # the later ones shadow the earlier
    stand_ins: tuple[Transfer, ...]
    listed_exports: Mapping[str, tuple[Transfer, ...]]
    open_exports: tuple[Transfer, ...]
    unexplained: Mapping[str, int]  # exports that a macro may define, as definitions
    other_heads: frozenset[str]  # of its top-level forms that have no description
    sees_parent: bool
    name: str = ""  # by which others import it, if that is not its path
    is_script: bool = False  # in no module, so it shares its names by being loaded
    exports_by_macro: bool = False
    has_unknown_export: bool = False  # a clause of an export list that a macro defines
    named_in_macros: Mapping[str, int] = {}  # by one that may both define and export them
    implementation: str = ""  # that it is written for, if it says


class Modules(dict[Nesting, Module]):
    """A file's. The file itself has the empty nesting."""


class Context(NamedTuple):
    nesting: Nesting
    imports: tuple[Transfer, ...] = ()  # of the bodies around the place
    is_mention: bool = False  # then nothing but those counts
    owner: str = ""  # the structure, if it is a field's name


class ModuleReading(Reading):
    native_loader = ""  # the call by which compiled code defines a module's names

    def __init__(self, analysis: Analysis) -> None:
        super().__init__(analysis)
        self._nestings: dict[Scope, Nesting] = {analysis.root: ()}
        pending = [analysis.root]
        for scope in pending:
            for name, inner in (scope.submodules or {}).items():
                self._nestings[inner] = (*self._nestings[scope], name)
                pending.append(inner)
        self.readers = {scope: self.reader() for scope in self._nestings}
        for scope, head, form in analysis.declarations:
            if scope not in self.readers:
                self.readers[scope] = self.reader()
            self.readers[scope].read(head, form)
        for each in (binding for binding in analysis.exported if binding.scope in self._nestings):
            self.readers[each.scope].exports.append(
                Transfer(VISIBLE, (naming("only", [each.key]),))
            )
        self._contexts = {scope: Context(nesting) for scope, nesting in self._nestings.items()}
        for scope, reader in self.readers.items():
            self._take_mentions(reader, self._nestings.get(scope.module, ()))
        self.has_local_imports = any(r.imports for s, r in self.readers.items() if not s.is_module)
        self._definitions: list[tuple[Definition, Span]] = []

    def reader(self) -> SpecReader:
        raise NotImplementedError

    def finished(self, module: Module, scope: Scope) -> Module:
        """With what the declarations do not say."""
        return module

    def exports(self, key: str) -> bool:
        return any(key in reader.exported for reader in self.readers.values())

    def prefixes(self) -> list[Span]:
        return [(each.start, each.end) for r in self.readers.values() for each in r.prefixes]

    def _take_mentions(self, reader: SpecReader, nesting: Nesting) -> None:
        for name, transfer in reader.mentions:
            reference = Reference(reader.word(name), Context(nesting, (transfer,), True))
            if name.node.kind == kinds.SYMBOL:
                self.mentions.append(Site(name.start, name.end, reference))
        self.module_paths += [(span, (nesting, source)) for span, source in reader.module_paths]

    def reference(self, name: Occurrence) -> Reference | None:
        if name.binding is not None:
            if not name.binding.scope.is_module:
                return None
            return Reference(name.key, self.context(name.binding.scope))
        # A form's word, such as `else`, is imported.
        if name.space == records.SORTS or (
            name.flags & records.INERT and not name.flags & records.SYNTAX
        ):
            return None
        context = self.context(self.import_scope(name))
        return Reference(name.key, context._replace(owner=name.owner) if name.owner else context)

    def import_scope(self, name: Occurrence) -> Scope:
        """The innermost scope around a name that may have imports."""
        return name.scope if self.has_local_imports else name.scope.module

    def context(self, scope: Scope) -> Context:
        inner: list[Scope] = []
        while scope not in self._contexts and scope.parent is not None:
            inner.append(scope)
            scope = scope.parent
        context = self._contexts[scope]
        for each in inner[::-1]:
            if each in self.readers:
                context = context._replace(imports=(*context.imports, *self.readers[each].imports))
            self._contexts[each] = context
        return context

    def number(self, definition: Definition, span: Span) -> int:
        self._definitions.append((definition, span))
        return len(self._definitions) - 1

    def summary(self) -> Summary:
        self._definitions = []
        modules = Modules({at: self._module(scope) for scope, at in self._nestings.items()})
        findable = {each.name for each in modules.values() if each.name}
        findable.update(modules[()].definitions if modules[()].is_script else ())
        definitions = tuple(definition for definition, _ in self._definitions)
        spans = tuple(span for _, span in self._definitions)
        return self.summary_with(Interface(definitions, modules, frozenset(findable)), spans)

    def _module(self, scope: Scope) -> Module:
        reader = self.readers[scope]
        definitions = {
            each.key: self.number(
                Definition(each.key, each.kind, each.space, each.is_guess, bool(each.recipe)),
                (each.start, each.end),
            )
            for each in scope.bindings()
        }
        lacking = [name for name in reader.exported if name and name not in definitions]
        imported = {name for each in reader.imports if each.is_listed for name in each.offered(())}
        lacking = [
            name for name in lacking if name not in imported and name not in reader.passed_on
        ]
        is_native = bool(self.native_loader) and f"({self.native_loader}" in self.view.text
        unexplained = {
            name: self.number(Definition(name, "other", is_guess=True), reader.exported[name])
            for name in lacking[:_MOST_UNEXPLAINED]
            if is_native or self.view.text.count(name) > 1
        }
        listed: dict[str, tuple[Transfer, ...]] = {}
        for export in reader.exports:
            for name in export.offered(()) if export.is_listed else ():
                listed[name] = (*listed.get(name, ()), export)
        module = Module(
            definitions,
            tuple(reader.imports),
            tuple(reader.stand_ins),
            listed,
            tuple(each for each in reader.exports if not each.is_listed),
            unexplained,
            frozenset(scope.other_heads or ()),
            scope.sees_parent,
        )
        return self.finished(module, scope)


def included(module: Module) -> list[Source]:
    return [each.source for each in module.imports if each.source.kind == "included"]
