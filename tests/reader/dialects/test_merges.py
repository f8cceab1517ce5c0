"""Conflict markers."""

import pytest

import lispread
from support.trees import found

DIALECTS = ["racket", "common-lisp", "scheme"]


def conflict(ours, theirs, base=None, width=7):
    middle = "" if base is None else f"{'|' * width} base\n{base}\n"
    return f"{'<' * width} HEAD\n{ours}\n{middle}{'=' * width}\n{theirs}\n{'>' * width} feature\n"


BALANCED = conflict("(f 1)", "(f 2)")
CONFLICTS = {
    "balanced": BALANCED,
    "unbalanced": "(define (f x)\n" + conflict("  (g x))", "  (h x))") + "\n(k #\\bogus 1/0)\n",
    "diff3": "(f\n" + conflict("1)", "2)", "0)"),
    "CRLF": BALANCED.replace("\n", "\r\n"),
    "after a byte-order mark": "\ufeff" + BALANCED,
    "wide": conflict("a", "b", width=9),
    "nested": conflict("a", "b", conflict("c", "d", width=9)),
    "twice": BALANCED + BALANCED,
    "its sides close a string": '(f "one\n' + conflict('two")', 'three")'),
    "after a lost quote": '(f "one)\n\n' + BALANCED + '\n(g "two")\n',
    "in an endless comment": "#| a\n" + BALANCED,
    "only its start": "<<<<<<< HEAD\n(f)\n",
    "only its end": "(f))\n>>>>>>> feature\n",
}


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize("name", CONFLICTS)
def test_one_error_with_no_fix_and_all_in_doubt(name, dialect):
    text = CONFLICTS[name]
    tree = lispread.parse(text, dialect)
    (error,) = tree.diagnostics
    assert (error.code, error.severity, error.fixes) == ("merge-conflict", "error", ())
    assert text[error.start : error.end].lstrip("<>") in (" HEAD", " feature")
    assert (tree.doubts[0].start, tree.doubts[0].end) == (0, len(text))


def test_it_names_the_sides_and_the_other_conflicts():
    (error,) = lispread.parse(BALANCED * 2).diagnostics
    assert "`HEAD` and `feature`" in error.message
    assert [each.message for each in error.related] == ["it ends here", "another conflict"]


@pytest.mark.parametrize(
    "text",
    [
        f'(f "\n{BALANCED}")',
        f"#|\n{BALANCED}|#",
        f"#;(\n{BALANCED})",
        f"#<<END\n{BALANCED}END\n",
        f"'|\n{BALANCED}|",
        f"#lang scribble/base\n@verbatim{{\n{BALANCED}}}",
        "#lang scribble/base\nTitle\n=======\n>>>>>>> quoted\n",
        "; <<<<<<< HEAD\n'(\n=======\n <<<<<<< a\n<<<<<<<\n>>>>>>>>>> b)",
    ],
    ids=range(8),
)
def test_what_only_looks_like_one(text):
    assert found(text) == []


def test_in_a_document():
    assert found("#lang scribble/base\n" + BALANCED) == [("merge-conflict", "<<<<<<< HEAD")]


@pytest.mark.parametrize(
    ("text", "dialect"),
    [("#lang mine\n" + BALANCED, "racket"), (f"(f #!END\n{BALANCED}END\n)", "common-lisp")],
)
def test_where_it_may_be_raw_text_it_is_a_warning(text, dialect):
    findings = {each.code: each.severity for each in lispread.parse(text, dialect).diagnostics}
    assert findings["merge-conflict"] == "warning"


def test_it_has_a_condition_only_if_the_reader_rejects_the_text():
    assert len(lispread.read(BALANCED)) == 7
    with pytest.raises(lispread.ReadError, match="merge conflict") as raised:
        lispread.read(CONFLICTS["unbalanced"])
    assert raised.value.condition == "exn:fail:read"


def test_it_hides_the_hints_and_goes_with_its_markers():
    marker = ">>>>>>> feature\n"
    tree = lispread.parse(marker + "(define (f x)\n  (let ([y (g x)]\n    (h y)\n    (k y))))\n")
    resolved = tree.edit(0, len(marker), "")
    assert (tree.hints, resolved.diagnostics, len(resolved.hints)) == ([], [], 1)


@pytest.mark.parametrize("marker", ["<<<<<<< HEAD", ">>>>>>> feature"])
@pytest.mark.parametrize("column", range(7))
def test_an_edit_anywhere_in_its_signs_can_make_one(marker, column):
    before, after = "(define (f x) x)\n" + marker[:column], marker[column + 1 :] + "\n"
    sign, at = marker[0], len(before)
    typed = lispread.parse(before + after).edit(at, at, sign)
    joined = lispread.parse(f"{before} {sign}{after}").edit(at, at + 1, "")
    pasted = lispread.parse(after).edit(0, 0, before + sign)
    for tree in (typed, joined, pasted, typed.edit(1, 1, "x")):
        assert [each.code for each in tree.diagnostics] == ["merge-conflict"]
