"""The markers that an unfinished merge leaves in a text."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Final

from lispread.syntax import green, kinds
from lispread.syntax.diagnostics import Diagnostic, Related, clip
from lispread.syntax.green import Green
from lispread.syntax.rules import RULES
from lispread.syntax.walking import path_to

CODE: Final = "merge-conflict"
_USUAL_WIDTH: Final = 7  # git makes wider ones on request, and for a conflict in a conflict
_MOST_RELATED: Final = 20
_MARKER: Final = (  # compiled on use, which most runs never need
    r"(?<![^\r\n\ufeff])(<{7,}+|>{7,}+|\|{7,}+|={7,}+(?=[ \t]*+(?![^\r\n])))"
    r"(?:[ \t]++([^\r\n]*+))?(?![^\r\n])"
)
_QUOTING: Final = (kinds.STRINGS | kinds.COMMENTS | {kinds.HERE_STRING, kinds.OPAQUE}) - {
    kinds.SUPPRESSED  # code for another implementation
}


class _Marker:
    __slots__ = ("end", "label", "sign", "start")

    def __init__(self, line: re.Match[str]) -> None:
        self.start: int = line.start()
        self.end: int = line.end()
        self.sign: str = line.group(1)
        self.label: str = (line.group(2) or "").strip()


def may_have_markers(text: str) -> bool:
    return "<" * _USUAL_WIDTH in text or ">" * _USUAL_WIDTH in text


def may_have_markers_near(text: str, start: int, end: int) -> bool:
    """Whether the signs of one may overlap `start..end`, or cross it where it is empty."""
    return may_have_markers(text[max(start - _USUAL_WIDTH, 0) : end + _USUAL_WIDTH])


def _grouped(text: str) -> list[list[_Marker]]:
    """The markers of each whole conflict, and alone each one that is left of a conflict."""
    groups: list[list[_Marker]] = []
    unfinished: dict[int, list[_Marker]] = {}
    for line in re.finditer(_MARKER, text):
        marker = _Marker(line)
        width = len(marker.sign)
        if marker.sign[0] == "<":
            unfinished[width] = []
        group = unfinished.get(width, [])
        group.append(marker)
        if marker.sign[0] == ">":
            unfinished.pop(width, None)
        if marker.sign[0] == ">" and any([each.sign[0] == "=" for each in group]):
            groups.append(group)
        elif marker.sign[0] in "<>" and width == _USUAL_WIDTH and marker.label:
            groups.append([marker])
    return sorted(groups, key=lambda group: (group[0].start, -len(group)))


def _is_outside_quotes(root: Green, marker: _Marker, is_whole: bool) -> bool:
    path = path_to(root, marker.start)
    for placed in path:
        if placed.node.kind in _QUOTING and not placed.node.flags & green.BROKEN:
            return False
    token = path[-1]
    if token.node.kind == kinds.TEXT:  # between braces it is a string
        return is_whole and len(path) == 2
    return token.start == marker.start or bool(token.node.flags & green.BROKEN)


def _named(group: list[_Marker]) -> str:
    first, last = group[0], group[-1]
    if len(group) == 1:
        return f"`{first.sign} {clip(first.label, 40)}` is left of one"
    if first.label and last.label:
        return f"choose between `{clip(first.label, 40)}` and `{clip(last.label, 40)}`"
    return "choose between its sides"


def conflict_in(text: str, roots: Callable[[], list[Green]]) -> Diagnostic | None:
    """One diagnostic for all that have a marker outside strings and comments, under any root."""
    groups = _grouped(text)
    readings = roots() if groups else []
    found: list[list[_Marker]] = []
    for group in groups:
        if len(found) > _MOST_RELATED:
            break
        if found and group[0].start < found[-1][-1].end:
            continue
        is_whole = len(group) > 1
        if any([_is_outside_quotes(root, each, is_whole) for root in readings for each in group]):
            found.append(group)
    if not found:
        return None
    first, last = found[0][0], found[0][-1]
    related = [Related("it ends here", last.start, last.end)] if last is not first else []
    related += [Related("another conflict", each[0].start, each[0].end) for each in found[1:]]
    message = RULES[CODE].message.format(_named(found[0]))
    return Diagnostic(CODE, message, first.start, first.end, "error", None, tuple(related))
