"""Common Lisp's packages. A global name is a symbol, which is the same wherever its home is."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import NamedTuple, cast

from lispread import Edit
from lispread.tooling import DIALECTS
from lispread_server.analysis.answers import Unbound, Unknown, Visible
from lispread_server.analysis.common_lisp import asdf, registry
from lispread_server.analysis.common_lisp.declarations import (
    HAS_HEIRS,
    HAS_PACKAGES,
    USER,
    Context,
    LispReading,
    Package,
    Structure,
    Symbols,
)
from lispread_server.analysis.common_lisp.well_known import STANDARD, well_known
from lispread_server.analysis.files import Files
from lispread_server.analysis.moves import Moved
from lispread_server.analysis.queries import derived
from lispread_server.analysis.scopes import records
from lispread_server.analysis.summaries import Definition, Link, Reference
from lispread_server.analysis.system import Linked, Reading, System

_NICKNAMES = {"cl": STANDARD, "cl-user": USER}
_ADDITIONS = ("method", "setter", "special")  # each only adds to a definition
_MOST_HEIRS = 100  # in a line


class Symbol(NamedTuple):
    package: str  # its home
    key: str


class Identity(NamedTuple):
    symbol: Symbol
    space: int


class Home(NamedTuple):
    path: str
    number: int
    definition: Definition


class Heir(NamedTuple):
    """An accessor that a structure has for a field of one that it includes."""

    symbol: Symbol
    structure: Identity
    is_prefix_own: bool
    field: Home


def is_earmuffed(key: str) -> bool:
    return len(key) > 2 and key[0] == key[-1] == "*"


class Packages(System):
    reading = LispReading
    has_dynamic_variables = True

    def __init__(self, files: Files) -> None:
        super().__init__(files)
        self.standard = DIALECTS[STANDARD].vocabulary.standard
        self._registry = registry.Registry(files)

    def is_installed(self, path: str) -> bool:
        return registry.is_in_store(path)

    def symbols(self, path: str) -> Symbols:
        interface = self.files.interface(path)
        declared = interface and interface.declared
        return declared if isinstance(declared, Symbols) else Symbols()

    def _parts_in(self, paths: tuple[str, ...], name: str) -> tuple[Package, ...]:
        packages = (each for path in paths for each in self.symbols(path).packages)
        return tuple(each for each in packages if name in (each.name, *each.nicknames))

    def own_parts(self, name: str) -> tuple[Package, ...]:
        return self._parts_in(self.files.defining(f"{name}:"), name)

    def own_packages(self) -> list[str]:
        paths = self.files.defining(HAS_PACKAGES)
        return sorted({each.name for path in paths for each in self.symbols(path).packages})

    @derived
    def names_from(self, package: str) -> list[str]:
        """The packages that code in one is likely to name."""
        local = [name for part in self.parts(package) for name in part.local_nicknames]
        known = [*self.own_packages(), *self._registry.dependencies()]
        parts = [part for name in known for part in self.parts(name) if part.is_defined]
        names = [name for part in parts for name in (part.name, *part.nicknames)]
        return list(dict.fromkeys([*local, *names, *_NICKNAMES, "uiop", "asdf"]))

    @derived
    def _library(self, name: str) -> tuple[str, tuple[Package, ...]]:
        """The installed system that defines a package which the project does not."""
        if name in (STANDARD, USER, *_NICKNAMES) or any(p.is_defined for p in self.own_parts(name)):
            return "", ()
        guesses = (name, f"cl-{name}", name.partition(".")[0], name.partition("/")[0])
        for system in dict.fromkeys([*guesses, *self._registry.dependencies()]):
            paths = self._registry.files_holding(system, "defpackage ")
            paths += self._registry.files_holding(system, "define-package ")
            if parts := self._parts_in(tuple(dict.fromkeys(paths)), name):
                more = self._registry.files_holding(system, "export ")
                parts += self._parts_in(tuple(p for p in more if p not in paths), parts[0].name)
                return system, parts + well_known(name) * any(part.gap for part in parts)
        is_computed = well_known(name) and self._registry.installed(name)
        return name if is_computed else "", well_known(name)

    @derived
    def parts(self, name: str) -> tuple[Package, ...]:
        """A package's definition, and the calls that add to it."""
        own = self.own_parts(name)
        names = {each for part in own if part.is_defined for each in part.nicknames} - {name}
        own += tuple(part for each in sorted(names) for part in self.own_parts(each))
        return own + self._library(name)[1]

    @derived
    def real_name(self, name: str, within: str = "") -> str:
        for part in self.parts(within) if within else ():
            name = part.local_nicknames.get(name, name)
        by_nickname = (each.name for each in self.parts(name) if name in each.nicknames)
        return _NICKNAMES.get(name) or next(by_nickname, name)

    @derived
    def used_by(self, package: str) -> tuple[str, ...]:
        names = [name for part in self.parts(package) for name in part.uses + part.passes_on]
        is_plain = not any(part.is_defined and part.uses for part in self.parts(package))
        return tuple(dict.fromkeys([*map(self.real_name, names), *[STANDARD] * is_plain]))

    @derived
    def exports(self, package: str) -> frozenset[str]:
        found: set[str] = set()
        passed_on = [package]
        for each in passed_on:
            found.update(self.standard if each == STANDARD else ())
            for part in self.parts(each):
                found |= part.exports
                passed_on += set(map(self.real_name, part.passes_on)) - set(passed_on)
        return frozenset(found)

    @derived
    def symbol(self, package: str, key: str) -> Symbol:
        """The one that `key` reads as in a package."""
        chain = [package]
        for each in chain:
            parts = self.parts(each)
            if each == STANDARD or any(key in part.shadows for part in parts):
                break
            sources = [self.real_name(part.imports[key]) for part in parts if key in part.imports]
            sources += [used for used in self.used_by(each) if key in self.exports(used)]
            if len(ahead := [source for source in sources if source not in chain]) < len(sources):
                # Packages that pass each other's names on all have it from the one that lists it.
                listing = (p for p in chain + ahead if any(key in q.exports for q in self.parts(p)))
                if (own := min(listing, default=None)) is not None:
                    return Symbol(own, key)
            chain += ahead[:1]
        return Symbol(chain[-1], key)

    def read(self, key: str, context: Context) -> Symbol:
        return self.symbol(self.real_name(context.package, context.current), key)

    def is_seen(self, package: str) -> bool:
        return package in (STANDARD, USER) or any(part.is_defined for part in self.parts(package))

    def unseen_uses(self, package: str) -> list[str]:
        optional = {name for part in self.parts(package) for name in part.optional}
        return [n for n in self.used_by(package) if not self.is_seen(n) and n not in optional]

    @derived
    def gap(self, package: str) -> str:
        """Why a package may have other symbols than those that we see."""
        if package == USER or not self.is_seen(package):
            return f"nothing says what `{package}` uses"
        reasons = [f"the package `{name}` was not found" for name in self.unseen_uses(package)]
        reasons += [p.gap for each in (package, *self.used_by(package)) for p in self.parts(each)]
        return next(filter(None, reasons), "")

    def _homes_in(self, paths: tuple[str, ...], key: str) -> Iterator[tuple[Symbol, Home, bool]]:
        for path in dict.fromkeys(paths):
            interface = self.files.interface(path)
            for number, context, is_likely in self.symbols(path).names.get(key, ()):
                assert interface is not None
                home = Home(path, number, interface.definitions[number])
                yield self.read(key, context), home, is_likely

    @derived
    def homes(self, symbol: Symbol) -> tuple[Home, ...]:
        """Its definitions in every namespace, the likeliest first."""
        paths = self.files.defining(symbol.key)
        if system := self._library(symbol.package)[0]:
            paths += self._registry.files_holding(system, f"{symbol.key} ")
            paths += self._registry.files_holding(system, "defstruct ")
        found = [(h, likely) for s, h, likely in self._homes_in(paths, symbol.key) if s == symbol]
        if (
            not found
            and symbol.package.startswith("sb-")
            and symbol.key in self.exports(symbol.package)
        ):
            return self.built_in(symbol.key)

        def rank(home: Home, is_likely: bool) -> tuple[object, ...]:
            is_skipped = not is_likely or self._registry.rank(home.path) == 2
            is_addition = home.definition.kind in _ADDITIONS
            return is_skipped, is_addition, self._registry.rank(home.path), home[:2]

        ranked = sorted(found, key=lambda each: rank(*each)) if found[1:] else found
        return tuple(home for home, _ in ranked)

    def built_in(self, key: str) -> tuple[Home, ...]:
        """The implementation's packages are not followed, so its names are taken by spelling."""
        found = self._homes_in(self._registry.sbcl.defining(key), key)
        homes = (home for _, home, is_likely in found if is_likely)
        return tuple(sorted(homes, key=lambda home: home.definition.kind in ("other", *_ADDITIONS)))

    def _structure(self, name: Reference) -> tuple[str, Structure] | None:
        symbol = self.read(name.key, cast(Context, name.context))
        for home in self.homes(symbol):
            for each in self.symbols(home.path).structures:
                if each.name == name.key:
                    return home.path, each
        return None

    @derived
    def heirs(self) -> dict[Symbol, Heir]:
        found: dict[Symbol, Heir] = {}
        for path in self.files.defining(HAS_HEIRS):
            for kid in self.symbols(path).structures:
                parent, identity = kid.parent, Identity(self.read(*kid[:2]), records.TYPES)
                for _ in range(_MOST_HEIRS):
                    known = parent and self._structure(parent)
                    if not known:
                        break
                    parent = known[1].parent
                    for field, number in known[1].fields.items():
                        symbol = self.read(kid.prefix + field, kid.context)
                        home = Home(known[0], number, Definition(field, "field"))
                        found[symbol] = Heir(symbol, identity, kid.is_prefix_own, home)
        return found

    @derived
    def link(self, path: str, reference: Reference) -> Linked:
        context = cast(Context, reference.context)
        symbol = self.read(reference.key, context)
        if context.is_bound_here:
            return self._special(symbol)
        found = self._defined(symbol, context.spaces)
        if found is not None:
            return found
        identity = Identity(symbol, context.spaces[0])
        if symbol.package == STANDARD or symbol.key in self.exports(symbol.package):
            is_own = any(part.is_defined for part in self.own_parts(symbol.package))
            if not is_own:
                return Link(identity, ())
        gap = self.gap(symbol.package)
        if not gap:
            return Unknown("a macro or another system may define it", False, identity)
        return self._only_one(symbol, context.spaces[0], gap) or Unknown(gap, False, identity)

    def _defined(self, symbol: Symbol, spaces: tuple[int, ...]) -> Link | None:
        homes = self.homes(symbol)
        guesses = [each for each in homes if each.definition.kind == "other"]
        for space in spaces:
            own = [h for h in homes if h.definition.space == space and h not in guesses]
            is_stretched = space != spaces[0] and len(spaces) == 2
            if is_stretched and (guesses or symbol.package == STANDARD):
                break
            if own:
                is_sure = not is_stretched or symbol.key[0] in "*+"
                reason = "" if is_sure else "it stands where a function would"
                return Link(Identity(symbol, space), tuple(h[:2] for h in own), False, reason)
            if space == records.FUNCTIONS and (heir := self.heirs().get(symbol)):
                return Link(Identity(symbol, space), (heir.field[:2],), generated=symbol.key)
        if guesses and symbol.package != STANDARD:  # what an unknown macro defines may be anything
            return Link(Identity(symbol, records.VALUES), tuple(h[:2] for h in guesses))
        return None

    def _special(self, symbol: Symbol) -> Linked:
        """A binding of a special variable is that variable."""
        kinds = {each.definition.kind for each in self.homes(symbol)}
        is_standard = symbol.package == STANDARD and self.standard.get(symbol.key, "").startswith(
            "variable"
        )
        if kinds & {"variable", "special"} or is_standard or is_earmuffed(symbol.key):
            bare = Link(Identity(symbol, records.VALUES), ())
            return self._defined(symbol, (records.VALUES,)) or bare
        return Unbound()

    def _only_one(self, symbol: Symbol, space: int, gap: str) -> Link | None:
        """If a package may use others unseen, the project's one export of the name is likely it."""
        others = {
            other
            for other, home, _ in self._homes_in(self.files.defining(symbol.key), symbol.key)
            if home.definition.space == space
        }
        if len(others) != 1 or symbol.package == USER:
            return None
        other = others.pop()
        is_reachable = other.key in self.exports(other.package) or space != records.VALUES
        found = self._defined(other, (space,)) if is_reachable else None
        return found and found._replace(assumption=gap)

    def visible(self, path: str, reference: Reference) -> Visible:
        context = cast(Context, reference.context)
        package = self.real_name(context.package, context.current)
        if context.is_external:
            return Visible(dict.fromkeys(sorted(self.exports(package)), ""), self.gap(package))
        return self._inside(package, context.spaces)

    @derived
    def _inside(self, package: str, spaces: tuple[int, ...]) -> Visible:
        used = (self.exports(each) for each in self.used_by(package) if each != STANDARD)
        found: dict[str, str] = {}
        aliases = [n for n, real in _NICKNAMES.items() if real == package]
        for spelling in {package, *aliases, *(n for p in self.parts(package) for n in p.nicknames)}:
            for path in self.files.defining(f"{spelling}::"):
                interface = self.files.interface(path)
                for key, named in self.symbols(path).names.items() if interface else ():
                    for each in (n for n in named if n.context.package == spelling):
                        about = interface.definitions[each.number] if interface else None
                        is_anywhere = len(spaces) > 2 or is_earmuffed(key)
                        if about and (about.space in spaces[:1] or is_anywhere or about.is_guess):
                            found[key] = about.kind
        listed = [name for part in self.parts(package) for name in (*part.imports, *part.exports)]
        inherited = [name for exports in used for name in sorted(exports)]
        found |= {name: "" for name in (*listed, *inherited) if name not in found}
        return Visible(found, self.gap(package) or "a macro may define more")

    def relocations(self, path: str, reading: Reading, moved: Moved) -> list[Edit]:
        return asdf.relocations(reading.view, path, moved) if path.endswith(".asd") else []

    def file_of_module(self, path: str, module: Hashable) -> str | None:
        name = self.real_name(str(module))
        system = self._library(name)[0]
        paths = self._registry.files_holding(system, "package ") if system else ()
        for each in (*self.files.defining(f"{name}:"), *paths):
            if any(part.is_defined for part in self._parts_in((each,), name)):
                return each
        return None
