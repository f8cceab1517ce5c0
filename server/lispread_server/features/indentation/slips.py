"""Forms whose layout shows a misplaced bracket. Indenting would erase that and keep the bug."""

from __future__ import annotations

import re
from typing import Final

from lispread import Diagnostic, Edit
from lispread.tooling import Placed, green, kinds, line_end, line_start, path_to
from lispread_server.analysis.view import Span, View, children_of

_INDENTED: Final = re.compile(r"[\r\n][ \t]++(?!;|#\|)(?=\S)")


def lines_of(view: View, hint: Diagnostic) -> Span:
    """Those of the top-level forms that its fix touches, and of indented ones that follow.

    A form that closes too early leaves its rest at the top level.
    """
    edits = hint.fixes[0].edits
    text, start, end = view.text, 0, edits[-1].end
    for form in children_of(Placed(view.root, 0)):
        if form.node.role != green.DATUM and not form.node.children:
            continue
        if form.start == line_start(text, form.start):
            if form.start >= end:
                break
            if form.start <= edits[0].start:
                start = form.start
        end = max(end, form.end)
    return start, line_end(text, end)


def has_layout(view: View) -> bool:
    """Whether any line of code is indented."""
    for indentation in _INDENTED.finditer(view.text):
        if path_to(view.root, indentation.end() - 1)[-1].node.kind == kinds.WHITESPACE:
            return True
    return False


def outside(lines: Span, edits: list[Edit]) -> list[Edit]:
    return [edit for edit in edits if edit.end < lines[0] or edit.start > lines[1]]
