"""Slips of the kinds that people make: several to a form, and in code of any style."""

import random
import re

import pytest

import lispread
from lispread.syntax.diagnostics import apply_edits
from support.slips import CLOSERS, make_slip, same_code
from support.styles import restyled
from support.trees import found, mended

SLIP = re.compile("«(.*?)‖(.*?)»", re.S)
LISP = "common-lisp"


@pytest.mark.parametrize(
    ("dialect", "errors", "marked"),
    [
        ("racket", 1, "(define (area r)\n  (* pi r r))«‖))»"),
        ("racket", 1, "(cond [(< n 0) -1«]‖»\n      [(> n 0) 1«]‖»\n      [else 0])"),
        ("racket", 1, "(let ([s (f (g a) (h b)«)‖»])\n  (show s))«‖)»"),
        (LISP, 1, "(let ((y 1)«)‖]»\n  y)"),
        ("racket", 1, "(define (f n)\n(if (= n 0)\n1\n(g n))«)‖»\n\n(f 5)"),
        ("racket", 1, "(define origin (point\n  'flat\n  0)«)‖»\n\n(define z 1)"),
        (
            LISP,
            2,
            "(defun fact (n)\n(if (= n 0)\n1\n(* n (fact (- n 1))«)‖»\n)\n)\n\n"
            "(defun g (n)\n    (h (k n)«)‖»\n)\n(print 1)",
        ),
        ("scheme", 1, '(define (f x)\n"\n  Doubles X.\n"\n  (* 2 x)«‖)»\n)'),
        ("racket", 1, '(keys m\n  (kbd "a") "one"\n  (kbd "b") "two"«‖)»\n  (kbd "c") "three")'),
        (LISP, 1, "(defmethod area ((shape (eql :dot)«)‖» scale)\n  0)"),
        ("racket", 1, "(define res\n  (parameterize ([a 0])«‖)»\n  (run rect)))"),
        (LISP, 1, '(warn «"‖»cannot find the file: ~a" x)'),
        (LISP, 1, '(defsystem "kit"\n  :license "MIT"«‖"»\n  :serial t)'),
        ("scheme", 1, '(load "init.scm«")‖)"»'),
        ("racket", 1, """(list «"‖'»alice«"‖'»)"""),
        ("racket", 1, """(display «"‖'»hello there«"‖'»)"""),
        ("racket", 1, '(open "C:«\\\\‖\\»temp«\\\\‖\\»")'),
        ("racket", 1, "(define (f x)\n  (when (g x)«‖))»\n    (h x)\n    (k x)))"),
        (LISP, 1, "(defun f (x)\n  (let ((a (g x)«)‖»\n        (b 2))\n    (+ a b)))«‖))»"),
        ("scheme", 2, "(open (db))\n(get (key 1))«‖)»\n(log 1)\n(put (key 2))«‖)»\n(stop (db))"),
        ("scheme", 2, "(get (key 1))«‖)»\n(log 1)\n\n(define x 1)\n\n(put (key 2))«‖)»\n(stop)"),
        ("scheme", 1, "(open (db))\n(get (key 1)«)‖»\n(log 1)\n(log 2)\n(log 3)\n(stop (db))"),
        (LISP, 1, '(defun here ()\n  "Return the point."«‖)»\n  (point (current-buffer)))'),
        (LISP, 1, "(defun f (k)\n  (let ((a 1))\n    (print a)\n    «‖(»\n    (print k)))"),
        (LISP, 1, '(defun f (x)\n  «"‖»Doubles X and\nreturns it."\n  (* 2 x))'),
        (LISP, 1, '(defun f (x)\n  (error «"‖»Not a list, and so,~@\n  no use: ~s" x))'),
        ("racket", 1, '(define home (expand «‖"»"$HOME/bin"))\n(display "x")'),
        ("scheme", 1, '("sound" "ton")\n("source folder:" «"‖»dossier des sources:")'),
    ],
)
def test_the_best_fixes_give_what_was_meant(dialect, errors, marked):
    meant, typed = (SLIP.sub(side, marked) for side in (r"\1", r"\2"))
    assert len(found(typed, dialect)) == errors
    assert same_code(mended(typed, dialect), meant, dialect)


