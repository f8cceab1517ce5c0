"""Changing the whitespace at the ends of lines, and nothing else."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Final, NamedTuple

from lispread import Diagnostic, Edit, Tree
from lispread.tooling import (
    Green,
    Placed,
    apply_edits,
    green,
    kinds,
    line_start,
    paragraph_start,
    path_to,
)
from lispread_server.analysis.view import View, children_of
from lispread_server.features import safety
from lispread_server.features.indentation import slips
from lispread_server.features.indentation.walker import Indenter
from lispread_server.layout import Layout

_NOT_A_BREAK: Final = re.compile(r"[^\r\n]")
_EDITS_OF_ONE_MOVE: Final = 2


class Obstacle(NamedTuple):
    """Why some or all of a text is left alone."""

    start: int
    reason: str
    code: str
    is_error: bool = False


def reindent(view: View, layout: Layout, low: int = 0, high: int = -1) -> list[Edit]:
    """The edits for the lines that touch `low..high`, in order. The default is every line."""
    high = len(view.text) if high < 0 else high
    return safety.certain_edits(view, Indenter(view, layout, low, high, -1).run())


def _explain_layout(view: View, layout: Layout, hints: list[Diagnostic]) -> bool:
    """Whether no line would have to move after their fixes, as in a file of one-line forms."""
    if any([len(hint.fixes[0].edits) > _EDITS_OF_ONE_MOVE for hint in hints]):
        return False  # enough moved brackets explain any layout
    text = apply_edits(view.text, [edit for hint in hints for edit in hint.fixes[0].edits])
    mended = View(view.tree.edit(0, len(view.text), text))
    return not reindent(mended, layout._replace(trims=False))


def _sparing_slips(
    view: View, layout: Layout, edits: list[Edit], hints_of: Callable[[Tree], list[Diagnostic]]
) -> tuple[list[Edit], list[Obstacle]]:
    """The edits that leave every hint in sight, and the hints that stopped others."""
    hints = hints_of(view.tree) if edits else []
    if hints and not slips.has_layout(view) and not _explain_layout(view, layout, hints):
        hints = []  # code that was never indented draws them by chance
    stopping: list[Diagnostic] = []
    for hint in hints:
        others = slips.outside(slips.lines_of(view, hint), edits)
        if len(others) < len(edits):
            stopping.append(hint)
        edits = others
    if hints and edits:
        # A hint also rests on the habits of the code around it.
        after = view.tree.edit(0, len(view.text), apply_edits(view.text, edits))
        if len(hints_of(after)) < len(hints):
            edits, stopping = [], hints
    return edits, [
        Obstacle(hint.start, hint.message, hint.code, hint.severity == "error") for hint in stopping
    ]


def plan_indentation(
    view: View,
    layout: Layout,
    hints_of: Callable[[Tree], list[Diagnostic]],
    low: int = 0,
    high: int = -1,
) -> tuple[list[Edit], list[Obstacle]]:
    """As `reindent`, for a text that may be unsafe to indent."""
    error = safety.first_error(view.tree)
    if error is not None:
        return [], [Obstacle(error.start, error.message, error.code, True)]
    edits = reindent(view, layout, low, high)
    if not safety.keeps_tokens(view, edits):
        reason = "indenting would change how it reads, which is a fault in lispread"
        return [], [Obstacle(edits[0].start, reason, "unsafe-edit")]
    edits, obstacles = _sparing_slips(view, layout, edits, hints_of)
    doubt = safety.doubt_over(view, low, len(view.text) if high < 0 else high, True)
    if doubt is not None:
        obstacles.append(Obstacle(doubt.start, doubt.reason, doubt.code))
    return edits, obstacles


def without_broken_forms(view: View, low: int, high: int) -> tuple[View, int, int]:
    """For indenting `low..high` when only other forms are broken: those are made blank.

    It gives the range too, which then stays within the forms that it touches.
    """
    if not view.tree.internals.is_broken or view.tree.doubts:
        return view, low, high
    forms = [
        each for each in children_of(Placed(view.root, 0)) if each.node.kind != kinds.WHITESPACE
    ]
    own = [each for each in forms if each.start <= high and low <= each.end]
    if not own or any([each.node.flags & green.FAULTY for each in own]):
        return view, low, high
    broken = [each for each in forms if each.node.flags & green.FAULTY]
    blanks = [Edit(e.start, e.end, _NOT_A_BREAK.sub(" ", e.source(view.text))) for e in broken]
    tree = view.tree.edit(0, len(view.text), apply_edits(view.text, blanks))
    if tree.internals.is_broken:
        return view, low, high
    return View(tree), max(low, line_start(view.text, own[0].start)), min(high, own[-1].end)


def _is_half_typed(tree: Tree, low: int, offset: int) -> bool:
    """Whether the form being typed is still open, though its repair may close it earlier.

    The lines from `low` on are not indented yet, so column 0 says nothing there.
    """
    form_start = paragraph_start(tree.text, min(low, offset))
    still_open = ("unclosed-list", "extra-opener")
    return any([f.code in still_open and form_start <= f.start <= offset for f in tree.diagnostics])


def _in_token(root: Green, offset: int) -> bool:
    token = path_to(root, max(offset - 1, 0))[-1]
    return token.node.kind != kinds.WHITESPACE


def indent_lines(view: View, layout: Layout, low: int, high: int, cursor: int) -> list[Edit]:
    """As one types: only the starts of lines change, and the text may be broken.

    The line that holds `cursor` is indented even if it is blank.
    """
    text = view.text
    low, high, cursor = line_start(text, low), line_start(text, high), line_start(text, cursor)
    strict = view.tree.internals.strict.root
    if _is_half_typed(view.tree, low, cursor) and not _in_token(strict, cursor):
        view = View(view.tree, False)
    edits = Indenter(view, layout._replace(trims=False), low, high, cursor).run()
    return safety.certain_edits(view, [edit for edit in edits if low <= edit.start <= high])


def indent_new_line(view: View, layout: Layout, offset: int) -> list[Edit]:
    """The edit for the line that Enter has just made, which holds `offset`."""
    return indent_lines(view, layout, offset, offset, offset)


def final_newline(view: View, edits: list[Edit], inserts: bool, trims: bool) -> list[Edit]:
    """`edits`, with the text made to end in one line break as far as the two flags ask."""
    text = view.text
    last = path_to(view.root, max(len(text) - 1, 0))[-1]
    start = last.start if last.node.kind == kinds.WHITESPACE else len(text)
    breaks = text.count("\n", start)
    form = view.root.form
    is_code = form is not None and not form.inner.prose and not view.tree.doubts and start > 0
    if not is_code or last.node.kind == kinds.HERE_STRING or not (trims if breaks else inserts):
        return edits
    ending = "\r\n" if "\r\n" in text else "\n"
    if text[start:] == ending:
        return edits
    return [*[edit for edit in edits if edit.start < start], Edit(start, len(text), ending)]
