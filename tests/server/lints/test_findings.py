"""What the lints report, and where."""

import pytest

from lispread.tooling import RULES, apply_edits
from support.lints import HEADERS, SUFFIXES, cases, lints, marked_spans, mistakes, unmarked

RACKET = HEADERS["racket"]


@pytest.mark.parametrize(("dialect", "code", "body"), list(cases()))
def test_a_mistake_is_reported_once_at_its_place(project, dialect, code, body):
    text = HEADERS[dialect] + body
    found = mistakes(project, {f"a.{SUFFIXES[dialect]}": text})
    assert [(each.code, each.start, each.end) for each in found] == [(code, *marked_spans(text)[0])]


@pytest.mark.parametrize("code", [rule.code for rule in RULES.values() if rule.is_lint])
def test_each_rules_example_gets_its_code(project, code):
    assert [each.code for each in lints(project, {"a.rkt": RULES[code].example})] == [code]


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("(if 1 2)", "this `if` ends too soon: it needs an expression for `else`. Write"),
        ("(let (x 1) x)", "`let` expects a list like `[id init]` here, not the name `x`. Write"),
        ("(cons 1)", "`cons` takes 2 arguments, but is given 1. Write `(cons a d)`"),
        ("(lenght '())", "`lenght` is not defined; did you mean `length`?"),
    ],
)
def test_wording(project, body, message):
    assert lints(project, {"a.rkt": RACKET + body})[0].message.startswith(message)


@pytest.mark.parametrize(
    ("slipped", "mended"),
    [
        ("(foldl + 0 (map abs) '(1))", "(foldl + 0 (map abs '(1)))"),
        (
            "(define (f x)\n  (if x\n      1)\n      2)",
            "(define (f x)\n  (if x\n      1\n      2))",
        ),
        ("(let (x 1) x)", "(let ((x 1)) x)"),
        ("(let (([x 1])) x)", "(let ([x 1]) x)"),
        ("(cond [#t 1] else 2)", "(cond [#t 1] (else 2))"),
        ("(list (1))", "(list 1)"),
        (
            "(define (f)\n  (let ([y 1])\n    (display y))\n    y)",
            "(define (f)\n  (let ([y 1])\n    (display y)\n    y))",
        ),
        ("(lenght '())", "(length '())"),
        ("(read-json)", "(require json)\n(read-json)"),
    ],
)
def test_the_first_fix_mends_it_and_is_not_sure(project, slipped, mended):
    fix = mistakes(project, {"a.rkt": RACKET + slipped})[0].fixes[0]
    assert (apply_edits(RACKET + slipped, fix.edits), fix.sure) == (RACKET + mended, False)


def test_a_declaration_that_swallows_the_body(project):
    start = HEADERS["common-lisp"] + "(defun f (x y)\n  (declare (ignore y)"
    slipped = start + "\n  (when x\n    (print x))))"
    (found,) = mistakes(project, {"a.lisp": slipped})
    assert apply_edits(slipped, found.fixes[0].edits) == start + ")\n  (when x\n    (print x)))"


def test_many_kinds_of_list_are_not_spelt_out(project):
    text = HEADERS["common-lisp"] + "(defun f (y) (declare ignore y))"
    assert "expects a list here" in mistakes(project, {"a.lisp": text})[0].message


def test_no_move_is_offered_against_the_indentation(project):
    (found,) = mistakes(project, {"a.rkt": RACKET + "(define (f x)\n  (if x 1)\n  2)"})
    assert found.fixes == ()


@pytest.mark.parametrize(
    "files",
    [
        {
            "a.rkt": f'{RACKET}(require "b.rkt")\n(«area» 1 2)',
            "b.rkt": f"{RACKET}(provide area)\n(define (area r) r)",
        },
        {
            "a.lisp": "(in-package :app)\n(defun f () («area» 1 2))",
            "b.lisp": HEADERS["common-lisp"] + "(defun area (r) r)",
        },
        {
            "a.sld": "(define-library (a) (import (scheme base) (b)) (begin («area» 1 2)))",
            "b.sld": "(define-library (b) (export area) (begin (define (area r) r)))",
        },
        {"a.rkt": f"{RACKET}(define (f x)\n  (g x\n\n(define (g y)\n  («if» y 1))\n"},
        {"a.scm": "(define (square x) (* x x))\n(display («sqaure» 2))"},
        {"a.lisp": "(defun square (x) (* x x))\n(print («sqaure» 2))"},
        {"a.rkt": "(module a racket/base («if» 1 2))"},
    ],
)
def test_in_projects_scripts_and_broken_files(project, files):
    spans = marked_spans(next(iter(files.values())))
    assert [(each.start, each.end) for each in mistakes(project, files)] == spans


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.rkt", f"{RACKET}(define (f x «y» _z) (let ([«a» 1] [b 2]) (define «c» 3) (+ x b)))"),
        ("a.rkt", f"{RACKET}(require «json» (only-in net/url «url?» url))\n(url)"),
        ("a.lisp", "(defun f (x «y» z) (declare (ignore z)) (flet ((«g» () 1)) x))"),
        ("a.lisp", "(defpackage :a (:use :cl) (:import-from :b #:«x» #:y))\n(in-package :a)\n(y)"),
        ("a.scm", "(define-module (a) #:use-module ((b) #:select («x» y)))\n(define (f «n») y)"),
    ],
)
def test_what_is_faded(project, name, text):
    found = [each for each in lints(project, {name: text}) if each.code.startswith("unused")]
    assert [(each.start, each.end) for each in found] == marked_spans(text)
    assert {each.severity for each in found} == {"info"}, unmarked(text)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.rkt", "#lang racket/gui\n(queue-callback (λ () («if» 1 2)))"),
        ("a.rkt", "#lang racket\n(require pict)\n(«hline» 10)"),
        ("a.lisp", f"{HEADERS['common-lisp']}(defun f (l) (bt:with-lock-held (l) («cons» 1)))"),
        ("a.scm", "(define-module (a) #:use-module (ice-9 ports internal))\n(«cons» 1)"),
        ("test.scm", f"{HEADERS['scheme']}(false-if-exception («dispaly» 1))"),
    ],
)
def test_a_mistake_beside_a_library_that_is_not_installed(project, name, text):
    found = mistakes(project, {name: text})
    assert [(each.start, each.end) for each in found] == marked_spans(text)
