"""What is learned from the templates of a project's macros."""

import pytest

from lispread_server.analysis.spelling import RefusedError
from support.names import Marked

R = "#lang racket/base\n"
EACH = "(define-syntax-rule (each (x xs) body ...) (for-each (lambda (x) body ...) xs))"
OVER = "(defmacro over ((x xs) &body body) `(dolist (,x ,xs) ,@body))"
MAKER = "(define-syntax-rule (command (name arg ...) body) (define (name arg ...) body))"
CASES = {
    "binds in the body": {"a.rkt": f"{R}{EACH}(define n 1) (each («n» (list n)) ¦n)"},
    "but not in the value": {"a.rkt": f"{R}{EACH}(define «n» 1) (each (n (list ¦n)) n)"},
    "from another file": {
        "m.rkt": f"{R}(provide each){EACH}",
        "a.rkt": f'{R}(require "m.rkt") (each («n» 1) ¦n)',
    },
    "defines": {"a.rkt": f"{R}{MAKER}(command («go» x) x) (¦go 1)"},
    "its parameters": {"a.rkt": f"{R}{MAKER}(define x 1) (command (go «x») ¦x)"},
    "defines and exports": {
        "m.rkt": f"{R}(define-syntax-rule (offered n v) (begin (provide n) (define n v)))"
        "(offered «size» 1)",
        "a.rkt": f'{R}(require "m.rkt") ¦size',
    },
    "splices definitions": {
        "a.rkt": f"{R}(define-syntax-rule (group form ...) (begin form ...))"
        "(group (define «x» 1)) ¦x"
    },
    "through another macro": {
        "a.rkt": f"{R}{EACH}(define-syntax-rule (twice x e) (each (x '(1 2)) e)) (twice «k» ¦k)"
    },
    "the rule that fits": {
        "a.scm": "(define-syntax on (syntax-rules (in) ((_ x in xs . b) (map (lambda (x) . b) xs))"
        " ((_ x e) (list x e)))) (define k 1) (on «k» in '(1) (list ¦k))"
    },
    "a backquote": {"a.lisp": f"{OVER}(defun f (n) (over («n» (list n)) (print ¦n)))"},
    "with fresh names": {
        "a.lisp": "(defmacro keep (x v &body b) (let ((g (gensym))) `(let* ((,g ,v) (,x ,g)) ,@b)))"
        "(defun f («n») (keep n ¦n n))"
    },
    "a definition in another file": {
        "m.lisp": "(defmacro handler (name args &body b) `(defun ,name ,args ,@b))",
        "b.lisp": "(handler «home» (req) req)",
        "a.lisp": "(¦home 1)",
    },
    "not what a test only names": {
        "m.lisp": "(defmacro %defcmp (n) `(defun ,n (a b) (< a b))) (%defcmp «less»)",
        "t.lisp": "(defmacro defcmptest (n a) `(assert (apply #',n ',a))) (defcmptest less (1 2))",
        "a.lisp": "(¦less 1 2)",
    },
    "Scheme's `define-macro`": {
        "a.scm": "(define-macro (with x v . body) `(let ((,x ,v)) ,@body)) (with «k» 1 ¦k)"
    },
}


@pytest.mark.parametrize("files", CASES.values(), ids=CASES)
def test_a_template_shows_what_is_bound(project, files):
    marked = Marked(project, files)
    assert marked.definitions() == marked.expected


def test_a_plain_template_is_understood(project):
    marked = Marked(project, {"a.lisp": f"{OVER}(¦over (n 1) (print n))"})
    assert marked.names.is_understood(marked.names.analysis.at(marked.offset))


NOT_WHOLE = {
    "an anaphor": "(defmacro m (a b) `(let ((it ,a)) ,b)) (¦m 1 (f it))",
    "computed output": "(defmacro m (a b) (list 'let a b)) (¦m ((x 1)) x)",
    "an argument that is taken apart": "(defmacro m (a) `(list ,@(mapcar #'car a))) (¦m ((x 1)))",
    "an unknown macro inside": "(defmacro m (a b) `(lib:with ,a ,b)) (¦m x x)",
    "clauses": "(defmacro m (a &rest c) `(case ,a ,@c)) (¦m x (one 1))",
    "bindings in sequence": "(defmacro m ((a b) (c d)) `(let* ((,a ,b) (,c ,d)))) (¦m (x 1) (y z))",
    "a name that is also data": "(defmacro m (a) `(cons ',a ,a)) (¦m x)",
}


@pytest.mark.parametrize("text", NOT_WHOLE.values(), ids=NOT_WHOLE)
def test_a_macro_that_does_more_stays_unknown(project, text):
    marked = Marked(project, {"a.lisp": text})
    assert not marked.names.is_understood(marked.names.analysis.at(marked.offset))


def test_a_learned_definition_is_renamed(project):
    marked = Marked(project, {"a.rkt": f"{R}{MAKER}(command (¦go x) x) (go 1)"})
    assert marked.renamed("run")["a.rkt"].endswith("(command (run x) x) (run 1)")


def test_but_not_if_the_macro_also_keeps_its_spelling(project):
    text = "(defmacro task (n) `(progn (defun ,n ()) (note ',n))) (defun note (n) n) (task ¦go)"
    with pytest.raises(RefusedError, match="macro"):
        Marked(project, {"a.lisp": text}).renamed("run")
