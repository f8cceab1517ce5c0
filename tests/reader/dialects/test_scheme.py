"""The standards, and what implementations add to them."""

import pytest

import lispread
from lispread import Char, Options, Symbol
from support.trees import found, mended


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("#u8(1 2)", b"\x01\x02"),
        ("#vu8(255)", b"\xff"),
        (r"#\x41", Char("A")),
        (r"#\alarm", Char("\a")),
        (r'"\x41;b"', "Ab"),
        ('"a\\  \n   b"', "ab"),
        (r"|a\x41;\|b|", Symbol("aA|b")),
        ("#!fold-case ABC", Symbol("abc")),
        ("#{a b}#", Symbol("a b")),
        ("(#0=(a) #0#)", [[Symbol("a")]] * 2),
        ("#! a\n) !# #;b #true", True),
    ],
)
def test_values(text, value):
    assert lispread.read(text, "scheme") == [value]


@pytest.mark.parametrize("text", ["(f #:key #!eof #!optional [a])", "#!r6rs\n#'(a #,@b)", "#nil"])
def test_extensions(text):
    assert found(text, "scheme") == []


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("#u8(256)", "bad-element"),
        (r"#\spcae", "bad-character"),
        ("(a . b c)", "illegal-dot"),
        ("(a]", "mismatched-closer"),
        ("(#1#)", "bad-label"),
    ],
)
def test_errors(text, code):
    assert [each for each, _ in found(text, "scheme")] == [code]


# A text, an implementation that reads it, and one that does not.
OWN_SYNTAX = [
    ("(list '|)|)", "r7rs", "guile"),
    ("(list 'a\\x41;b)", "r6rs", "guile"),
    ("(list '| 'a)", "guile", "r7rs"),
    ("(a (. rest))", "guile", "chez"),
    ("#2f32@1@1((1) (2))", "guile", "chez"),
    ("#~(list #$x #$@y #+z)", "guix", "guile"),
    ("'#0=#0#", "chez", "guile"),
    ("'(#0=(a . #0#) #0=(b . #0#))", "chibi", "chez"),
    ("(f)\n#!eof\nIt's \"prose :)", "chez", "guile"),
    ("(#3%car '#vfx(1) '#{a b})", "chez", "chicken"),
    ("#ci(F X)", "chicken", "chez"),
    ("#> f(')'); <# (g #<<E\n)\nE\n)", "chicken", "guile"),
    ('(f #/a"?/ #[;"(] #"n is ~n")', "gauche", "guile"),
    ('(f #xFF_FF #36rZZ #u8"abc" #/\\/(/i)', "gauche", "guile"),
    ('(f #\\c-x #\\M-\\( "\\$5" #x1p-3)', "mit", "chez"),
    ('(f "\\33[0m" \'(k . #!unbound2))', "gambit", "guile"),
    ("#lang :my/lang\n(def x {m o})", "gerbil", "gambit"),
    ("(f #unspecified #a065 #l1 #exFF #u8:1)", "bigloo", "guile"),
    ('(f #_car #<eof> #i(1) #2d((1)) #<a:"b c">)', "s7", "guile"),
    ("(f #2A((1)) &{a; b} &`{)})", "kawa", "guile"),
    ('(f #<p a="(">it\'s; &(g ")") <b/></p>)', "kawa", "guile"),
    ("#u1(0)", "chibi", "guile"),
]


@pytest.mark.parametrize(("text", "owner", "other"), OWN_SYNTAX)
def test_an_implementation_takes_only_its_own_syntax(text, owner, other):
    assert found(text, "scheme") == []
    assert found(text, "scheme", implementation=owner) == []
    assert found(text, "scheme", implementation=other) != []


@pytest.mark.parametrize("text", ["#{ { c4 #x } #}", "#u8 (1)", '#rx"a"', "#!read-macro=a/b"])
def test_the_syntax_of_programs_that_embed_scheme(text):
    assert found(text, "scheme") == []


@pytest.mark.parametrize("raw", ['#/[")]/', '#[;"(]', '#"a ~(b)"', "&{a; (b}", "#{ c4( #x #}"])
def test_raw_text_never_upsets_the_brackets_after_it(raw):
    assert mended(f"(define a\n  (f {raw} 1)\n\n(g)\n", "scheme") == (
        f"(define a\n  (f {raw} 1))\n\n(g)\n"
    )


def test_refused_syntax_is_one_error_that_names_the_implementation():
    (error,) = lispread.parse("(f #/(/ 1)", "scheme", Options(implementation="guile")).diagnostics
    assert error.message == "`#/` is not allowed in guile"


def test_an_unknown_implementation_is_refused():
    with pytest.raises(ValueError, match="implementation must be one of"):
        Options(implementation="giule")


def test_a_run_on_boolean_is_valid_in_guile_and_so_a_warning():
    assert found("(f #ture)", "scheme") == [("run-on-boolean", "#ture")]
    assert mended("(f #ture)", "scheme") == "(f #true)"


@pytest.mark.parametrize("call", ["read-hash-extend", "set-sharp-read-syntax!"])
def test_a_files_own_reader_macro_is_one_warning(call):
    use = "(f #q(a) #q(b))"
    assert found(use, "scheme") == [("bad-dispatch", "#q")] * 2
    assert found(f"({call} #\\q g)\n{use}", "scheme") == [("custom-readtable", "#q")]


def test_declared_macro_characters():
    macros = {"#q": "prefix", "#j": "until ]", "#w": "token", "$": "until $"}
    assert found('(f #q(a) #j 1 2] #w:x $"($)', "scheme", macro_characters=macros) == []
