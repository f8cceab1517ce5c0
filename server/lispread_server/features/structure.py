"""Structural commands. An edit keeps every comment, and is refused if it would add a read error."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from lispread import Edit, Tree
from lispread.tooling import CLOSERS, Placed, apply_edits, green, kinds, line_start, path_to
from lispread_server.features import motions
from lispread_server.features.indentation.formatting import reindent
from lispread_server.features.motions import Place, data_in
from lispread_server.features.safety import doubt_over
from lispread_server.features.view import View, children_of, inside, is_bracketed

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


def _slurp_forward(view: View, place: Place) -> list[Edit]:
    after = _siblings(place)[1]
    if not after:
        return []
    first, last = inside(place.around)
    end = place.around.end
    removed = Edit(last, end, _gap(view.text, last, end))
    if first == last and not view.text[end : after[0].start].strip(" "):
        removed = Edit(last, after[0].start, "")
    return [removed, Edit(after[0].end, after[0].end, view.text[last:end])]


def _slurp_backward(view: View, place: Place) -> list[Edit]:
    before = _siblings(place)[0]
    if not before:
        return []
    first, last = inside(place.around)
    start = place.whole.start
    removed = Edit(start, first, _gap(view.text, start, first))
    if first == last and not view.text[before[-1].end : start].strip(" "):
        removed = Edit(before[-1].end, first, "")
    return [Edit(before[-1].start, before[-1].start, view.text[start:first]), removed]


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


_MOTIONS: Final[dict[str, Callable[[Place], int | None]]] = {
    "forward": motions.forward,
    "backward": motions.backward,
    "down": motions.down,
    "up": motions.up,
    "forwardUp": motions.forward_up,
}
_EDITS: Final[dict[str, Callable[[View, Place], list[Edit]]]] = {
    "slurpForward": _slurp_forward,
    "slurpBackward": _slurp_backward,
    "barfForward": _barf_forward,
    "barfBackward": _barf_backward,
    "wrap": _wrap,
    "splice": _splice,
    "raise": _raise,
    "toggleComment": _toggle_comment,
    "cycleBrackets": _cycle_brackets,
}
COMMANDS: Final = [*_MOTIONS, *_EDITS]


def _moved(offset: int, edits: list[Edit]) -> int:
    """Where the cursor goes. It stays inside a closer that is put at it, and follows an opener."""
    moved = offset
    for edit in edits:
        if edit.start < offset or (
            edit.start == offset == edit.end and edit.text[:1] not in ")]}|"
        ):
            moved += len(edit.text) - (min(edit.end, offset) - edit.start)
    return moved


def _holds_prose(placed: Placed) -> bool:
    return placed.node.form is not None and placed.node.form.inner.prose


def _would_mix_prose_and_code(command: str, place: Place) -> bool:
    if place.outer is None or _holds_prose(place.around) == _holds_prose(place.outer):
        return False
    lifts_prose = command == "raise" and _holds_prose(place.around)
    return lifts_prose or command.startswith(("slurp", "barf", "splice"))


def _errors(tree: Tree) -> int:
    """Warnings count too, where a reader could reject the text."""
    return len([1 for found in tree.diagnostics if found.severity == "error" or found.condition])


def _one_edit(old: str, new: str, start: int, unchanged_end: int) -> Edit:
    limit = min(len(old), len(new)) - unchanged_end
    while start < limit and old[start] == new[start]:
        start += 1
    return Edit(start, len(old) - unchanged_end, new[start : len(new) - unchanged_end])


def perform(
    view: View, command: str, offset: int, rules: dict[str, int | str]
) -> tuple[list[Edit], int] | None:
    """The edits, and the cursor's offset after them. None if the command does not apply here."""
    place = Place(view, offset)
    if command in _MOTIONS:
        target = _MOTIONS[command](place)
        return None if target is None else ([], target)
    edits = [] if _would_mix_prose_and_code(command, place) else _EDITS[command](view, place)
    if not edits or doubt_over(view, edits[0].start, edits[-1].end) is not None:
        return None
    old = view.text
    start, end = edits[0].start, edits[-1].end
    text = apply_edits(old, edits)
    new_end = end + len(text) - len(old)
    tree = view.tree.edit(start, end, text[start:new_end])
    if _errors(tree) > _errors(view.tree):
        return None
    offset = _moved(offset, edits)
    # The lines that the edit moved into or out of a list are indented again.
    indents = [] if tree.internals.is_broken else reindent(View(tree), rules, start + 1, new_end)
    indents = [
        edit
        for edit in indents
        if edit.start > start and line_start(text, edit.start) == edit.start
    ]
    unchanged_end = len(text) - max([new_end, *[edit.end for edit in indents]])
    return [_one_edit(old, apply_edits(text, indents), start, unchanged_end)], _moved(
        offset, indents
    )
