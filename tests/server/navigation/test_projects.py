"""Names as whole projects spread them over files."""

import pytest

from support.names import Marked

APP = "(defpackage :app (:use :cl) (:export :f)) (in-package :app) (defun «f» ())"
GUILE = "(define-module (m a) #:export (f)) (define («f») 1)"
SETTER = "(defun age (p)) (defun (setf «age») (v p))"
SYSTEM = """(defsystem "a" :components ((:file "abcl" :if-feature :abcl)
  (:file "sbcl" :if-feature :sbcl) (:file "use")))"""


@pytest.mark.parametrize(
    "files",
    [
        {"a.lisp": "(defvar «*depth*» 0) (defun f () (let ((¦*depth* 1)) 2))"},
        {"a.lisp": "(defvar «*lock*» 0) (bt:with-lock-held (¦*lock*) 1)"},
        {
            "a.lisp": APP + " (defmacro define-package (n) `(defpackage ,n (:use :cl :app)))",
            "b.lisp": "(app:define-package :b) (in-package :b) (¦f)",
        },
        {
            "a.asd": SYSTEM,
            "abcl.lisp": "(defun now ())",
            "sbcl.lisp": "(defun «now» ())",
            "use.lisp": "(¦now)",
        },
        {"a.lisp": SETTER + "(setf (¦age s) 1)"},
        {"a.lisp": SETTER + "#'(setf ¦age)"},
        {"a.lisp": APP, "b.lisp": "(defpackage :b) (in-package :b) (use-package :app) (¦f)"},
        {"a.lisp": APP, "b.lisp": "(defpackage :b) (in-package :b) (import 'app:f) (¦f)"},
        {"a.lisp": APP, "b.lisp": "#+sbcl (in-package :app) (¦f)"},
        {"a.lisp": "(defclass a () («x»)) (slot-value p '¦x)"},
        {"a.lisp": "«»(defpackage :b)", "b.lisp": "(in-package :¦b)"},
        {"a.scm": GUILE, "b.scm": "((@ (m a) ¦f))"},
        {
            "a.sls": "(library (m a (1 0)) (export f) (import) (define («f») 1))",
            "b.sps": "(import (library (m a))) (¦f)",
        },
        {"a.scm": GUILE, "b.scm": "(import [m a]) (¦f)"},
        {
            "m.scm": '(define-module (m) #:export (f)) (include-from-path "part.scm")',
            "part.scm": "(define («f») 1)",
            "b.scm": "(use-modules (m)) (¦f)",
        },
        {"b.scm": GUILE.replace("m a", "gnu packages b"), "c.scm": "(use-package-modules b) ¦f"},
        {
            "lib/one.rkt": "#lang racket\n(provide uno) (define «uno» 1)",
            "a.rkt": '#lang racket\n(require racket/require (multi-in "lib" ("one.rkt"))) ¦uno',
        },
    ],
)
def test_the_first_definition(project, files):
    marked = Marked(project, files)
    assert {marked.places()[0]} == marked.expected


def test_a_test_does_not_pass_for_the_definition_that_a_macro_hides(project):
    files = {
        "a.lisp": "(%defcmp «less»)",
        "t.lisp": "(defcmptest «less» (1 2))",
        "b.lisp": "(¦less 1 2)",
    }
    marked = Marked(project, files)
    assert marked.definitions() in (marked.expected, set())


@pytest.mark.parametrize("asking", ["pkgs/my-lib/cart.rkt", "pkgs/my-test/t.rkt", "examples/e.rkt"])
def test_a_collection_is_the_same_from_every_folder(project, asking):
    user = "#lang racket\n(require shop/cart) («total»)"
    files = {
        "pkgs/my-lib/info.rkt": '#lang info\n(define collection "shop")',
        "pkgs/my-lib/cart.rkt": "#lang racket\n(provide «total») (define («total») 1)",
        "pkgs/my-test/t.rkt": user,
        "examples/e.rkt": user,
    }
    marked = Marked(project, files | {asking: files[asking].replace("«t", "«¦t", 1)})
    assert marked.references() == marked.expected


@pytest.mark.parametrize(
    ("files", "wanted"),
    [
        ({"a.lisp": "(defclass widget () ())", "b.lisp": "(make-instance 'wid¦)"}, "widget"),
        (
            {
                "a.lisp": "(uiop:define-package :app/util (:export :twice))",
                "b.lisp": "(uiop:define-package :app/all (:nicknames :app)"
                " (:use-reexport :app/util))",
                "c.lisp": "(app:tw¦)",
            },
            "twice",
        ),
        (
            {
                "a.lisp": "(defmacro defroute (name args &body b) `(defun ,name ,args ,@b))",
                "b.lisp": "(defroute home-page (req) req)",
                "c.lisp": "(home-¦)",
            },
            "home-page",
        ),
    ],
)
def test_what_definition_finds_is_completed(project, files, wanted):
    assert Marked(project, files).completions() == [wanted]


def test_packages_that_pass_on_each_others_names(project):
    ring = " ".join(f":p{n}" for n in range(5))
    files = {
        f"p{n}.lisp": f"(uiop:define-package :p{n} (:use-reexport {ring}) (:export :f{n}))"
        for n in range(5)
    }
    marked = Marked(project, files | {"a.lisp": "(in-package :p3) (defun «f3» ()) (p0:¦f3)"})
    assert marked.definitions() == marked.expected
    assert Marked(project, {"a.lisp": "(p0:¦)"}).completions() == [f"f{n}" for n in range(5)]


def test_modules_that_pass_on_each_others_names(project):
    text = '#lang racket\n(require (prefix-in p: "{0}.rkt")) (provide (all-from-out "{0}.rkt"))'
    marked = Marked(project, {"a.rkt": text.format("b") + " p:p:¦x", "b.rkt": text.format("a")})
    assert marked.definitions() == set()


def test_references_read_no_file_twice(project, monkeypatch):
    files = {"a.lisp": "(defun «¦f» ())", **{f"u{n}.lisp": "(«f»)" for n in range(3)}}
    marked = Marked(project, files)
    assert marked.references() == marked.expected
    read = []
    monkeypatch.setattr(marked.folder.sources, "view", read.append)
    marked.folder.project.refreshed()
    assert (marked.references(), read) == (marked.expected, [])


def test_a_macro_does_not_indent_another_packages_function(project, run):
    text = "(defpackage :q) (in-package :q)\n(defun scope (x y) y)\n(scope 1\n       2)\n"
    macro = "(defpackage :p) (in-package :p)\n(defmacro scope (x &body b) b)\n"
    project({"lispread.toml": "", "p.lisp": macro, "q.lisp": text})
    assert run("fmt", "--check").status == 0


@pytest.mark.parametrize(
    "listing", ['(require/typed "a.rkt" [«¦f» Any])', '(lazy-require ["a.rkt" («¦f»)])']
)
@pytest.mark.parametrize("library", [{}, {"a.rkt": "#lang racket\n(provide «f») (define («f») 1)"}])
def test_references_hold_an_import_that_also_defines_the_name(project, listing, library):
    marked = Marked(project, {**library, "b.rkt": f"#lang typed/racket\n{listing} («f»)"})
    assert marked.references() == marked.expected
