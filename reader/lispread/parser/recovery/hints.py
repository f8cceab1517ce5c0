"""The slip that still reads: a closer in the wrong place, where the count is right.

Odd indentation only says where to look. A hint needs a move of closers that mends the layout, and
leaves the shapes of the forms better or as good.
"""

from __future__ import annotations

from typing import Final, NamedTuple

from lispread.parser.reading import Reading
from lispread.parser.recovery.candidates.beam import Beam
from lispread.parser.recovery.candidates.brackets import changes_of
from lispread.parser.recovery.candidates.paths import Step, effect
from lispread.parser.recovery.candidates.site import Site
from lispread.parser.recovery.clues.indentation import INWARDS, OUTWARDS, ClueFinder
from lispread.parser.recovery.clues.patterns import Shapes
from lispread.parser.recovery.clues.suspects import Suspect, forms_around
from lispread.parser.recovery.costs import signs, weights
from lispread.parser.recovery.costs.scorer import scorer_at_start
from lispread.parser.recovery.costs.tally import counting
from lispread.parser.recovery.faults import count_errors
from lispread.parser.recovery.titles import fixes_of
from lispread.syntax import green
from lispread.syntax.diagnostics import Diagnostic, Edit, apply_edits

_MOST_FORMS: Final = 40  # with odd lines
_MOST_EDITS: Final = 4  # of a fix; beyond that it makes only the first move
_EDIT_DISCOUNT: Final = 0.15  # so that the search tries moves, which the gains then have to justify
_LEAST_LAYOUT: Final = 1.0
_LEAST_GAIN: Final = 5.0
_SHAPE_TOLERANCE: Final = 0.05  # of the gain in layout


class _Gain(NamedTuple):
    """By how much an edited form looks better than the form as it is."""

    layout: float
    shape: float

    def is_convincing(self) -> bool:
        shapes_agree = self.shape >= -_SHAPE_TOLERANCE * self.layout
        return self.layout >= _LEAST_LAYOUT and shapes_agree and sum(self) >= _LEAST_GAIN


def _convincing_move(reading: Reading, suspect: Suspect, shapes: Shapes) -> list[Step]:
    site = Site(reading, [suspect], [], shapes)
    costs = site.style.weights(weights.COSTS)
    unedited = scorer_at_start(site.skeleton, site.style.step, counting(costs))
    for item in site.skeleton.items:
        unedited.read(item)
    cheap = [cost * _EDIT_DISCOUNT for cost in costs[: signs.UNPAIRED]] + costs[signs.UNPAIRED :]
    best = Beam(scorer_at_start(site.skeleton, site.style.step, counting(cheap)), True).run()
    before, after = unedited.tally.counts or [], best.scorer.tally.counts or []
    saved = [(old - new) * cost for old, new, cost in zip(before, after, costs, strict=True)]
    gain = _Gain(sum(saved[signs.AT_MARGIN : signs.TOO_FEW]), sum(saved[signs.TOO_FEW :]))
    return best.steps() if effect(best.steps()) and gain.is_convincing() else []


def _first_move(steps: list[Step]) -> list[Step]:
    growth = 0
    for count, step in enumerate(steps, 1):
        growth += len(step.text) - (step.end - step.start)
        if not growth and effect(steps[:count]):
            return steps[:count]
    return steps


def _hint(reading: Reading, steps: list[Step]) -> Diagnostic | None:
    text = reading.text
    changes = changes_of(steps)
    if len(changes) > _MOST_EDITS:
        changes = changes_of(_first_move(steps))
    edits = tuple(Edit(each.start, each.end, each.text) for each in changes)
    first, last = edits[0], edits[-1]
    new = apply_edits(text[: last.end], edits)[first.start :]
    moved = reading.edit(first.start, last.end, new).root
    if moved.flags & green.BROKEN or count_errors(moved, False) > count_errors(reading.root, False):
        return None
    start = first.start if first.end > first.start else first.start - 1
    message = (
        f"a `{first.text}` seems to belong after this, and to stand further down"
        if first.text
        else f"this `{text[start : first.end]}` seems to close its list too early"
    )
    fixes = fixes_of([edits], text, False)
    return Diagnostic("misplaced-bracket", message, start, first.end, "info", None, (), fixes)


def misplaced_brackets(reading: Reading, shapes: Shapes) -> list[Diagnostic]:
    """At most one for each top-level form."""
    root, text = reading.root, reading.text
    if root.flags & green.BROKEN or reading.is_prose():
        return []
    clues = ClueFinder(text, 0, len(text), OUTWARDS | INWARDS).every_strong(root)
    suspects = forms_around(root, text, [clue.at for clue in clues])[:_MOST_FORMS]
    moves = [_convincing_move(reading, suspect, shapes) for suspect in suspects]
    return [hint for steps in moves if steps and (hint := _hint(reading, steps))]
