"""Paths in imports and systems follow a file that is moved."""

import os

import pytest

from lispread.tooling import apply_edits
from lispread_server.features import moving
from support.names import Opened

LANG = "#lang racket\n"
SYSTEM = """(defsystem "s" :components ((:file "a") (:static-file "b.txt")
  (:module "src" :depends-on ("a") :components ((:file "b") (:file "c" :depends-on ("b"))))))"""
LISP = {"s.asd": SYSTEM, "a.lisp": "", "b.txt": "", "src/b.lisp": "", "src/c.lisp": ""}
NEEDY = '(defsystem "s" :components ((:file "a") (:file "x" :depends-on ((:feature :sbcl "a")))))'
BY_SYMBOL = '(defsystem "s" :components ((:file "a") (:file "x" :depends-on (a (:feature :a y)))))'
INCLUDING = {"m.rkt": LANG + '(include "i.rktl")', "i.rktl": '(require "a.rkt")', "a.rkt": LANG}
MANUAL = '#lang scribble/manual\n@include-section["b.scrbl"]'
SHOP = {"info.rkt": '#lang info\n(define collection "shop")', "b.rkt": LANG}


def racket(user):
    return {"a.rkt": LANG + user, "b.rkt": LANG + "(module sub racket)", "lib/c.rkt": LANG}


@pytest.mark.parametrize(
    ("files", "old", "new", "wanted"),
    [
        (
            racket('(require "b.rkt") "b.rkt"'),
            "b.rkt",
            "lib/d.rkt",
            '(require "lib/d.rkt") "b.rkt"',
        ),
        (
            racket('(require (only-in (submod "b.rkt" sub)))'),
            "b.rkt",
            "d.rkt",
            '(require (only-in (submod "d.rkt" sub)))',
        ),
        (racket('(require "b.rkt")'), "b.rkt", "a b.rkt", '(require (file "a b.rkt"))'),
        (
            racket('(require "b.rkt" "lib/c.rkt")'),
            "a.rkt",
            "lib/a.rkt",
            '(require "../b.rkt" "c.rkt")',
        ),
        (racket('(require "b.rkt")'), "b.rkt", "v1.2/b.rkt", '(require (file "v1.2/b.rkt"))'),
        ({"m.scm": '(include-from-path "p/u.scm")', "p/u.scm": ""}, "m.scm", "bin/m.scm", None),
        (
            {"m.scm": '(include-from-path "p/u.scm")', "p/u.scm": ""},
            "p",
            "q",
            '(include-from-path "q/u.scm")',
        ),
        (
            LISP | {"s.asd": BY_SYMBOL},
            "a.lisp",
            "z.lisp",
            BY_SYMBOL.replace('"a"', '"z"').replace("(a ", '("z" '),
        ),
        (LISP, "src", "a", SYSTEM.replace('"src"', '"src" :pathname "a"')),
        (racket('(require "lib/c.rkt")'), "lib", "src", '(require "src/c.rkt")'),
        (
            racket('(require "b.rkt") (provide (all-from-out "b.rkt"))'),
            "b.rkt",
            "d.rkt",
            '(require "d.rkt") (provide (all-from-out "d.rkt"))',
        ),
        (
            racket('(module+ test (require "b.rkt")) (let () (local-require "b.rkt") 1)'),
            "b.rkt",
            "d.rkt",
            '(module+ test (require "d.rkt")) (let () (local-require "d.rkt") 1)',
        ),
        (SHOP | {"a.rkt": LANG + "(require shop/b)"}, "b.rkt", "in/d.rkt", "(require shop/in/d)"),
        ({"a.scm": '(include "b")', "b.scm": ""}, "b.scm", "in/d.scm", '(include "in/d")'),
        (LISP, "src/b.lisp", "src/d.lisp", SYSTEM.replace('"b"', '"d"')),
        (LISP, "a.lisp", "src/a.lisp", SYSTEM.replace('"a"', '"src/a"')),
        (LISP, "src", "code", SYSTEM.replace('"src"', '"code"')),
        (LISP, "src/c.lisp", "src/c.cl", SYSTEM.replace('("b"))', '("b") :type "cl")')),
        (LISP | {"s.asd": NEEDY}, "a.lisp", "z.lisp", NEEDY.replace('"a"', '"z"')),
        (INCLUDING, "i.rktl", "d/i.rktl", '(include "d/i.rktl")'),
        ({"a.scrbl": MANUAL, "b.scrbl": ""}, "b.scrbl", "c.scrbl", MANUAL.replace("b.s", "c.s")),
        (racket('(define-runtime-path p "lib")'), "lib", "src", '(define-runtime-path p "src")'),
        (LISP, "b.txt", "c.txt", SYSTEM.replace("b.txt", "c.txt")),
        (
            {
                "s.asd": '(defsystem "s" :pathname "src/" :components ((:file "b")))',
                "src/b.lisp": "",
            },
            "src",
            "code",
            '(defsystem "s" :pathname "code/" :components ((:file "b")))',
        ),
        ({"d/a.rkt": LANG + '(require "b.rkt")', "d/b.rkt": LANG}, "d", "e", None),
        (racket('(require "b.rkt")'), "lib/c.rkt", "lib/b.rkt", None),
    ],
)
def test_a_move(project, files, old, new, wanted):
    home = os.path.realpath(project(files))
    old, new = (os.path.normpath(os.path.join(home, each)) for each in (old, new))
    found = moving.edits(Opened(home).project, {old: new})
    texts = [apply_edits(view.text, edits).removeprefix(LANG) for _, view, edits in found if edits]
    assert texts == [wanted] * bool(wanted)


def test_an_included_files_imports_follow_its_includer(project):
    home = os.path.realpath(project(INCLUDING))
    moves = {os.path.join(home, "m.rkt"): os.path.join(home, "d", "m.rkt")}
    found = moving.edits(Opened(home).project, moves)
    assert [each.text for _, _, edits in found for each in edits] == ["../a.rkt", "../i.rktl"]
