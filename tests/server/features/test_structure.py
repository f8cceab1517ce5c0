"""Selections, motions and structural edits."""

from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

import lispread
from lispread.syntax.diagnostics import apply_edits
from lispread_server.analysis.view import View
from lispread_server.features.selection import growing_spans
from lispread_server.features.structure.commands import COMMANDS, perform
from lispread_server.layout import Layout
from support.strategies import PROGRAM_SYNTAXES, SYNTAXES, programs
from support.trees import at_cursor, found, indented, tokens


def after(command, marked, dialect="racket"):
    view, offset = at_cursor(marked, dialect)
    if result := perform(view, command, offset, Layout()):
        text = apply_edits(view.text, result[0])
        return f"{text[: result[1]]}¦{text[result[1] :]}"
    return None


def test_a_selection_grows_by_datum_contents_list_and_prefix():
    view, offset = at_cursor("(f '(a b¦c)) x")
    assert [view.text[start:end] for start, end in growing_spans(view, offset)] == [
        *("bc", "a bc", "(a bc)", "'(a bc)", "f '(a bc)", "(f '(a bc))", view.text)
    ]


@pytest.mark.parametrize(
    ("command", "marked", "expected"),
    [
        ("forward", "(a¦ '(b c) d)", "(a '(b c)¦ d)"),
        ("backward", "(a '(b c) ¦d)", "(a ¦'(b c) d)"),
        ("down", "¦a #(b)", "a #(¦b)"),
        ("up", "(a '(b ¦c))", "(a ¦'(b c))"),
        ("forwardUp", "(a (b ¦c) d)", "(a (b c)¦ d)"),
        ("slurpForward", "(a (b ¦c) d)", "(a (b ¦c d))"),
        ("slurpForward", "(f ¦a) ; note\n(g\n b)", "(f ¦a ; note\n   (g\n    b))"),
        ("slurpForward", '(f "one¦" two)', '(f "one¦ two")'),
        ("slurpForward", r'(f "¦a" (g "\n"))', r'(f "¦a (g \"\\n\")")'),
        ("slurpBackward", '(f "a" "b¦")', '(f "a b¦")'),
        ("slurpForward", '(f "a¦") b', '(f "a¦" b)'),
        ("slurpForward", "(¦) a", "(¦a)"),
        ("slurpBackward", "(a (b ¦c) d)", "((a b ¦c) d)"),
        ("barfForward", "(a (¦b c) d)", "(a (¦b) c d)"),
        ("barfBackward", "(a (b ¦c) d)", "(a b (¦c) d)"),
        ("wrap", "(a ¦'b)", "(a (¦'b))"),
        ("splice", "(a(b ¦c)d)", "(a b ¦c d)"),
        ("raise", "(a (b ¦c) d)", "(a ¦c d)"),
        ("raise", "(b ; note\n ¦c)", "; note\n¦c"),
        ("toggleComment", "(a ¦b)", "(a #;¦b)"),
        ("toggleComment", "(a #;¦b)", "(a ¦b)"),
        ("cycleBrackets", "(a (¦b))", "(a [¦b])"),
        ("cycleBrackets", "{¦b}", "(¦b)"),
        ("slurpForward", "(a¦ ) b", "(a¦ b)"),
        ("slurpForward", "((a¦)) b", "((a¦) b)"),
        ("slurpBackward", "a ( ¦b)", "(a ¦b)"),
        ("killToEnd", "(a ¦b\n   (c)) d", "(a¦) d"),
        ("transpose", "(a¦ (b) c)", "((b) a¦ c)"),
        ("split", "'(a ¦b c)", "'(a) '(¦b c)"),
        ("split", '(f "a¦b")', '(f "a" "¦b")'),
        ("join", "(a) ¦[b]", "(a ¦b)"),
        ("join", '"a" ¦"b"', '"a¦b"'),
        ("spliceKillingBackward", "(f (let () ¦a b))", "(f ¦a b)"),
        ("splice", "(list 1 #;(¦2 3) 4)", None),
        ("slurpForward", "(f #;(¦a) b)", None),
        ("raise", "`(list ,(car ¦@rest))", "`(list , ¦@rest)"),
        ("splice", "(list a\\((¦b))", "(list a\\( ¦b)"),
        ("toggleComment", "¦(define (f x)\n  (g x))", "#;¦(define (f x)\n    (g x))"),
        ("wrap", "(f ¦a (g b\n        c))", "(f (¦a) (g b\n          c))"),
        ("raise", "(f (h ¦a) (g b\n            c))", "(f ¦a (g b\n        c))"),
        ("toggleComment", "; no¦te\n(a)", None),
        ("wrap", "; no¦te\n(a)", None),
        ("slurpForward", "((a . ¦b) c)", None),
        ("splice", "¦a", None),
        ("barfForward", "#lang at-exp racket\n(g @f{¦a @b})", None),
        ("split", "#lang scribble/base\n@(a ¦b) c", None),
        ("splice", '(list [k "te¦xt"])', None),
        ("spliceKillingBackward", '(list [k #rx"te¦xt"])', None),
        ("killToEnd", '(list "te¦xt" b)', None),
        ("splice", '(list [k ¦"text"])', '(list k ¦"text")'),
        ("cycleBrackets", "¦))(", None),
        ("slurpForward", "#lang at-exp racket\n@f{¦a} ; note\nb", None),
    ],
)
def test_commands(command, marked, expected):
    assert after(command, marked) == expected


