"""Racket's default readtable."""

import pytest

import lispread
from support.trees import found, mended, rewritten, tokens

EOF, ERROR = "exn:fail:read:eof", "exn:fail:read"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r'(list #\" #rx"a\"b" 7)', "symbol character regexp number"),
        (r"(list #\( #\; #\] 0)", "symbol character character character number"),
        ("(f |a;b| |c)d|)", "symbol symbol symbol"),
        ("(f up#|x|down)", "symbol symbol"),
        ('(f #<<THE END\n) " ;\nTHE END\n)', "symbol here-string"),
        (r"(#\U0001F600 #\101)", "character character"),
        (r"(#\x3bb)", "character symbol"),
        ("(-i 3#+2i 1+ 1/2x)", "number number symbol symbol"),
        ("1@2 +inf.0 -nan.f 1.0t3 #x-Ff/2 .5 5. - +. 1e", "number " * 7 + "symbol " * 3),
        ('#t #false #:k #"b" #%app', "boolean boolean keyword byte-string symbol"),
        ("#| a #| b |# |# #! c\\\nd\n; e", "block-comment line-comment line-comment"),
    ],
)
def test_tokens(text, expected):
    assert [kind for kind, _ in tokens(text)] == expected.split()


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("(vec #;#;p q r)", "(vec r)"),
        ("(f ; old #;\n kept)", "(f kept)"),
        ("; a\rb\nc", "c"),
        ("'a `(b ,c ,@d)", "(quote a) (quasiquote (b (unquote c) (unquote-splicing d)))"),
        ("#'a #`b #,c #,@d", "(syntax a) (quasisyntax b) (unsyntax c) (unsyntax-splicing d)"),
        ("(1 2 . + . 3)", "(+ 1 2 3)"),
        ("#s((point 2) 1 2)", "#s(point 1 2)"),
        ("#ci(A #cs B |C|)", "(a B C)"),
        ("#fl(1 2.5) #fx2(7)", "#fl(1.0 2.5) #fx(7 7)"),
        ('"a\\\nb" "\\u3bb\\101"', '"ab" "λA"'),
        ("#<<E\n a\n\nE", '" a\\n"'),
        ("1## #e1.5 1/2e2 1@0 #i1/4", "100.0 3/2 50.0 1 0.25"),
    ],
)
def test_readings(text, written):
    assert rewritten(text) == written


@pytest.mark.parametrize(
    ("text", "code", "marked", "condition"),
    [
        (r"(f |a\|b|)", "unclosed-symbol", "|", EOF),
        ("a\\", "unclosed-symbol", "\\", EOF),
        ('(f #px"\\d+" "ok")\n(g)', "bad-escape", r"\d", ERROR),
        (r'"ok \uD800 ok"', "bad-escape", r"\uD800", ERROR),
        (r'#"a\u41"', "bad-escape", r"\u", ERROR),
        ('#"aλb"', "non-byte-character", "λ", ERROR),
        (r"(a #\bogus b)", "bad-character", r"#\bogus", ERROR),
        ("(a 1/0 b)", "division-by-zero", "1/0", ERROR),
        ("#e+inf.0", "bad-number", "#e+inf.0", ERROR),
        ('#rx"ab)c"', "bad-regexp", ")", ERROR),
        ("(. a)", "illegal-dot", ".", ERROR),
        ("#(a . b)", "illegal-dot", ".", ERROR),
        ("'", "missing-datum", "'", EOF),
        ("#1(a b)", "bad-length", "#1(", ERROR),
        ("#hash(a)", "bad-hash-entry", "a", ERROR),
        ("#s(1 2)", "bad-structure", "1", ERROR),
        ("#s(p . (1))", "bad-structure", "#s(", ERROR),
        ("#0=(a)", "disabled-syntax", "#0=", ERROR),
        ("#fl(1.0)", "disabled-syntax", "#fl(", ERROR),
        ("(a #| b)", "unclosed-comment", "#|", EOF),
    ],
)
def test_one_tight_error(text, code, marked, condition):
    assert found(text) == [(code, marked)]
    assert lispread.parse(text).diagnostics[0].condition == condition


def test_the_first_dot_too_many_is_blamed():
    assert [each.start for each in lispread.parse("(a . b . c . .)").diagnostics] == [11]


def test_a_comment_that_never_ends_comes_before_the_dots_missing_datum():
    assert EOF in [each.condition for each in lispread.parse('[a . #;"]').diagnostics]


