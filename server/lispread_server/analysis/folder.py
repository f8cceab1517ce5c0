"""The files under some folders, as they are on disk. They are taken not to change."""

from __future__ import annotations

import os
from collections.abc import Iterable
from functools import cached_property, lru_cache

from lispread.tooling import DIALECTS
from lispread_server.analysis.dialects import findable_names, has_findable_names
from lispread_server.analysis.files import is_within, text_of
from lispread_server.analysis.sources import macro_names_in, searchable, words_of
from lispread_server.analysis.view import View
from lispread_server.project.config import Configs
from lispread_server.project.discovery import Discovery
from lispread_server.project.identity import Identity, identify
from lispread_server.project.sources import UnusableError, load

_RECENT = 32  # files whose trees are kept


def read_view(path: str, configs: Configs, dialect: str | None = None) -> View | None:
    try:
        if not os.path.isfile(path):
            return None
        text, config = load(path).text, configs.for_file(path)
    except UnusableError:
        return None
    identity = Identity(dialect) if dialect else identify(path, text, config)
    return View(identity.parse(text, config))


class Folder:
    """The `Sources` of the command line. Nothing is read until it is asked for."""

    def __init__(self, folders: Iterable[str], configs: Configs, racket_setting: str = "") -> None:
        self.folders = [os.path.realpath(folder) for folder in folders]
        self.racket_setting = racket_setting
        self._configs = configs
        self._view = lru_cache(_RECENT)(read_view)

    @cached_property
    def paths(self) -> list[str]:
        found = Discovery(self._configs, only_lisp=True).search(self.folders).files
        return [os.path.realpath(path) for path in found]

    @cached_property
    def _words(self) -> dict[str, str]:
        return {path: words_of(text_of(path)) for path in self.paths}

    @cached_property
    def _findable(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for path in self.paths:
            view = self.view(path) if self._may_be_findable(path) else None
            for name in findable_names(view) if view else ():
                found.setdefault(name, []).append(path)
        return found

    def _may_be_findable(self, path: str) -> bool:
        """It spares the files of the other dialects a parse."""
        try:
            identity = identify(path, text_of(path), self._configs.for_file(path))
        except UnusableError:
            return False
        return identity.is_ours and has_findable_names(DIALECTS[identity.language].vocabulary)

    def libraries(self) -> list[str]:
        return self._configs.libraries(self.folders)

    def view(self, path: str) -> View | None:
        return self._view(path, self._configs)

    def stamp(self, path: str) -> object:
        return 0

    def mentioning(self, word: str) -> list[str]:
        wanted = searchable(word)
        return [path for path, words in self._words.items() if wanted in words]

    def words(self, path: str) -> str:
        return self._words.get(path, "")

    def defining(self, name: str) -> list[str]:
        return self._findable.get(name, [])

    @cached_property
    def _macro_names(self) -> frozenset[str]:
        return frozenset(name for path in self.paths for name in macro_names_in(text_of(path)))

    def macro_names(self) -> frozenset[str]:
        return self._macro_names

    def holds(self, path: str) -> bool:
        return any(is_within(path, folder) for folder in self.folders)
