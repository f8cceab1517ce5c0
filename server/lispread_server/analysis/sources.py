"""The files that an analysis can read. Paths are real; an unsaved document's is its URI."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from typing import Protocol

from lispread_server.analysis.view import View

_DELIMITERS = "()[]{}\"',`;"
_MACRO = re.compile(r"\((?:define-syntax(?:-rule)?|defmacro|define-macro)\s+[(\[]?([^\s()\[\]]+)")


def searchable(text: str) -> str:
    """Without the case and the quoting by which two spellings of one name can differ."""
    return text.casefold().replace("|", "").replace("\\", "")


def words_of(text: str) -> str:
    """All that `Sources.mentioning` needs of a text."""
    text = searchable(text)
    for each in _DELIMITERS:
        text = text.replace(each, " ")
    return " ".join(["", *set(text.split()), ""])


def macro_names_in(text: str) -> frozenset[str]:
    """Those that a text seems to define by a template, as they are spelt and in lower case."""
    found = _MACRO.findall(text.replace("(DEFMACRO", "(defmacro"))
    return frozenset([*found, *(name.rpartition(":")[2].lower() for name in found)])


class Sources(Protocol):
    @property
    def folders(self) -> list[str]: ...

    @property
    def racket_setting(self) -> str: ...

    def libraries(self) -> list[str]:
        """The folders that the settings add to those where libraries are sought."""

    def view(self, path: str) -> View | None: ...

    def stamp(self, path: str) -> object:
        """It changes when the text does."""

    def mentioning(self, word: str) -> list[str]:
        """The project's files that may hold this text, in any case or quoting.

        A space stands for the edge of a word.
        """

    def words(self, path: str) -> str:
        """What `words_of` gives for one of the project's files, as it was saved."""

    def defining(self, name: str) -> list[str]:
        """Those whose interfaces may have this among their findable names."""

    def macro_names(self) -> frozenset[str]:
        """What `macro_names_in` gives for the project's files."""

    def holds(self, path: str) -> bool:
        """Whether the file is the project's own."""


class Overlay:
    """Other sources, with more files or with other texts for some."""

    def __init__(self, under: Sources, views: Mapping[str, View], own: Collection[str]) -> None:
        """`own` are files that count as the project's, wherever they are."""
        self._own = own
        self.folders, self.racket_setting = under.folders, under.racket_setting
        self._under = under
        self._views = views
        self._words = {path: words_of(view.text) for path, view in views.items()}

    def libraries(self) -> list[str]:
        return self._under.libraries()

    def view(self, path: str) -> View | None:
        return self._views.get(path) or self._under.view(path)

    def stamp(self, path: str) -> object:
        return self._views.get(path) or self._under.stamp(path)

    def mentioning(self, word: str) -> list[str]:
        own = [path for path, words in self._words.items() if searchable(word) in words]
        return own + [path for path in self._under.mentioning(word) if path not in self._views]

    def words(self, path: str) -> str:
        return self._under.words(path)

    def defining(self, name: str) -> list[str]:
        return list(dict.fromkeys([*self._views, *self._under.defining(name)]))

    def macro_names(self) -> frozenset[str]:
        return self._under.macro_names().union(
            *(macro_names_in(v.text) for v in self._views.values())
        )

    def holds(self, path: str) -> bool:
        return path in self._own or self._under.holds(path)
