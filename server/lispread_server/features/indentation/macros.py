"""A project's own macros with `&body`, which are indented as SLIME would after loading them."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from functools import cached_property

from lispread_server.analysis.files import folders_above, listing, text_of
from lispread_server.analysis.folder import Folder
from lispread_server.analysis.guides import guide_of
from lispread_server.analysis.project import Project
from lispread_server.analysis.view import View
from lispread_server.features.indentation.libraries import LIBRARY_MACROS
from lispread_server.layout import Rule
from lispread_server.project.config import FILE_NAME, Configs
from lispread_server.project.discovery import Discovery
from lispread_server.project.lisp_rules import of_operators
from lispread_server.project.sources import stamp

_SUFFIXES = (".lisp", ".lsp", ".cl", ".asd")

Operators = dict[str, Rule | None]  # a function, or a macro without a body, has no rule
Indexed = Callable[[str], Project | None]  # the project that has an index of all of a folder


def _project_root(path: str) -> str | None:
    """The nearest folder with settings or a repository, else the outermost that has a system."""
    folders = [each for each in folders_above(path) if each != os.path.expanduser("~")]
    for folder in folders:
        if any(os.path.lexists(os.path.join(folder, name)) for name in (FILE_NAME, ".git")):
            return folder
    return next((f for f in folders[::-1] if any(n.endswith(".asd") for n in listing(f))), None)


class _Search:
    """The files of a project that has no index. They are skimmed, and parsed only in a doubt."""

    def __init__(self, macros: Macros, root: str, is_whole: bool) -> None:
        self.project = Project(Folder([root], macros.configs))
        near = [os.path.join(root, name) for name in listing(root)]
        files = Discovery(macros.configs).search([root]).files if is_whole else near
        self._definers: dict[str, list[str]] = {}
        for path in (each for each in files if each.lower().endswith(_SUFFIXES)):
            for name in macros.operators(path):
                self._definers.setdefault(name, []).append(os.path.realpath(path))

    def defining(self, name: str) -> list[str]:
        return self._definers.get(name, [])


class Macros:
    """It keeps what it has read. A project is searched again only after `forget`."""

    def __init__(self, configs: Configs, indexed: Indexed) -> None:
        self.configs = configs
        self._indexed = indexed
        self._read: dict[str, tuple[int, Operators]] = {}
        self._roots: dict[str, str | None] = {}  # of the project around a folder
        self._searches: dict[str, _Search] = {}

    def forget(self) -> None:
        for search in self._searches.values():
            search.project.close()
        self._roots.clear()
        self._searches.clear()

    def operators(self, path: str) -> Operators:
        now = stamp(path)
        if path not in self._read or self._read[path][0] != now:
            self._read[path] = now, of_operators(text_of(path) if os.path.isfile(path) else "")
        return self._read[path][1]

    def around(self, path: str, name: str) -> tuple[Project, list[str]]:
        """The project that a file is in, and those of its files that may define a name."""
        folder = os.path.dirname(path)
        if folder not in self._roots:
            self._roots[folder] = _project_root(path)
        root = self._roots[folder]
        if root is not None and (project := self._indexed(root)) is not None:
            inside = os.path.join(root, "")
            return project, [p for p in project.sources.defining(name) if p.startswith(inside)]
        top = root or folder
        if top not in self._searches:
            self._searches[top] = _Search(self, top, root is not None)
        return self._searches[top].project, self._searches[top].defining(name)


class MacrosOfFile:
    """The file's own macros are those of `view`, saved or not."""

    def __init__(self, macros: Macros, path: str | None, view: View) -> None:
        self._macros = macros
        self._path = path and os.path.realpath(path)
        self._view = view

    @cached_property
    def _own(self) -> Operators:
        return of_operators(self._view.text)

    def _rules(self, key: str, paths: Iterable[str]) -> list[Rule | None]:
        tables = (self._own if p == self._path else self._macros.operators(p) for p in paths)
        return [table[key] for table in tables if key in table]

    def rule(self, key: str, offset: int) -> Rule | None:
        """For the form whose head is at `offset`."""
        if self._path is None:
            return self._own[key] if key in self._own else self._of_library(None, key, offset)
        project, paths = self._macros.around(self._path, key)
        rules = self._rules(key, [self._path, *sorted(paths)])
        if not rules:
            return self._of_library(project, key, offset)
        if len(set(rules)) > 1 or (rules and key in self._own and self._has_rivals(key)):
            names = project.around(self._path, self._view, offset)
            use = names.at(offset)
            if use is not None and use.meaning is not None and use.meaning.places:
                meant = [each.path for each in use.meaning.places if each.kind == "macro"]
                rules = self._rules(key, meant) or rules * bool(meant)
        return next((rule for rule in rules if rule is not None), None)

    def _of_library(self, project: Project | None, key: str, offset: int) -> Rule | None:
        """A name of one word counts only where its library's package is named."""
        macros = LIBRARY_MACROS.get(key, [])
        if not macros or "-" in key:
            return macros[0].rule if macros else None
        project = project or Project(Folder([], self._macros.configs))
        names = project.around(self._path or "", self._view, offset)
        name = names.analysis.at(offset)
        packages = guide_of(names).libraries(name) if name else []
        return next((m.rule for each in packages for m in macros if each in m.packages), None)

    def _has_rivals(self, key: str) -> bool:
        """Whether the file has a macro of this name, and more than one package."""
        return self._own[key] is not None and self._view.folded_text().count("(in-package") > 1
