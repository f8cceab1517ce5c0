"""One way through a skeleton: the edits made so far, and what the result costs."""

from __future__ import annotations

from typing import Final

from lispread.parser.recovery.clues.skeleton import Item
from lispread.parser.recovery.costs.scorer import Scorer

# What an edit does.
CLOSE: Final = 0
REMOVE_CLOSER: Final = 1
OPEN: Final = 2
REMOVE_OPENER: Final = 3
RESHAPE: Final = 4


class Step:
    """Replace `start..end` with `text`. Steps are linked from the last to the first."""

    __slots__ = (
        "does", "earlier", "end", "form", "is_rare", "opener", "place", "sign", "start", "text",
        "top",
    )  # fmt: skip

    def __init__(self, does: int, start: int, end: int, text: str, near: Item, place: int) -> None:
        self.does = does
        self.start = start
        self.end = end
        self.text = text
        self.form = near.form
        self.is_rare = does == REMOVE_OPENER  # whether people seldom make the slip that it undoes
        self.sign = -1  # of the kind of slip that it undoes
        self.place = place  # the same for steps that give the same data
        self.opener: Item | None = None  # of the list that it closes or reshapes
        self.earlier: Step | None = None
        self.top = 0  # as its path's


class Path:
    __slots__ = ("base", "beaten", "last", "scorer", "top", "until")

    def __init__(self, scorer: Scorer) -> None:
        self.scorer = scorer
        self.last: Step | None = None
        self.base = 0  # the lists that were open at the start of this form
        self.beaten: list[Path] = []  # those that it met again and outdid, with their excess costs
        self.top = 0  # the last list that it began at the top level and in column 0
        self.until = 0  # where it was outdone

    def cost(self) -> float:
        return self.scorer.tally.cost

    def fork(self, step: Step) -> Path:
        twin = Path(self.scorer.fork())
        step.earlier = self.last
        step.top = twin.top = self.top
        twin.last = step
        twin.base = self.base
        twin.beaten = self.beaten
        return twin

    def steps(self) -> list[Step]:
        found: list[Step] = []
        step = self.last
        while step is not None:
            found.append(step)
            step = step.earlier
        return found[::-1]

    def last_in_form(self, item: Item) -> Step | None:
        return self.last if self.last is not None and self.last.form == item.form else None

    def unpaired(self, item: Item, change: int) -> int:
        """The lists that this form would leave open, if `change` more were open after `item`."""
        return self.scorer.frame.depth + change + item.surplus_after - self.base

    def detour(self, item: Item, change: int) -> bool:
        """Whether its edits have gone past a balance of this form, or away from one."""
        left = self.unpaired(item, change)
        return not min(item.form_surplus, 0) <= left <= max(item.form_surplus, 0)


def effect(steps: list[Step]) -> list[tuple[int, int, int]]:
    """Equal for edits that leave the same data, whatever the shapes and lines of the brackets."""
    net: dict[tuple[int, int], int] = {}
    for step in steps:
        if step.does != RESHAPE:
            key = (step.place, step.does // 2)
            net[key] = net.get(key, 0) + (-1 if step.does % 2 else 1)
    return sorted([(key[0], key[1], count) for key, count in net.items() if count])
