"""Linting texts, and small programs with one mistake each."""

import re

from lispread_server.analysis.folder import Folder
from lispread_server.analysis.project import Project
from lispread_server.features.lints.linter import Linter
from lispread_server.project.config import Configs

SUFFIXES = {"racket": "rkt", "common-lisp": "lisp", "scheme": "scm"}
HEADERS = {
    "racket": "#lang racket\n",
    "common-lisp": "(defpackage :app (:use :cl))\n(in-package :app)\n",
    "scheme": "(define-module (app) #:use-module ((ice-9 match) #:select (match)))\n",
}
# Each finding is at `«...»`. The text without the marks is what the real compiler objects to.
MISTAKES = {
    "racket": {
        "malformed-form": [
            "(define (f x) («if» x 1))",
            "(define (f x) (if x 1 2 «3»))",
            "(define (f) (let («x» 1) x))",
            "(define (f) (let («[x]») x))",
            "(define (f x) (cond [«else» 1] [x 2]))",
            "(define (f x) (list «cond» x))",
            "(define (f) («define» y 1))",
            "(define (f x) (list («define» y x)))",
            "(define (f) (list «()»))",
            "(define (f xs) (for/list («x» xs) x))",
            "(define (f x) (match x «[(list a)]»))",
            "(struct point x «y»)",
            "(define (f x) `(1 ,(«when» x)))",
            "(module+ main («lambda» (x)))",
        ],
        "duplicate-name": ["(define (f x «x») x)", "(define a 1)\n(define «a» 2)"],
        "unbound-name": [
            "(define (f x) («lenght» x))",
            "(define (f) (let ([y 1]) (display y)) «y»)",
            "(define (f) (let ([a 1] [b «a»]) b))",
            "(define (f) («frobnicate» 1))",
            "(define (f p) («read-json» p))",
            "(provide «area»)",
            "(define-logger app)\n(define (f) (list «key»))",
            "(define-logger app)\n(define (f) («syntax->atum» #'a))",
            "(define-syntax (m s) (datum->syntax s 1))\n(m port)\n(define (f prot) (list «port»))",
            "(define-syntax-rule (twice e) (begin e e))\n(define (f) (twice («dispaly» 1)))",
        ],
        "argument-count": [
            "(define (f x) x)\n(«f» 1 2)",
            "(«cons» 1)",
            "(struct point (x y))\n(«point» 1)",
            "(define (f #:by by) by)\n(«f»)",
            "(define (f #:by [by 1]) by)\n(f «#:of» 1)",
            "(let loop ([n 1]) («loop»))",
            "(map ((«lambda» (x) x)) '(1))",
            '(printf «"~a and ~a~n"» 1)',
            "(define-syntax-rule (swap a b) (list b a))\n(«swap» 1)",
        ],
        "not-a-function": ["(define xs («1» 2 3))"],
    },
    "common-lisp": {
        "malformed-form": [
            "(defun f (x) (if x 1 2 «3»))",
            "(defun f () (let (x «1») x))",
            "(defun f (x) («setq» x))",
            "(defun f (x) (cond «x»))",
            "(defun f (x) (print x) («declare» (fixnum x)) x)",
            "(defun f (xs) (loop for x in xs «(print x)»))",
            "(defun f (xs) (dolist «(x)» (print xs)))",
        ],
        "duplicate-name": ["(defun f (x «x») x)"],
        "unbound-name": [
            "(defun f (x) («lenght» x))",
            "(defun f (x) («x»))",
            "(defun f (x) («decalre» (ignore x)) 1)",
            "(defun f (x) (list «car» x))",
            "(defun f () (let ((a 1) (b «a»)) b))",
            "(defun f () («frobnicate» 1))",
            "(defun f () (mapcar #'«frist» nil))",
            "(defun g () 1)\n(defun f () (app:«g»))",
        ],
        "argument-count": [
            "(defun g (x) x)\n(defun f () («g»))",
            "(defun g (&key colour) colour)\n(defun f () (g «:color» 1))",
            "(defstruct box w)\n(defun f () (setf («box-w») 1))",
            "(defun f (n) («make-array» n 0))",
            "(defstruct box w)\n(defun f () (make-box «:h» 1))",
            "(defmacro m (a b) (list a b))\n(defun f () («m» 1))",
            '(defun f () (format t «"~a ~a~%"» 1))',
            "(defun f () (flet ((g (x) x)) («g» 1 2)))",
        ],
        "not-a-function": ["(defun f (x) («(car x)» 1))", "(defun f () («1» 2))"],
    },
    "scheme": {
        "malformed-form": [
            "(define (f x) (if x 1 2 «3»))",
            "(define (f) (let («(x)») x))",
            "(define (f) («lambda» (x)))",
            "(define (f x) (if x («define» y 1)))",
            "(define (f x) (match x «y»))",
            "(define (f x) (cond (x «=>»)))",
        ],
        "duplicate-name": ["(define (f x «x») x)"],
        "unbound-name": ["(define (f x) («lenght» x))", "(define (f x) («fold» + 0 x))"],
        "argument-count": ["(define (g x) x)\n(define (f) («g»))", "(define (f) («cons» 1))"],
        "not-a-function": ["(«1» 2 3)"],
    },
}
_MARK = re.compile("[«»]")


def cases():
    for dialect, by_code in MISTAKES.items():
        for code, texts in by_code.items():
            yield from ((dialect, code, text) for text in texts)


def unmarked(text):
    return _MARK.sub("", text)


def marked_spans(text):
    places = [each.start() - n for n, each in enumerate(_MARK.finditer(text))]
    return list(zip(places[::2], places[1::2], strict=True))


def lints(project, files):
    """Those of the first file, with no Racket installed."""
    home = project({name: unmarked(text) for name, text in files.items()}).resolve()
    sources, path = Folder([home], Configs(), "none"), str(home / next(iter(files)))
    return Linter(Project(sources)).lints(path, sources.view(path))


def mistakes(project, files):
    return [each for each in lints(project, files) if each.severity != "info"]
