"""Names that a form makes for its parts: accessors, fields, methods and attributes."""

import pytest

from lispread import parse
from lispread.tooling import DIALECTS, syntax_of
from lispread_server.analysis.view import View
from lispread_server.features.outline import definitions
from support.names import Marked

CLASS = "#lang racket\n(define c% (class object% (define/public («ring») 1)))\n"


@pytest.mark.parametrize(
    "files",
    [
        {"a.lisp": '(define-class note () ((title "" :accessor «note-title»)))\n(¦note-title x)'},
        {"a.lisp": "(defentity note (title :accessor «note-title»))\n(¦note-title x)"},
        {"a.scm": "(define-class <p> () (x #:getter «get-x» #:setter set-x!))\n(¦get-x p)"},
        {"a.scm": "(define-class <p> () (x #:init-value 0 #:setter «set-x!»))\n(¦set-x! p 1)"},
        {"a.scm": "(define-class <p> () (x #:accessor «p-x»))\n(¦p-x p)"},
        {
            "a.scm": """(define-module (a) #:export (pkg-name))
                (define-record-type* <pkg> pkg make-pkg pkg? this-pkg
                  (name «pkg-name» (default "")))""",
            "b.scm": "(define-module (b) #:use-module (a))\n(¦pkg-name p)",
        },
        {"a.scm": "(define-condition-type &bad &error bad? (why «bad-why»))\n(¦bad-why c)"},
        {"a.scm": "(define-condition-type &bad &error make-bad «bad?»)\n(¦bad? c)"},
        {
            "a.rkt": """#lang racket
                (define-syntax-class entry (pattern (key:id «val»:expr)))
                (syntax-parse s [e:entry #'e.v¦al])"""
        },
        {"a.rkt": f"{CLASS}(send (new c%) ri¦ng)"},
        {"a.rkt": CLASS, "b.rkt": "#lang racket\n(define (f c) (send* c (ri¦ng)))"},
    ],
)
def test_definition(project, files):
    marked = Marked(project, files)
    assert marked.definitions() == marked.expected


@pytest.mark.parametrize("cursor", ["define/public («", "c% «"])
def test_the_references_to_a_method_hold_its_messages(project, cursor):
    text = f"{CLASS}(send c% «ring»)".replace(cursor, f"{cursor}¦")
    marked = Marked(project, {"a.rkt": text, "b.rkt": "#lang racket\n(send x «ring»)\n(ring)"})
    assert marked.references() == marked.expected


def test_type_variables_are_not_in_the_outline():
    text = "#lang typed/racket\n(define #:forall (T) (same [x : T]) x)"
    assert [each.name for each in definitions(View(parse(text)))] == ["same"]


@pytest.mark.parametrize(
    ("dialect", "name", "lines"),
    [
        ("racket", "let*", ["(let* ([id init] ...) body ...+)"]),
        ("scheme", "if", ["(if test then else?)"]),
        ("common-lisp", "dolist", ["(dolist (var list result?) statement ...)"]),
        ("racket", "unit", []),
    ],
)
def test_a_form_s_syntax_as_text(dialect, name, lines):
    assert syntax_of(DIALECTS[dialect].vocabulary, name) == lines
