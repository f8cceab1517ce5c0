"""ASDF's systems: which files each loads, and what it depends on."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from lispread import Edit
from lispread.tooling import Placed, kinds
from lispread_server.analysis.common_lisp.designators import designated
from lispread_server.analysis.common_lisp.features import Features
from lispread_server.analysis.moves import Moved, rewritten
from lispread_server.analysis.scopes.parts import parts_of, top_level
from lispread_server.analysis.view import View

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
        options = _options([p for p in parts[2:] if self._features.reads(p.start)], self._text)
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

    def relocations(
        self,
        options: dict[str, list[Placed]],
        folder: str,
        new_folder: str,
        moved: Moved,
        depth: int,
    ) -> Iterator[Edit]:
        """For the components of a system or a module. A name is also in its siblings' needs."""
        listed = (each for value in options.get("components", []) for each in parts_of(value))
        components = [parts for parts in map(parts_of, listed) if parts[1:]]
        tables = [_options(parts[2:], self._text) for parts in components]
        needs = [each for own in tables for each in self._needs(own)]
        taken = {self._name(parts[1]) for parts in components}
        for parts, own in zip(components, tables, strict=True) if depth < _DEEPEST_MODULE else ():
            title = own.get("pathname", parts[1:2])[:1]
            old = self._name(title[0]) if title else ""
            target = os.path.normpath(os.path.join(folder, old))
            types = own.get("type", [])[:1]
            is_source = "components" not in own and not os.path.isfile(target)
            suffix = f".{self._name(types[0]) if types else 'lisp'}" * is_source
            target += suffix
            new = rewritten(old, target, folder, new_folder, moved) if old else None
            if new is not None and is_source and not moved(target).endswith(suffix):
                new, suffix = os.path.splitext(new)
                yield from (self._respelt(each, suffix[1:]) for each in types)
                yield from [Edit(parts[-1].end, parts[-1].end, f' :type "{suffix[1:]}"')] * (
                    not types
                )
            if new in taken and new != old and "pathname" not in own:
                yield Edit(parts[1].end, parts[1].end, f' :pathname "{new}"')
            elif new is not None and new != old:
                uses = [] if "pathname" in own else [n for n in needs if self._name(n) == old]
                yield from (
                    self._respelt(each, new + "/" * old.endswith("/")) for each in title + uses
                )
            if "components" in own:
                inner = moved(target) if old else new_folder
                yield from self.relocations(own, target, inner, moved, depth + 1)

    def _needs(self, options: dict[str, list[Placed]]) -> Iterator[Placed]:
        """The names of the siblings that a component depends on."""
        pending = [each for value in options.get("depends-on", []) for each in parts_of(value)]
        rules = (rule for value in options.get("in-order-to", []) for rule in parts_of(value))
        pending += [n for rule in rules for step in parts_of(rule)[1:] for n in parts_of(step)[1:]]
        for each in pending:
            if each.node.kind == kinds.CONDITIONAL:
                pending += parts_of(each)[-1:]
            elif parts := parts_of(each):
                pending += parts[1:2] if self._name(parts[0]) == "version" else parts[2:3]
            else:
                yield each

    def _respelt(self, placed: Placed, name: str) -> Edit:
        prefix, quote, _ = placed.source(self._text).partition('"')
        return Edit(placed.start, placed.end, f'{prefix if quote else ""}"{name}"')

    def moved_system(self, parts: list[Placed], path: str, moved: Moved) -> Iterator[Edit]:
        options = _options(parts[2:], self._text)
        folder, new_folder = os.path.dirname(path), os.path.dirname(moved(path))
        for given in options.get("pathname", [])[:1]:
            if '"' not in given.source(self._text)[:3]:
                return  # it is computed
            old = self._name(given)
            inner = os.path.normpath(os.path.join(folder, old))
            if (new := rewritten(old, inner, folder, new_folder, moved)) is not None:
                yield self._respelt(given, f"{new}/")
            folder, new_folder = inner, moved(inner)
        yield from self.relocations(options, folder, new_folder, moved, 0)

    def _all_strings(self, parts: list[Placed], last: Placed) -> bool:
        """A component may have several names, each for some implementation."""
        return all(p.node.kind == kinds.STRING for p in parts[1:] if p.start <= last.start)


def _definitions(view: View) -> list[list[Placed]]:
    forms = (f for f in top_level(view) if view.head(f.node, f.start) == "defsystem")
    return [parts for parts in map(parts_of, forms) if parts[1:]]


def systems(view: View, folder: str) -> tuple[AsdfSystem, ...]:
    reader = _Reader(view)
    return tuple(reader.system(parts, folder) for parts in _definitions(view))


def relocations(view: View, path: str, moved: Moved) -> list[Edit]:
    reader = _Reader(view)
    return [
        edit for parts in _definitions(view) for edit in reader.moved_system(parts, path, moved)
    ]
