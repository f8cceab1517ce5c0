"""The Lisp files under some paths."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from lispread_server.project import git
from lispread_server.project.config import Config, Configs
from lispread_server.project.globs import Globs
from lispread_server.project.identity import is_candidate
from lispread_server.project.sources import UnusableError, cause, stamp

if TYPE_CHECKING:
    from lispread_server.project.git import Sight

SKIPPED_FOLDERS = frozenset((".git", ".hg", ".svn"))
_RACKETS_OUTPUT = "compiled"


class Discovery:
    """`files` keeps the order of the arguments, and sorts what is inside each folder."""

    def __init__(
        self, configs: Configs, exclude: Sequence[str] = (), only_lisp: bool = False
    ) -> None:
        """Raises ValueError for a malformed pattern."""
        self.files: list[str] = []
        self.named: set[str] = set()  # those of them that no search had to find
        self.folders: dict[str, int] = {}  # those that were searched, with their stamps
        self.problems: dict[str, None] = {}
        self.excluded = 0
        self._configs = configs
        self._patterns = exclude
        self._from_here = Globs(os.curdir, exclude)
        self._only_lisp = only_lisp
        self._seen: set[object] = set()

    def search(self, paths: Iterable[str]) -> Discovery:
        for path in paths:
            absolute = os.path.abspath(path)
            is_folder = os.path.isdir(path)
            if not os.path.lexists(path):
                self.problems[f"{path}: no such file or directory"] = None
            elif self.leaves_out(absolute, is_folder):
                self.excluded += 1
            elif is_folder:
                self._walk(os.path.normpath(path), absolute)
            elif (config := self._config(os.path.dirname(absolute))) is not None:
                if not self._only_lisp:
                    self.named.add(path)
                if not self._only_lisp or is_candidate(absolute, config):
                    self._add(path, os.path.realpath(path))
        return self

    def leaves_out(self, absolute: str, is_folder: bool = False) -> bool:
        """For a path that is named. The folders above a named folder are not judged."""
        if is_folder:
            return self._from_here.verdict(absolute, True) or self._configs.excludes(absolute, True)
        from_there = Globs(os.path.dirname(absolute), self._patterns)
        by_flag = self._from_here.covers(absolute) or from_there.verdict(absolute)
        return by_flag or self._configs.excludes(absolute)

    def _config(self, folder: str) -> Config | None:
        try:
            return self._configs.for_folder(folder)
        except UnusableError as error:
            self.problems[str(error)] = None
            return None

    def _add(self, path: str, real: str) -> None:
        if real not in self._seen:
            self._seen.add(real)
            self.files.append(path)

    def _entries(self, folder: str, real: str) -> list[os.DirEntry[str]]:
        if real in self._seen:
            return []
        self._seen.add(real)
        self.folders[folder] = stamp(folder)
        try:
            with os.scandir(folder) as entries:
                return sorted(entries, key=lambda entry: entry.name, reverse=True)
        except OSError as error:
            self.problems[f"{folder}: {cause(error)}"] = None
            return []

    def _is_excluded(self, flags: list[Globs], absolute: str, is_folder: bool) -> bool:
        by_flag = any(each.verdict(absolute, is_folder) for each in flags)
        excluded = by_flag or self._configs.excludes(absolute, is_folder)
        self.excluded += excluded
        return excluded

    def _walk(self, top: str, absolute_top: str) -> None:
        first = len(self.files)
        flags = [self._from_here, Globs(absolute_top, self._patterns)] if self._patterns else []
        pending: list[tuple[str, str, Sight]] = [(top, absolute_top, git.sight_from(absolute_top))]
        links: list[str] = []
        while pending:
            folder, absolute, sight = pending.pop()
            real = os.path.realpath(folder)
            config = self._config(absolute)
            for entry in self._entries(folder, real):
                path = entry.name if folder == os.curdir else entry.path
                inner = f"{absolute.rstrip(os.sep)}{os.sep}{entry.name}"
                is_folder, is_file = _kind_of(entry)
                if entry.name in SKIPPED_FOLDERS or sight.hides(inner, is_folder):
                    continue
                if is_folder:
                    is_output = entry.name == _RACKETS_OUTPUT and not isinstance(sight, git.Listing)
                    if not is_output and not self._is_excluded(flags, inner, True):
                        # Links come last, so that a file is reported under its own name.
                        place = 0 if entry.is_symlink() else len(pending)
                        pending.insert(place, (path, inner, sight.inside(inner)))
                elif not is_file or config is None or not is_candidate(inner, config):
                    continue
                elif not self._is_excluded(flags, inner, False):
                    if entry.is_symlink():
                        links.append(path)
                    else:
                        self._add(path, f"{real.rstrip(os.sep)}{os.sep}{entry.name}")
        for path in links:
            self._add(path, os.path.realpath(path))
        self.files[first:] = sorted(self.files[first:])


def _kind_of(entry: os.DirEntry[str]) -> tuple[bool, bool]:
    try:
        return entry.is_dir(), entry.is_file()
    except OSError:  # a link to itself
        return False, False
