"""No command hides a fault, or edits a text that it may be misreading."""

import json

import pytest

import lispread
from lispread_server.analysis.view import View
from lispread_server.features.indentation.formatting import plan_indentation
from lispread_server.layout import Layout
from support.editing import FLAT_USER, USER

CONFLICTS = [
    "(define (f x)\n<<<<<<< HEAD\n  (g x))\n=======\n  (h x))\n>>>>>>> b\n\n(define (k)\n1)\n",
    "(define (k)\n1)\n(define (f x)\n<<<<<<< HEAD\n(g x)\n=======\n(h x)\n>>>>>>> b\n)\n",
]
EARLY = "(define (f x)\n  (if (zero? x)\n      (g x))\n      (h x))\n"
FLAT, INDENTED = "\n(define (k)\n1)\n", "\n(define (k)\n  1)\n"


def findings(run, *arguments):
    rows = json.loads(run("check", "--format=json", *arguments).out)
    return [(row["code"], row["severity"]) for row in rows]


@pytest.mark.parametrize("text", CONFLICTS)
def test_a_conflict_is_one_error_and_stops_every_command(project, run, text):
    path = project({"a.rkt": text}) / "a.rkt"
    assert findings(run, "--hints") == [("merge-conflict", "error")]
    for command in (["check", "--fix"], ["fmt"]):
        status, out, err = run(*command)
        assert (status, "[merge-conflict]" in out + err) == (1, True)
    assert (run("check", "--diff").out, path.read_text()) == ("", text)


@pytest.mark.parametrize("text", CONFLICTS)
def test_a_conflict_that_is_silenced_still_stops_them(project, run, text):
    home = project({"a.rkt": text, "lispread.toml": 'severity.merge-conflict = "off"'})
    assert run("check", "--fix").status == 0
    run("fmt")
    assert (home / "a.rkt").read_text() == text


def test_fix_shows_the_hints_of_a_file_that_it_changed(project, run):
    project({"a.rkt": EARLY + "\n(define (k)\n  (m 1))))\n", "b.rkt": EARLY})
    status, out, _ = run("check", "--fix", "--format=concise")
    assert (status, out.startswith("a.rkt:3:"), out.count("[misplaced-bracket]")) == (0, True, 1)


@pytest.mark.parametrize(
    "slip",
    [
        EARLY,
        "(define (f x)\n  (let ([y (g x)]\n    (h y)\n    (k y))))\n",
        "(define (f x)\n  (let ([y (g x)]))\n    (h y))\n  (k x)\n",
        "(define (one x)\n  (print x)\n\n(define (two x)\n  (print x)))\n",
    ],
    ids=["closed early", "closed late", "its rest at the top level", "it swallows the next"],
)
def test_fmt_leaves_a_form_with_a_hint_and_names_it(project, run, slip):
    path = project({"a.rkt": FLAT + "\n" + slip + FLAT}) / "a.rkt"
    status, _, err = run("fmt")
    assert (status, path.read_text()) == (0, INDENTED + "\n" + slip + INDENTED)
    assert ("left alone" in err, "[misplaced-bracket]" in err) == (True, True)
    assert findings(run, "--hints") == [("misplaced-bracket", "info")]


def test_code_that_was_never_indented_has_no_layout_to_keep(project, run):
    flat = '(define (f x)\n  ; note\n(define a "a\n b")\n\n(define (h y)\n(k y))\n\n(h x))\n'
    assert lispread.parse(flat).hints
    path = project({"a.rkt": flat}) / "a.rkt"
    status, _, err = run("fmt")
    assert (status, "left alone" in err, "\n  (define (h y)" in path.read_text()) == (
        0,
        False,
        True,
    )


def test_flat_code_is_not_taken_for_one_line_forms(project, run):
    path = project({"a.rkt": FLAT_USER}) / "a.rkt"
    assert lispread.parse(FLAT_USER).hints
    assert run("fmt")[0] == 0
    assert path.read_text() == USER


def test_a_file_of_one_line_forms_keeps_its_hint(project, run):
    text = "(define a 1)\n(define b 2\n(define c 3))\n(define d 4)\n"
    path = project({"a.scm": text}) / "a.scm"
    assert ("[misplaced-bracket]" in run("fmt").err, path.read_text()) == (True, text)


