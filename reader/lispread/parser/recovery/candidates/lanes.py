"""Which paths are worth following.

Paths compete within a lane: they began this form with as many lists open, and have as many now.
Across lanes their costs say little, since one has yet to pay for an edit that another has made.
"""

from __future__ import annotations

from typing import Final

from lispread.parser.recovery.candidates.paths import Path
from lispread.parser.recovery.clues.skeleton import Item

_REACH: Final = 12.0  # how far behind its lane's best a path may fall
_DETOUR_REACH: Final = 10.0  # and behind any, if its edits lead away from a balance
_WIDTH: Final = 8
_NARROW: Final = 2  # for a lane that is out of reach of the best, or is a detour
_MOST_PATHS: Final = 64
_FEWEST_PATHS: Final = 2
_EDIT: Final = 7.0  # about what each bracket that is still unpaired will cost
_DEPTHS: Final = 1 << 16
_FAR: Final = 1e9


class Lanes:
    __slots__ = ("_best", "_best_in_lane")

    def __init__(self, paths: list[Path]) -> None:
        self._best = _FAR
        self._best_in_lane: dict[int, float] = {}
        for path in paths:
            cost = path.cost()
            lane = _lane(path, 0)
            if cost < self._best_in_lane.get(lane, _FAR):
                self._best_in_lane[lane] = cost
                self._best = min(self._best, cost)

    def admits(self, path: Path, more: float, item: Item, change: int) -> bool:
        """Whether `path` may go on after `item`, if it cost `more` and had `change` more open."""
        cost = path.cost() + more
        if cost >= self._best_in_lane.get(_lane(path, change), _FAR) + _REACH:
            return False
        return not path.detour(item, change) or cost < self._best + _DETOUR_REACH

    def thinned(self, paths: list[Path], item: Item, hurried: bool) -> list[Path]:
        most = _FEWEST_PATHS if hurried else _MOST_PATHS
        near = [path for path in paths if self.admits(path, 0.0, item, 0)]
        if len(near) <= min(_WIDTH, most):
            return near
        near.sort(key=cost_of)
        taken: dict[int, int] = {}
        kept: list[Path] = []
        for path in near:
            lane = _lane(path, 0)
            count = taken.get(lane, 0)
            is_wide = path.cost() < self._best + 2 * _REACH and not path.detour(item, 0)
            if count < (_WIDTH if is_wide else _NARROW):
                taken[lane] = count + 1
                kept.append(path)
        if len(kept) > most:
            kept.sort(key=lambda path: path.cost() + _EDIT * abs(path.unpaired(item, 0)))
        return kept[:most]


def cost_of(path: Path) -> float:
    return path.cost()


def _lane(path: Path, change: int) -> int:
    return path.base * _DEPTHS + path.scorer.frame.depth + change
