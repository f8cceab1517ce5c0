"""Who calls a function, what it calls, and the methods of a generic."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import NamedTuple

from lispread.tooling import kinds, path_to
from lispread_server.analysis.answers import Place
from lispread_server.analysis.names import Names
from lispread_server.analysis.project import Project
from lispread_server.analysis.scopes import records
from lispread_server.analysis.view import Span, View
from lispread_server.features import outline
from lispread_server.features.navigation import references

_CALLABLE = (*records.FUNCTION_KINDS, "other", "struct")


class Caller(NamedTuple):
    """A definition, or the top level of a file."""

    name: str
    kind: str
    path: str
    whole: Span
    title: Span


def _around(definitions: list[outline.Definition], offset: int) -> outline.Definition | None:
    """The innermost that can be called, or else the outermost that is no module."""
    around = [each for each in definitions if each.start <= offset < each.end]
    around = [each for each in around if each.kind not in ("module", "section")]
    return next((each for each in around[::-1] if each.kind in _CALLABLE), next(iter(around), None))


def _caller(path: str, view: View, found: outline.Definition | None) -> Caller:
    if found is None:
        return Caller(os.path.basename(path), "module", path, (0, len(view.text)), (0, 0))
    title = (found.name_start, found.name_end)
    return Caller(found.name, found.kind, path, (found.start, found.end), title)


def _defined_at(names: Names, place: Place) -> Caller | None:
    found = names.definition_at(place)
    if found is None:
        return None
    whole, title = (found[1].start, found[1].end), (place.start, place.end)
    kind = place.kind if place.kind in ("macro", "method", "struct") else "function"
    return Caller(place.key, kind, place.path, whole, title)


def _is_callable(place: Place) -> bool:
    return place.kind in _CALLABLE or (place.kind == "variable" and place.space == records.VALUES)


def callable_at(names: Names, offset: int) -> Caller | None:
    places = [each for each in references.definitions(names, offset) if _is_callable(each)]
    if not places:
        return None
    name = names.analysis.at(offset)
    if name is not None and name.flags & records.BINDS:  # each method is an item of its own
        here = Place(names.path, name.start, name.end, name.key, name.kind)
        return _defined_at(names, here)
    return _defined_at(names, places[0])


def _is_data(file: Names, span: Span) -> bool:
    """A name that is quoted alone may yet be called."""
    name = file.analysis.at(span[0])
    if name is None or not name.flags & records.INERT or name.flags & records.MESSAGE:
        return False
    return path_to(file.view.root, span[0])[-2].node.kind != kinds.QUOTE


def incoming(project: Project, names: Names, offset: int) -> Iterator[dict[Caller, list[Span]]]:
    """A file at a time. A name in an import or an export is no call."""
    for path, spans in references.references(project, names, offset, False):
        file = project.names(path, spans) if spans else None
        found: dict[Caller, list[Span]] = {}
        if file is not None:
            definitions = outline.definitions(file.view)
            listed = [form for _, _, form in file.analysis.declarations]
            for span in (s for s in spans if not any(f.start <= s[0] < f.end for f in listed)):
                if not _is_data(file, span):
                    caller = _caller(path, file.view, _around(definitions, span[0]))
                    found.setdefault(caller, []).append(span)
        yield found


def outgoing(names: Names, whole: Span) -> dict[Caller, list[Span]]:
    """The functions with a definition that are named in a span, apart from its own parameters."""
    inside, spans = names.within(whole), dict[Place, list[Span]]()
    for name in inside.analysis.occurrences:
        is_use = whole[0] <= name.start < whole[1] and not name.flags & records.BINDS
        meaning = inside.meaning(name) if is_use and not name.flags & records.SYNTAX else None
        if meaning is None or not meaning.places or _is_data(inside, (name.start, name.end)):
            continue
        place = inside.reading.in_order(name, meaning.places)[0]
        is_called = name.flags & records.HEAD and _is_callable(place)
        if is_called or place.kind in records.FUNCTION_KINDS:
            spans.setdefault(place, []).append((name.start, name.end))
    callees = ((_defined_at(inside, place), uses) for place, uses in spans.items())
    return {callee: uses for callee, uses in callees if callee}


def methods(project: Project, names: Names, offset: int) -> Iterator[tuple[str, list[Span]]]:
    """A file at a time. A setter's methods are not its reader's."""
    places = references.definitions(names, offset)
    kind = "setter" if places and places[0].kind == "setter" else "method"
    known: dict[str, set[Span]] = {}
    for place in places:
        if place.kind == kind == "method":
            known.setdefault(place.path, set()).add((place.start, place.end))
    for path, spans in references.references(project, names, offset, True):
        file = project.names(path, spans) if spans else None
        own = set(_method_names(file, kind) if file else ()) & set(spans)
        yield path, sorted(own | known.pop(path, set()))
    yield from ((path, sorted(spans)) for path, spans in known.items())


def _method_names(file: Names, kind: str) -> list[Span]:
    binders = file.analysis.occurrences
    if kind == "setter":
        forms = (each for each in file.analysis.defining if each.kind == "method")
        binders = [name for each in forms for name in each.names]
    return [(each.start, each.end) for each in binders if each.kind == kind]
