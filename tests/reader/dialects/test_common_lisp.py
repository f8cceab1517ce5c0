"""Common Lisp's standard syntax, and what cannot be known without running it."""

from fractions import Fraction

import pytest

import lispread
from lispread import Char, Keyword, Symbol
from support.trees import found, rewritten, tokens

LISP = "common-lisp"


def kinds(text, **options):
    return [kind for kind, _ in tokens(text, LISP, **options)]


def severities(text):
    return [(each.code, each.severity) for each in lispread.parse(text, LISP).diagnostics]


@pytest.mark.parametrize(
    ("spellings", "value"),
    [
        (r"abc ABC |ABC| a|B|c \A\B\C a\Bc", Symbol("ABC")),
        (r"\abc |a|bc", Symbol("aBC")),
        (r"|a\|b|", Symbol("a|b")),
        (r"\+1 |+1| +\1", Symbol("+1")),
        ("cl:car", Symbol("CAR", "CL")),
        ("p::x", Symbol("X", "P", internal=True)),
        ("#:x", Symbol("X", interned=False)),
        (":k :|K|", Keyword("K")),
        ("213 213. +213 #b11010101 #o325 #xD5 #16r+D5 #3r21220 #25R8D", 213),
        ("-15/2 -30/4 #o-17/2", Fraction(-15, 2)),
        ("10/5 #xA/5", 2),
        ("0.5 .5 5e-1 +5.0f-1 0.5d0 50.s-2", 0.5),
        (r"#\Space #\SPACE #\space", Char(" ")),
        (r"#\( #\Left_Parenthesis", Char("(")),
        (r'"a\"b\\\c"', 'a"b\\c'),
    ],
)
def test_spellings_of_one_value(spellings, value):
    assert lispread.read(spellings, LISP) == [value] * len(spellings.split())


@pytest.mark.parametrize(
    "token",
    """1b5000 777777q 1.7J -3/4+6.7J 12/25/83 27^19 3^4/5 6//7 3.1.2.6 ^-43^ 3.141_592 / /5 + 1+ 1-
    foo+ ab.cd _ ^ ^/- a.b a. .b a[0 a#b""".split(),
)
def test_potential_numbers_and_near_misses_are_symbols(token):
    assert kinds(token) == ["symbol"]


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("(a . b) (a.b) (a. b) (a .b) (a \\. b)", "(A . B) (A.B) (A. B) (A .B) (A |.| B)"),
        ("(a b . (c d . (e)))", "(A B C D E)"),
        ("'a ''b #'f", "(QUOTE A) (QUOTE (QUOTE B)) (FUNCTION F)"),
        ("#6(a b c) #() #0()", "#(A B C C C C) #() #()"),
        ("#C(5 -3) #c(2 0) #c(1 2.0)", "#C(5 -3) 2 #C(1.0 2.0)"),
        ("#*101 #6*101 #*", "#*101 #*101111 #*"),
        ("#2A((0 1) (2 3)) #0A a", "#2A((0 1) (2 3)) #0AA"),
        ('#P"a/b" #.(f) #S(p :x 1)', '#P"a/b" #.(F) #S(P :X 1)'),
        ("`(a ,b ,@c ,.d)", "`(A ,B ,@C ,.D)"),
        ("(#1=(p) #1# . #2=(x . #2#))", "(#1=(P) #1# . #2=(X . #2#))"),
        ("#|| a #| b |# c ||# (f)", "(F)"),
        ("(1 #+(or) 2 #-(or) 3 #+nil #+nil 4 5 6)", "(1 3 6)"),
    ],
)
def test_readings(text, written):
    assert rewritten(text, LISP) == written


