"""What typed closers and Enter were meant to do."""

import pytest

from lispread import parse
from lispread.tooling import apply_edits
from lispread_server.analysis.view import View
from lispread_server.features import typed
from lispread_server.features.indentation import formatting
from lispread_server.layout import Layout


@pytest.mark.parametrize(
    ("text", "passed", "wanted"),
    [
        ("(if (zero? (length xs)¦\n    0\n    1)", ")", "(if (zero? (length xs))\n    0\n    1)"),
        ("(f (add1 x) y¦", ")", "(f (add1 x) y)"),
        ("(f (g x))¦\n(broken", "))", "(f (g x))\n(broken"),
        ('(f #\\( "(" (g)¦) ; (\n(broken', ")", '(f #\\( "(" (g)) ; (\n(broken'),
        ("(module m racket\n(f (g)¦))", ")", "(module m racket\n(f (g)))"),
        ("(let ([a (f x§]§]§]¦", "", "(let ([a (f x)])"),
        ("(f (g x§] y¦))", "", "(f (g x) y)"),
        ('(f "§]¦" #\\§]', "", '(f "]" #\\]'),
        ("(let ([a (f x§]§]§] a§]¦)]))", "", "(let ([a (f x)]) a)"),
        ("(f [g x§]¦)", "", "(f [g x])"),
    ],
)
def test_closers(text, passed, wanted):
    """`§` stands before each `]` that was just typed."""
    plain = text.replace("¦", "")
    places = [len("".join(plain.split("§")[: n + 1])) for n in range(plain.count("§"))]
    plain, cursor = plain.replace("§", ""), text.replace("§", "").index("¦")
    assert apply_edits(plain, typed.closers(parse(plain), cursor, places, passed)) == wanted


def test_a_square_bracket_is_a_letter_in_common_lisp():
    assert typed.closers(parse("(f (g ]", "common-lisp"), 7, [6], "") == []


def test_only_the_editors_blanks_leave_a_string():
    text = '  (f "a\n   b"\n  c)'
    edits = typed.blanks_in_strings(View(parse(text)), [10, 16])
    assert apply_edits(text, edits) == '  (f "a\n b"\n  c)'


@pytest.mark.parametrize(("low", "moves"), [(20, True), (0, False)])
def test_a_range_is_indented_while_another_form_is_broken(low, moves):
    text = "(define (f x\n  x)\n\n(when a\n        b)\n"
    view, low, high = formatting.without_broken_forms(View(parse(text)), low, len(text))
    edits, _ = formatting.plan_indentation(view, Layout(), lambda tree: tree.hints, low, high)
    assert apply_edits(text, edits) == (text.replace("        b", "  b") if moves else text)
