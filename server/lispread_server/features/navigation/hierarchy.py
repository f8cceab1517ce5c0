"""Who calls a function, what it calls, and the methods of a generic."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import NamedTuple

from lispread_server.analysis.answers import Place
from lispread_server.analysis.names import Names
from lispread_server.analysis.project import Project
from lispread_server.analysis.scopes import records
from lispread_server.analysis.view import Span, View
from lispread_server.features import outline
from lispread_server.features.navigation import references

_CALLABLE = ("function", "macro", "method", "setter", "other", "struct")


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
    own = [each for each in places if each.path == names.path and each.start <= offset <= each.end]
    return _defined_at(names, (own or places)[0]) if places else None


def incoming(project: Project, names: Names, offset: int) -> Iterator[dict[Caller, list[Span]]]:
    """A file at a time. A name in an import or an export is no call."""
    for path, spans in references.references(project, names, offset, False):
        file = project.names(path, spans) if spans else None
        found: dict[Caller, list[Span]] = {}
        if file is not None:
            definitions = outline.definitions(file.view)
            listed = [form for _, _, form in file.analysis.declarations]
            for span in (s for s in spans if not any(f.start <= s[0] < f.end for f in listed)):
                caller = _caller(path, file.view, _around(definitions, span[0]))
                found.setdefault(caller, []).append(span)
        yield found


def outgoing(names: Names, whole: Span) -> dict[Caller, list[Span]]:
    """The functions with a definition that are named in a span, apart from its own parameters."""
    inside, spans = names.within(whole), dict[Place, list[Span]]()
    for name in inside.analysis.occurrences:
        is_use = whole[0] <= name.start < whole[1] and not name.flags & records.BINDS
        meaning = inside.meaning(name) if is_use and not name.flags & records.SYNTAX else None
        place = meaning.places[0] if meaning and meaning.places else None
        if place and (
            place.kind in _CALLABLE or (name.flags & records.HEAD and _is_callable(place))
        ):
            spans.setdefault(place, []).append((name.start, name.end))
    callees = ((_defined_at(inside, place), uses) for place, uses in spans.items())
    return {callee: uses for callee, uses in callees if callee}


def methods(project: Project, names: Names, offset: int) -> Iterator[tuple[str, list[Span]]]:
    """A file at a time."""
    known: dict[str, set[Span]] = {}
    for place in references.definitions(names, offset):
        if place.kind == "method":
            known.setdefault(place.path, set()).add((place.start, place.end))
    for path, spans in references.references(project, names, offset, True):
        file = project.names(path, spans) if spans else None
        binders = file.analysis.occurrences if file else []
        own = {(each.start, each.end) for each in binders if each.kind == "method"} & set(spans)
        yield path, sorted(own | known.pop(path, set()))
    yield from ((path, sorted(spans)) for path, spans in known.items())
