"""What a Common Lisp file says of packages, and in which package it defines each name."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Mapping
from typing import NamedTuple

from lispread.tooling import Placed, kinds
from lispread_server.analysis.answers import Place
from lispread_server.analysis.common_lisp import setf
from lispread_server.analysis.common_lisp.designators import DESIGNATOR, designated, meant_space
from lispread_server.analysis.common_lisp.features import Features
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.analysis import Analysis
from lispread_server.analysis.scopes.parts import first_part, parts_of
from lispread_server.analysis.scopes.records import Defining, Occurrence
from lispread_server.analysis.summaries import Definition, Interface, Reference, Site, Summary
from lispread_server.analysis.system import Reading
from lispread_server.analysis.view import Span, View

USER = "common-lisp-user"
ANY_SPACE = (records.TYPES, records.FUNCTIONS, records.VALUES, records.SLOTS)
# Findable names of the files that define any package, or a structure that includes another.
HAS_PACKAGES = "(defpackage"
HAS_HEIRS = "(:include"

_QUALIFIER = re.compile(r"([^\s()'`,\"#:;@]++)::?\Z")
_INNER_DEFINITION = re.compile(r"[ \t(]\((?=def)", re.I)
_USES = ("use", "mix", "use-reexport", "mix-reexport")


class Context(NamedTuple):
    package: str  # as written before the name, or else the current one
    current: str
    spaces: tuple[int, ...] = ()  # in the order in which they are tried
    is_bound_here: bool = False  # by a `let` or the like
    is_external: bool = False  # written with one colon


class Package(NamedTuple):
    """A definition, or a call that adds to one."""

    name: str
    is_defined: bool = False
    nicknames: tuple[str, ...] = ()
    uses: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()  # those of `uses` that are for other implementations
    passes_on: tuple[str, ...] = ()  # the packages whose exports are its own too
    imports: Mapping[str, str] = {}
    shadows: frozenset[str] = frozenset()
    exports: frozenset[str] = frozenset()
    local_nicknames: Mapping[str, str] = {}
    gap: str = ""  # why it may have more than this


class Named(NamedTuple):
    number: int
    context: Context
    is_likely: bool  # not for another implementation


class Structure(NamedTuple):
    name: str
    context: Context
    prefix: str  # of its accessors
    is_prefix_own: bool  # whether that is made from its name
    parent: Reference | None
    fields: Mapping[str, int]  # their numbers as definitions


class Symbols(NamedTuple):
    packages: tuple[Package, ...] = ()
    names: Mapping[str, tuple[Named, ...]] = {}
    structures: tuple[Structure, ...] = ()


class LispReading(Reading):
    def __init__(self, analysis: Analysis) -> None:
        super().__init__(analysis)
        self.features = Features(self.view)
        self._packages: list[Package] = []
        self._starts, self._regions = [0], [USER]
        for _, head, form in sorted(analysis.declarations, key=lambda each: each[2].start):
            if arguments := parts_of(form)[1:]:
                self._declare(head, arguments)
        for each in analysis.exported:
            self._packages.append(Package(self.current(each.start), exports=frozenset([each.key])))

    def exports(self, key: str) -> bool:
        return any(key in package.exports for package in self._packages)

    @staticmethod
    def hidden_definitions(view: View) -> list[Span]:
        """A definition is global wherever it stands."""
        return [(each.end(), each.end()) for each in _INNER_DEFINITION.finditer(view.text)]

    def packages_named(self, name: str) -> list[Package]:
        return [each for each in self._packages if name in (each.name, *each.nicknames)]

    def current(self, offset: int) -> str:
        return self._regions[bisect_right(self._starts, offset) - 1]

    def context(self, start: int, spaces: tuple[int, ...] = ()) -> Context:
        text, current = self.view.text, self.current(start)
        is_qualified = text[start - 1 : start] == ":"
        qualifier = _QUALIFIER.search(text, max(start - 200, 0), start) if is_qualified else None
        if qualifier is None:
            return Context(current, current, spaces)
        is_external = not qualifier[0].endswith("::")
        return Context(qualifier[1].lower().strip("|"), current, spaces, False, is_external)

    def reference(self, name: Occurrence) -> Reference | None:
        own = name.binding
        if own is not None and not own.scope.is_module:
            if own.space != records.VALUES or own.kind == "field":
                return None
            return Reference(name.key, self.context(name.start)._replace(is_bound_here=True))
        if self.view.text.endswith("#:", 0, name.start):
            return None
        spaces: tuple[int, ...] = (name.space,)
        if name.flags & records.INERT:
            if not name.flags & records.QUOTED:
                return None
            meant = meant_space(self.view, name.start)
            spaces = ANY_SPACE if meant is None else (meant,)
        elif name.flags & records.HEAD:
            spaces = (name.space, records.VALUES)  # as a macro's first argument may hold a variable
        return Reference(name.key, self.context(name.start, spaces))

    def in_order(self, name: Occurrence, places: tuple[Place, ...]) -> list[Place]:
        is_set = setf.roles(self.view, name) == setf.WRITES
        return sorted(places, key=lambda place: is_set and place.kind != "setter")

    def _mention(self, items: list[Placed], package: str) -> dict[str, str]:
        """Each name, with the package that it is read in."""
        found = {}
        for item in items:
            name = DESIGNATOR.match(self.view.text, item.start, item.end)
            if name and not item.node.children:
                key = self.view.key(*name.span("name"))
                found[key] = (name["package"] or package).lower()
                context = Context(found[key], self.current(item.start), ANY_SPACE)
                self.mentions.append(Site(*name.span("name"), Reference(key, context)))
        return found

    def _declare(self, head: str, arguments: list[Placed]) -> None:
        text, first = self.view.text, arguments[0]
        name, current = designated(first, text), self.current(first.start)
        if head == "in-package":
            if self.features.reads(first.start) or len(self._regions) == 1:
                self._starts.append(first.start)
                self._regions.append(name)
            self._name_package(first)
        elif head in ("defpackage", "define-package"):
            package = Package(name, True, gap="" if arguments[1:] else f"a macro may fill `{name}`")
            for option in arguments[1:]:
                parts = parts_of(option) if option.node.kind == kinds.LIST else []
                word = designated(parts[0], text) if parts else "unreadable"
                package = self._with_option(package, word, parts[1:] or [option] * (not parts))
            self._packages.append(package)
        else:
            self._add_by_call(head.removesuffix("-package"), arguments, current)

    def _add_by_call(self, head: str, arguments: list[Placed], current: str) -> None:
        """A call such as `(export '(a b))`."""
        first, target = arguments[0], arguments[1:2]
        if target and target[0].node.kind not in (kinds.SYMBOL, kinds.LIST):
            current = designated(target[0], self.view.text)
        package = Package(current)
        items = [first] if not first.node.children and first.node.kind != kinds.SYMBOL else []
        if first.node.kind == kinds.QUOTE:
            items = [item for each in parts_of(first) for item in parts_of(each) or [each]]
        if not items:
            package = package._replace(gap=f"a call to `{head}` adds to `{current}`")
        elif head.endswith("import"):
            found = self._mention(items, self.current(first.start))
            package = package._replace(imports={k: p for k, p in found.items() if p != current})
        else:
            package = self._with_option(package, head, items)
        self._packages.append(package)

    def _name_package(self, designator: Placed) -> None:
        name = designated(designator, self.view.text)
        self.module_paths.append(((designator.start, designator.end), name))

    def _with_option(self, package: Package, option: str, items: list[Placed]) -> Package:
        text = self.view.text
        names = tuple(designated(item, text) for item in items)
        if option != "local-nicknames" and any(item.node.children for item in items):
            package = package._replace(gap=f"the definition of `{package.name}` is computed")
        if option.endswith("reexport"):
            package = package._replace(passes_on=package.passes_on + names)
        if option in _USES:
            for item in items:
                self._name_package(item)
            skipped = (item for item in items if not self.features.reads(item.start))
            optional = package.optional + tuple(designated(item, text) for item in skipped)
            return package._replace(uses=package.uses + names, optional=optional)
        if option == "nicknames":
            return package._replace(nicknames=package.nicknames + names)
        if option == "export":
            return package._replace(
                exports=package.exports.union(self._mention(items, package.name))
            )
        if option in ("shadow", "intern", "unintern"):
            found = self._mention(items, package.name)
            return package._replace(
                shadows=package.shadows.union(found if option == "shadow" else ())
            )
        if option.endswith("import-from") and names:
            self._name_package(items[0])
            found = self._mention(items[1:], names[0])
            is_skipped = not self.features.reads(items[0].start)
            merged = {**found, **package.imports} if is_skipped else {**package.imports, **found}
            return package._replace(imports=merged)
        if option == "local-nicknames":
            pairs = [[designated(each, text) for each in parts_of(item)] for item in items]
            return package._replace(local_nicknames={p[0]: p[1] for p in pairs if len(p) == 2})
        return package

    def summary(self) -> Summary:
        analysis = self.analysis
        spelt = {
            (n.start, n.key, n.space): (n.end, n.kind, n.binding.is_guess, False)
            for each in analysis.defining
            for n in each.names
            if n.binding is not None
        }
        for each in analysis.bindings:
            if each.scope.is_module or each.kind == "field":
                space = records.SLOTS if each.kind == "field" else each.space
                about = (each.end, each.kind, each.is_guess, bool(each.recipe))
                spelt.setdefault((each.start, each.key, space), about)
        definitions: list[Definition] = []
        spans: list[Span] = []
        names: dict[str, tuple[Named, ...]] = {}
        for (start, key, space), (end, kind, is_guess, is_generated) in sorted(spelt.items()):
            named = Named(len(spans), self.context(start), self.features.reads(start))
            if is_generated:  # in the current package, whichever its parts are from
                named = named._replace(context=Context(self.current(start), self.current(start)))
            names[key] = (*names.get(key, ()), named)
            definitions.append(Definition(key, kind, space, is_guess, is_generated))
            spans.append((start, end))
        fields = {spans[n][0]: (d.key, n) for n, d in enumerate(definitions) if d.kind == "field"}
        structures = [e for e in analysis.defining if e.kind == "struct" and e.names]
        symbols = Symbols(
            tuple(self._packages), names, tuple(self._structure(e, fields) for e in structures)
        )
        interface = Interface(tuple(definitions), symbols, _findable(symbols) | self._may_define())
        return self.summary_with(interface, tuple(spans))

    def _may_define(self) -> set[str]:
        """What a macro of another file may turn out to define here, as findable names."""
        found: set[str] = set()
        for forms in (self.analysis.root.other_heads or {}).values():
            for first in (part for form in forms for part in parts_of(form)[1:3]):
                name = first_part(first) if first.node.kind == kinds.LIST else first
                if name is not None and name.node.kind == kinds.SYMBOL:
                    found.add(self.view.key(name.start, name.end))
                    found.update(f"{self.current(name.start)}{colons}" for colons in (":", "::"))
        return found

    def _structure(self, each: Defining, fields: dict[int, tuple[str, int]]) -> Structure:
        name, text = each.names[0], self.view.text
        prefix, parent = None, None
        for option in parts_of(parts_of(each.form)[1])[1:]:
            word, *rest = parts_of(option) or [option]
            if designated(word, text) == "conc-name":
                prefix = designated(rest[0], text).removesuffix("nil") if rest else ""
            elif designated(word, text) == "include" and rest:
                key = self.view.key(rest[0].start, rest[0].end)
                parent = Reference(key, self.context(rest[0].end - len(key), (records.TYPES,)))
        own = dict(field for at, field in fields.items() if each.form.start <= at < each.form.end)
        here = Context(self.current(name.start), self.current(name.start))
        accessors = f"{name.key}-" if prefix is None else prefix
        return Structure(name.key, here, accessors, prefix is None, parent, own)


def _findable(symbols: Symbols) -> frozenset[str]:
    """`name:` finds what a package is made of, and `name::` what is defined in it."""
    found = set(symbols.names)
    found.update(f"{name}:" for each in symbols.packages for name in (each.name, *each.nicknames))
    found.update(f"{each.context.package}::" for named in symbols.names.values() for each in named)
    found.update([HAS_PACKAGES] * bool(symbols.packages))
    found.update(HAS_HEIRS for each in symbols.structures if each.parent)
    return frozenset(found)
