"""The top-level forms, as the layout shows them, whose own brackets do not pair up."""

from __future__ import annotations

import re
from bisect import bisect_right
from typing import Final

from lispread.parser.recovery.clues.layout import end_of_code
from lispread.parser.recovery.clues.patterns import NO_FORMS, WHOLE_FILE, Shapes
from lispread.syntax import green, kinds
from lispread.syntax.faults import Fault
from lispread.syntax.green import Green
from lispread.syntax.lines import line_end
from lispread.syntax.paragraphs import starts_form
from lispread.syntax.walking import Placed

_MOST_SUSPECTS: Final = 30
_MOST_LAST_FORMS: Final = 3
_OPENING: Final = re.compile(r"^\(([^\s()]+)", re.M)


class Suspect:
    """The text from one form's start to the next one's."""

    __slots__ = ("end", "mismatched", "start", "surplus")

    def __init__(self, start: int, end: int, surplus: int, mismatched: bool) -> None:
        self.start = start
        self.end = end
        self.surplus = surplus  # how many more openers it has than closers
        self.mismatched = mismatched


def _form_starts(nodes: list[Placed], text: str) -> list[tuple[int, int]]:
    """Those inside `nodes` or at them, each with the number of lists that are open there."""
    found: list[tuple[int, int]] = []
    pending = [(placed, 0) for placed in nodes[::-1]]
    while pending:
        placed, depth = pending.pop()
        node = placed.node
        if node.kind != kinds.GROUP and starts_form(text, placed.start):
            found.append((placed.start, depth))
        form = node.form
        if form is None or form.inner.prose or text.find("\n(", placed.start, placed.end) < 0:
            continue
        depth += node.kind != kinds.GROUP and not form.prefix
        at = placed.end
        for child in node.children[::-1]:
            at -= child.width
            if child.children:
                pending.append((Placed(child, at), depth))
    return found


def _may_have_ended_early(text: str, start: int, end: int, stray: int, shapes: Shapes) -> bool:
    """Whether the closer at `stray` may be this list's, around forms that are not indented."""
    wraps = _wrapping(text, start, min(line_end(text, start), end), shapes)
    if wraps == NO_FORMS:
        return text.find("\n\n(", start, end) >= 0
    return text.find("\n(", start, end) >= 0 or text.endswith("\n", 0, stray)


def _relevant(root: Green, text: str, stray: int, shapes: Shapes) -> list[Placed]:
    """The top-level nodes from the first that a slip may be in. `stray` is a closer, or -1."""
    nodes: list[Placed] = []
    first = 0
    wrapper = -1
    at = 0
    broken = False
    for child in root.items():
        if child.children and not broken:
            first = len(nodes) if starts_form(text, at) else first
            end = at + child.width
            is_module = not nodes and _wrapping(text, at, end, shapes) == WHOLE_FILE
            if stray >= 0 and (is_module or _may_have_ended_early(text, at, end, stray, shapes)):
                wrapper = first
        broken = broken or bool(child.flags & green.BROKEN)
        if child.children or child.flags & green.BROKEN:
            nodes.append(Placed(child, at))
        at += child.width
    return nodes[first if wrapper < 0 else wrapper :]


def _wrapping(text: str, start: int, end: int, shapes: Shapes) -> int:
    """The most that a form which starts a line of this span may hold without indenting it."""
    most = NO_FORMS
    for opening in _OPENING.finditer(text, start, end):
        shape = shapes.of(opening[1].lower() if shapes.folds_case else opening[1])
        most = most if shape is None else max(most, shape.wraps)
    return most


def _is_header(root: Green, text: str, start: int, end: int, shapes: Shapes) -> bool:
    """Whether the text that starts a list may go on in the forms after it."""
    is_one_line = end_of_code(root, end) <= line_end(text, start)
    return is_one_line or _wrapping(text, start, end, shapes) != NO_FORMS


def _may_end_body(text: str, start: int, end: int, shapes: Shapes) -> bool:
    """Whether this form may be the last in a body that is not indented."""
    precedes_module = _wrapping(text, end, line_end(text, end), shapes) == WHOLE_FILE
    return precedes_module or text.find("\n)", start, end) >= 0


def suspects(root: Green, text: str, faults: list[Fault], shapes: Shapes) -> list[Suspect]:
    """`faults` are the structural ones. A body that is not indented may end, or hide a slip, in
    its first form or its last."""
    has_stray = faults[0].code == "unexpected-closer"
    nodes = _relevant(root, text, faults[0].start if has_stray else -1, shapes)
    begin = nodes[0].start if nodes and starts_form(text, nodes[0].start) else 0
    unclosed = len([fault for fault in faults if fault.code == "unclosed-list"])
    starts = [(begin, 0)] + [each for each in _form_starts(nodes, text) if each[0] > begin]
    starts.append((len(text), unclosed))
    closers = sorted([(f.start, f.code) for f in faults if f.code.endswith("closer")])[::-1]
    found: list[Suspect] = []
    last_forms: list[Suspect] = []
    follows_header = has_header = False
    for index in range(1, len(starts)):
        start, depth = starts[index - 1]
        end, next_depth = starts[index]
        codes: list[str] = []
        while closers and closers[-1][0] < end:
            codes.append(closers.pop()[1])
        surplus = next_depth - depth - codes.count("unexpected-closer")
        if surplus or codes:
            found.append(Suspect(start, end, surplus, "mismatched-closer" in codes))
        elif follows_header or (has_header and end == len(text) and unclosed):
            found.append(Suspect(start, end, 0, False))
        elif has_header and unclosed and _may_end_body(text, start, end, shapes):
            last_forms.append(Suspect(start, end, 0, False))
        elif has_stray and start == begin and _wrapping(text, start, end, shapes) != NO_FORMS:
            found.append(Suspect(start, end, -1, False))  # it may have been closed by mistake
        follows_header = surplus > 0 and _is_header(root, text, start, end, shapes)
        has_header = has_header or follows_header
        if len(found) == _MOST_SUSPECTS:
            break
    return found + last_forms[:_MOST_LAST_FORMS]


def forms_around(root: Green, text: str, points: list[int]) -> list[Suspect]:
    """In a text that reads: the forms that hold `points`, in their order and each once."""
    starts = [0]
    at = 0
    for child in root.items():
        if at and child.children and starts_form(text, at):
            starts.append(at)
        at += child.width
    starts.append(len(text))
    places = dict.fromkeys([bisect_right(starts, point) for point in points])
    return [Suspect(starts[place - 1], starts[place], 0, False) for place in places]
