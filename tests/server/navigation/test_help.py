"""Completion, signatures, hovers and highlights."""

import pytest

from lispread_server.features.navigation import references
from support.names import Marked


def offered(project, files):
    return Marked(project, files).completions()


@pytest.mark.parametrize(
    ("name", "text", "first"),
    [
        (
            "a.rkt",
            "(define lena 1) (define (f lenb) (let ([lenc 1]) len¦)) (λ (lend) 1)",
            ["lenc", "lenb", "lena", "length"],
        ),
        ("a.rkt", "(define (f only) (g ¦))", ["only", "f"]),
        ("a.rkt", "(define (f lenb)\n  (g len¦", ["lenb", "length"]),
        ("a.lisp", "(defun lena (lenb) (LEN¦))", ["lena", "length"]),
        ("a.lisp", "(defun lena (lenb) (f len¦))", ["lenb"]),
        ("a.scm", "(vector-r¦)", ["vector-ref"]),
    ],
)
def test_completions_are_in_scope_and_nearest_first(project, name, text, first):
    found = offered(project, {name: text})
    assert found[: len(first)] == first
    assert "lend" not in found


@pytest.mark.parametrize("text", ['"len¦"', "; len¦", "(let ([len¦ 1]) 2)", "#\\len¦", "12¦"])
def test_no_completions_where_no_name_is_used(project, text):
    assert offered(project, {"a.rkt": text}) == []


STUDENT = """;; The first three lines of this file were inserted by DrRacket.
#reader(lib "htdp-beginner-reader.ss" "lang")\
((modname a) (teachpacks ((lib "image.rkt" "teachpack" "2htdp"))))
"""
LAMP = "(defclass thing () ((n :initarg :warmth))) (defclass lamp (thing) ((w :initarg :watts)))"


@pytest.mark.parametrize(
    ("name", "text", "wanted"),
    [
        ("a.lisp", "(defun g (&key colour size)) (g :co¦)", [":colour"]),
        ("a.lisp", "(defun g (&key colour size)) (g :colour 1 :¦)", [":size"]),
        ("a.lisp", "(open x :if-¦)", [":if-exists", ":if-does-not-exist"]),
        ("a.lisp", "(with-open-file (s x :dir¦))", [":direction"]),
        ("a.lisp", LAMP + "(make-instance 'lamp :wa¦)", [":watts", ":warmth"]),
        ("a.lisp", "(defpackage :bookshop) (in-package :boo¦)", [":bookshop"]),
        ("a.lisp", "(defpackage :bookshop) (book¦)", ["bookshop:"]),
        ("a.lisp", "(defclass a () (xs)) (slot-value p 'x¦)", ["xs"]),
        ("a.lisp", "(defun readConfigFile () 1) (readc¦)", ["readConfigFile"]),
        ("a.lisp", "(m-v-b¦)", ["multiple-value-bind"]),
        ("a.lisp", "(loop for x acr¦)", ["across"]),
        ("a.lisp", "(defvar *depth* 0) (let ((*dep¦ 1)) 2)", ["*depth*"]),
        ("a.scm", "(define* (f a #:key size) a) (f a #:¦)", ["#:size"]),
        ("a.scm", "(define-module (m)) (string-pre¦)", ["string-prefix?"]),
        ("a.scm", "(use-modules (srfi srfi-1)) (delete-dup¦)", ["delete-duplicates"]),
        ("a.rkt", "(sort l < #:k¦)", ["#:key"]),
        ("a.rkt", "#lang racket\n(require 2htdp/image) (overl¦)", ["overlay"]),
        ("a.rkt", "#lang htdp/bsl\n(check-ex¦)", ["check-expect"]),
        ("a.rkt", STUDENT + "(make-pos¦)", ["make-posn"]),
        ("a.rkt", STUDENT + "(overl¦)", ["overlay"]),
    ],
)
def test_more_than_bindings_are_offered(project, name, text, wanted):
    assert offered(project, {name: text})[: len(wanted)] == wanted


def test_the_names_that_files_nearby_use_come_first(project):
    assert offered(project, {"b.scm": "(string-copy s)", "a.scm": "(str¦)"})[0] == "string-copy"


def test_completions_from_other_files(project):
    library = "#lang racket/base\n(provide zork) (define zork 1) (define zorn 2)"
    assert offered(project, {"l.rkt": library, "a.rkt": '(require "l.rkt") zor¦'}) == ["zork"]
    package = "(defpackage :p (:export :zork)) (in-package :p) (defun zork ()) (defun zorn ())"
    assert offered(project, {"l.lisp": package, "a.lisp": "(p:¦)"}) == ["zork"]
    assert offered(project, {"a.lisp": "(in-package :p) (zor¦)"}) == ["zork", "zorn"]


@pytest.mark.parametrize(
    ("name", "text", "label", "active"),
    [
        ("a.rkt", "(define (f a b) 1) (f ¦)", "(f a b)", "a"),
        ("a.rkt", "(define (f a b) 1) (f (+ 1 2) ¦", "(f a b)", "b"),
        ("a.rkt", "(define f (λ (a . r) 1)) (f 1 2 3¦)", "(f a . r)", "r"),
        ("a.rkt", "(define (f #:k [k 1] a) 1) (f #:k 2 ¦)", "(f #:k [k 1] a)", "a"),
        ("a.rkt", "(define (f a #:k k) 1) (f #:k ¦)", "(f a #:k k)", "k"),
        ("a.rkt", "(struct p (x y)) (p 1 ¦)", "(p x y)", "y"),
        ("a.rkt", "(define (f a) 1) (f 1 ¦)", "(f a)", None),
        (
            "a.lisp",
            "(defun f (a &optional b &key (c 1))) (f 1 2 :c ¦)",
            "(f a &optional b &key (c 1))",
            "(c 1)",
        ),
        ("a.lisp", "(cons 1 ¦)", "(cons se1 se2)", "se2"),
    ],
)
def test_signatures(project, name, text, label, active):
    labels, marked = Marked(project, {name: text}).signatures()
    assert (labels[0], marked) == (label, active)


@pytest.mark.parametrize(
    ("name", "text", "note", "code"),
    [
        (
            "a.rkt",
            ";; Twice X,\n;; exactly.\n(define (f x)\n  x)\n(¦f 1)",
            "A function, from line 3.",
            "(define (f x) ...\n\nTwice X,\nexactly.",
        ),
        (
            "a.lisp",
            '(defun f (x)\n  "Twice X."\n  x)\n(¦f 1)',
            "A function, from line 1.",
            "(defun f (x) ...\n\nTwice X.",
        ),
        (
            "a.lisp",
            '(defvar *v* 1\n  "A count.")\n¦*v*',
            "A variable, from line 1.",
            "(defvar *v* 1 ...\n\nA count.",
        ),
        ("a.scm", "(¦car x)", "A standard function.", "(car pair)"),
    ],
)
def test_hovers(project, name, text, note, code):
    marked = Marked(project, {name: text})
    assert marked.hover()[2:4] == (note, code)


@pytest.mark.parametrize("text", ["(«g» (¦«g»)) (λ (g) g)", "(λ («g») ¦«g») g"])
def test_highlights(project, text):
    marked = Marked(project, {"a.rkt": text})
    found = references.highlights(marked.names.view, marked.offset)
    assert {(marked.path, start) for (start, _), _ in found} == marked.expected
