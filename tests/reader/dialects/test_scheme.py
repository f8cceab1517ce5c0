"""R7RS and R6RS, with the extensions of Guile, Chez and Chicken."""

import pytest

import lispread
from lispread import Char, Symbol
from support.trees import found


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
