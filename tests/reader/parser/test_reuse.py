"""An edit shares what it did not touch."""

import pytest

import lispread
from support.trees import found

FORM = "(define (f x)\n  (g x (h 1)))\n"


def branches(tree):
    found, pending = set(), [tree.internals.repaired]
    while pending:
        node = pending.pop()
        found.add(id(node))
        pending += [child for child in node.items() if child.children]
    return found


@pytest.mark.parametrize(
    ("text", "dialect"),
    [
        (FORM * 500, "racket"),
        (f"(module m racket\n(class\n{FORM * 500}))", "racket"),
        (f"(progn `({FORM * 500}))", "common-lisp"),
        ("#lang scribble/base\n@nested{" + f"text @{FORM}" * 500 + "}", "racket"),
    ],
    ids=["many forms", "one form", "backquote", "prose"],
)
def test_only_the_lists_around_an_edit_are_new(text, dialect):
    old = lispread.parse(text, dialect)
    at = text.index("1", len(text) // 2)
    new = old.edit(at, at, "2")
    assert len(branches(old)) > 2000
    assert len(branches(new) - branches(old)) <= 8


@pytest.mark.parametrize(
    ("text", "dialect", "removed", "code"),
    [
        ("`(a (b ,c))", "common-lisp", "`", "bad-comma"),
        ("#+(or) (a (1/0))", "common-lisp", "#+(or)", "division-by-zero"),
        ("(#0=a (b (#0#)))", "racket-data", "#0=", "bad-label"),
        ("#lang at-exp racket\n(a (@f{#\\bogus}))", "racket", "at-exp ", "bad-character"),
    ],
)
def test_a_node_is_not_reused_in_another_context(text, dialect, removed, code):
    assert found(text, dialect) == []
    at = text.index(removed)
    edited = lispread.parse(text, dialect).edit(at, at + len(removed), "")
    assert [each.code for each in edited.diagnostics] == [code]
