"""`#lang`, `#reader` and at-expressions."""

import pytest

import lispread
from support.trees import found, rewritten, tokens

AT = "#lang at-exp racket/base\n"


@pytest.mark.parametrize(
    "text",
    [
        "#| note |#\n\n#lang racket/base\n(f)",
        "\ufeff#lang racket/base\n(f)",
        "#!/usr/bin/env racket\n#lang racket/base\n(f)",
        "#!racket/base\n(f)",
        '#reader(lib "htdp-beginner-reader.ss" "lang")((modname a) (teachpacks ()))\n(f 1)',
        '#lang s-exp "mine.rkt"\n(f)',
        "#lang typed/racket\n(f #{x : Integer})",
        '#!r6rs\n(f #vu8(1) #\\x41 "\\x41;")',
        '#lang scribble/manual\nAn ) and a " and a | in text. @racket[(f #\\})]',
        "#lang at-exp s-exp racket\n@f{)}",
        "#lang reader scribble/reader\n@f{)}",
        "#lang racket\n(f #reader scribble/reader @g{)} 1)",
        "#lang some-unknown-language\n(f)",
        *(f"#lang {name}\n(f)" for name in "plai plait sicp eopl rosette htdp/bsl".split()),
    ],
)
def test_valid(text):
    assert found(text) == []


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("#lang\n(f)", "bad-lang"),
        ("#lang racket/\n(f)", "bad-lang"),
        ("#lang rack.et\n(f)", "bad-lang"),
        ("#lang at-exp\n(f)", "bad-lang"),
        ("#lang racket\n#lang racket", "misplaced-lang"),
        ("#lang r5rs\n(a . b . c)", "illegal-dot"),
        ("#lang htdp/bsl\n(a . b)", "illegal-dot"),
        ('#lang rhombus\nfun f(x): ))) "', "foreign-text"),
        ("#lang 2d racket\n#2dcond\n╔═╗\n║(║\n╚═╝\n(f)", "foreign-text"),
        ('#reader(lib"read.ss""wxme")WXME0109 ## )))', "foreign-text"),
        ("#~\x038.7)))", "foreign-text"),
        ("#lang scribble/base\nText @racket[#\\bogus] more", "bad-character"),
        ("#lang scribble/base\nText @bold{more\n\n@section{A}", "unclosed-list"),
        (AT + "@f{a @(g 1/0)}", "division-by-zero"),
        (AT + "@f|{a}", "unclosed-list"),
    ],
)
def test_one_finding(text, code):
    assert [each for each, _ in found(text)] == [code]


def test_an_unknown_language_that_does_not_read_gives_one_warning():
    text = "#lang mine\nx = f(1));\ny = #what"
    (advice,) = lispread.parse(text).diagnostics
    assert (advice.code, advice.severity, advice.condition) == ("unknown-language", "warning", None)
    assert "line 2" in advice.message
    assert "`languages`" in advice.message
    assert [code for code, _ in found(text, languages={"mine": "foreign"})] == ["foreign-text"]
    assert len(found(text, languages={"mine": "s-expression"})) > 1


def test_text_in_braces_is_one_token():
    assert tokens(AT + '@f{a|b; "c (d}\n(g)')[-2:] == [("text", 'a|b; "c (d'), ("symbol", "g")]


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("@f[1 2]{a}", '(f 1 2 "a")'),
        ("@f{a @g{b} {c}}", '(f "a " (g "b") " {c}")'),
        ("@f{a@|x|b}", '(f "a" x "b")'),
        ('@f{a@"}"b}', '(f "a}b")'),
        ("@f|<<{a} @b |<<@c}>>|", '(f "a} @b " c)'),
        ("@f{a@;{ b }c @; d\n  e}", '(f "ac e")'),
        ("@f{\n  a\n    b\n}", '(f "a" "\\n" "  " "b")'),
        ("@f[#;@;{}]", "(f)"),
        ("@f[#; ;x\n a b]", "(f a b)"),
        ("@f[#;#;a b (#;#;c d e)]", "(f b (e))"),
        ("@f{@|#;#|a|# b|}", "(f b)"),
        ("@'f{a}", '(quote (f "a"))'),
    ],
)
def test_at_expressions(text, written):
    assert rewritten(AT + text) == written
