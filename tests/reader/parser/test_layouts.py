"""Slips in code whose layout misleads: bodies that are not indented, and lines out of place."""

import re

import pytest

import lispread
from lispread.syntax.diagnostics import apply_edits
from support.slips import same_code
from support.trees import found, mended

SLIP = re.compile("«(.*?)‖(.*?)»", re.S)
LISP = "common-lisp"
GROWTH = "".join(f"(define (grow{n} k)\n  (+ size k))\n" for n in range(4))
KINDS = {
    "a project's own flat form in a flat library": (
        "scheme",
        f"(define-library (shapes)\n(begin\n(define-shape box ((size number?))\n{GROWTH})\n"
        "(define-shape disc ((size number?))\n(define (area)\n  (define (twice k)\n"
        "    (+ k k)«)‖»\n  (twice size))\n)\n)\n)\n",
    ),
    "a library is not closed at its header": (
        "scheme",
        "(library (colours)\n  (export table)\n  (import (rnrs))\n\n"
        "(define table\n  (list 1 2)«)‖»\n)\n",
    ),
    "nor is another wrapper": (
        LISP,
        "(locally (declare (optimize speed))\n\n(defun twice (n)\n  (* 2 n))«)‖»\n\n"
        "(defun thrice (n)\n  (* 3 n))\n",
    ),
    "a library that ends in its header": (
        "scheme",
        "(library (colours)\n  (export red)«‖)»\n  (import (rnrs))\n\n"
        "(define red\n  (list 1 2))\n\n(define blue\n  (list 3 4))\n)\n",
    ),
    "a library that ends in its first form": (
        "scheme",
        "(library (colours)\n  (export mix)\n  (import (rnrs))\n;; Mixes.\n"
        "(define (mix a b)«‖)»\n  (list a b))\n;; Red.\n(define red\n  (list 3 4))\n)\n",
    ),
    "the last form of a wrapper, with more after the wrapper": (
        LISP,
        "(eval-when (:execute)\n\n(defvar *a* 1)\n\n(defun twice (n)\n  (* 2 n))\n\n"
        "(defun show (n)\n  (when n\n    (print n)«)‖»\n  (terpri))\n\n)\n\n"
        "(defun thrice (n)\n  (* 3 n))\n",
    ),
    "the last form of a library, with another library after it": (
        "scheme",
        "(library (a)\n  (export f)\n  (import (rnrs))\n\n(define x 1)\n\n(define y 2)\n\n"
        "(define (f k)\n  (let ((a (g k)«)‖»\n        (b 2))\n    (+ a b))))\n\n"
        "(library (b)\n  (export f)\n  (import (a)))\n",
    ),
    "a wrapper that ends in its header": (
        LISP,
        "(defvar *a* 1)\n\n(eval-when (:execute)«‖)»\n(defun up (n)\n  (+ n 1))\n"
        "(defun down (n)\n  (- n 1))\n)\n",
    ),
    "a wrapper whose forms follow comments": (
        LISP,
        "(eval-when (:execute)\n;; One.\n(defconstant a 0)«‖)»\n(defconstant b 1)\n"
        ";; Two.\n(defconstant c 2)\n\n) ; eval-when\n\n(defvar *d* 3)\n",
    ),
    "an indented line in a flat body": (
        "scheme",
        "(define-library (a)\n  (begin\n\n(define (merge! a b)\n  (walk b (put a))«‖)»\n  a)\n\n"
        "(define (keys a)\n  (map car a))\n\n))\n",
    ),
    "commas in patterns are no slip": (
        "scheme",
        "(define-match walk\n  ((pair ,a ,b)«‖)»\n   (list a b))\n  ((leaf ,a)\n   a))\n",
    ),
    "a string under the children of an outer list": (
        "scheme",
        '(show (join (first names)\n            (last names)«)‖»\n      "b")\n',
    ),
    "a head that is itself a call": (
        "scheme",
        "(define (run table)\n  (if ((flag 'a 'b) #t #f)\n      (let ((x (step table)))\n"
        "        x)«))‖»\n\n(define (main)\n  (run 1))\n",
    ),
    "a list is not emptied": (
        "racket",
        '(define groups\n  (list "sums"\n        (list\n        (list "one"\n'
        '              (= 1 1))\n        (list "two"\n              (= 2 2))))«)‖»\n',
    ),
    "nor is a body": (
        "scheme",
        '(let ((key "a"))\n    (if (ready? key)\n        (begin\n            (begin\n'
        "            (show key))«)‖»\n        (begin\n            (hide key)\n"
        "            (log key))))\n",
    ),
    "a stray quote": (
        "scheme",
        '(define name (ask (tr "Title") «‖"»(tr "Your name") (tr "Nobody")))\n(show name)\n',
    ),
    "a sibling one column out": (
        "racket",
        "(define plan\n  `(steps\n    (step a\n          (put x 1)«)‖»\n   (step c (stop))\n"
        "    (done)))\n",
    ),
    "what is called with an argument is no thunk": (
        "scheme",
        "(define (make-counter source)\n\t(define «‖(»reader  (open-reader source))\n"
        "\t(define (get x) (source x))\n\t(define total 0)\n\t(lambda (m)\n\t\t(case m\n"
        "\t\t\t((a)  (reader 'next)«)‖»\n\t\t\t((b)  (get m))\n\t\t\t(else (get 0)))))\n",
    ),
    "a block pasted at the margin": (
        "scheme",
        "(workshop\n (tools\n  (adjust\n   (append\n    (list\n(tool saw-type\n      (settings\n"
        "       (speed 1)\n       (depth 2)))«‖)»\n\n    (tool drill-type\n          defaults))\n"
        "    spare-tools)\n   (tag 1))))\n",
    ),
    "an outdented last string": (
        "racket",
        '(define page\n  `(div (@ (class "row"))\n        (span (@ (id "a")) "Wait")\n'
        '        (p (@ (id "b") (class "note") (role "status"))\n      "Loading"))«)‖»\n',
    ),
    "a value in column 0": (
        "scheme",
        "(define-public set-flag\n(define-void-function (name value) (symbol? scheme?)\n"
        '  "Set a flag."\n   (let ((old (fetch name))«)‖»\n     (store name value)\n'
        "     (log old))))\n\n(define x 1)\n",
    ),
}


