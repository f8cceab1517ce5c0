"""What a `System` may ask of the files. Each answer is noted, so that a change is noticed."""

from __future__ import annotations

import fnmatch
import os
import re
from collections.abc import Callable
from pathlib import PurePath

from lispread_server.analysis.queries import Queries, derived, given
from lispread_server.analysis.sources import Sources
from lispread_server.analysis.summaries import Interface, Summary
from lispread_server.analysis.view import View
from lispread_server.project.sources import UnusableError, load, stamp


def listing(folder: str) -> list[str]:
    try:
        return sorted(os.listdir(folder))
    except (OSError, ValueError):
        return []


def text_of(path: str) -> str:
    try:
        return load(path).text
    except UnusableError:
        return ""


def paths_in(variable: str) -> list[str]:
    """Those that an environment variable lists."""
    return [each for each in os.environ.get(variable, "").split(os.pathsep) if os.path.isabs(each)]


def _version(name: str) -> tuple[list[int], str]:
    return [-int(each) for each in re.findall(r"\d{1,9}", name)], name


def is_within(path: str, folder: str) -> bool:
    rest = path[len(folder) : len(folder) + 1]
    return path.startswith(folder) and (rest in ("", os.sep) or folder.endswith(os.sep))


def folders_above(path: str) -> list[str]:
    """The nearest first. An unsaved document has none."""
    found = [os.path.dirname(path)] if os.path.isabs(path) else []
    while found and os.path.dirname(found[-1]) != found[-1]:
        found.append(os.path.dirname(found[-1]))
    return found


class Files:
    def __init__(
        self, queries: Queries, sources: Sources, summarise: Callable[[str], Summary | None]
    ) -> None:
        self.queries = queries
        self.sources = sources
        self._summarise = summarise

    @given
    def stamp(self, path: str) -> object:
        return self.sources.stamp(path)

    @given
    def disk_stamp(self, path: str) -> int:
        """Of a file or a folder, whatever an editor has made of it."""
        return stamp(path)

    @given
    def settings(self) -> tuple[tuple[str, ...], str]:
        """The project's folders, and where Racket is said to be."""
        return tuple(self.sources.folders), self.sources.racket_setting

    @given
    def libraries(self) -> tuple[str, ...]:
        return tuple(self.sources.libraries())

    def matching(self, pattern: str) -> list[str]:
        """The paths that fit one with `~` and `*`, the latest version first."""
        top, *steps = PurePath(os.path.expanduser(pattern)).parts or ("",)
        found = [top] if os.path.isabs(top) else []
        for step in steps:
            if "*" in step:
                names = ((at, fnmatch.filter(self.listing(at), step)) for at in found)
                found = [os.path.join(at, n) for at, ns in names for n in sorted(ns, key=_version)]
            else:
                found = [os.path.join(at, step) for at in found]
        return [path for path in found if self.disk_stamp(path)]

    @given
    def holds(self, path: str) -> bool:
        return self.sources.holds(path)

    @given
    def mentioning(self, word: str) -> tuple[str, ...]:
        return tuple(sorted(self.sources.mentioning(word)))

    @given
    def macro_names(self) -> frozenset[str]:
        return self.sources.macro_names()

    @given
    def _may_define(self, name: str) -> tuple[str, ...]:
        return tuple(sorted(self.sources.defining(name)))

    @derived
    def defining(self, name: str) -> tuple[str, ...]:
        found = ((path, self.interface(path)) for path in self._may_define(name))
        return tuple(path for path, each in found if each and name in each.findable)

    @derived
    def listing(self, folder: str) -> frozenset[str]:
        return frozenset(listing(folder) if self.disk_stamp(folder) else ())

    @derived
    def real_file(self, path: str) -> str | None:
        """The real path of a file that is there. Its folder's stamp shows when that changes."""
        folder, name = os.path.split(path)
        if not (os.path.isabs(path) and self.disk_stamp(folder) and os.path.isfile(path)):
            return None
        if os.path.islink(path):
            return os.path.realpath(path)
        return os.path.join(self._real_folder(folder), name)

    @derived
    def _real_folder(self, folder: str) -> str:
        self.disk_stamp(folder)
        return os.path.realpath(folder)

    def view(self, path: str) -> View | None:
        self.stamp(path)
        return self.sources.view(path)

    @derived
    def summary(self, path: str) -> Summary | None:
        self.stamp(path)
        return self._summarise(path)

    @derived
    def interface(self, path: str) -> Interface | None:
        summary = self.summary(path)
        return summary and summary.interface