def test_an_edit_is_refused_if_a_reader_could_reject_the_result():
    assert after("wrap", "#+(¦and) a", "common-lisp") is None


@pytest.mark.parametrize("marked", ["(f #+sbcl (¦a b) c)", "#+(¦and) (a ; note\n)"])
def test_a_splice_does_not_change_what_a_feature_test_covers(marked):
    assert after("splice", marked, "common-lisp") is None


def test_commands_follow_the_dialect():
    assert after("toggleComment", "(a ¦b)", "common-lisp") == "(a #+(or) ¦b)"
    assert after("cycleBrackets", "(¦a)", "common-lisp") is None


@pytest.mark.parametrize("syntax", PROGRAM_SYNTAXES)
@given(data=st.data())
def test_edits_keep_balance_and_comments(syntax, data):
    dialect, header, _ = SYNTAXES[syntax]
    text = data.draw(programs(syntax))
    offset = data.draw(st.integers(len(header), len(text)))

    def comments(source):
        return sorted(each.rstrip() for kind, each in tokens(source, dialect) if "comment" in kind)

    for command in COMMANDS:
        edits, _ = perform(View(lispread.parse(text, dialect)), command, offset, Layout()) or (
            [],
            0,
        )
        assert found(apply_edits(text, edits), dialect) == []
        assert "ill" in command or comments(apply_edits(text, edits)) == comments(text)


def atoms(text, dialect):
    """Each token that is a datum, with how many comments and feature tests it is under."""

    def depth(node):
        guards = ("datum-comment", "conditional", "suppressed")
        return (node.kind in guards) + depth(node.parent) if node else 0

    nodes = lispread.parse(text, dialect).root.walk()
    return Counter(
        (n.text, depth(n)) for n in nodes if n.is_datum and not n.children and n.kind != "text"
    )


@pytest.mark.parametrize("syntax", PROGRAM_SYNTAXES)
@given(data=st.data())
def test_edits_keep_tokens_whole_and_as_live_and_formatted_code_formatted(syntax, data):
    dialect, header, _ = SYNTAXES[syntax]
    text = indented(data.draw(programs(syntax)), dialect)
    offset = data.draw(st.integers(min(len(header), len(text)), len(text)))
    view, before = View(lispread.parse(text, dialect)), atoms(text, dialect)
    for command in COMMANDS:
        result = apply_edits(text, (perform(view, command, offset, Layout()) or [[]])[0])
        assert indented(result, dialect) == result, command
        now = atoms(result, dialect)
        if command in ("split", "join"):
            assert all(token.startswith('"') for token, _ in (now - before) + (before - now))
        elif command != "toggleComment":
            assert now <= before if "ill" in command or command == "raise" else now == before, (
                command
            )
