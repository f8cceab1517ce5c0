"""Small helpers for looking at trees and diagnostics."""

import lispread
from lispread.syntax.diagnostics import apply_edits
from lispread_server.analysis.view import View
from lispread_server.features.indentation.formatting import reindent
from lispread_server.layout import Layout


def shape(tree):
    return [(node.kind, node.start, node.end) for node in tree.root.walk()]


def tokens(text, dialect="racket", **options):
    """The kind and text of each token that is a datum or a comment."""
    nodes = lispread.parse(text, dialect, lispread.Options(**options)).root.walk()
    plain = ("root", "whitespace", "open", "close")
    return [
        (node.kind, node.text) for node in nodes if not node.children and node.kind not in plain
    ]


def found(text, dialect="racket", **options):
    """Each diagnostic's code and the text that it marks."""
    diagnostics = lispread.parse(text, dialect, lispread.Options(**options)).diagnostics
    return [(each.code, text[each.start : each.end]) for each in diagnostics]


def mended(text, dialect="racket"):
    """`text` after the best fix of each diagnostic."""
    diagnostics = lispread.parse(text, dialect).diagnostics
    return apply_edits(text, [edit for each in diagnostics for edit in each.fixes[0].edits])


def rewritten(text, dialect="racket", **options):
    settings = lispread.Options(**options)
    values = lispread.read(text, dialect, settings)
    return " ".join(lispread.write(value, dialect, settings) for value in values)


def at_cursor(marked, dialect="racket"):
    """The view of a text, and the offset of the `¦` in it."""
    return View(lispread.parse(marked.replace("¦", ""), dialect)), marked.index("¦")


def indented(text, dialect="racket", rules=None):
    return apply_edits(text, reindent(View(lispread.parse(text, dialect)), Layout(rules or {})))


def assert_sound(tree):
    text = tree.text
    leaves = [node for node in tree.root.walk() if not node.children and node.parent]
    assert "".join(node.text for node in leaves) == text
    assert sum(node.end - node.start for node in leaves) == len(text)
    assert [each.start for each in tree.diagnostics] == sorted(
        each.start for each in tree.diagnostics
    )
    for each in tree.diagnostics:
        assert 0 <= each.start < each.end <= len(text)
        assert len(each.fixes) <= 3
        for span in [*each.related, *(edit for fix in each.fixes for edit in fix.edits)]:
            assert 0 <= span.start <= span.end <= len(text)
