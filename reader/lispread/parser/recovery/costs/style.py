"""A file's own habits of layout. What it often does is little evidence of a slip."""

from __future__ import annotations

from math import log
from typing import Final

from lispread.parser.recovery.clues.skeleton import CLOSE, Item, Skeleton
from lispread.parser.recovery.costs import signs
from lispread.parser.recovery.costs.scorer import scorer_at_start
from lispread.parser.recovery.costs.tally import counting
from lispread.syntax import kinds

_FEW_LINES: Final = 12  # added to every sample, so that a small one says little
_UNTIDY: Final = (
    signs.OUTDENTED,
    signs.LEVEL_WITH_OPENER,
    signs.LEVEL_WITH_OPENER_LATER,
    signs.LEVEL_WITH_LINE,
    signs.DEEPER,
    signs.OFF_BY_ONE,
    signs.ODD_COLUMN,
    signs.FLAT_AGAIN,
)

Costs = dict[int, tuple[float, float, float, float]]


class Style:
    """Each measure is 0 for what never happens, and near 1 for what does on one line in three."""

    __slots__ = ("dangling", "habits", "step", "untidy")

    def __init__(self, sample: Skeleton, spoilt: list[tuple[int, int]]) -> None:
        """The layout in the `spoilt` spans of the sample does not count."""
        leaders = [item for item in sample.items if item.column == item.indentation]
        self.step = _usual_step(leaders)
        scorer = scorer_at_start(sample, self.step, counting([0.0] * signs.COUNT))
        counts = scorer.tally.counts or []
        lines = _FEW_LINES
        for item in sample.items:
            # A list that a slip has left open would make all after it look odd.
            while item.starts_form and _is_among(scorer.frame.opener, spoilt):
                scorer.frame = scorer.frame.parent or scorer.frame
            is_fair = not _is_among(item, spoilt)
            scorer.tally.counts = counts if is_fair else None
            lines += is_fair and item.column == item.indentation
            scorer.read(item)
        self.habits = [0.0] * signs.COUNT
        for sign in range(signs.AT_MARGIN, signs.TOO_FEW):
            self.habits[sign] = _measure(counts[sign], lines)
        self.untidy = _measure(sum([counts[sign] for sign in _UNTIDY]), lines)
        lone = len([item for item in leaders if item.role == CLOSE])
        self.dangling = _measure(lone, len(leaders) + _FEW_LINES)

    def weights(self, costs: Costs) -> list[float]:
        found = [0.0] * signs.COUNT
        for sign, (usual, by_habit, by_untidiness, by_dangling) in costs.items():
            found[sign] = usual + by_habit * self.habits[sign]
            found[sign] += by_untidiness * self.untidy + by_dangling * self.dangling
        return found


def _is_among(item: Item, spans: list[tuple[int, int]]) -> bool:
    return item.kind != kinds.ROOT and any([start <= item.start < end for start, end in spans])


def _measure(count: int, lines: int) -> float:
    return log(1 + 20 * min(count / lines, 0.5)) / 2


def _usual_step(leaders: list[Item]) -> int:
    counts = [0] * 9
    counts[2] = 1
    for index in range(1, len(leaders)):
        step = leaders[index].column - leaders[index - 1].column
        if 0 < step < len(counts):
            counts[step] += 1
    return counts.index(max(counts))
