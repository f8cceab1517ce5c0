"""Text under a reader that we only guess at."""

import pytest

import lispread
from support.trees import found, rewritten

LISP = "common-lisp"


def doubted(text, dialect):
    return [text[doubt.start : doubt.end] for doubt in lispread.parse(text, dialect).doubts][:1]


@pytest.mark.parametrize(
    ("certain", "rest", "dialect"),
    [
        ("", "#lang my-outline\ntop\n  child", "racket"),
        ("", '#lang reader "r.rkt"\na', "racket"),
        ("(f)\n", '#reader "r.rkt" a\n  b', "racket"),
        ("", "#lang rhombus\nfun f(x): x", "racket"),
        ("(f)\n", "(in-readtable mine)\n(g)", LISP),
        ("(f ", "#!a! b!)", LISP),
        ("(f ", '"""one "two\nthree" four""")', LISP),
        ("(f ", "#!a,b!)", LISP),
        ("(f ", "#$[x,y]$ #$x + 1$)", LISP),
        ("(f)\n", "(read-hash-extend #\\q g)", "scheme"),
        ("", "#lang :my/lang\n(f)", "scheme"),
        ("(f)\n(exit 0)\n", "prose :)", "scheme"),
    ],
)
def test_doubt_starts_where_another_reader_may_take_over(certain, rest, dialect):
    assert doubted(certain + rest, dialect) == [rest]


@pytest.mark.parametrize(
    "text",
    [
        '; (in-readtable a)\n"(in-readtable a)" #+(or) (in-readtable a)',
        "(in-readtable :standard)",
        '(f """one\ntwo""" "a\\"""b" """c""")',
        "(#/show #$A #_b #L(c))",
        "(logior #$A #$B $c)",
    ],
)
def test_no_doubt(text):
    assert doubted(text, LISP) == []


@pytest.mark.parametrize(
    "text",
    [
        '#+(or) (f (#"size" o))',
        '(f #$NAME (#_open) (#/init: x) #@"s" #&y #>BOOL (#"size" o) #?"${(g ")")}")',
        "(f #\\Left-Super #\\c-x #\\^p #\\F1)",
        "#!/usr/bin/env -S sbcl --script\n(f)",
        "(in-readtable markup:syntax)\n(f <p>Name: ,(g)</p>)",
    ],
)
def test_well_known_extensions_are_silent(text):
    assert found(text, LISP) == []


def test_what_is_unknown_is_one_warning_a_file():
    assert found("(f #\\bogus #\\worse)\n" * 60, LISP) == [("unknown-character-name", "#\\bogus")]
    assert found("(in-readtable a)\n" + "(f a:b:c)\n" * 60, LISP) == [("custom-readtable", "a:b:c")]


@pytest.mark.parametrize(
    ("text", "severity"),
    [
        ("(defun f (w)\n  (#/show w)\n\n(defun g () 1)", "error"),
        ('(in-readtable a)\n(f """b""")\n(defun f ()\n  (g)\n\n(h)', "error"),
        ('(f """a "b"\n(c) d""")\n\n(defun f ()\n  (g)\n\n(h)', "error"),
        ('(f """a "b;" c""")\n\n(h)', "warning"),
        ("(in-readtable markup:syntax)\n(f <p>smile :)</p>)\n(h)", "warning"),
        ("(set-macro-character #\\$ 'g)\n(f $a($)\n(h)", "warning"),
    ],
)
def test_a_bracket_is_excused_only_in_a_form_that_shows_other_syntax(text, severity):
    (finding,) = lispread.parse(text, LISP).diagnostics
    assert (finding.severity, bool(finding.fixes)) == (severity, severity == "error")


@pytest.mark.parametrize(
    "text",
    [
        '(in-readtable kit)\n\n(check\n  (same #"a " b."#\n        "a \\" b"\n        "note"))',
        '(print """one "two (\nthree four""")\n(f)\n',
    ],
)
def test_a_quote_may_be_part_of_other_syntax(text):
    assert {(each.severity, each.fixes) for each in lispread.parse(text, LISP).diagnostics} == {
        ("warning", ())
    }


def test_a_declared_macro_excuses_no_bracket():
    text = "(in-readtable :kit)\n(defun f (w)\n  (show #H(1 w))\n\n(defun g () 1)"
    options = lispread.Options(macro_characters={"#h": "prefix"})
    assert [each.code for each in lispread.parse(text, LISP, options).diagnostics] == [
        "unclosed-list"
    ]
    assert {each.severity for each in lispread.parse(text, LISP).diagnostics} == {"warning"}


def test_pollen_mode_reads_commands_after_a_lozenge():
    assert rewritten("#lang pollen/mode racket\n◊f{a) @b ◊g{c}} @d") == '(f "a) @b " (g "c")) @d'


@pytest.mark.parametrize("text", ['#rx"(a)?(?(1)b|)"', "#d2@.5"])
def test_what_later_rackets_accept(text):
    assert found(text) == []
