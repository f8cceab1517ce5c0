"""The parts of a text that a search works on, and what the rest of it says of names and style."""

from __future__ import annotations

from typing import Final

from lispread.parser.reading import Reading
from lispread.parser.recovery.clues import layout
from lispread.parser.recovery.clues.indentation import INWARDS, OUTWARDS, Clue, ClueFinder, zones
from lispread.parser.recovery.clues.outlook import look_ahead
from lispread.parser.recovery.clues.patterns import Shapes
from lispread.parser.recovery.clues.skeleton import Skeleton
from lispread.parser.recovery.clues.suspects import Suspect
from lispread.parser.recovery.clues.usage import survey
from lispread.parser.recovery.costs.style import Style
from lispread.syntax.faults import Fault

_SMALL_FORM: Final = 8000  # characters; all of such a form is searched
_MOST_SEARCHED: Final = 14_000
_SAMPLE: Final = 3000

Span = tuple[int, int]


class Site:
    __slots__ = ("clues", "skeleton", "style", "work")

    def __init__(
        self, reading: Reading, found: list[Suspect], faults: list[Fault], shapes: Shapes
    ) -> None:
        root, text = reading.root, reading.text
        self.clues: list[Clue] = []
        self.work = 0
        points = [fault.start for fault in faults[:1]]
        if faults and faults[-1].code == "unclosed-list":
            points.append(layout.end_of_code(root, len(text)) - 1)
        whole: list[Span] = []
        room = _MOST_SEARCHED
        for suspect in found:
            finder = ClueFinder(text, suspect.start, suspect.end, _direction(suspect))
            self.clues += finder.find(root)
            self.work += finder.work
            points += [layout.end_of_code(root, suspect.end) - 1, suspect.start]
            size = suspect.end - suspect.start
            if size <= min(_SMALL_FORM, room) and not reading.is_prose():
                whole.append((suspect.start, suspect.end - 1))
                room -= size
        likely = zones(root, text, [clue.before - 1 for clue in self.clues] + points)
        self.skeleton = Skeleton(text, layout.merged(likely + whole), shapes)
        if not self.skeleton.build(root) and whole:
            self.skeleton = Skeleton(text, likely, shapes)
            self.skeleton.build(root)
        self.work += self.skeleton.work
        look_ahead(self.skeleton.items)
        centre = self.clues[0].at if self.clues else found[0].start
        doubtful = self.skeleton.lists_touching(likely)
        self.work += survey(root, text, self.skeleton.usages, centre, doubtful, shapes.folds_case)
        sample = Skeleton(text, [(max(centre - _SAMPLE, 0), centre + _SAMPLE)], shapes)
        sample.build(root, lines_only=True)
        self.style = Style(sample, _spoilt(found, centre))
        self.work += sample.work


def _direction(suspect: Suspect) -> int:
    if suspect.mismatched or not suspect.surplus:
        return OUTWARDS | INWARDS
    return OUTWARDS if suspect.surplus > 0 else INWARDS


def _spoilt(found: list[Suspect], centre: int) -> list[Span]:
    """Where the slips themselves make the layout look odd."""
    return [
        (each.start if each.end - each.start <= _SMALL_FORM else max(centre, each.start), each.end)
        for each in found
    ]
