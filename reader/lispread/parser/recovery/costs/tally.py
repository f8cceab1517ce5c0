"""The running cost of the signs seen so far."""

from __future__ import annotations

from lispread.parser.recovery.costs import signs


class Tally:
    __slots__ = ("cost", "counts", "weights")

    def __init__(self, weights: list[float], counts: list[int] | None) -> None:
        self.weights = weights
        self.counts = counts  # by sign, only where more than the cost is wanted
        self.cost = 0.0

    def add(self, sign: int, count: int = 1) -> None:
        self.cost += self.weights[sign] * count
        if self.counts is not None:
            self.counts[sign] += count

    def copy(self) -> Tally:
        twin = Tally(self.weights, None if self.counts is None else self.counts.copy())
        twin.cost = self.cost
        return twin


def counting(weights: list[float]) -> Tally:
    return Tally(weights, [0] * signs.COUNT)
