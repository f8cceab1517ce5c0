"""What every edit must pass: the text is read for certain, and indenting changes only layout."""

from __future__ import annotations

from lispread import Diagnostic, Doubt, Edit, Tree
from lispread.tooling import Placed, apply_edits, kinds, path_to
from lispread_server.analysis.view import View, children_of


def first_error(tree: Tree) -> Diagnostic | None:
    """Indenting a broken text would erase the layout that shows its slip."""
    for found in tree.diagnostics:
        if found.severity == "error":
            return found
    return None


def _form_around(view: View, offset: int) -> Placed:
    path = path_to(view.root, offset)
    return path[min(len(path) - 1, 1)]


def doubt_over(view: View, start: int, end: int, of_layout: bool = False) -> Doubt | None:
    """A doubt about `start..end`, or about the rest of a top-level form that it is in."""
    for doubt in view.tree.doubts:
        if of_layout and doubt.keeps_layout:
            continue
        first, last = doubt.start, doubt.end
        # An opaque token has a known end, so the code around it is as certain as any.
        if doubt.code != "foreign-text":
            first = _form_around(view, first).start
            last = max(last, _form_around(view, last - 1).end)
        elif last < len(view.text):
            first, last = first + 1, last - 1
        if first <= end and start <= last:
            return doubt
    return None


def certain_edits(view: View, edits: list[Edit]) -> list[Edit]:
    """Of those that change only white space."""
    if not view.tree.doubts:
        return edits
    return [edit for edit in edits if doubt_over(view, edit.start, edit.end, True) is None]


def _tokens(view: View) -> list[tuple[int, str]]:
    found: list[tuple[int, str]] = []
    pending = [(Placed(view.root, 0), False)]
    while pending:
        placed, in_prose = pending.pop()
        node = placed.node
        if node.children:
            prose = node.form is not None and node.form.inner.prose
            pending.extend([(child, prose) for child in children_of(placed)])
        elif node.kind == kinds.LINE_COMMENT:
            found.append((node.kind, placed.source(view.text).rstrip(" \t")))
        elif node.kind != kinds.ROOT and (node.kind != kinds.WHITESPACE or in_prose):
            found.append((node.kind, placed.source(view.text)))
    return found


def keeps_tokens(view: View, edits: list[Edit]) -> bool:
    """Whether the edited text, read afresh, has the same tokens but for the space between them."""
    if not edits:
        return True
    after = view.tree.edit(0, len(view.text), apply_edits(view.text, edits))
    return _tokens(View(after, False)) == _tokens(View(view.tree, False))
