"""Results kept by subtree, so that after an edit only what it touched is worked out again."""

from __future__ import annotations

from typing import Final

from lispread.tooling import Green, green

_SMALLEST: Final = 80
LARGEST: Final = 4000


def is_piece(node: Green) -> bool:
    """Large enough to be worth keeping, and small enough to be cheap to redo."""
    return _SMALLEST <= node.width <= LARGEST and bool(node.flags & green.MULTILINE)


class Piece:
    """`numbers` are triples: a start and an end counted from the piece's start, and a kind.

    Equal tokens share one node, so a token's piece has its parent, and its `place` there from 1.
    """

    __slots__ = ("context", "node", "numbers", "place")

    def __init__(
        self, node: Green | None, context: int, numbers: list[int], place: int = 0
    ) -> None:
        self.node = node
        self.place = place
        self.context = context
        self.numbers = numbers


class Pieces:
    """Holds only those of the last pass, so memory stays flat."""

    __slots__ = ("_current", "_previous", "reused", "root", "surroundings")

    def __init__(self) -> None:
        self._current: dict[tuple[int, int], Piece] = {}
        self._previous: dict[tuple[int, int], Piece] = {}
        self.reused = 0
        self.root: Green | None = None  # that the last pass was over, if it says
        self.surroundings = 0  # stands for whatever else the pieces depend on

    def start_pass(self) -> None:
        self._previous = self._current
        self._current = {}
        self.reused = 0

    def end_pass(self) -> None:
        self._previous = {}

    def find(self, node: Green, context: int, place: int = 0) -> Piece | None:
        piece = self._previous.get((id(node), place))
        if piece is None or piece.context != context:
            return None
        self.reused += 1
        return self.keep(piece)

    def kept(self, node: Green, place: int) -> Piece | None:
        return self._current.get((id(node), place))

    def keep(self, piece: Piece) -> Piece:
        self._current[id(piece.node), piece.place] = piece
        return piece


def rebased(numbers: list[int], first: int, start: int) -> list[int]:
    """Take the triples from index `first` on out of `numbers`, and count them from `start`."""
    taken = numbers[first:]
    del numbers[first:]
    for index in range(0, len(taken), 3):
        taken[index] -= start
        taken[index + 1] -= start
    return taken