PROGRAM = """(define (total items)
  (let loop ((rest items)
             (sum 0))
    (if (null? rest)
        sum
        (loop (cdr rest)
              (+ sum (price (car rest)))))))

(define (describe item)
  (cond ((free? item)
         (display "free"))
        ((cheap? item)
         (display "cheap")
         (newline))
        (else
         (display (price item)))))

(define (main)
  (for-each describe (stock))
  (display (total (stock))))
"""


@pytest.mark.parametrize(
    ("style", "least"), [("as-written", 0.95), ("stepped", 0.8), ("dangling", 0.85)]
)
def test_most_slips_at_line_ends_are_undone_in_any_style(style, least):
    rng, restored = random.Random(1), []
    for kind in [kind for kind in CLOSERS if kind != "moved"] * 6:
        tree = lispread.parse(restyled(PROGRAM, "scheme", style, rng), "scheme")
        if slip := make_slip(tree, kind, rng):
            restored.append(same_code(mended(slip.text, "scheme"), tree.text, "scheme"))
    assert len(restored) > 40
    assert sum(restored) >= least * len(restored)


def test_only_a_clear_winner_is_sure():
    def sureness(text):
        (error,) = lispread.parse(text).diagnostics
        return [fix.sure for fix in error.fixes]

    assert sureness("(define (area r)\n  (* pi r r))))")[0]
    assert sureness("(f (g a (h b) c)") == [False] * 3


def test_the_titles_of_a_list_differ():
    (error,) = lispread.parse("(f (g a a a a)").diagnostics
    assert len({fix.title for fix in error.fixes}) == len(error.fixes) == 3


@pytest.mark.parametrize(
    ("dialect", "marked"),
    [
        ("racket", "(define (f x)\n  (let ([y (g x)]«)‖»\n    (h y)\n    (k y)))«‖)»\n"),
        ("racket", "(define (f x)\n  (if (g x)\n      (h x)«‖)»\n      (k x)«)‖»)\n"),
        (LISP, "(defun f (x)\n  (if (g x)\n      (progn (h x)«)‖»\n      (k x)))«‖)»\n"),
    ],
)
def test_a_misplaced_closer_is_a_hint_with_the_fix_that_moves_it(dialect, marked):
    meant, typed = (SLIP.sub(side, marked) for side in (r"\1", r"\2"))
    tree = lispread.parse(typed, dialect)
    (hint,) = tree.hints
    assert (tree.diagnostics, hint.code, hint.condition) == ([], "misplaced-bracket", None)
    assert apply_edits(typed, hint.fixes[0].edits) == meant
    assert not hint.fixes[0].sure
    assert lispread.parse(meant, dialect).hints == []


@pytest.mark.parametrize(
    "text",
    [
        PROGRAM.replace("        sum", "   sum"),
        "(define (f x)\n  (let ([y (g x)]\n    (h y)\n    (k y))))\n(",
        "(define (f x)\n  (check x '((define (g) 1)\n            (define (h) 2))))\n",
        "#lang mine\n(define (f x)\n  (let ([y (g x)]\n    (h y)\n    (k y))))\n",
    ],
    ids=["only badly indented", "does not read", "one column off", "in doubt"],
)
def test_no_hint_without_evidence(text):
    assert lispread.parse(text).hints == []


def test_a_template_for_another_language_is_not_blamed_for_a_slip_elsewhere():
    emit = '(emit "\nfunction f() {\n  g(\\"a\\");\n}\nh(" (name 1) ")\ni(" (name 2) ")\n"))'
    text = f"(define (a)\n  (b)\n\n(define (c)\n  {emit}\n\n(define d 1)\n"
    assert [code for code, _ in found(text, "scheme")] == ["unclosed-list"]
