import pytest

from lispread_server.project.config import DEFAULT
from lispread_server.project.identity import identify


def language(name, text, editor=""):
    return identify(f"/p/{name}", text, DEFAULT, editor).language


@pytest.mark.parametrize(
    ("name", "text", "dialect"),
    [
        ("a.rktd", "(f)", "racket-data"),
        ("a.ASD", "(f)", "common-lisp"),
        ("a.scm", "; c\n#lang racket", "racket"),
        ("a.ss", "(module a mzscheme (f))", "racket"),
        ("a.ss", "#lang :my/lang\n(f)", "scheme"),
        ("a.sls", "#!r6rs\n(library (a))", "scheme"),
        ("s.ros", "#!/bin/sh\n#|\nexec ros -Q -- $0\n|#", "common-lisp"),
        (".sbclrc", "(f)", "common-lisp"),
        ("a.cl", "(*\n 1\n 2)\n", "common-lisp"),
        ("a.lsp", '(defun strcat (a b) a)\n(strcat "a" (strcat "b" "c"))', "common-lisp"),
        ("a.lsp", "(flet ((getvar (a) a))\n  (getvar 1))", "common-lisp"),
        ("a.lisp", '(f "<% @var a %>") ; {{b}}\n', "common-lisp"),
        ("a.lisp", '(f "a)\n(g "<% @var a %>")\n', "common-lisp"),
        ("a.scm", "(f a<%> b<%>)", "scheme"),
        ("a.scm", "(f &{{a}})", "scheme"),
        ("a.sch", "(f)", "scheme"),
        ("a.scm.in", "(f @A@)", "scheme"),
        ("a.lisp.in", "(f)", "common-lisp"),
        ("run", "#!/usr/bin/env -S sbcl --script\n", "common-lisp"),
        ("run", "#!/usr/bin/guile-3.0 -s\n!#\n", "scheme"),
        ("run", '#!/bin/sh\nexec guile -s "$0"\n!#\n', "scheme"),
        ("a.txt", ";; -*- Mode: Lisp; Package: A -*-\n", "common-lisp"),
        ("a.txt", ";; -*- scheme -*-\n", "scheme"),
        ("a.txt", "(f)\n; vim: set ts=2 ft=scheme:\n", "scheme"),
        ("a.txt", "(f)\n;; Local Variables:\n;; mode: scheme\n;; End:\n", "scheme"),
        ("a.rktl", ";; -*- scheme -*-\n", "racket"),
        ("a.scm", ";; -*- lisp -*-\n(define a 1)", "scheme"),
        ("a.lisp", "(define-syntax a\n  (syntax-rules () ((_ b ...) 1)))", "scheme"),
    ],
)
def test_ours(name, text, dialect):
    assert identify(f"/p/{name}", text, DEFAULT) == (dialect, False)


def test_an_editors_language_counts_last():
    assert language("a", "(f)", "commonlisp") == "common-lisp"
    assert language("a.scm", "(f)", "lisp") == "scheme"
    assert language("a.el", "(f ?\\))", "lisp") == "Emacs Lisp"


@pytest.mark.parametrize("text", ["x = 1", "#!/bin/sh\nexec sbcl --script a.lisp\n"])
def test_nothing_says_that_it_is_lisp(text):
    assert identify("/p/a.txt", text, DEFAULT) == ("racket", True)


OTHERS = {
    "a.sls": "{% set p = pillar.get('a') %}\nnginx:\n  pkg.installed:\n    - name: x\n",
    "b.sls": "# State\ninclude:\n  - a\n",
    "a.cl": "#define f(x) (x, 1)\n__kernel void k(int a)\n{\n    g(a);\n}\n",
    "b.cl": "(*\n  It isn't Lisp.\n*)\nclass Main {\n  main() : Int { 0 };\n};\n",
    "a.lisp": "(defpackage <% @var name %>\n(:use :cl))\n",
    "a.asd": "(defsystem {{ name }}\n:serial t)\n",
    "a.ss": "<% if $A %>\n  <p>$B :)</p>\n<% end_if %>\n",
    "a.lsp": '(defun c:go (/ a)\n(setvar "x" 0)\n(princ))\n',
    "b.lsp": "(context 'A)\n(define (f x)\n(println {a)}))\n",
    "c.lsp": "#!/usr/bin/env newlisp\n(f\n1)",
    "a.scm": '((word) @w\n(#eq? @w "x"))\n',
    "b.scm": "(call . (name) @n .)\n",
    "queries/c.scm": "(a\n(b))\n",
    "doc.scrbl": "Some prose :)\n  @section{A}\n",
}


@pytest.mark.parametrize("name", OTHERS)
def test_another_language_gets_one_notice_at_most_and_no_edit(name, project, run):
    path = project({name: OTHERS[name]}) / name
    status, out, _ = run("check", "--format=concise", name)
    assert (status, out.count("\n"), out.count("[foreign-text]")) == (0, 1, 1)
    assert run("check") == (
        0,
        "",
        "Checked 0 files: no errors. Passed over 1 file in other languages.\n",
    )
    status, _, err = run("fmt", name)
    assert (status, "left alone: it is " in err, path.read_text()) == (0, True, OTHERS[name])


@pytest.mark.parametrize("suffix", [".scm", ".ss", ".sls", ".cl", ".lsp"])
@pytest.mark.parametrize(
    "text",
    [
        "define (f x)\n  (g x))",
        "defun f (x)\n  (g x))",
        ")\n(f)",
        '"note\n(f a: 1)\n',
        "A comment that lost its mark: see\n(define (f x)\n  (@ g x)",
        "<<<<<<< HEAD\n(define a 1)\n=======\n(define a 2\n>>>>>>> other\n",
        "x)",
    ],
)
def test_a_broken_lisp_file_never_passes_as_foreign(suffix, text):
    assert language(f"a{suffix}", text) in ("scheme", "common-lisp")
