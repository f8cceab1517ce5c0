"""Whether the text around a name is read for certain."""

from __future__ import annotations

import re
from itertools import pairwise

from lispread.tooling import Placed, green, kinds, path_to
from lispread_server.analysis.names import Names
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.records import Occurrence
from lispread_server.analysis.spelling import RefusedError, where
from lispread_server.features.safety import doubt_over

_MACRO_CHARACTER = re.compile(r"\(set-(?:macro-character|syntax-from-char)\s+#\\(\S)(?!\w)", re.I)
_HEADER = 4  # parts of a form, whose places say what they are
_BRACKETS = "[]{}«»“”"
_EVALUATES = ("#$", "#+", "#~")  # reader macros whose meaning the scopes know


def check_mergeable(file: Names) -> None:
    diagnostics = file.view.tree.diagnostics if "<<<<<<<" in file.view.text else ()
    for each in (found for found in diagnostics if found.code == "merge-conflict"):
        raise RefusedError(f"there is a merge conflict at {where(file, each.start)}")


def is_in_broken_form(file: Names, offset: int) -> bool:
    is_broken = file.view.tree.internals.is_broken
    return is_broken and bool(path_to(file.view.root, offset)[1].node.flags & green.FAULTY)


def follows_alternatives(name: Occurrence) -> bool:
    """Whether `#+a x #-a y` stands before its binder, so that the parts may be miscounted."""
    own = name.binding
    if own is None or (own.scope.is_module and not name.flags & records.BINDS):
        return False
    return any(
        first.node.kind == second.node.kind == kinds.CONDITIONAL and first.start < own.start
        for first, second in pairwise(own.form.data()[:_HEADER])
    )


def macro_characters(file: Names) -> str:
    """Those that the file's readtable may have, by what the project sets."""
    if not any(doubt.code == "custom-readtable" for doubt in file.view.tree.doubts):
        return ""
    paths = {
        *file.sources.mentioning("set-macro-character"),
        *file.sources.mentioning("set-syntax"),
    }
    views = [file.view, *filter(None, map(file.sources.view, paths))]
    return _BRACKETS + "".join(
        each for view in views for each in _MACRO_CHARACTER.findall(view.text)
    )


def _has_own_syntax(file: Names, form: Placed, marks: str) -> bool:
    pending = [form]
    for placed in pending:
        node = placed.node
        takes_list = [each.node.kind for each in placed.data()] == [kinds.LIST]
        if node.kind in (kinds.READER_MACRO, kinds.ERROR, kinds.OPAQUE) and not takes_list:
            return True
        if node.children:
            pending += placed.data()
        elif node.kind != kinds.CHARACTER:
            source = placed.source(file.view.text)
            if set(marks).intersection(source if node.kind == kinds.SYMBOL else source[:1]):
                return True
    return False


def doubt_at(file: Names, offset: int, marks: str) -> str:
    """A changed readtable leaves a form certain that uses none of its `marks`."""
    view, path = file.view, path_to(file.view.root, offset)
    macros = (each for each in path if each.node.kind == kinds.READER_MACRO)
    if any(not view.text.startswith(_EVALUATES, each.start) for each in macros):
        return "it is under a reader macro"
    doubt = doubt_over(view, offset, offset + 1)
    if doubt is None:
        return ""
    over = [
        each for each in view.tree.doubts if each.start <= path[1].end and path[1].start <= each.end
    ]
    is_mild = all(each.code == "custom-readtable" and not each.hides_delimiters for each in over)
    is_mild &= "(" not in marks and "readtable-case" not in view.folded_text()
    if is_mild and not _has_own_syntax(file, path[1], marks):
        return ""
    return f"it is not read for certain: {doubt.reason}"
