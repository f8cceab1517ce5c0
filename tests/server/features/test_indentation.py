import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import lispread
from lispread.syntax.diagnostics import apply_edits
from lispread_server.features.indentation.formatting import indent_lines, indent_new_line
from lispread_server.layout import Columns, Layout
from support.strategies import PROGRAM_SYNTAXES, SYNTAXES, programs
from support.trees import at_cursor, indented

SAMPLES = {
    "racket": """(define (f x)
  ; note
  (let loop ([a 1]
             [b 2])
    (cond
      [(g a
          b)
       (h
        1)]
      [else (for/fold ([s 0])
                      ([i x])
              (if a
                  b
                  '(1
                    2)))])))
""",
    "common-lisp": """(defmethod f :around ((x y)
                      z &key a
                          b)
  ;; note
  (flet ((g (a)
           a))
    (multiple-value-bind (a b)
        (g 1)
      (loop for i in x
            do (if a
                   b
                   '(c d
                     e))))))
""",
    "scheme": """(define (f x)
  (do ((i 0))
      ((g i))
    (let loop ((a 1))
      (if a
          b))))
""",
}


@pytest.mark.parametrize("dialect", SAMPLES)
def test_each_dialects_style(dialect):
    assert indented(re.sub("(?m)^ +", "\t", SAMPLES[dialect]), dialect) == SAMPLES[dialect]


def test_a_parameters_default_is_indented_as_code():
    wanted = f"(defun f (&aux (b (or a\n{'':22}(list 1\n{'':28}2)))))"
    assert indented(re.sub("(?m)^ +", "", wanted), "common-lisp") == wanted


def test_only_whitespace_between_tokens_changes():
    kept = ['"a \n   b"', "|c \n   d|", "#| e \n   f |#", "#\\ ", "#<<E\n   g \nE"]
    for token in kept:
        assert indented(f"(f a  \r\n{token}\nb\n\fc)").count(token) == 1
    assert indented("(f a  \r\n#<<E\n g \nE\nb\n\fc)") == "(f a\r\n   #<<E\n g \nE\n   b\n\fc)"


@pytest.mark.parametrize("dialect", SAMPLES)
@pytest.mark.parametrize("rule", [1, "when"])
def test_a_projects_rules(dialect, rule):
    assert indented("(mine a\nb)", dialect) == "(mine a\n      b)"
    assert indented("(mine a\nb)", dialect, {"mine": rule}) == "(mine a\n  b)"


@pytest.mark.parametrize(
    ("marked", "column"),
    [
        ("(define (f x)\n¦)", 2),
        ("(let ([a 1]\n¦", 6),
        ("(define (f)\n  (cond [(a)\n¦\n(define y 1)", 9),
        ("(f 1))\n(g a\n¦)", 3),
        ("(f 1)\n    ¦", 0),
        ('(f "a\n ¦b")', 1),
    ],
)
def test_enter_indents_even_in_a_broken_file(marked, column):
    view, offset = at_cursor(marked)
    text = apply_edits(view.text, indent_new_line(view, Layout(), offset))
    line = text.split("\n")[marked.count("\n", 0, offset)]
    assert len(line) - len(line.lstrip()) == column


def test_lines_typed_ahead_of_the_server_catch_up():
    view, offset = at_cursor("(define (f x)\n(g x)\n(let lo¦\n\n(h)")
    edits = indent_lines(view, Layout(), view.text.index("(g"), offset, offset)
    assert apply_edits(view.text, edits) == "(define (f x)\n  (g x)\n  (let lo\n\n(h)"


def test_a_list_after_a_here_string_is_indented_once():
    assert indented("#<<E\nE\n(a\nb)") == "#<<E\nE\n(a\n b)"
    assert indented("(f #<<E\nE\n(a\nb))") == "(f #<<E\nE\n   (a\n    b))"


@pytest.mark.parametrize("syntax", PROGRAM_SYNTAXES)
@given(data=st.data())
def test_indenting_is_idempotent_and_keeps_the_data(syntax, data):
    dialect, text = SYNTAXES[syntax][0], data.draw(programs(syntax))
    once = indented(text, dialect)
    assert indented(once, dialect) == once
    assert lispread.read(once, dialect) == lispread.read(text, dialect)


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        (
            "common-lisp",
            '(defsystem "kit"\n  :serial t)\n(uiop:define-package #:kit\n  (:use #:cl))',
        ),
        ("common-lisp", "(when-let ((a 1)\n           (b 2))\n  a)"),
        (
            "common-lisp",
            "(loop for x in l\n      when (f x)\n        collect x\n"
            "        and do (g)\n               (h)\n      finally (k))",
        ),
        ("common-lisp", "(loop\n  for x\n    in l\n  do\n     (f))\n(loop\n  (f))"),
        ("common-lisp", "(make-instance 'a :b 1\n                  :c 2)"),
        ("common-lisp", "(list #+sbcl\n      (a)\n      b)"),
        ("common-lisp", '(f "名前" (g a\n             b))'),
        ("scheme", '(f "名前" (g a\n             b))'),
        ("racket", '(f "名前" (g a\n           b))'),
        ("racket", "(list #;\n      (old)\n      (new))"),
        (
            "scheme",
            "(match x\n  ((a b) c))\n(guard (e)\n  a)\n(lambda* (a)\n  a)\n(eval-when (load)\n  a)",
        ),
        (
            "scheme",
            '(with-syntax ()\n  a)\n(and-let* ()\n  a)\n(package\n  (name "a"))\n'
            '(test-group "a"\n  b)',
        ),
    ],
)
def test_as_peoples_editors_do(dialect, text):
    assert indented(re.sub("(?m)^ +", " ", text), dialect) == text


@pytest.mark.parametrize(
    ("offsets", "result"),
    [
        ((4, 2), "(m\n    a\n  b\n  c)"),
        ((2, "align"), "(m\n  a\n  b\n  c)"),
        (("keep", 1), "(m\n       a\n b\n c)"),
    ],
)
def test_a_rule_can_give_each_arguments_column(offsets, result):
    assert indented("(m\n       a\nb\nc)", "scheme", {"m": Columns(offsets)}) == result


def test_comments_switch_indenting_off():
    one = "(when a ; lispread: indent skip\n(b\nc)\n{}d)"
    stretch = "; lispread: indent off\n(d\ne)  \n; lispread: indent on\n(g\n{}h)"
    assert indented(one.format("")) == one.format("  ")
    assert indented(stretch.format("")) == stretch.format(" ")
    assert indented('"; lispread: indent off"\n(g\nh)').endswith("\n h)")
