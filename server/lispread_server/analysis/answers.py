"""The three answers to what a name means."""

from __future__ import annotations

from collections.abc import Hashable
from typing import NamedTuple


class Place(NamedTuple):
    """Where a name is defined."""

    path: str
    start: int
    end: int
    key: str
    kind: str
    space: int = 0
    is_guess: bool = False  # made by a macro that only looks as if it defined it
    is_generated: bool = False  # then the span is that of a part of the name


class Meaning(NamedTuple):
    """This binding. Uses of one thing have the same identity. A standard name may have no place."""

    identity: Hashable
    places: tuple[Place, ...]
    is_alias: bool = False  # whether an import or an export gave it another name
    assumption: str = ""  # why the use may yet mean something else

    @property
    def is_guess(self) -> bool:
        return all(place.is_guess for place in self.places)


class Unbound(NamedTuple):
    """Certainly none. Where a name is a symbol, it has an identity all the same."""

    identity: Hashable = None


class Unknown(NamedTuple):
    reason: str
    is_foreign: bool = False  # whether it is at least none of the project's own names
    identity: Hashable = None


Answer = Meaning | Unbound | Unknown


class Visible(NamedTuple):
    """The names that a module offers or a scope sees, with the kinds that are known."""

    kinds: dict[str, str]
    gap: str = ""  # why there may be more; empty if these are all


def meaning_at(place: Place) -> Meaning:
    """Of a local name, which only its place tells from another."""
    return Meaning((place.path, place.start, place.key), (place,))