def test_fmt_names_every_such_form_and_heeds_the_severity(project, run):
    project({"a.rkt": f"{EARLY}\n{EARLY}", "lispread.toml": 'severity.misplaced-bracket = "error"'})
    status, _, err = run("fmt", "--check")
    assert (status, "a.rkt:3: left" in err, "a.rkt:8: left" in err) == (1, True, True)


def test_fmt_indents_a_form_whose_hint_is_ignored(project, run):
    text = EARLY.replace("(g x))", "(g x)) ; lispread: ignore[misplaced-bracket]")
    path = project({"a.rkt": text}) / "a.rkt"
    assert (run("fmt").status, path.read_text().endswith("\n  (h x))\n")) == (0, True)


@pytest.mark.parametrize(
    ("encoding", "word"),
    [
        ("cp932", "予定表"),
        ("cp932", "ﾃ表"),
        ("big5", "成功"),
        ("gbk", "運"),
        ("cp932", '表示\\"あ\\"表'),
    ],
)
@pytest.mark.parametrize("name", ["a.lisp", "a.rkt", "a.scm"])
@pytest.mark.parametrize("times", [1, 2])
def test_after_a_byte_that_may_hide_a_backslash(project, run, encoding, word, name, times):
    text = '; 中\n(f "a\n  b")\n' + f'(print "{word}")\n(print "one\n      two")\n' * times
    path = project({name: text.encode(encoding)}) / name
    assert {severity for _, severity in findings(run)} == {"warning"}
    assert (run("check", "--fix").status, run("check", "--diff").out) == (0, "")
    status, _, err = run("fmt")
    assert (status, "`coding:`" in err, path.read_bytes()) == (0, True, text.encode(encoding))


@pytest.mark.parametrize("symbol", ["ポ", "ゾ", "ー"], ids=["|", "]", "["])
def test_other_delimiters_can_be_hidden_too(project, run, symbol):
    project({"a.rkt": f"(define {symbol} 1)\n".encode("cp932")})
    assert sorted(findings(run)) == [("not-utf-8", "warning"), ("unknown-encoding", "warning")]
    assert run("read", "a.rkt").status == 2


@pytest.mark.parametrize(
    "head",
    [
        '; 表\n#| 表 |#\n"ポ"'.encode("cp932"),
        '; coding: cp932\n"表"'.encode("cp932"),
        '"表\\n"'.encode(),
    ],
    ids=["where it is no syntax", "declared", "UTF-8"],
)
def test_what_hides_nothing_is_checked_and_indented(project, run, head):
    home = project({"a.rkt": head + FLAT.encode(), "b.rkt": head + b"\n(f))\n"})
    assert (run("fmt").status, (home / "a.rkt").read_bytes()) == (1, head + INDENTED.encode())


def test_an_earlier_slip_is_an_error_with_no_sure_fix(project, run):
    project({"a.lisp": '(defun f (x)\n  (g x)))\n\n(print "表")\n'.encode("cp932")})
    rows = json.loads(run("check", "--format=json").out)
    assert (rows[0]["severity"], [fix["sure"] for fix in rows[0]["fixes"][:1]]) == (
        "error",
        [False],
    )


@pytest.mark.parametrize("head", ["", "(progn\n"], ids=["alone", "in a flat body"])
def test_no_error_is_blamed_on_the_text_before_the_byte(project, run, head):
    text = head + '(g\n      1)\n(print "a\n予定表")\n(f "b")\n' + ")" * bool(head)
    path = project({"a.lisp": text.encode("cp932")}) / "a.lisp"
    assert {severity for _, severity in findings(run)} == {"warning"}
    assert (run("fmt").status, path.read_bytes()) == (0, text.encode("cp932"))


def test_nothing_is_indented_if_a_hint_would_go_with_the_layout_of_other_forms():
    def hints_of(tree):
        return tree.hints if FLAT in tree.text else []

    edits, (obstacle,) = plan_indentation(View(lispread.parse(EARLY + FLAT)), Layout(), hints_of)
    assert (edits, obstacle.code) == ([], "misplaced-bracket")


def test_a_hint_needs_text_that_is_decoded():
    hidden = '(g "\udc95\\n")\n'
    assert len(lispread.parse(f"{EARLY}\n{hidden}\n{EARLY}").hints) == 1
