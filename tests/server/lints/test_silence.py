"""Valid programs, and programs of which too little is known."""

import re
from pathlib import Path

import pytest

from support.lints import HEADERS, lints, mistakes

RACKET, LISP, GUILE = HEADERS.values()
_TRAPS = re.findall(r"```(\w+)\n(.*?)```", Path(__file__).with_name("traps.md").read_text(), re.S)
_NAMES = {"racket": "a.rkt", "lisp": "a.lisp", "scheme": "a.scm"}
_STEPWISE = """(define-syntax mlet (syntax-rules ()
  ((_ (((id) e) more ...) body ...) (let ((id e)) (mlet (more ...) body ...)))
  ((_ ((ids e) more ...) body ...)
   (call-with-values (lambda () e) (lambda ids (mlet (more ...) body ...))))
  ((_ () body ...) (begin body ...))))
"""


@pytest.mark.parametrize("number", range(1, len(_TRAPS) + 1))
def test_a_trap(project, number):
    language, text = _TRAPS[number - 1]
    assert lints(project, {_NAMES[language]: text}) == []


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.scm", "((abs (scheme base))\n (if (scheme base) 1 2 3))"),
        ("a.rkt", f"{RACKET}(require absent)\n(do [x <- 1] x)"),
        ("a.scm", "(define-module (f) #:use-module (absent m))\n(do (x <- 1) x)"),
        ("a.scm", f"{GUILE}(cond ((read-char) char? => list) (else 1))"),
        ("a.lisp", f"{LISP}(defun g (list) (let ((cl-user::x 1)) (cons cl:list cl-user::x)))"),
        ("a.rkt", f"{RACKET}(let-syntax ([#%app (syntax-rules () [(_ a ...) 1])]) (1 2 3))"),
        (
            "a.rkt",
            f"{RACKET}(define-syntax-rule (try e) (with-handlers ([void void]) e))\n(try (car))",
        ),
        ("a.rkt", f"{RACKET}'(if 1) `(car ,1 (lenght)) #'(let x)"),
        ("a.rkt", f"{RACKET}(define-syntax (m s) s)\n(m (if 1) (lenght))"),
        ("a.rkt", f"{RACKET}(require absent)\n(lenght 1) (range) (1 2)"),
        ("a.rkt", f"{RACKET}(require absent)\n(if 1 2) (if 3 4)"),
        ("a.rkt", f"{RACKET}(vector-extend (vector) 1) (treelist) (sort '() < #:later 1)"),
        ("a.rkt", f"{RACKET}(require rackunit)\n(check-exn void (λ () (cons 1)))"),
        ("a.rkt", f"{RACKET}(with-handlers ([void void]) (cons 1))"),
        ("a.rkt", f"{RACKET}(match 1 [(list x (? (λ (y) (= x y)))) x] [(hash* ['k v]) v])"),
        ("a.rkt", f"{RACKET}(match 1 [#`(if #,cond #,car) (car cond 1)])"),
        ("a.rkt", f"{RACKET}(define-syntax (m s) s)\n(define (f) (let ([x 1]) x) (m) x)"),
        ("a.rkt", f"{RACKET}(define-values/invoke-unit 1 (export a^))\n(λ (move) move) move"),
        ("a.rkt", f"{RACKET}(define (go x)\n  (define-values/invoke-unit x (export a^))\n  (go))"),
        ("a.rkt", f"{RACKET}(define-logger app)\n(log-app-info 1)"),
        ("a.rkt", f"{RACKET}(define a 1)\n(begin-for-syntax (define a 2))\n(1 . < . 2)"),
        ("a.rkt", f"{RACKET}(module m mzscheme (if 1 2))"),
        ("a.rkt", "#lang htdp/bsl\n(if 1 2) (lenght)"),
        ("a.rkt", "#lang typed/racket\n(define x : Integer 1)"),
        ("a.rkt", "#lang unheard-of\n(if 1 2)"),
        ("a.lisp", f"{LISP}#+ccl (if) (defun f () #+ccl (lenght) (cons #+a 1 #-a 2 3))"),
        ("a.lisp", f"{LISP}(defun f #+a (x) #-a (y) (print y))"),
        ("a.lisp", f"{LISP}(defun f () (declare (special depth)) (let () depth))"),
        ("a.lisp", f"{LISP}(define-colours red)\n(defun f () (red-p red))"),
        ("a.lisp", f"{LISP}(defun f () (let nil (loop for () in nil repeat 1 do (print 1))))"),
        ("a.lisp", "(defpackage :a (:use :cl :absent))\n(in-package :a)\n(lenght 1)"),
        ("a.lisp", "(in-package :unseen)\n(if 1 2 3 4)"),
        ("a.scm", f"{GUILE}(cond-expand (chicken (if)) (else 1)) (current-output-port 1)"),
        ("a.scm", f'{GUILE}(load-extension "a" "init")\n(frobnicate)'),
        ("a.scm", "(define* (f a b) (eval a))\n(f 1)\n(#/a+/ (f))"),
        ("a.scm", "(define x ::int 20)"),
        ("a.scm", "(define x 1)\n(set! x)\n(display [1 2])"),
        ("a.scm", "(define-module (a) #:use-module (srfi srfi-69))\n(make-hash-table eq? hashq 9)"),
        ("a.scm", f"{GUILE}{_STEPWISE}(mlet (((a) 1) ((b c) (values 2 3))) (list a b c))"),
        ("a.lisp", f"{LISP}(defun f (p) (with-package-iterator (next p :external) (next)))"),
        ("a.lisp", f"{LISP}(defun f () (alexandria:when-let ((x)) x))"),
        ("a.lisp", f"{LISP}(defstruct s (v 0 :fixed-vector 9))\n(defun f (s) (s-v s 1))"),
        ("a.lisp", f'{LISP}(defun f (x) "Doc." (declare (real x)) (declare (fixnum x)) x)'),
        ("a.lisp", f"{LISP}(defun f () (declare (values (array bit (*)) t)) (values #*1 2))"),
        ("a.lisp", f'{LISP}(declaim (sb-ext:deprecated :late ("A" "1.2") (function f)))'),
        ("a.lisp", f"{LISP}(defun f () (declare #'car) 1)"),
        ("a.lisp", f'{LISP}(defgeneric f (x) (:documentation "A.") (declare (optimize speed)))'),
        ("a.lisp", "(defun f () (let ((*depth* *depth*)) (print 1)))"),
        ("a.rkt", "#lang racket/gui\n(application-later-handler void)"),
        ("a.scm", "(1 a) (2 b) (3 c)"),
        ("a.scm", "(define (f #!optional (x 1)) (let ((y)) (printf x y)))\n(exit 1 2)"),
    ],
)
def test_no_mistake_is_claimed(project, name, text):
    assert mistakes(project, {name: text}) == []


def test_deep_and_wide_forms(project):
    deep = "(let ([x 1]) " * 1100 + "x" + ")" * 1100
    wide = f"(lambda ({' '.join(f'_{n}' for n in range(1000))}) (if 1 2))"
    header = "(define " + "(" * 500 + "f" + ")" * 500 + " 1)"
    found = mistakes(project, {"a.rkt": f"{RACKET}(list {wide})\n{header}\n{deep}"})
    assert [each.code for each in found] == ["malformed-form"]
