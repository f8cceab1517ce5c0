"""`read` and `write`."""

from fractions import Fraction

import pytest
from hypothesis import given

import lispread
from lispread import Box, Char, DottedList, ExactComplex, Keyword, Prefab, Regexp, Symbol, Vector
from support.strategies import programs
from support.trees import rewritten

A, B, APPLE = Symbol("a"), Symbol("b"), Symbol("apple")


@pytest.mark.parametrize(
    ("value", "spellings"),
    [
        (Symbol("Apple"), ["Apple", "#ci |A|pple", r"#ci \Apple", "#ci#cs Apple", "Apple x"]),
        (APPLE, ["#ci Apple"]),
        (Symbol("Ap ple"), ["Ap| |ple", r"Ap\ ple"]),
        (Symbol("Ap#ple"), ["Ap#ple"]),
        (Symbol("#%Apple"), ["#%Apple"]),
        (-1, ["-1"]),
        (1, ["#| a |# 1", "; c\n1", "#!/bin/sh\n1", "#! /bin/sh\n1"]),
        (2, ["#| #| a |# 1 |# 2", "#;1 2"]),
        (Fraction(1, 2), ["1/2"]),
        (1.0, ["1.0"]),
        (ExactComplex(1, 2), ["1+2i"]),
        (ExactComplex(Fraction(1, 2), Fraction(3, 4)), ["1/2+3/4i"]),
        (1 + 3e7j, ["1.0+3.0e7i"]),
        (200000.0, ["2e5"]),
        (200000, ["#e2e5"]),
        (5.0, ["#i5"]),
        (5, ["#b101"]),
        (741, ["#x2e5"]),
        ([], ["()"]),
        ([1, 2, 3], ["(1 2 3)", "{1 2 3}", "[1 2 3]", "(2 . 1 . 3)", "(1 . (2 3))"]),
        ([1, [2], 3], ["(1 (2) 3)"]),
        (DottedList([1], 3), ["(1 . 3)"]),
        ("Apple", ['"Apple"', r'"\x41pple"']),
        ('"Apple"', [r'"\"Apple\""']),
        ("\\", [r'"\\"']),
        (b"Apple", ['#"Apple"']),
        ([Symbol("quote"), APPLE], ["'apple"]),
        ([Symbol("quasiquote"), [1, [Symbol("unquote"), 2]]], ["`(1 ,2)"]),
        (Vector([1, APPLE, 3]), ["#(1 apple 3)"]),
        (Vector(["a", "b", "b"]), ['#3("a" "b")']),
        (Vector([0, 0, 0]), ["#3()"]),
        (Box(17), ["#&17"]),
        (Prefab(A, [1]), ["#s(a 1)"]),
        (Char("\n"), [r"#\newline"]),
        (Char("n"), [r"#\n"]),
        (Char("λ"), [r"#\u3BB", r"#\λ"]),
        (Keyword("Apple"), ["#:Apple"]),
        (Keyword("1"), ["#:1"]),
        (Regexp(".*"), ['#rx".*"']),
        (Regexp(b".*"), ['#rx#".*"']),
        (Regexp(r"[\s]*", perl=True), [r'#px"[\\s]*"']),
        (Regexp(rb"[\s]*", perl=True), [r'#px#"[\\s]*"']),
        ([100, 100, 100], ["(#1=100 #1# #1#)"]),
    ],
)
def test_spellings_of_one_value(value, spellings):
    read = [lispread.read(text)[0] for text in spellings]
    assert [(type(each), each) for each in read] == [(type(value), value)] * len(spellings)


@pytest.mark.parametrize(
    ("text", "test", "entries"),
    [
        ("#hash()", "equal", []),
        ("#hasheq()", "eq", []),
        ('#hash(("a" . 5))', "equal", [("a", 5)]),
        ("#hasheq((a . 5) (b . 7))", "eq", [(A, 5), (B, 7)]),
        ("#hasheq((a . 5) (a . 7))", "eq", [(A, 7)]),
        (
            "#hash((1 . a) (1.0 . b) (#t . a) ((1) . b))",
            "equal",
            [(1, A), (1, B), (1, A), ([1], B)],
        ),
    ],
)
def test_hash_tables(text, test, entries):
    (table,) = lispread.read(text)
    assert (table.test, table.items()) == (test, entries)


def test_shared_and_cyclic_structure():
    shared, cycle = lispread.read("(#0=(a) #0#) #0=(1 . #0#)")
    assert shared[0] is shared[1]
    assert cycle.tail is cycle
    assert lispread.write(cycle) == "#0=(1 . #0#)"


def test_python_values_are_written():
    assert lispread.write([True, (1, "a\n"), {"k": 1.5}]) == '(#t (1 "a\\n") #hash(("k" . 1.5)))'
    with pytest.raises(TypeError, match="object"):
        lispread.write(object())


def test_an_error_says_where():
    with pytest.raises(lispread.ReadError, match=r"^2:4: ") as caught:
        lispread.read("a\n(b 1/0)")
    assert caught.value.condition == "exn:fail:read"


@pytest.mark.parametrize("text", ["#e1e999999999", "#999999999(0)", "9" * 200_000], ids=range(3))
def test_huge_values_are_refused(text):
    with pytest.raises(lispread.ReadError, match=r"too large.*\d") as caught:
        lispread.read(text)
    assert (caught.value.diagnostic.code, caught.value.condition) == ("no-value", None)


def test_depth_needs_no_recursion():
    text = "(" * 9000 + ")" * 9000
    assert rewritten(text) == text


@pytest.mark.parametrize("dialect", ["racket", "common-lisp", "scheme"])
def test_what_is_written_reads_back(dialect):
    @given(programs(dialect))
    def check(text):
        assert lispread.read(rewritten(text, dialect), dialect) == lispread.read(text, dialect)

    check()
