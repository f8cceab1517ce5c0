import pytest

import lispread
from lispread_server.analysis.view import View
from lispread_server.features.outline import definitions, nest


@pytest.mark.parametrize(
    ("dialect", "text", "expected"),
    [
        ("racket", "(define ((g a) b) (define z 1) z)", ["function g", "variable g/z"]),
        ("racket", "(define h (λ (x) x)) (h 1) '(define q 1) #;(define r 1)", ["function h"]),
        (
            "racket",
            "(define-values (a b) 1) (struct p (x))",
            ["variable a", "variable b", "struct p"],
        ),
        ("racket", "(define-syntax-rule (m) (define no 1))", ["macro m"]),
        ("racket", '(module+ t (test-case "x y" 1))', ["module t", "test t/x y"]),
        ("racket", "(define c% (class o (define/public (f) 1)))", ["class c%", "method c%/f"]),
        ("racket", "(define (f)\n  (g\n\n(define x 1)", ["function f", "variable x"]),
        (
            "racket",
            "#lang scribble/base\n@section{A}\n@subsection[#:tag 1]{B}\n@section{C}",
            ["section A", "section A/B", "section C"],
        ),
        (
            "common-lisp",
            "(defpackage #:p) (defun (setf f) ()) (defmethod m :around ()) #+x (defvar *v*)",
            ["module p", "function (setf f)", "method m", "variable *v*"],
        ),
        ("racket", "(struct (A) Leaf ([v : A]))", ["struct Leaf"]),
        ("racket", "(provide (contract-out [struct pt ()])) (case k [(define lambda) 1])", []),
        ("racket", "(let ([module (car p)]) 1) (quasiquote (define e 1))", []),
        ("racket", "(match-define (cons lo hi) r)", ["variable lo", "variable hi"]),
        (
            "scheme",
            "(module stack (push) (define push 1))",
            ["module stack", "variable stack/push"],
        ),
        ("racket", '#lang scribble/base\n@(section "Three")', ["section Three"]),
        (
            "racket",
            "#lang scribble/manual\n@defproc[#:link-target? #f (f [x any]) any]{Does.}\n"
            "@defclass[c% object% ()]{@defmethod[(m) void?]}\n@defproc*[([(g) any])]",
            ["function f", "class c%", "method c%/m", "function g"],
        ),
        ("scheme", "(define-library (a b) (define x 1))", ["module (a b)", "variable (a b)/x"]),
    ],
)
def test_definitions(dialect, text, expected):
    pairs = nest(definitions(View(lispread.parse(text, dialect))))
    assert [
        f"{each.kind} {parent.name + '/' if parent else ''}{each.name}" for each, parent in pairs
    ] == expected
