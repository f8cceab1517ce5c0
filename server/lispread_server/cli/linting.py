"""`check --lint`: the project that each file belongs to, and its lints."""

from __future__ import annotations

import argparse
import os
from collections.abc import Iterable
from functools import cached_property, lru_cache

from lispread import Diagnostic
from lispread_server.analysis.files import folders_above, is_within, listing
from lispread_server.analysis.folder import Folder
from lispread_server.analysis.project import Project
from lispread_server.analysis.sources import Overlay
from lispread_server.analysis.view import View
from lispread_server.cli.inputs import CONFIGS, Input
from lispread_server.features.lints.linter import Linter
from lispread_server.project.config import FILE_NAME
from lispread_server.project.findings import as_configured
from lispread_server.project.identity import is_candidate


class _Files(Folder):
    """It lends the tree of the file that is being checked, so that none is parsed twice."""

    def __init__(self, folder: str, is_deep: bool) -> None:
        super().__init__([folder], CONFIGS)
        self._is_deep = is_deep
        self.at_hand: dict[str, View] = {}

    @cached_property
    def paths(self) -> list[str]:
        if self._is_deep:
            return super().paths
        paths = (os.path.join(self.folders[0], name) for name in listing(self.folders[0]))
        return [p for p in paths if os.path.isfile(p) and is_candidate(p, CONFIGS.for_file(p))]

    def view(self, path: str) -> View | None:
        return self.at_hand.get(path) or super().view(path)


@lru_cache(1024)
def _top_of_project(folder: str, run: int) -> str | None:
    """The nearest folder with settings or a repository, or else with a package's definition."""
    above = [each for each in folders_above(os.path.join(folder, "")) if each != _home()]
    for each in above:
        if any(os.path.lexists(os.path.join(each, name)) for name in (FILE_NAME, ".git")):
            return each
    packages = (e for e in above if any(n.endswith(".asd") or n == "info.rkt" for n in listing(e)))
    return next(packages, None)


def _home() -> str:
    return os.path.realpath(os.path.expanduser("~"))


def _project_of(path: str, top: str | None, searched: Iterable[str]) -> tuple[str, bool]:
    """A lone file has only its neighbours: the folders below it may be anything."""
    asked = next((each for each in searched if is_within(path, each)), None)
    is_marked = top and any(os.path.lexists(os.path.join(top, n)) for n in (FILE_NAME, ".git"))
    if asked and not is_marked and (top is None or is_within(top, asked)):
        return asked, True
    return top or os.path.dirname(path), top is not None


@lru_cache(4)
def _opened(folder: str, is_deep: bool, run: int) -> tuple[_Files, Linter]:
    """Files are taken not to change during one `run` of the command."""
    files = _Files(folder, is_deep)
    return files, Linter(Project(files))


def lints(given: Input, arguments: argparse.Namespace, is_on_disk: bool) -> list[Diagnostic]:
    path, view = os.path.realpath(given.path), View(given.tree)
    top = _top_of_project(os.path.dirname(path), arguments.run)
    files, linter = _opened(*_project_of(path, top, arguments.searched), arguments.run)
    if is_on_disk:
        files.at_hand = {path: view}
    else:
        linter = Linter(Project(Overlay(files, {path: view}, [path])))
    return as_configured(given.tree, linter.lints(path, view), given.config)
