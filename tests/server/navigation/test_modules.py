"""Names across files. Each case marks every place of one name, and the first file defines it."""

import pytest

from lispread_server.features.navigation import references
from support.names import Marked

LANG = "#lang racket/base\n"
LIBRARY = LANG + "(provide «f») (define («f») 1)"
PACKAGES = """(defpackage #:lib (:use #:cl) (:nicknames #:l) (:export #:«f»))
(in-package #:lib) (defun «f» ())"""


@pytest.mark.parametrize(
    "files",
    [
        {
            "lib.rkt": LIBRARY,
            "a.rkt": LANG + '(require "lib.rkt") (¦«f»)',
            "b.rkt": LANG + "(define (f) 2)",
        },
        {
            "lib.rkt": LIBRARY,
            "s/a.rkt": LANG + '(require (prefix-in l: (only-in "../lib.rkt" «f»))) (¦«l:f») (f)',
        },
        {
            "lib.rkt": LANG + "(provide (all-defined-out)) (define («f») 1)",
            "all.rkt": LANG + '(require "lib.rkt") (provide (all-from-out "lib.rkt"))',
            "a.rkt": LANG + '(require "all.rkt") (¦«f»)',
            "b.rkt": LANG + '(require (except-in "all.rkt" «f»)) (f)',
        },
        {
            "lib.rkt": LANG + "(module+ in (provide (contract-out [«f» any/c])) (define («f») 1))",
            "a.rkt": LANG + '(require (submod "lib.rkt" in)) (¦«f»)',
        },
        {
            "kit-lib/main.rkt": LIBRARY,
            "kit-lib/info.rkt": '#lang info\n(define collection "kit")',
            "kit-test/a.rkt": LANG + "(require kit) (¦«f»)",
        },
        {
            "lib.lisp": PACKAGES,
            "a.lisp": "(defpackage :a (:use :cl :lib)) (in-package :a) (¦«F»)",
            "b.lisp": "(defun f ())",
        },
        {"lib.lisp": PACKAGES, "a.lisp": "(l:¦«f») (lib::«f» f) (f)"},
        {
            "lib.lisp": PACKAGES,
            "a.lisp": "(defpackage :a (:import-from :lib :«f»)) (in-package :a) #'¦«f»",
        },
        {
            "lib.lisp": PACKAGES,
            "a.lisp": "(defpackage :a (:local-nicknames (:z :lib))) (in-package :a) (z:¦«f»)",
        },
        {
            "any.sld": "(define-library (my lib) (export «f») (begin (define («f») 1)))",
            "a.scm": "(import (prefix (my lib) m:)) (¦«m:f»)",
        },
        {
            "my/lib.scm": "(define-module (my lib) #:export («f»)) (define («f») 1)",
            "a.scm": "(define-module (a) #:use-module ((my lib) #:select («f»))) (¦«f»)",
        },
        {"lib.scm": "(define («f») 1)", "a.scm": '(load "lib.scm") (¦«f»)'},
    ],
)
def test_a_name_across_files(project, files):
    marked = Marked(project, files)
    assert marked.references() == marked.expected
    ((path, _),) = marked.definitions()
    assert path.endswith(next(iter(files))) and marked.definitions() < marked.expected


@pytest.mark.parametrize(
    "files",
    [
        {
            "lib.rkt": LANG + "(provide (rename-out [f g])) (define («f») 1)",
            "a.rkt": LANG + '(require (rename-in "lib.rkt" [g h])) ¦h',
        },
        {
            "lib.rkt": LANG + "(provide (struct-out p)) (struct p («x»))",
            "a.rkt": LANG + '(require "lib.rkt") ¦p-x',
        },
        {"lib.rkt": "«" + LIBRARY.replace("«", ""), "a.rkt": LANG + '(require "l¦ib.rkt")'},
        {
            "a.rkt": LANG + '(require "b.rkt") (provide (all-from-out "b.rkt")) ¦f',
            "b.rkt": LANG + '(require "a.rkt") (provide (all-from-out "a.rkt"))',
        },
        {"lib.rkt": LANG + "(define (f) 1)", "a.rkt": LANG + '(require "lib.rkt") ¦f'},
    ],
    ids=["renamed twice", "an accessor", "a module", "a cycle", "not exported"],
)
def test_definitions_only(project, files):
    marked = Marked(project, files)
    assert marked.definitions() == marked.expected


@pytest.fixture
def installation(tmp_path_factory):
    home = tmp_path_factory.mktemp("racket")
    files = {
        "collects/racket/base.rkt": "(module base '#%kernel)",
        "collects/racket/list.rkt": LANG + "(provide first) (define (first l) 1)",
        "share/pkgs/kit-lib/tool.rkt": LANG + "(provide saw) (define saw 1)",
        "collects/typed/mini.rkt": "#lang typed-racket/minimal\n"
        "(providing (libs (except racket/list rest)))\n"
        '(require "types.rkt") (provide (all-from-out "types.rkt"))',
        "collects/typed/types.rkt": '#lang s-exp "type-env-lang.rkt"\n[Count -Count]',
        "collects/racket/words.rkt": LANG + "(define-syntax provide-words (syntax-rules ()"
        " [(_ [id] ...) (begin (define-syntax id #f) ... (provide id ...))]))"
        " (provide-words [inward])",
        "share/links.rktd": '(("kit" (#"pkgs" #"kit-lib")))',
    }
    for name, text in files.items():
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        (home / name).write_text(text)
    return str(home)


@pytest.mark.parametrize(
    ("use", "file"), [("¦first", "racket/list.rkt"), ("¦saw", "kit-lib/tool.rkt")]
)
def test_an_installation_is_read(project, installation, use, file):
    marked = Marked(project, {"a.rkt": f"{LANG}(require racket/list kit/tool) {use}"}, installation)
    (place,) = references.definitions(marked.names, marked.offset)
    assert place.path.endswith(file)


@pytest.mark.parametrize(
    ("text", "file"),
    [
        ("#lang typed/mini\n(¦first 1)", "list.rkt"),
        ("#lang typed/mini\n(list ¦Count)", "types.rkt"),
        (f"{LANG}(require racket/words) (¦inward)", "words.rkt"),
    ],
)
def test_an_installed_name_that_a_macro_exports(project, installation, text, file):
    marked = Marked(project, {"a.rkt": text}, installation)
    (place,) = references.definitions(marked.names, marked.offset)
    assert place.path.endswith(file)


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("racket/l¦", ["racket/list"]),
        ("k¦", ["kit"]),
        ('"s¦"', ["sub/"]),
        ('(only-in "sub/¦")', ["sub/b.rkt"]),
    ],
)
def test_module_paths_are_completed(project, installation, typed, offered):
    marked = Marked(project, {"a.rkt": f"{LANG}(require {typed})", "sub/b.rkt": ""}, installation)
    assert marked.completions() == offered
