import pytest

from lispread_server.features.hover import hover
from lispread_server.features.labels import labelled
from support.trees import at_cursor


@pytest.mark.parametrize(
    ("marked", "said", "shown"),
    [
        ("¦#x2e5", "exact integer", "741"),
        (r"¦#\u3bb", "U+03BB", "λ"),
        ("¦1/2e2", "inexact", "50.0"),
        (r'¦#px"\\d"', "regular expression", r"\d"),
        ("¦#,@a", "Stands for", "(unsyntax-splicing a)"),
        ("(a ¦. < . b)", "Infix dots", "(< a b)"),
        ("(define (f)\n\n\n\n  1¦)", "Closes line 1", "(define (f)"),
        ("#lang at-exp racket\n¦@f[1]{a}", "at-expression", '(f 1 "a")'),
        ("¦#e1e999999999", "too large", ""),
    ],
)
def test_what_syntax_means(marked, said, shown):
    found = hover(*at_cursor(marked))
    assert said in found.note
    assert found.code == shown


@pytest.mark.parametrize("marked", ["¦abc", "¦12", "(a\n b¦)", "¦", "¦1/0"])
def test_nothing_where_there_is_nothing_to_say(marked):
    assert hover(*at_cursor(marked)) is None


def test_a_reference_leads_to_its_own_forms_label():
    assert labelled(*at_cursor("#1=a (#1=b ¦#1#) #1=c", "common-lisp")).start == 6


@pytest.mark.parametrize(
    ("marked", "code"), [("¦'(1 ; one\n 2)", "(quote (1 2))"), ('¦\'"a   b"', '(quote "a   b")')]
)
def test_a_quote_shows_its_datum_as_it_reads(marked, code):
    assert hover(*at_cursor(marked)).code == code
