"""Common Lisp's packages. A global name is a symbol, which is the same wherever its home is."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from lispread.tooling import DIALECTS, Placed, kinds
from lispread_server.features.modules.linking import Kept, System
from lispread_server.features.modules.summaries import Meaning, Place, Sources, Summary, place_of
from lispread_server.features.modules.transfers import Mention, Source, Transfer
from lispread_server.features.scopes import records
from lispread_server.features.scopes.analysis import Analysis
from lispread_server.features.scopes.parts import parts_of
from lispread_server.features.scopes.records import Occurrence

STANDARD = "common-lisp"
_USER = "common-lisp-user"
_NICKNAMES = {"cl": STANDARD, "cl-user": _USER}
_QUALIFIER = re.compile(r"([^\s()'`,\"#:;]++)::?\Z")
_DESIGNATOR = re.compile(r"""['#:"|]*+(.*?)["|]?\Z""", re.S)
_USES = ("use", "mix", "use-reexport", "mix-reexport")
_LONGEST_CHAIN = 12
_SPACES = (records.TYPES, records.FUNCTIONS, records.VALUES)  # for a symbol that is only named


class Package:
    def __init__(self, name: str) -> None:
        self.name = name
        self.nicknames: list[str] = []
        self.uses: list[str] = []
        self.passes_on: list[str] = []  # the packages whose exports are its own too
        self.imports: dict[str, str] = {}
        self.shadows: set[str] = set()
        self.exports: set[str] = set()
        self.local_nicknames: dict[str, str] = {}


class _File(Summary):
    def __init__(self, path: str, analysis: Analysis) -> None:
        super().__init__(path)
        self.packages: list[Package] = []
        self.regions: list[tuple[int, str]] = [(0, _USER)]
        self.written_in: dict[int, str] = {}  # the package of each definition, by its start
        text = analysis.view.text
        for head, form in sorted(analysis.root.declarations or [], key=lambda each: each[1].start):
            self._declare(head, parts_of(form)[1:], text)
        named = [n for each in analysis.defining for n in each.names if n.binding is not None]
        places = [
            Place(
                path,
                n.start,
                n.end,
                n.key,
                n.kind,
                n.space,
                n.binding is not None and n.binding.is_guess,
            )
            for n in named
        ]
        places += [place_of(path, each) for each in analysis.root.bindings() if each.recipe]
        for place in sorted(places):
            self.places.setdefault(place.key, []).append(place)
            self.written_in[place.start] = self.package_of(text, place.start)

    def package_of(self, text: str, start: int) -> str:
        """As written before the name at `start`, or else the current one."""
        qualifier = (
            _QUALIFIER.search(text, max(start - 200, 0), start)
            if text[start - 1 : start] == ":"
            else None
        )
        return qualifier[1].lower() if qualifier else self.current(start)

    def current(self, offset: int) -> str:
        return next(name for start, name in reversed(self.regions) if start <= offset)

    def findable_names(self) -> Iterable[str]:
        yield from self.places
        yield from (f"{name}:" for each in self.packages for name in (each.name, *each.nicknames))
        yield from (f"{name}::" for name in set(self.written_in.values()))

    def _mention(self, items: list[Placed], package: str, text: str) -> list[str]:
        found = []
        for item in items:
            name = _DESIGNATOR.match(text, item.start, item.end)
            if name and (not item.node.children or item.node.kind == kinds.QUOTE):
                found.append(name[1].lower())
                self.mentions.append(
                    Mention(*name.span(1), found[-1], Transfer(Source("package", package)))
                )
        return found

    def _declare(self, head: str, arguments: list[Placed], text: str) -> None:
        if not arguments:
            return
        name = _designated(arguments[0], text)
        if head == "in-package":
            self.regions.append((arguments[0].start, name))
        elif head in ("defpackage", "define-package"):
            self.packages.append(Package(name))
            for option in map(parts_of, arguments[1:]):
                if option:
                    self._option(self.packages[-1], _designated(option[0], text), option[1:], text)
        elif arguments[0].node.kind == kinds.QUOTE and head != "import":
            # A call such as `(export '(a b))` adds to the package.
            self.packages.append(Package(self.current(arguments[0].start)))
            items = [i for each in parts_of(arguments[0]) for i in parts_of(each) or [each]]
            self._option(self.packages[-1], head.removesuffix("-package"), items, text)

    def _option(self, package: Package, option: str, items: list[Placed], text: str) -> None:
        names = [_designated(item, text) for item in items]
        if option in _USES:
            package.uses += names
        if option.endswith("reexport"):
            package.passes_on += names
        elif option == "nicknames":
            package.nicknames += names
        elif option in ("export", "shadow"):
            target = package.exports if option == "export" else package.shadows
            target.update(self._mention(items, package.name, text))
        elif option.endswith("import-from") and names:
            package.imports |= dict.fromkeys(self._mention(items[1:], names[0], text), names[0])
        elif option == "local-nicknames":
            pairs = [[_designated(each, text) for each in parts_of(item)] for item in items]
            package.local_nicknames |= {pair[0]: pair[1] for pair in pairs if len(pair) == 2}


def _designated(placed: Placed, text: str) -> str:
    name = _DESIGNATOR.match(text, placed.start, placed.end)
    return name[1].lower() if name else ""


class Packages(System):
    def __init__(self, sources: Sources, kept: Kept) -> None:
        super().__init__(sources, kept)
        self._files: dict[Analysis, _File] = {}
        self._packages: dict[str, list[Package]] = {}
        self._standard = DIALECTS[STANDARD].vocabulary.standard

    def summarise(self, path: str, analysis: Analysis) -> Summary:
        return _File(path, analysis)

    def _own(self, path: str, analysis: Analysis) -> _File:
        if analysis not in self._files:
            self._files[analysis] = _File(path, analysis)
            self._loaded[path] = self._files[analysis]
        return self._files[analysis]

    def _defining(self, key: str) -> list[_File]:
        found = [self.load(path) for path in self.sources.defining(key)]
        return [each for each in found if isinstance(each, _File)]

    def _parts(self, name: str) -> list[Package]:
        """A package's definition, and the calls that add to it."""
        if name not in self._packages:
            self._packages[name] = [
                each
                for file in self._defining(f"{name}:")
                for each in file.packages
                if name in (each.name, *each.nicknames)
            ]
        return self._packages[name]

    def _real_name(self, name: str, within: str) -> str:
        for part in self._parts(within):
            name = part.local_nicknames.get(name, name)
        by_nickname = (each.name for each in self._parts(name) if name in each.nicknames)
        return _NICKNAMES.get(name) or next(by_nickname, name)

    def _exports(self, package: str, key: str, depth: int) -> str | None:
        """The package that it has this external name from."""
        if package == STANDARD:
            return package if key in self._standard else None
        for part in self._parts(package) if depth < _LONGEST_CHAIN else []:
            if key in part.exports:
                return package
            for other in part.passes_on:
                if found := self._exports(self._real_name(other, ""), key, depth + 1):
                    return found
        return None

    def home(self, package: str, key: str) -> str:
        for _ in range(_LONGEST_CHAIN):
            parts = self._parts(package)
            if any(key in part.shadows for part in parts):
                break
            sources = [part.imports[key] for part in parts if key in part.imports]
            used = [name for part in parts for name in part.uses + part.passes_on] or [STANDARD]
            sources += filter(
                None, (self._exports(self._real_name(name, ""), key, 0) for name in used)
            )
            if not sources or package == STANDARD:
                break
            package = self._real_name(sources[0], "")
        return package

    def inherits_unseen(self, package: str) -> bool:
        """Whether it may have its names from a package that is not in the workspace."""
        used = [self._real_name(name, "") for part in self._parts(package) for name in part.uses]
        return any(
            name not in (STANDARD, _USER) and not self._parts(name) for name in [package, *used]
        )

    def _symbol(self, package: str, key: str, spaces: Iterable[int]) -> Meaning:
        home = self.home(package, key)
        places = [
            place
            for file in self._defining(key)
            for place in file.places.get(key, [])
            if self.home(
                self._real_name(file.written_in[place.start], file.current(place.start)), key
            )
            == home
        ]
        for space in spaces:
            if own := [place for place in places if place.space == space]:
                return Meaning(
                    (home, key, space),
                    tuple(sorted(own, key=lambda p: p.kind in ("method", "setter"))),
                )
        # What an unknown macro defines may be of any kind.
        guesses = tuple(place for place in places if place.kind == "other")
        return Meaning((home, key, records.VALUES if guesses else next(iter(spaces))), guesses)

    def meaning(self, path: str, analysis: Analysis, name: Occurrence) -> Meaning | None:
        file, text = self._own(path, analysis), analysis.view.text
        if text[max(name.start - 2, 0) : name.start] == "#:":
            return None
        package = self._real_name(file.package_of(text, name.start), file.current(name.start))
        return self._symbol(
            package, name.key, _SPACES if name.flags & records.INERT else [name.space]
        )

    def mentions(
        self, path: str, analysis: Analysis, key: str, offset: int | None
    ) -> Iterator[tuple[Mention, Meaning | None]]:
        for each in self._own(path, analysis).mentions:
            if key in (each.key, "") and each.holds(offset):
                yield (
                    each,
                    self._symbol(self._real_name(each.through.source.name, ""), each.key, _SPACES),
                )

    def imported_names(self, path: str, analysis: Analysis, name: Occurrence) -> dict[str, str]:
        file = self._own(path, analysis)
        package = self._real_name(
            file.package_of(analysis.view.text, name.start), file.current(name.start)
        )
        parts = self._parts(package)
        if name.flags & records.QUALIFIED and not analysis.view.text.endswith("::", 0, name.start):
            return dict.fromkeys(
                self._standard if package == STANDARD else (n for p in parts for n in p.exports), ""
            )
        used = [self._real_name(each, "") for part in parts for each in part.uses]
        found = dict.fromkeys(
            (n for each in used for part in self._parts(each) for n in part.exports), ""
        )
        found |= dict.fromkeys((n for part in parts for n in part.imports), "")
        for spelling in {
            package,
            *(n for part in parts for n in part.nicknames),
            file.current(name.start),
        }:
            for other in self._defining(f"{spelling}::"):
                places = (p for each in other.places.values() for p in each)
                found |= {
                    p.key: p.kind
                    for p in places
                    if p.space == name.space and other.written_in[p.start] == spelling
                }
        return found
