"""What each structural command would change. `commands` decides whether it may."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from lispread import Edit
from lispread.tooling import CLOSERS, Placed, green, kinds, path_to
from lispread_server.analysis.view import View, children_of, inside, is_bracketed
from lispread_server.features.structure.motions import Place, data_in

_LONGEST_ESCAPE: Final = 10
_NO_SPACE_AFTER: Final = " \t\r\n([{"
_NO_SPACE_BEFORE: Final = " \t\r\n)]}"


def _gap(text: str, before: int, after: int) -> str:
    """What must separate the text that ends at `before` from that which starts at `after`."""
    left, right = text[max(before - 1, 0) : before], text[after : after + 1]
    return "" if left in _NO_SPACE_AFTER or right in _NO_SPACE_BEFORE else " "


def _siblings(place: Place) -> tuple[list[Placed], list[Placed]]:
    """The data before and after the list."""
    data = [] if place.outer is None else data_in(place.outer)
    whole = place.whole
    return [d for d in data if d.end <= whole.start], [d for d in data if d.start >= whole.end]


def _with_neighbour(view: View, place: Place, side: int) -> tuple[Place, list[Placed]]:
    """The innermost list that has data on that side of it, and those data."""
    while not _siblings(place)[side] and place.outer is not None:
        outer = Place(view, place.whole.start)
        if outer.around.start == place.around.start and outer.around.node is place.around.node:
            break
        place = outer
    return place, _siblings(place)[side]


def _slurp_into_string(view: View, place: Place, side: int) -> list[Edit]:
    """From inside a plain string, which takes in the text of its neighbour on one line."""
    text, data = view.text, data_in(place.around)
    for index in range(len(data)):
        own = data[index]
        is_inside = own.node.kind == kinds.STRING and own.start < place.offset < own.end
        if not is_inside or text[own.start] != '"' or not 0 <= index + side < len(data):
            continue
        other = data[index + side]
        source = other.source(text)
        is_string = other.node.kind == kinds.STRING and source[0] == '"'
        taken = source[1:-1] if is_string else source.replace("\\", "\\\\").replace('"', '\\"')
        gap = text[own.end : other.start] if side > 0 else text[other.end : own.start]
        if other.node.role != green.DATUM or gap.strip(" \t"):
            break
        if side > 0:
            return [Edit(own.end - 1, other.end, f'{gap}{taken}"')]
        return [Edit(other.start, own.start + 1, f'"{taken}{gap}')]
    return []


def _slurp_forward(view: View, place: Place) -> list[Edit]:
    if edits := _slurp_into_string(view, place, 1):
        return edits
    place, after = _with_neighbour(view, place, 1)
    if not after:
        return []
    text = view.text
    first, last = inside(place.around)
    end = place.around.end
    data = data_in(place.around)
    start = data[-1].end if data else first
    start = last if text[start:last].strip(" \t") else start
    removed = Edit(start, end, _gap(text, start, end))
    if first == start and not text[end : after[0].start].strip(" "):
        removed = Edit(start, after[0].start, "")
    return [removed, Edit(after[0].end, after[0].end, text[last:end])]


def _slurp_backward(view: View, place: Place) -> list[Edit]:
    if edits := _slurp_into_string(view, place, -1):
        return edits
    place, before = _with_neighbour(view, place, 0)
    if not before:
        return []
    text = view.text
    first, last = inside(place.around)
    start = place.whole.start
    end = last - len(text[first:last].lstrip(" \t"))
    removed = Edit(start, end, _gap(text, start, end))
    if end == last and not text[before[-1].end : start].strip(" "):
        removed = Edit(before[-1].end, end, "")
    return [Edit(before[-1].start, before[-1].start, text[start:first]), removed]


def _barf_forward(view: View, place: Place) -> list[Edit]:
    data = data_in(place.around)
    if place.outer is None or not data:
        return []
    first, last = inside(place.around)
    at = data[-2].end if len(data) > 1 else first
    end = place.around.end
    closer = view.text[last:end] + " " * (at == data[-1].start)
    return [Edit(at, at, closer), Edit(last, end, _gap(view.text, last, end))]


def _barf_backward(view: View, place: Place) -> list[Edit]:
    data = data_in(place.around)
    if place.outer is None or not data:
        return []
    first, last = inside(place.around)
    at = data[1].start if len(data) > 1 else last
    start = place.whole.start
    opener = " " * (at == data[0].end) + view.text[start:first]
    return [Edit(start, first, _gap(view.text, start, first)), Edit(at, at, opener)]


def _wrap(view: View, place: Place) -> list[Edit]:
    datum = place.datum()
    if datum is None or datum.node.kind == kinds.TEXT:
        return []
    return [Edit(datum.start, datum.start, "("), Edit(datum.end, datum.end, ")")]


def _splice(view: View, place: Place) -> list[Edit]:
    if place.outer is None:
        return []
    first, last = inside(place.around)
    start, end = place.whole.start, place.around.end
    kept = _comments(view, place.whole, place.around, end)
    gap = _gap(view.text, start, first if first < last else end)
    return [
        Edit(start, first, kept + gap),
        Edit(last, end, _gap(view.text, last, end) * (first < last)),
    ]


def _comments(view: View, within: Placed, spared: Placed, end: int) -> str:
    """The comments in `within` up to `end` but not in `spared`, each on a line of its own."""
    found: list[str] = []
    pending = [within]
    while pending:
        placed = pending.pop()
        if placed.start >= end or (placed.node is spared.node and placed.start == spared.start):
            continue
        if placed.node.kind in kinds.COMMENTS and not placed.start <= spared.start < placed.end:
            found.append(placed.source(view.text))
        else:
            pending.extend(children_of(placed)[::-1])
    newline = "\r\n" if "\r\n" in view.text else "\n"
    return "".join([comment + newline for comment in found])


def _raise(view: View, place: Place) -> list[Edit]:
    datum = place.datum()
    if place.outer is None or datum is None:
        return []
    start, end = place.around.start, place.around.end
    before = _comments(view, place.around, datum, end)
    if start == place.whole.start:
        before = _gap(view.text, start, datum.start) + before
    return [
        Edit(start, datum.start, before),
        Edit(datum.end, end, " " * (view.text[end : end + 1] not in _NO_SPACE_BEFORE)),
    ]


def _toggle_comment(view: View, place: Place) -> list[Edit]:
    datum = place.datum()
    around = path_to(view.root, place.offset) + ([] if datum is None else [datum])
    for placed in around[::-1]:
        if placed.node.kind == kinds.DATUM_COMMENT or placed.node.kind == kinds.SUPPRESSED:
            inner = placed.data()
            mark = view.text[placed.start : inner[-1].start] if inner else ""
            if mark and ";" not in mark[2:] and "#|" not in mark:
                return [
                    Edit(
                        placed.start,
                        inner[-1].start,
                        _gap(view.text, placed.start, inner[-1].start),
                    )
                ]
            if placed.node.kind == kinds.DATUM_COMMENT:
                return [Edit(placed.start, placed.start + 2, "")]
    if datum is None or datum.node.kind == kinds.TEXT:
        return []
    touches = view.text[max(datum.start - 1, 0) : datum.start] not in _NO_SPACE_AFTER
    return [Edit(datum.start, datum.start, " " * touches + view.vocabulary.datum_comment)]


def _cycle_brackets(view: View, place: Place) -> list[Edit]:
    path = path_to(view.root, place.offset)
    on_opener = len(path) > 1 and path[-1].node.kind == kinds.OPEN
    target = path[-2] if on_opener else place.around
    form = target.node.form
    if form is None or not is_bracketed(target.node) or target.node.kind >= kinds.ANNOTATION:
        return []
    first, last = inside(target)
    shapes = form.outer.brackets
    index = shapes.find(view.text[first - 1])
    if first == target.start or index < 0 or len(shapes) == 1:
        return []
    opener = shapes[(index + 1) % len(shapes)]
    # In Scheme, `#[` starts no vector.
    if form.outer.scan(view.text[target.start : first - 1] + opener, 0).role != green.OPENER:
        return []
    return [Edit(first - 1, first, opener), Edit(last, target.end, CLOSERS[opener])]


def _kill_to_end(view: View, place: Place) -> list[Edit]:
    datum = place.next_datum()
    if place.outer is None or datum is None:
        return []
    start = min(datum.start, place.offset)
    while (
        view.text[start - 1] in " \t"
        and path_to(view.root, start - 1)[-1].node.kind == kinds.WHITESPACE
    ):
        start -= 1
    return [Edit(start, inside(place.around)[1], "")]


def _neighbours(place: Place) -> tuple[Placed, Placed] | None:
    """The data on each side of the cursor. One that it is inside of counts as before it."""
    before = place.previous_datum()
    after = [each for each in data_in(place.around) if each.start >= place.offset]
    return None if before is None or not after else (before, after[0])


def _transpose(view: View, place: Place) -> list[Edit]:
    pair = _neighbours(place)
    if pair is None:
        return []
    first, second = pair
    gap = " " * (first.end == second.start)
    return [
        Edit(first.start, first.end, second.source(view.text) + gap),
        Edit(second.start, second.end, first.source(view.text)),
    ]


def _split(view: View, place: Place) -> list[Edit]:
    text, at = view.text, place.offset
    token = path_to(view.root, at)[-1]
    if token.node.kind == kinds.STRING and token.start < at and text[token.start] == '"':
        return (
            []
            if "\\" in text[max(at - _LONGEST_ESCAPE, token.start) : at]
            else [Edit(at, at, '" "')]
        )
    pair = _neighbours(place)
    if place.outer is None or pair is None:
        return []
    first, last = inside(place.around)
    gap = " " * (pair[0].end == pair[1].start)
    return [
        Edit(pair[0].end, pair[0].end, text[last : place.around.end] + gap),
        Edit(pair[1].start, pair[1].start, text[place.whole.start : first]),
    ]


def _join(view: View, place: Place) -> list[Edit]:
    text, pair = view.text, _neighbours(place)
    if pair is None or pair[0].node.kind != pair[1].node.kind:
        return []
    left, right = pair
    if left.node.kind == kinds.STRING and text[left.start] == text[right.start] == '"':
        is_plain = (
            not text[left.end : right.start].strip()
            and "\\" not in text[left.start : left.end][-_LONGEST_ESCAPE:]
        )
        return [Edit(left.end - 1, right.start + 1, "")] if is_plain else []
    if not is_bracketed(left.node) or not is_bracketed(right.node):
        return []
    (start, last), (first, end) = inside(left), inside(right)
    if text[left.start : start - 1] != text[right.start : first - 1]:
        return []
    return [
        Edit(last, left.end, " " * (left.end == right.start)),
        Edit(right.start, first, ""),
        Edit(end, right.end, text[last : left.end]),
    ]


def _splice_killing_backward(view: View, place: Place) -> list[Edit]:
    datum, spliced = place.next_datum(), _splice(view, place)
    if datum is None or not spliced:
        return []
    start = spliced[0].start
    return [Edit(start, datum.start, _gap(view.text, start, datum.start)), spliced[1]]


EDITS: Final[dict[str, Callable[[View, Place], list[Edit]]]] = {
    "slurpForward": _slurp_forward,
    "slurpBackward": _slurp_backward,
    "barfForward": _barf_forward,
    "barfBackward": _barf_backward,
    "wrap": _wrap,
    "splice": _splice,
    "raise": _raise,
    "toggleComment": _toggle_comment,
    "cycleBrackets": _cycle_brackets,
    "killToEnd": _kill_to_end,
    "transpose": _transpose,
    "split": _split,
    "join": _join,
    "spliceKillingBackward": _splice_killing_backward,
}
