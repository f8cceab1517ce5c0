"""Keeping the paths in imports and in systems true when files or folders are moved."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping

from lispread import Edit
from lispread_server.analysis.files import is_within
from lispread_server.analysis.project import Project
from lispread_server.analysis.view import View
from lispread_server.features.safety import doubt_over


def _may_change(project: Project, moves: Mapping[str, str]) -> set[str]:
    """The files that spell a part of an old name, those that move, and what those include."""
    stems = (os.path.splitext(os.path.basename(old))[0].rpartition(" ")[2] for old in moves)
    spelling = (path for stem in stems for path in project.sources.mentioning(stem))
    every = project.sources.mentioning("")
    moving = [path for path in every if any(is_within(path, old) for old in moves)]
    views = ((path, project.sources.view(path)) for path in moving)
    included = (e for path, view in views if view for e in project.system(view).included(path))
    return {*spelling, *moving, *included}


def edits(project: Project, moves: Mapping[str, str]) -> Iterator[tuple[str, View, list[Edit]]]:
    """A file at a time, by the path that it has before the move."""

    def moved(path: str) -> str:
        old = next((each for each in moves if is_within(path, each)), None)
        return path if old is None else moves[old] + path[len(old) :]

    for path in sorted(filter(os.path.isabs, _may_change(project, moves))):
        view = project.sources.view(path)
        names = project.names(path, [(0, len(view.text))], view) if view else None
        if names is not None and not names.system.is_installed(path):
            found = sorted(set(names.system.relocations(path, names.reading, moved)), key=_start)
            certain = [e for e in found if doubt_over(names.view, e.start, e.end, True) is None]
            yield path, names.view, certain


def _start(edit: Edit) -> int:
    return edit.start
