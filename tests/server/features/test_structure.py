"""Selections, motions and structural edits."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import lispread
from lispread.syntax.diagnostics import apply_edits
from lispread_server.features.selection import growing_spans
from lispread_server.features.structure import COMMANDS, perform
from lispread_server.features.view import View
from support.strategies import PROGRAM_SYNTAXES, SYNTAXES, programs
from support.trees import at_cursor, found, tokens


def after(command, marked, dialect="racket"):
    view, offset = at_cursor(marked, dialect)
    if result := perform(view, command, offset, {}):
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
        ("slurpForward", "((a . ¦b) c)", None),
        ("splice", "¦a", None),
        ("cycleBrackets", "¦))(", None),
        ("slurpForward", "#lang at-exp racket\n@f{¦a} ; note\nb", None),
    ],
)
def test_commands(command, marked, expected):
    assert after(command, marked) == expected


def test_an_edit_is_refused_if_a_reader_could_reject_the_result():
    assert after("wrap", "#+(¦and) a", "common-lisp") is None


def test_splicing_a_feature_test_leaves_later_comments_where_they_are():
    assert after("splice", "#+(¦and) (a ; note\n)", "common-lisp").count("; note") == 1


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
        edits, _ = perform(View(lispread.parse(text, dialect)), command, offset, {}) or ([], 0)
        assert found(apply_edits(text, edits), dialect) == []
        assert comments(apply_edits(text, edits)) == comments(text)
