"""Reading a skeleton in many ways at once, and keeping only the ways that look best so far."""

from __future__ import annotations

from typing import Final

from lispread.parser.recovery.candidates.edits import Editor
from lispread.parser.recovery.candidates.lanes import Lanes, cost_of
from lispread.parser.recovery.candidates.paths import Path, Step, effect
from lispread.parser.recovery.clues.skeleton import OPEN, PREFIX, Item
from lispread.parser.recovery.costs import signs
from lispread.parser.recovery.costs.scorer import Scorer

_MOST_WAYS_ON: Final = 4  # into the next form
_MOST_RIVALS: Final = 24
# Beyond this much work the beam is narrowed. Only piles of unclosed lists come near it.
_LEAST_WORK: Final = 3000
_WORK_AN_ITEM: Final = 60
AMPLE_WORK: Final = 1_000_000


class Candidate:
    """The edits of one form, and how much more they cost than its best ones."""

    __slots__ = ("counts", "excess", "steps")

    def __init__(self, steps: list[Step], excess: float, counts: list[int] | None) -> None:
        self.steps = steps
        self.excess = excess
        self.counts = counts  # of signs, less those of the best


class Beam:
    """It narrows once half of the `allowed` work is done, and edits no more after all of it."""

    __slots__ = ("_allowed", "_editor", "_items", "_paths", "was_hurried", "work")

    def __init__(
        self, scorer: Scorer, closers_only: bool = False, allowed: int = AMPLE_WORK
    ) -> None:
        self._allowed = allowed
        self._editor = Editor(scorer.skeleton, closers_only)
        self._items = scorer.skeleton.items
        self._paths = [Path(scorer)]
        self.work = 0
        self.was_hurried = False  # so that it may have missed rivals

    def run(self) -> Path:
        """The cheapest path. It has beaten every other that came close."""
        to_come = sum([item.depth_change() for item in self._items])
        for index in range(len(self._items)):
            item = self._items[index]
            if item.starts_form:
                self._meet(item.start, -to_come)
            to_come -= item.depth_change()
            if self.work < self._allowed:
                self._advance(index, item)
            else:
                self._coast(item)
        for path in self._paths:
            path.scorer.tally.add(signs.UNPAIRED, path.scorer.frame.depth)
        self._paths.sort(key=cost_of)
        return _outdo(self._paths[0], self._paths[1:], len(self._editor.skeleton.text) + 1)

    def _coast(self, item: Item) -> None:
        self.was_hurried = True
        self._paths = [min(self._paths, key=cost_of)]
        self._paths[0].scorer.read(item)
        self.work += 1

    def _advance(self, index: int, item: Item) -> None:
        editor = self._editor
        editor.made = []
        kept: list[Path] = []
        for path in self._paths:
            if not item.column and item.role == OPEN and not path.scorer.frame.depth:
                path.top = item.start
            if not item.editable or editor.edit(path, index):
                path.scorer.read(item)
                kept.append(path)
        self._paths = kept + editor.made
        if item.editable:
            editor.made = []
            editor.lanes = Lanes(self._paths)
            hurried = self.work > min(_LEAST_WORK + _WORK_AN_ITEM * index, self._allowed // 2)
            self.was_hurried = self.was_hurried or hurried
            self._paths = editor.lanes.thinned(self._paths, item, hurried)
            for path in self._paths if item.role != PREFIX else []:
                editor.close_after(path, index)
            self._paths += editor.made
        self.work += len(self._paths)

    def _meet(self, at: int, balancing: int) -> None:
        """Before a new form, paths with the same lists open have the same future."""
        alike: dict[tuple[int, int], list[Path]] = {}
        for path in sorted(self._paths, key=cost_of):
            frame = path.scorer.frame
            path.base = frame.depth
            alike.setdefault((frame.depth, frame.opener.start), []).append(path)
        ranked = [_outdo(group[0], group[1:], at) for group in alike.values()]
        self._paths = ranked[:_MOST_WAYS_ON] + [
            p for p in ranked[_MOST_WAYS_ON:] if p.base in (0, balancing)
        ]
        self._editor.lanes = Lanes(self._paths)


def _outdo(winner: Path, losers: list[Path], at: int) -> Path:
    losers = losers[:_MOST_RIVALS]
    for loser in losers:
        loser.until = at
        tally, best = loser.scorer.tally, winner.scorer.tally
        tally.cost -= best.cost
        if tally.counts is not None and best.counts is not None:
            tally.counts = [tally.counts[n] - best.counts[n] for n in range(signs.COUNT)]
    winner.beaten = winner.beaten + losers
    return winner


def _by_form(steps: list[Step]) -> dict[int, list[Step]]:
    found: dict[int, list[Step]] = {}
    for step in steps:
        found.setdefault(step.form, []).append(step)
    return found


def candidates(best: Path) -> list[list[Candidate]]:
    """For each form that `best` edits: its edits, then the others that differ in effect."""
    chosen = _by_form(best.steps())
    ranked = {form: [Candidate(steps, 0.0, None)] for form, steps in chosen.items()}
    seen = {form: [effect(steps)] for form, steps in chosen.items()}
    effects = {form: effect(steps) for form, steps in chosen.items()}
    for rival in sorted(best.beaten, key=cost_of)[: _MOST_RIVALS * (len(chosen) + 1)]:
        own = _by_form(rival.steps())
        reached = [form for form in chosen if chosen[form][0].start < rival.until]
        differing = [f for f in reached if effect(own.get(f, [])) != effects[f]]
        extra = [step for form in own if form not in chosen for step in own[form]]
        for form in differing:
            # One that needs other edits in other forms is no fix for this one, but still a doubt.
            steps = own.get(form, []) + extra if len(differing) == 1 else []
            if not steps or effect(steps) not in seen[form]:
                seen[form].append(effect(steps))
                ranked[form].append(Candidate(steps, rival.cost(), rival.scorer.tally.counts))
    return list(ranked.values())
