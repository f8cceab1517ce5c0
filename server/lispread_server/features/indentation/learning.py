"""Learning rules from how a project's code is laid out now.

A form's lines vote for a few rules. Each is then tried on the form's uses, since moving one line
also moves those that hang from it.
"""

from __future__ import annotations

import random
from collections import Counter
from typing import Final, NamedTuple

from lispread import Options, parse
from lispread.tooling import kinds, path_to
from lispread_server.analysis.view import View
from lispread_server.features.indentation.levels import Element, Level
from lispread_server.features.indentation.walker import Indenter
from lispread_server.layout import ALIGN, KEEP, Columns, Layout, Rule

_COUNTS: Final = 4  # rules of 0 to 3 arguments before a body are tried
_PLACES: Final = 5  # arguments that have a vote of their own; the last is for the rest
_LEAST_GAIN: Final = 3  # lines
_MOST_SAMPLES: Final = 60
_LONGEST_SAMPLE: Final = 20_000


class Sample(NamedTuple):
    text: str  # one use, in its column
    dialect: str
    layout: Layout


class Votes:
    """How many of a form's lines each rule would leave where they are."""

    def __init__(self) -> None:
        self.lines = 0
        self.uses = 0
        self.as_now = 0
        self.by_count = [0] * _COUNTS
        self.by_offset: list[Counter[int | str]] = [Counter() for _ in range(_PLACES)]
        self.samples: list[Sample] = []

    def _table(self, may_align: bool) -> Columns:
        offsets: list[int | str] = []
        for votes in self.by_offset[::-1]:
            choices = [each for each in [*offsets[:1], *votes] if may_align or each != ALIGN]
            if choices:
                offsets.insert(0, max(choices, key=lambda offset: votes[offset]))
        while len(offsets) > 1 and offsets[-1] == offsets[-2]:
            offsets.pop()
        return Columns(tuple(offsets or [ALIGN]))

    def candidates(self) -> list[Rule]:
        """The simplest first. The last leaves a form alone that is written in many ways."""
        count = self.by_count.index(max(self.by_count))
        tables = [self._table(True), self._table(False), Columns((KEEP,))]
        return [count, *dict.fromkeys(tables)]


class _Observer(Indenter):
    """It moves no line, so each is judged by the lines above it as they stand."""

    def __init__(self, view: View, layout: Layout, votes: dict[str, Votes]) -> None:
        super().__init__(view, layout, 0, len(view.text), -1)
        self.votes = votes
        self.sampled: set[int] = set()
        self.chance = random.Random(len(view.text))

    def place_line(self, start: int, end: int, after_prefix: bool, first: Element | None) -> None:
        level = self.levels[-1] if self.levels and not after_prefix else None
        if level is None or level.kind != kinds.LIST or not level.elements:
            return
        if not level.head():
            return
        head, style, actual = level.head(), self.style, end - self.base
        if head not in self.votes:
            self.votes[head] = Votes()
        votes = self.votes[head]
        votes.lines += 1
        votes.as_now += style.column(self.levels, first) == actual
        usual = style.rules.get(head, "")
        for count in range(_COUNTS):
            style.rules[head] = style.rule_for_count(count)
            votes.by_count[count] += style.column(self.levels, first) == actual
        style.rules[head] = usual
        if not usual:
            del style.rules[head]
        by_offset = votes.by_offset[min(len(level.elements), _PLACES) - 1]
        if style.call_column(level) == actual:
            by_offset[ALIGN] += 1
        if 0 < actual - level.column <= 8:
            by_offset[actual - level.column] += 1
        self._sample(level, votes)

    def _sample(self, level: Level, votes: Votes) -> None:
        if level.bracket in self.sampled:
            return
        self.sampled.add(level.bracket)
        votes.uses += 1
        place = (
            len(votes.samples) if votes.uses <= _MOST_SAMPLES else self.chance.randrange(votes.uses)
        )
        form = path_to(self.view.root, level.bracket)[-2] if place < _MOST_SAMPLES else None
        if form is not None and form.node.width < _LONGEST_SAMPLE:
            text = " " * level.column + form.source(self.text)
            votes.samples[place : place + 1] = [Sample(text, self.view.tree.dialect, self.layout)]


def observe(view: View, layout: Layout, votes: dict[str, Votes]) -> None:
    _Observer(view, layout, votes).run()


def _moved(uses: list[tuple[View, Layout]], rules: dict[str, Rule]) -> int:
    moved = 0
    for view, layout in uses:
        tried = layout._replace(rules={**layout.rules, **rules}, trims=False)
        for edit in Indenter(view, tried, view.text.find("\n") + 1, len(view.text), -1).run():
            moved += view.text[edit.start : edit.end].expandtabs() != edit.text.expandtabs()
    return moved


def learn(votes: dict[str, Votes], options: Options, most: int) -> dict[str, tuple[Rule, int]]:
    """The rules that gain most, each with about how many more lines it keeps in place."""
    rules: dict[str, Rule] = {}
    gains: dict[str, int] = {}
    for head in sorted(votes, key=lambda head: (votes[head].as_now - votes[head].lines, head))[
        : 3 * most
    ]:
        own = votes[head]
        if own.as_now == own.lines or not own.samples:
            continue
        uses = [
            (View(parse(each.text, each.dialect, options)), each.layout) for each in own.samples
        ]
        lines = sum([each.text.count("\n") for each in own.samples])
        before = best = _moved(uses, rules)
        for rule in own.candidates():
            moved = _moved(uses, {**rules, head: rule})
            # Leaving a form alone says least, so it has to gain most.
            margin = lines // 10 if rule == Columns((KEEP,)) else lines // 100
            if best - moved >= max(_LEAST_GAIN, margin):
                best, rules[head] = moved, rule
                gains[head] = (before - moved) * own.uses // len(uses)
    kept = sorted(gains, key=lambda head: -gains[head])[:most]
    return {head: (rules[head], gains[head]) for head in sorted(kept)}
