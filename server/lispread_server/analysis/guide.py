"""What help needs from one kind of dialect: how its definitions and its manuals describe a name."""

from __future__ import annotations

from collections.abc import Sequence
from typing import ClassVar, NamedTuple

from lispread.tooling import Placed
from lispread_server.analysis.answers import Place
from lispread_server.analysis.headers import Header
from lispread_server.analysis.manuals import Entry, Manual
from lispread_server.analysis.names import Names, Use
from lispread_server.analysis.scopes.parts import parts_of
from lispread_server.analysis.scopes.records import Occurrence
from lispread_server.analysis.signatures import Signature
from lispread_server.analysis.view import View


class Documented(NamedTuple):
    """What a manual says."""

    entry: Entry
    signatures: tuple[Signature, ...]
    summary: str = ""  # as the installed manual shows it


class Guide:
    manual: ClassVar[Manual]
    keyword_mark = ":"
    are_keywords_apart = False  # whether a keyword and its value take no positional parameter

    def __init__(self, names: Names) -> None:
        self.names = names
        self.view = names.view

    def signature(self, words: Sequence[str]) -> Signature:
        """Of a function with this list of parameters."""
        raise NotImplementedError

    def listed(self, entry: Entry) -> tuple[Signature, ...]:
        raise NotImplementedError

    def header(self, view: View, place: Place) -> Header | None:
        raise NotImplementedError

    def as_used(self, use: Use, view: View, place: Place, header: Header) -> tuple[Signature, ...]:
        """The ways to write this use of what `place` defines."""
        return header.signatures

    def entry(self, use: Use) -> Entry | None:
        """The row of the tables for a name that the project does not define."""
        raise NotImplementedError

    def documented(self, use: Use) -> Documented | None:
        entry = self.entry(use)
        return entry and Documented(entry, self.listed(entry))

    def built_in(self, use: Use) -> list[Place]:
        """Where the implementation's own source defines a standard name."""
        return []

    def standard_names(self, name: Occurrence) -> dict[str, Entry]:
        """Those of the tables that begin as `name` does, and could stand there."""
        rows = (each for each in self.view.vocabulary.standard.items())
        starting = ((key, about.partition(" ")) for key, about in rows if key.startswith(name.key))
        return {key: Entry(about[0], about[2]) for key, about in starting}

    def words(self, name: Occurrence) -> dict[str, str]:
        """What could stand at `name` and is no binding, each with its kind."""
        return {}

    def libraries(self, name: Occurrence) -> list[str]:
        """Those that the project's own text says a name may be from, whatever is installed."""
        return []

    def rebindable(self, name: Occurrence) -> list[str]:
        """The global names that start as `name` does, and that a binder there may mean."""
        return []

    def keywords(self, call: Placed, offset: int) -> list[str]:
        """Those that belong at `offset` in a form, and that no signature lists."""
        return []

    def arguments(self, form: Placed) -> list[Placed]:
        """The parts of a form that the likely implementation reads."""
        return parts_of(form)

    def spelt(self, key: str) -> str:
        """As its definition spells it."""
        return key
