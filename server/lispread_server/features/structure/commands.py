"""Structural commands. An edit is refused if it would add a read error, or change what is live."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from lispread import Edit, Tree
from lispread.tooling import Placed, apply_edits, difference, kinds, line_end, line_start, path_to
from lispread_server.analysis.view import Span, View
from lispread_server.features.indentation.formatting import reindent
from lispread_server.features.safety import doubt_over
from lispread_server.features.structure import meaning, motions
from lispread_server.features.structure.edits import EDITS
from lispread_server.features.structure.motions import Place
from lispread_server.layout import Layout

_MOTIONS: Final[dict[str, Callable[[Place], int | None]]] = {
    "forward": motions.forward,
    "backward": motions.backward,
    "down": motions.down,
    "up": motions.up,
    "forwardUp": motions.forward_up,
}
COMMANDS: Final = [*_MOTIONS, *EDITS]
_ON_THE_LIST: Final = ("slurp", "barf", "cycleBrackets")  # they work from inside a comment too
# In a string these would seem to act on its text, and would destroy the list around it instead.
_NOT_IN_A_STRING: Final = ("splice", "spliceKillingBackward", "killToEnd")
_DELETING: Final = ("raise", "killToEnd", "spliceKillingBackward")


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
    return lifts_prose or command.startswith(("slurp", "barf", "splice", "split"))


def _errors(tree: Tree) -> int:
    """Warnings count too, where a reader could reject the text."""
    return len([1 for found in tree.diagnostics if found.severity == "error" or found.condition])


def _is_in_comment(view: View, offset: int) -> bool:
    token = path_to(view.root, max(offset - 1, 0))[-1]
    is_past = token.node.kind == kinds.BLOCK_COMMENT and offset == token.end
    return offset > 0 and token.node.kind in kinds.COMMENTS and not is_past


def _is_in_string(view: View, offset: int) -> bool:
    token = path_to(view.root, offset)[-1]
    is_string = token.node.kind in kinds.STRINGS or token.node.kind == kinds.HERE_STRING
    return is_string and token.start < offset


def _forms_around(view: View, start: int, end: int) -> Span:
    first, last = (
        path_to(view.root, min(max(at, 0), len(view.text) - 1))[:2][-1] for at in (start - 1, end)
    )
    return first.start, last.end


def _keeps_meaning(command: str, before: View, after: View, edits: list[Edit]) -> bool:
    start, end = _forms_around(before, edits[0].start, edits[-1].end)
    growth = len(after.text) - len(before.text)
    old, new = (
        meaning.atoms(before, start + 1, end - 1),
        meaning.atoms(after, start + 1, end + growth - 1),
    )
    if command == "toggleComment":
        # Its own mark may hold an `or`.
        changed = (meaning.spellings(old) - meaning.spellings(new)) + (
            meaning.spellings(new) - meaning.spellings(old)
        )
        return len(edits) == 1 and (not edits[0].text.strip() or set(changed) <= {"or"})
    if command.startswith(("split", "join", "slurp")) and len(edits) == 1:
        return True  # in a string
    return new <= old if command in _DELETING else new == old


def _spaced(edits: list[Edit]) -> list[list[Edit]]:
    """The edits, and then with spaces that keep tokens apart at either end or at both."""

    def padded(which: tuple[int, ...]) -> list[Edit]:
        return [
            Edit(each.start, each.end, f"{each.text} " if index else f" {each.text}")
            if index in which
            else each
            for index, each in enumerate(edits)
        ]

    last = len(edits) - 1
    return [edits, padded((0,)), padded((last,)), padded((0, last))]


def _indents(
    before: View, after: View, place: Place, edits: list[Edit], layout: Layout
) -> list[Edit]:
    """All of a form that was indented properly, and else only the lines that the edit shifts."""
    if after.tree.internals.is_broken:
        return []
    growth = len(after.text) - len(before.text)
    start, end = edits[0].start, edits[-1].end
    low, high = _forms_around(before, start, end)
    high = line_end(before.text, high)
    if not reindent(before, layout, line_start(before.text, low), high):
        return reindent(
            after, layout, line_start(before.text, low), _forms_around(after, low, high + growth)[1]
        )
    outer = (
        place.outer
        if place.outer is not None and place.outer.node.kind != kinds.ROOT
        else place.whole
    )
    found = reindent(after, layout, start + 1, max(end, outer.end if place.outer else end) + growth)
    return [
        each
        for each in found
        if each.start > start and line_start(after.text, each.start) == each.start
    ]


def perform(view: View, command: str, offset: int, layout: Layout) -> tuple[list[Edit], int] | None:
    """The edits, and the cursor's offset after them. None if the command does not apply here."""
    place = Place(view, offset)
    if command in _MOTIONS:
        target = _MOTIONS[command](place)
        return None if target is None else ([], target)
    is_list_wide = command.startswith(_ON_THE_LIST) or command == "splice"
    if _would_mix_prose_and_code(command, place) or (
        not is_list_wide and _is_in_comment(view, offset)
    ):
        return None
    if command in _NOT_IN_A_STRING and _is_in_string(view, offset):
        return None
    wanted = EDITS[command](view, place)
    if not wanted or doubt_over(view, wanted[0].start, wanted[-1].end) is not None:
        return None
    for edits in _spaced(wanted):
        text = apply_edits(view.text, edits)
        change = difference(view.text, text)
        after = View(view.tree.edit(change.start, change.end, change.text))
        if _errors(after.tree) <= _errors(view.tree) and _keeps_meaning(
            command, view, after, edits
        ):
            indents = _indents(view, after, place, edits, layout)
            cursor = (
                edits[-1].end + len(text) - len(view.text)
                if command == "transpose"
                else _moved(offset, edits)
            )
            return [difference(view.text, apply_edits(text, indents))], _moved(cursor, indents)
    return None
