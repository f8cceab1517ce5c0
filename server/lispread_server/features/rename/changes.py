"""What a rename comes to."""

from __future__ import annotations

from typing import NamedTuple

from lispread import Edit
from lispread_server.analysis.spelling import RefusedError
from lispread_server.analysis.view import View

_MOST_LISTED = 8


class Change(NamedTuple):
    start: int
    end: int
    text: str
    doubt: str = ""  # why it needs confirming, with its place

    @property
    def edit(self) -> Edit:
        return Edit(self.start, self.end, self.text)


class Renaming(NamedTuple):
    changes: dict[str, list[Change]]  # by file, in order
    views: dict[str, View]  # what each file was when it was read
    cautions: list[str]  # doubts about the whole

    @property
    def doubts(self) -> list[str]:
        places = (each.doubt for own in self.changes.values() for each in own if each.doubt)
        return list(dict.fromkeys([*self.cautions, *places]))

    def certain(self) -> Renaming:
        """For a user who cannot be asked. Raises RefusedError, which lists the doubts."""
        if doubts := self.doubts:
            more = [f"and {len(doubts) - _MOST_LISTED} more"] * (len(doubts) > _MOST_LISTED)
            raise RefusedError("; ".join(doubts[:_MOST_LISTED] + more))
        return self
