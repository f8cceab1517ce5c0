"""Pairs that differ only in what one guard of a rename looks at. `bench/guards.py` finds gaps."""

import pytest

from lispread_server.analysis.spelling import RefusedError
from lispread_server.features.rename import plan
from support.names import Marked

RKT = "#lang racket\n"
FINDS = "(defun lookup (name) (find-symbol name))\n(defun ¦fast ())\n"
RUNS = RKT + "(provide run) (define (¦run) 1)"
GUILE = "(define-module (m a) #:export (run)) (define (¦run) 1)"

PAIRS = {
    "a feature": ({"a.lisp": FINDS + "#+:fast (print 1)"}, {"a.lisp": FINDS + "(print :fast)"}),
    "a package": ({"a.lisp": FINDS + "(find-package :fast)"}, {"a.lisp": FINDS + "(print :fast)"}),
    "a parameter": (
        {"a.lisp": FINDS + "(defun run (&key fast) fast) (run :fast t)"},
        {"a.lisp": FINDS + "(defun run (&rest all) all) (run :fast t)"},
    ),
    "a Racket module that is named": (
        {"a.rkt": RUNS, "b.rkt": RKT + "(list (use 'a) (run))"},
        {"a.rkt": RUNS, "b.rkt": RKT + "(list (use shop/a) (run))"},
    ),
    "a Guile module that is named": (
        {"a.scm": GUILE, "b.scm": "(define-module (b)) (list (use (n a)) (run))"},
        {"a.scm": GUILE, "b.scm": "(define-module (b)) (list (use (m a)) (run))"},
    ),
    "a field under a quote": (
        {"a.rkt": RKT + "(struct pt (¦x)) (list '(x 1) pt)"},
        {"a.rkt": RKT + "(struct pt (¦x)) (with-fields pt (x 1))"},
    ),
    "a standard name before its definition": (
        {"a.scm": "(define-module (m) #:export (list-copy)) (define (¦list-copy x) x)"},
        {"a.scm": "(define-module (m)) (define old list-copy) (define (¦list-copy x) x)"},
    ),
    "data that the program reads": (
        {"a.lisp": '(defun ¦fast ()) (run "t/other")', "t/cases": ";; Cases\n(fast)"},
        {"a.lisp": '(defun ¦fast ()) (run "t/cases")', "t/cases": ";; Cases\n(fast)"},
    ),
    "a pathname in parts": (
        {"a.lisp": '(defun ¦fast ()) (path :name "b" :type "in")', "b.sexp": "(fast)"},
        {"a.lisp": '(defun ¦fast ()) (path :name "b" :type "sexp")', "b.sexp": "(fast)"},
    ),
    "a string in such data": (
        {"a.lisp": '(defun ¦fast ()) (open "b.sexp")', "b.sexp": '("too fast now") ; fast'},
        {"a.lisp": '(defun ¦fast ()) (open "b.sexp")', "b.sexp": '("call (fast) now")'},
    ),
    "a variable in such data": (
        {"a.lisp": '(defun ¦fast ()) (open "b.sexp")', "b.sexp": "(let ((fast 1)) fast)"},
        {"a.lisp": '(defvar ¦fast) (open "b.sexp")', "b.sexp": "(let ((fast 1)) fast)"},
    ),
    "the template of a source": (
        {"a.scm": GUILE, "notes.in": "To run it"},
        {"a.scm": GUILE, "start.in": "#!@GUILE@\n!#\n(use-modules (m a)) (run)"},
    ),
    "a sort of Redex": (
        {"a.rkt": RKT + "(require redex) (define-language ¦L (e ::= 1))"},
        {"a.rkt": RKT + "(require redex) (define-language L (¦e ::= 1))"},
    ),
}


@pytest.mark.parametrize("kind", PAIRS)
def test_one_is_renamed_and_the_other_is_not(project, kind):
    harmless, doubtful = PAIRS[kind]
    (edited,) = Marked(project, harmless).renamed("zq").values()
    assert edited.count("zq") == 1 + ("#:export" in edited or "(provide" in edited)
    with pytest.raises(RefusedError):
        Marked(project, doubtful).renamed("zq")


def test_an_export_stays_for_a_slot_that_another_package_names(project):
    files = {
        "a.lisp": "(defpackage :p (:use :cl) (:export #:size)) (in-package :p)\n"
        "(defclass box () ((size :reader ¦size)))",
        "b.lisp": "(defpackage :q (:use :cl :p)) (in-package :q) (slot-value b 'size)",
    }
    assert "(:export #:size #:zq)" in Marked(project, files).renamed("zq")["a.lisp"]


def test_a_use_that_a_macro_may_have_bound_leads_nowhere(project):
    text = RKT + "(define (f x) (with-thing ([x 1]) ¦x))"
    assert Marked(project, {"a.rkt": text}).places() == []


@pytest.mark.parametrize(("text", "is_private"), [("(λ (¦x) x)", True), ("(define ¦x 1)", False)])
def test_only_a_local_needs_no_index(project, text, is_private):
    marked = Marked(project, {"a.rkt": RKT + text})
    assert plan.is_private(marked.names, marked.offset) is is_private
    assert plan.span_to_rename(marked.names, marked.offset) == (marked.offset, marked.offset + 1)
