"""One line under `[forms]` teaches every feature a macro."""

import pytest

import lispread
from lispread.syntax.diagnostics import apply_edits
from lispread_server.analysis.view import View
from lispread_server.features.indentation.formatting import reindent
from lispread_server.features.outline import definitions
from lispread_server.layout import Layout
from lispread_server.project.config import parse_config

OPTIONS = parse_config('[forms]\nmy-let = "let"\nfn = "defun"\n', ".").options


@pytest.mark.parametrize("dialect", ["racket", "common-lisp", "scheme"])
def test_indentation(dialect):
    text = "(my-let ((a 1))\na)"
    view = View(lispread.parse(text, dialect, OPTIONS))
    assert apply_edits(text, reindent(view, Layout())) == "(my-let ((a 1))\n  a)"


def test_the_outline():
    view = View(lispread.parse("(FN area (r) r)", "common-lisp", OPTIONS))
    assert [(each.name, each.kind) for each in definitions(view)] == [("area", "function")]


def test_recovery():
    def best(head, options):
        text = f"({head} ((a 1) (f a) (g a b c))"
        (error,) = lispread.parse(text, "scheme", options).diagnostics
        return len(text) - error.fixes[0].edits[0].start

    assert best("my-let", OPTIONS) == best("let", None) != best("my-let", None)


def test_an_unknown_model_is_refused_with_a_hint():
    with pytest.raises(ValueError, match=r"`my-let` under \[forms\] is like `lett`.*mean `let`"):
        parse_config('[forms]\nmy-let = "lett"\n', ".")