@pytest.mark.parametrize("text", ["#s(#1=a)", "#s((a #1=1) 1)", "#s(a . #1=(1))"])
def test_a_label_cannot_stand_in_a_prefabs_shape(text):
    assert [code for code, _ in found(text, "racket-data")] == ["bad-structure"]


def test_every_error_is_found_in_one_pass():
    codes = [code for code, _ in found("(f 1))\n(g #\\bogus)\n(h")]
    assert codes == ["unexpected-closer", "bad-character", "unclosed-list"]


def test_a_carriage_return_in_a_here_strings_tag_is_named():
    (error,) = lispread.parse("#<<E\r\nx\r\nE\n").diagnostics
    assert error.code == "unclosed-here-string"
    assert "carriage return" in error.message


@pytest.mark.parametrize(
    "text",
    [
        '(define (f)\n  (g "top\n(mid\nend")\n  1)',
        r'#px"\\X"',
        "#e1e999999999 #999999999(0) " + "9" * 100_000,
        '"a\u202eb" "“hi”"',
    ],
    ids=range(4),
)
def test_valid(text):
    assert found(text) == []


@pytest.mark.parametrize(
    ("text", "fixed"),
    [
        (r'#px"\d+"', r'#px"\\d+"'),
        (r"#\spcae", r"#\space"),
        (r"#\x3bb", r"#\u3bb"),
        ("#ture", "#true"),
        ("#hash((a 1))", "#hash((a . 1))"),
    ],
)
def test_literals_get_fixes(text, fixed):
    assert mended(text) == fixed


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (r"(#\x3bb)", "hex-character"),
        ("(display “hi”)", "curly-quote"),
        ("(f a\u202eb)", "invisible-character"),
        ("#hash((a . 1) (a . 2))", "duplicate-key"),
        ("; a\r(f)", "code-in-comment"),
    ],
)
def test_text_that_reads_but_not_as_meant_is_only_a_warning(text, code):
    diagnostics = lispread.parse(text).diagnostics
    assert {(d.code, d.severity, d.condition) for d in diagnostics} == {(code, "warning", None)}


@pytest.mark.parametrize(
    ("options", "text", "written"),
    [
        ({"case_sensitive": False}, "(Ab |C|)", "(ab C)"),
        ({"square_brackets": "tagged"}, "[a]", "(#%brackets a)"),
        ({"curly_braces": "tagged"}, "{a}", "(#%braces a)"),
        ({"decimal_as_inexact": False}, "1.5", "3/2"),
        ({"cdot": True}, "a.b.c", "(#%dot (#%dot a b) c)"),
    ],
)
def test_options_change_the_reading(options, text, written):
    assert rewritten(text, **options) == written


@pytest.mark.parametrize(
    ("options", "text"),
    [
        ({"square_brackets": "refused"}, "[a]"),
        ({"curly_braces": "refused"}, "{a}"),
        ({"accept_box": False}, "#&1"),
        ({"accept_bar_quote": False}, "|)|"),
        ({"accept_graph": False}, "#0=a"),
        ({"accept_dot": False}, "(a . b)"),
        ({"accept_infix_dot": False}, "(a . b . c)"),
        ({"accept_quasiquote": False}, "`a"),
        ({"accept_reader": False}, "#reader racket a"),
        ({"accept_lang": False}, "#lang racket"),
        ({"accept_compiled": False}, "#~a"),
    ],
)
def test_options_refuse_syntax(options, text):
    def rejects(**given):
        tree = lispread.parse(text, "racket-data", lispread.Options(**given))
        return any(each.condition for each in tree.diagnostics)

    assert (rejects(), rejects(**options)) == (False, True)


def test_labels_in_code_can_be_allowed():
    assert found("(#0=a #0#) #0=#0#", syntax_accept_graph=True) == []


def test_a_label_of_itself_is_an_error_only_where_it_is_kept():
    assert found("#;#0=#0# a #1=#1#", "racket-data") == [("bad-label", "#1#")]


def test_mzscheme():
    assert rewritten("#sx (a [b] #0=c #0#) #4(1 2)", "mzscheme") == "(a (b) c c) #(1 2 2 2)"
    assert [code for code, _ in found('(a #hx{ f(1, ")"); } b)', "mzscheme")] == ["foreign-text"]
    assert [code for code, _ in found("#honu\nf(1, 2]]", "mzscheme")] == ["foreign-text"]
    assert [code for code, _ in found("#s(a) #true", "mzscheme")] == [
        "disabled-syntax",
        "bad-dispatch",
    ]
