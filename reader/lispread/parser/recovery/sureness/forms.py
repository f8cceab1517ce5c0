"""What is still wrong with the lists that a repair has changed."""

from __future__ import annotations

from typing import Final

from lispread.parser.reading import Reading
from lispread.parser.recovery.clues.layout import end_of_code, merged
from lispread.parser.recovery.clues.patterns import Shapes
from lispread.parser.recovery.clues.skeleton import Skeleton
from lispread.parser.recovery.costs import signs
from lispread.parser.recovery.costs.scorer import scorer_at_start
from lispread.parser.recovery.costs.tally import Tally
from lispread.parser.recovery.repairs import Change
from lispread.parser.recovery.sureness.texts import WORDS
from lispread.syntax import green, kinds
from lispread.syntax.walking import path_to

_FLAWS: Final = (
    signs.OTHER_ERROR,
    signs.TOO_FEW,
    signs.TOO_MANY,
    signs.EMPTY_WRAPPER,
    signs.LIST_FOR_NAME,
    signs.OTHER_FOR_NAME,
    signs.ATOM_FOR_LIST,
    signs.AFTER_ELSE,
    signs.DEFINITION_AS_ARGUMENT,
    signs.DEFINITION_LAST,
    signs.FORM_FOR_LIST,
)
_USUAL_STEP: Final = 2
_SMALL_LIST: Final = 500  # characters


def malformed_places(reading: Reading, made: list[Change], shapes: Shapes) -> list[int]:
    """Where a standard form misses its shape, among the lists around the changes `made`."""
    skeleton = Skeleton(reading.text, merged([_around(reading, each) for each in made]), shapes)
    if not skeleton.build(reading.root):
        return [change.start for change in made]
    tally = Tally([float(sign in _FLAWS) for sign in range(signs.COUNT)], None)
    scorer = scorer_at_start(skeleton, _USUAL_STEP, tally)
    found: list[int] = []
    for item in skeleton.items:
        before = tally.cost
        scorer.read(item)
        if tally.cost > before:
            found.append(item.start)
    return found


def _around(reading: Reading, change: Change) -> tuple[int, int]:
    """The largest list around `change` that is small enough to take apart."""
    for placed in path_to(reading.root, max(end_of_code(reading.root, change.end) - 1, 0))[1:]:
        if placed.end - placed.start <= _SMALL_LIST:
            return placed.start, max(placed.end, change.end) - 1
    return change.start - 1, change.end - 1


def empties_form(reading: Reading, change: Change) -> bool:
    """Whether `change` ends a list right after its head, which nothing else in the text does."""
    path = path_to(reading.root, change.start)
    if not change.text or len(path) < 3 or path[-1].node.role != green.CLOSER:
        return False
    closed = path[-2]
    data = closed.data()
    is_bare = len(data) == 1 and data[0].node.kind == kinds.SYMBOL
    return is_bare and reading.text.count(closed.source(reading.text)) == 1


def makes_call_of_prose(reading: Reading, change: Change, shapes: Shapes) -> bool:
    """Whether `change` starts or ends a top-level list at a word, and its head is not known."""
    path = path_to(reading.root, change.start)
    if not change.text or len(path) != 3 or path[-1].node.role not in (green.OPENER, green.CLOSER):
        return False
    data = path[1].data()
    ends_in_word = bool(data) and data[-1].node.kind in WORDS
    if not data or data[0].node.children or not (ends_in_word or change.start == path[1].start):
        return False
    head = data[0].source(reading.text)
    is_known = shapes.of(head.lower() if shapes.folds_case else head) is not None
    return not is_known and reading.text.count(f"({head} ") < 2