def sides(marked):
    """What was meant, and what was typed."""
    return SLIP.sub(r"\1", marked), SLIP.sub(r"\2", marked)


@pytest.mark.parametrize("kind", KINDS)
def test_the_best_fix_gives_what_was_meant(kind):
    dialect, marked = KINDS[kind]
    meant, typed = sides(marked)
    assert len(found(typed, dialect)) == 1
    assert same_code(mended(typed, dialect), meant, dialect)


MODULES = {
    "module": ("racket", "(module shapes racket/base\n  (require racket/list)", ")"),
    "module+": ("racket", "(module+ test\n  (require rackunit)", "\n)"),
    "chicken": ("scheme", "(module shapes (f0)\n\n(import scheme)", "\n\n)"),
    "library": ("scheme", "(library (shapes)\n  (export f0)\n  (import (rnrs))", ")"),
    "define-library": ("scheme", "(define-library (shapes)\n  (export f0)\n  (begin", "\n))"),
}


@pytest.mark.parametrize("name", MODULES)
@pytest.mark.parametrize("slip", ["«)‖»", "«)‖))»"], ids=["missing", "extra"])
@pytest.mark.parametrize("place", range(5))
def test_one_slip_anywhere_in_a_flat_module_is_one_error(name, slip, place):
    dialect, header, end = MODULES[name]
    forms = [
        f"(define (f{n} k)\n  (let ((a (* k {n})){slip if n == place else ')'}\n    (+ a k)))"
        for n in range(5)
    ]
    marked = header + "\n\n" + "\n\n".join(forms) + end + "\n"
    meant, typed = sides(marked)
    assert found(meant, dialect) == []
    assert len(found(typed, dialect)) == 1
    assert same_code(mended(typed, dialect), meant, dialect)


@pytest.mark.parametrize("name", [name for name in MODULES if name != "module+"])
def test_a_flat_module_is_closed_at_the_end_of_its_file(name):
    dialect, header, end = MODULES[name]
    meant = header + "".join(f"\n\n(define (f{n} k)\n  (* k {n}))" for n in range(5)) + end
    assert same_code(mended(meant[:-1] + "\n", dialect), meant, dialect)


def test_one_removal_is_offered_where_three_edits_suit_the_layout_better():
    meant = '(notify (string-append (tr "Build ") number\n        (tr " is ready")))'
    (error,) = lispread.parse(meant + ")", "scheme").diagnostics
    assert meant in [apply_edits(meant + ")", fix.edits) for fix in error.fixes]


def test_a_square_closer_in_common_lisp_is_named_and_replaced():
    meant, typed = sides("(defun head (xs)\n  (unless (null xs«)‖]»\n    (first xs)))\n")
    (error,) = lispread.parse(typed, LISP).diagnostics
    assert (error.code, typed[error.start : error.end]) == ("mismatched-closer", "]")
    assert "`]`" in error.message
    assert error.fixes[0].sure
    assert apply_edits(typed, error.fixes[0].edits) == meant


def test_a_reader_without_square_brackets_does_not_hide_a_slip_in_them():
    assert [code for code, _ in found("(let ([y 1) '|a b|)", "scheme")] == ["unclosed-list"]
