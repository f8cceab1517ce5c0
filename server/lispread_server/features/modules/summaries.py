"""What other files need to know of one. It holds no tree, so many can be kept."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import NamedTuple, Protocol

from lispread_server.features.modules.transfers import Mention, Transfer
from lispread_server.features.scopes.records import Binding
from lispread_server.features.view import View


class Place(NamedTuple):
    """Where a name is defined."""

    path: str
    start: int
    end: int
    key: str
    kind: str
    space: int = 0
    is_guess: bool = False
    is_generated: bool = False  # then the span is that of a part of the name


def place_of(path: str, binding: Binding) -> Place:
    return Place(
        path,
        binding.start,
        binding.end,
        binding.key,
        binding.kind,
        binding.space,
        binding.is_guess,
        bool(binding.recipe),
    )


class Meaning(NamedTuple):
    """What a use of a name stands for. Uses of one thing have the same identity."""

    identity: Hashable
    places: tuple[Place, ...]
    is_alias: bool = False  # whether an import or an export gave it another name

    @property
    def is_guess(self) -> bool:
        return all(place.is_guess for place in self.places)


def meaning_at(place: Place, is_alias: bool = False) -> Meaning:
    return Meaning((place.path, place.start, place.key), (place,), is_alias)


class Summary:
    """A module, or a body that has imports of its own."""

    def __init__(self, path: str, parent: Summary | None = None) -> None:
        self.path = path
        self.parent = parent
        self.sees_parent = True
        self.places: dict[str, list[Place]] = {}
        self.imports: list[Transfer] = []  # the later ones shadow the earlier
        self.exports: list[Transfer] = []
        self.mentions: list[Mention] = []
        self.exports_by_macro = False
        self.named_in_macros: dict[str, Place] = {}  # by one that may both define and export them
        self.unexplained: set[str] = set()  # exports that an unknown macro may define
        self.submodules: dict[str, Summary] = {}
        self.name = ""  # by which others import it, if that is not its path
        self.is_script = False  # in no module, so it shares its names by being loaded

    @cached_property
    def _exports_by_name(self) -> tuple[dict[str, list[Transfer]], list[Transfer]]:
        named: dict[str, list[Transfer]] = {}
        open_ended = []
        for transfer in self.exports:
            if transfer.steps and transfer.steps[0].kind == "only":
                for name in transfer.offered(()):
                    named.setdefault(name, []).append(transfer)
            else:
                open_ended.append(transfer)
        return named, open_ended

    def exports_for(self, key: str) -> list[Transfer]:
        """Those that may offer this name."""
        named, open_ended = self._exports_by_name
        return named.get(key) or open_ended

    def with_submodules(self) -> list[Summary]:
        found = [self]
        for each in found:
            found += each.submodules.values()
        return found

    def findable_names(self) -> Iterable[str]:
        """Those by which the index is asked for this file."""
        for each in self.with_submodules():
            yield from (each.name, *each.places)


class Sources(Protocol):
    """The files that can be read. Paths are real; an unsaved document's is its URI."""

    @property
    def folders(self) -> list[str]: ...

    @property
    def racket_setting(self) -> str: ...

    def view(self, path: str) -> View | None: ...

    def stamp(self, path: str) -> object:
        """It changes when the text does."""

    def mentioning(self, key: str) -> list[str]:
        """The workspace's files that may hold this text."""

    def defining(self, key: str) -> list[str]: ...

    def holds(self, path: str) -> bool:
        """Whether the file is the workspace's own."""
