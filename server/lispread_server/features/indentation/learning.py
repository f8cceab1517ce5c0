"""Learning rules from how a project's code is laid out now.

A form's lines vote for a few rules. Each is then tried on the form's uses, since moving one line
also moves those that hang from it.
"""

from __future__ import annotations

import random
from collections import Counter
from typing import Final, NamedTuple

from lispread import Edit, Options, parse
from lispread.tooling import kinds, path_to
from lispread_server.analysis.scopes.analysis import of_all
from lispread_server.analysis.scopes.records import BINDS
from lispread_server.analysis.view import View
from lispread_server.features.indentation.levels import Element, Level
from lispread_server.features.indentation.walker import Indenter
from lispread_server.layout import ALIGN, KEEP, Columns, Habits, Layout, Rule

_COUNTS: Final = 4  # rules of 0 to 3 arguments before a body are tried
_PLACES: Final = 5  # arguments that have a vote of their own; the last is for the rest
_LEAST_GAIN: Final = 3  # lines
# Each row's choices are tried in turn, and the rows in this order.
_HABITS: Final[list[list[dict[str, object]]]] = [
    [{"tabs": tabs, "tab_width": width} for width in (8, 4, 2) for tabs in ("always", "keep")],
    [{"lone_closers": True}],
    [{"flat_bodies": True}],
    [{"hanging_offset": 2}, {"hanging_offset": 4}],
    [{"offset": 2}, {"offset": 4}],
    [{"loose_comments": True}],
]
_LINES_FOR_A_GAIN: Final = 1500  # in a larger project, a rule must keep more lines
_FOR_A_FUNCTION: Final = 4  # times as many, since nobody expects a rule for `+`
_FEWEST_FORMS: Final = 5
_MOST_SAMPLES: Final = 60
_LONGEST_SAMPLE: Final = 20_000


class Sample(NamedTuple):
    text: str  # one use, in its column
    dialect: str
    layout: Layout


class Votes:
    """How many of a form's lines each rule would leave where they are."""

    def __init__(self, is_standard_function: bool) -> None:
        self.is_standard_function = is_standard_function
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


def _is_binding(outer: Level, level: Level) -> bool:
    """A list in a list of lists starts with a local name, or with data."""
    return not outer.head() and not level.head().startswith(":")


class _Observer(Indenter):
    """It moves no line, so each is judged by the lines above it as they stand."""

    def __init__(self, view: View, layout: Layout, votes: dict[str, Votes]) -> None:
        super().__init__(view, layout, 0, len(view.text), -1)
        self.votes = votes
        self.binders = {each.start for each in of_all(view).occurrences if each.flags & BINDS}
        self.sampled: set[int] = set()
        self.chance = random.Random(len(view.text))

    def place_line(self, start: int, end: int, after_prefix: bool, first: Element | None) -> None:
        level = self.levels[-1] if self.levels and not after_prefix else None
        if level is None or level.kind != kinds.LIST or not level.elements:
            return
        outer = self.levels[-2] if len(self.levels) > 1 else None
        is_data = any(
            [each.mark.endswith(("'", "#")) and each.mark != "#'" for each in self.levels]
        )
        if not level.head() or is_data or (outer and _is_binding(outer, level)):
            return
        if level.elements[0].start in self.binders:  # a list of parameters is no call
            return
        head, style, actual = level.head(), self.style, end - self.base
        if head not in self.votes:
            self.votes[head] = Votes(
                self.view.vocabulary.standard.get(head, "").startswith("function")
            )
        votes = self.votes[head]
        votes.lines += 1
        votes.as_now += self.usual_column(level, first) == actual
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


def _moves(view: View, layout: Layout) -> list[Edit]:
    tried = layout._replace(trims=False)
    return Indenter(view, tried, view.text.find("\n") + 1, len(view.text), -1).run()


def _moved(uses: list[tuple[View, Layout]], rules: dict[str, Rule]) -> int:
    return sum([len(_moves(v, each._replace(rules={**each.rules, **rules}))) for v, each in uses])


def _moved_by(habits: Habits, files: list[tuple[View, Layout]]) -> set[tuple[View, int]]:
    layouts = [(view, each._replace(habits=over(habits, each.habits))) for view, each in files]
    return {(view, edit.start) for view, layout in layouts for edit in _moves(view, layout)}


def _is_general(name: str, lines: set[tuple[View, int]]) -> bool:
    """An offset that only a few forms have is better said by their own rules."""
    forms = [(view, path_to(view.root, at)[-2]) for view, at in lines if name.endswith("offset")]
    return not forms or len({v.head(each.node, each.start) for v, each in forms}) >= _FEWEST_FORMS


def learn_habits(files: list[tuple[View, Layout]]) -> tuple[Habits, dict[str, int]]:
    """Each choice is tried on whole files. It gives how many lines each that was taken keeps."""
    least = max(_LEAST_GAIN, sum([view.text.count("\n") for view, _ in files]) // 1000)
    has_tabs = any(["\n\t" in view.text for view, _ in files])
    best, gains = Habits(), dict[str, int]()
    moved = _moved_by(best, files)
    for choices in _HABITS[not has_tabs :]:
        before, name = len(moved), next(iter(choices[0]))
        for choice in choices if before >= least else []:
            tried = best._replace(**choice)  # type: ignore[arg-type]
            left = _moved_by(tried, files)
            if len(moved) - len(left) >= least and _is_general(name, moved - left):
                best, moved, gains[name] = tried, left, before - len(left)
    return best, gains


def over(learnt: Habits, given: Habits) -> Habits:
    """What a project's files have said already stands."""
    usual = Habits()
    pairs = zip(learnt, given, usual, strict=True)
    return Habits._make([new if old == default else old for new, old, default in pairs])


def learn(votes: dict[str, Votes], options: Options, most: int) -> dict[str, tuple[Rule, int]]:
    """The rules that gain most, each with about how many more lines it keeps in place."""
    rules: dict[str, Rule] = {}
    gains: dict[str, int] = {}
    least = max(_LEAST_GAIN, sum([each.lines for each in votes.values()]) // _LINES_FOR_A_GAIN)
    for head in sorted(votes, key=lambda head: (votes[head].as_now - votes[head].lines, head))[
        : 3 * most
    ]:
        own = votes[head]
        needed = least * (_FOR_A_FUNCTION if own.is_standard_function else 1)
        if own.lines - own.as_now < needed // 3 or own.as_now == own.lines or not own.samples:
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
            gain = (before - moved) * own.uses // len(uses)
            if best - moved >= max(_LEAST_GAIN, margin) and gain >= needed:
                best, rules[head], gains[head] = moved, rule, gain
    kept = sorted(gains, key=lambda head: -gains[head])[:most]
    return {head: (rules[head], gains[head]) for head in kept}
