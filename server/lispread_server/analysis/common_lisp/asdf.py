"""ASDF's systems: which files each loads, what it depends on, and where others are installed."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from lispread.tooling import Placed, kinds
from lispread_server.analysis.common_lisp.designators import designated
from lispread_server.analysis.common_lisp.features import Features
from lispread_server.analysis.files import Files, folders_above, listing, text_of
from lispread_server.analysis.queries import derived
from lispread_server.analysis.scopes.parts import parts_of, top_level
from lispread_server.analysis.view import View

_OF_A_PROJECT = (".qlot/dists", "ocicl", "systems")
_OF_A_USER = (
    "~/common-lisp",
    "~/.local/share/common-lisp/source",
    "~/quicklisp/local-projects",
    "~/quicklisp/dists/quicklisp/software",
    "~/.quicklisp/dists/quicklisp/software",
    "~/.roswell/lisp/quicklisp/dists/quicklisp/software",
    "~/.guix-profile/share/common-lisp",
    "/usr/local/share/common-lisp/source",
    "/usr/share/common-lisp/source",
)
_STORES = ("/quicklisp/dists/", "/.quicklisp/dists/", "/.qlot/", "/ocicl/", "/.guix-profile/")
_DEEPEST = 4  # folders between a registry's and a system's
_DEEPEST_MODULE = 20


class AsdfSystem(NamedTuple):
    name: str
    files: Mapping[str, bool]  # each with whether the likely implementation loads it
    needs: tuple[str, ...]
    is_inferred: bool = False  # whether each of its files is a system, named for its package


def _options(parts: list[Placed], text: str) -> dict[str, list[Placed]]:
    """What follows each keyword, up to the next."""
    found: dict[str, list[Placed]] = {}
    values: list[Placed] = []
    is_value = False
    for part in parts:
        is_value = part.node.kind != kinds.KEYWORD or (bool(found) and not values and not is_value)
        if is_value:
            values.append(part)
        else:
            values = found.setdefault(designated(part, text), [])
    return found


class _Reader:
    def __init__(self, view: View) -> None:
        self._text = view.text
        self._features = Features(view)

    def _name(self, placed: Placed) -> str:
        source = placed.source(self._text)
        return source.partition('"')[2].rstrip('"') or designated(placed, self._text)

    def system(self, parts: list[Placed], folder: str) -> AsdfSystem:
        options = _options(parts[2:], self._text)
        needs = [
            (parts_of(each) or [each])[1 if "version" in each.source(self._text)[:9] else -1]
            for word in ("depends-on", "defsystem-depends-on")
            for value in options.get(word, [])
            for each in parts_of(value)
        ]
        files: dict[str, bool] = {}
        for path, is_likely in self._files(options, folder, True, 0):
            files[path] = files.get(path, False) or is_likely
        is_inferred = any(
            "inferred" in each.source(self._text) for each in options.get("class", [])
        )
        names = tuple(self._name(each).lower() for each in needs)
        return AsdfSystem(self._name(parts[1]).lower(), files, names, is_inferred)

    def _files(
        self, options: dict[str, list[Placed]], folder: str, is_likely: bool, depth: int
    ) -> Iterator[tuple[str, bool]]:
        for given in options.get("pathname", [])[:1] if not depth else ():
            folder = os.path.join(folder, self._name(given))
        listed = (each for value in options.get("components", []) for each in parts_of(value))
        for parts in filter(None, map(parts_of, listed if depth < _DEEPEST_MODULE else ())):
            names = [each for each in parts[1:2]]
            names += [each for each in parts[2:] if names and self._all_strings(parts, each)]
            own = _options(parts[1 + len(names) :], self._text)
            holds = is_likely and not any(map(self._features.fails, own.get("if-feature", [])))
            for name in own.get("pathname", names):
                path = os.path.normpath(os.path.join(folder, self._name(name)))
                is_read = holds and self._features.reads(name.start)
                if "components" in own:
                    yield from self._files(own, path, is_read, depth + 1)
                elif not designated(parts[0], self._text).startswith(("static", "doc", "html")):
                    yield path if path.endswith(".lisp") else f"{path}.lisp", is_read

    def _all_strings(self, parts: list[Placed], last: Placed) -> bool:
        """A component may have several names, each for some implementation."""
        return all(p.node.kind == kinds.STRING for p in parts[1:] if p.start <= last.start)


def _definitions_below(folder: str, depth: int) -> Iterator[str]:
    names = [name for name in listing(folder) if not name.startswith(".")]
    yield from (os.path.join(folder, name) for name in names if name.endswith(".asd"))
    for name in names if depth else ():
        if not name.endswith((".lisp", ".asd")):
            yield from _definitions_below(os.path.join(folder, name), depth - 1)


def is_in_store(path: str) -> bool:
    return any(store in path.replace(os.sep, "/") for store in _STORES)


class Registry:
    def __init__(self, files: Files) -> None:
        self._files = files
        self.queries = files.queries

    @derived
    def systems_in(self, path: str) -> tuple[AsdfSystem, ...]:
        view = self._files.view(path)
        if view is None:
            return ()
        reader = _Reader(view)
        forms = (f for f in top_level(view) if view.head(f.node, f.start) == "defsystem")
        folder = os.path.dirname(path)
        return tuple(reader.system(parts, folder) for parts in map(parts_of, forms) if parts[1:])

    @derived
    def _loaded_from(self, folder: str) -> Mapping[str, bool]:
        """The files that the systems in and above a folder name."""
        found: dict[str, bool] = {}
        for above in folders_above(os.path.join(folder, ""))[:_DEEPEST]:
            for name in sorted(n for n in self._files.listing(above) if n.endswith(".asd")):
                for system in self.systems_in(os.path.join(above, name)):
                    found |= {f: loads or found.get(f, False) for f, loads in system.files.items()}
        return found

    def rank(self, path: str) -> int:
        """0 if the likely implementation loads the file, 1 if no system says, else 2."""
        loads = self._loaded_from(os.path.dirname(path)).get(path)
        return 1 if loads is None else 0 if loads else 2

    @derived
    def _installed(self) -> Mapping[str, str]:
        """The file that defines each system. The first found wins, as in ASDF."""
        own = [
            os.path.join(top, each) for top in self._files.settings()[0] for each in _OF_A_PROJECT
        ]
        given = os.environ.get("CL_SOURCE_REGISTRY", "").split(os.pathsep)
        found: dict[str, str] = {}
        for folder in [*own, *filter(os.path.isabs, given), *map(os.path.expanduser, _OF_A_USER)]:
            for path in (
                _definitions_below(folder, _DEEPEST) if self._files.disk_stamp(folder) else ()
            ):
                found.setdefault(os.path.basename(path)[:-4].lower(), os.path.realpath(path))
        return found

    def installed(self, name: str) -> AsdfSystem | None:
        primary, _, rest = name.partition("/")
        path = self._installed().get(primary)
        systems = {each.name: each for each in self.systems_in(path)} if path else {}
        if path and name not in systems and primary in systems and systems[primary].is_inferred:
            return AsdfSystem(name, {os.path.join(os.path.dirname(path), f"{rest}.lisp"): True}, ())
        return systems.get(name)

    @derived
    def dependencies(self) -> tuple[str, ...]:
        """The installed systems that the project's own need, the nearest first."""
        paths = [path for path in self._files.mentioning("defsystem") if path.endswith(".asd")]
        own = [system for path in paths for system in self.systems_in(path)]
        seen = {system.name for system in own}
        found: list[str] = []
        for system in own:
            for name in system.needs:
                if name not in seen and (other := self.installed(name)) is not None:
                    found.append(name)
                    own.append(other)
                seen.add(name)
        return tuple(found)

    @derived
    def files_holding(self, name: str, word: str) -> tuple[str, ...]:
        """Those of an installed system that the likely implementation loads."""
        system = self.installed(name)
        paths = [path for path, loads in system.files.items() if loads] if system else []
        real = (self._files.real_file(path) for path in paths if word in text_of(path).lower())
        return tuple(filter(None, real))