@pytest.mark.parametrize(
    "text",
    [
        "(f a[0)",
        r"(#\No-Break_Space #\Greek_Small_Letter_Pi)",
        "(loop for v #+sbcl across #-sbcl in w)",
        "(nolib:run 1)",
        "cl-user::(f x)",
        "(a . #+x b #-x c)",
        "#+ccl (#_open #$O_RDONLY) #+lispworks a:b:c",
        r"#+(or) (#\bogus 1/0 a:b:c #37r1 #*2 ,x . . .)",
    ],
)
def test_valid(text):
    assert found(text, LISP) == []


@pytest.mark.parametrize(
    ("code", "texts"),
    [
        ("illegal-dot", ["(. b)", "(a .)", "(a .. b)", "(a . . b)", "(a . b c)", "(a b ...)"]),
        ("bad-comma", [",a", "`(a ,,b)", "`,@a", "`(a . ,@b)"]),
        ("bad-package-marker", ["a:b:c", "a:::b", "#:a:b"]),
        ("division-by-zero", ["-35/000"]),
        ("bad-number", ["#b2", "#37r1", "#x1.5", "1d999"]),
        ("bad-literal", ["#c(1)", "#c(a b)", "#2A(1 2)", "#*12", "#p1"]),
        ("bad-length", ["#2(a b c)", "#2()", "#2*101"]),
        ("bad-label", ["#1#", "(#1=a #1=b)", "#1=#1#", "#1=#+(and) #1#"]),
        ("bad-dispatch", ["#<a>", "# a"]),
        ("missing-datum", ["(a ')", "#'", "#+a"]),
        ("unclosed-symbol", ["|a", "a\\"]),
    ],
)
def test_errors(code, texts):
    assert {text: severities(text) for text in texts} == {text: [(code, "error")] for text in texts}


def test_conditions():
    def condition(text):
        return lispread.parse(text, LISP).diagnostics[0].condition

    assert [*map(condition, ["(a", "a)", "#\\Spcae", "#{"])] == [
        "end-of-file",
        *["reader-error"] * 3,
    ]


def test_a_librarys_reader_macro_is_one_warning():
    assert severities("(f #L(g) #L(h) #M1)") == [("unknown-reader-macro", "warning")]


def test_a_macro_that_may_hide_a_quote_softens_the_errors_after_it():
    text = '(f a:b:c)\n(g #/" x)\n(h "one, two" #/")'
    assert [each for each in severities(text) if each[1] == "error"] == [
        ("bad-package-marker", "error")
    ]


def test_a_changed_readtable_softens_only_what_it_could_explain():
    text = "(f a:b:c)\n(in-readtable :mine)\n(g a:b:c)\n(h"
    assert severities(text) == [
        ("bad-package-marker", "error"),
        ("custom-readtable", "warning"),
        ("unclosed-list", "error"),
    ]


@pytest.mark.parametrize(
    ("use", "severity"), [("#@(1)", "error"), ("#$NAME", "error"), ("#/a(/", "warning")]
)
def test_only_a_macro_that_may_read_raw_text_excuses_a_bracket(use, severity):
    assert severities(f"(f {use})\n\n(g")[-1][1] == severity


def test_options():
    assert lispread.read("face 10.", LISP, lispread.Options(read_base=16)) == [0xFACE, 10]
    for case, names in {
        "downcase": "ab cd ef",
        "preserve": "ab CD Ef",
        "invert": "AB cd Ef",
    }.items():
        read = lispread.read("ab CD Ef", LISP, lispread.Options(readtable_case=case))
        assert [symbol.name for symbol in read] == names.split()
    assert found("1e100", LISP, default_float_format="double") == []
    assert found("#.a", LISP, read_eval=False) == [("disabled-syntax", "#.")]
    assert rewritten("(#+a 1 #+b 2 #-(and a b) 3)", LISP, features=["a"]) == "(1 3)"


def test_declared_macro_characters():
    macros = {"#{": "until }", "[": "until ]", "#L": "prefix", "#$": "token"}
    assert found("(#{a b} [c [d]] #L(e) #$f:g:h)", LISP, macro_characters=macros) == []
    assert [code for code, _ in found("(f [c)", LISP, macro_characters=macros)] != []
