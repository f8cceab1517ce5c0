"""Signatures are true or absent."""

import pytest

from support.names import Marked

CLASS = "(defclass pt () ((xs :accessor pt-xs :writer put-xs :initform (list 1 2))))"
BOX = "(defstruct box w (h 1))"
RECORD = "(define-record-type pt (make-pt x y) pt? (x pt-x set-pt-x!) (y pt-y))"
WITH = "(defmacro w ((var path &key mode) &body b) b)"


@pytest.mark.parametrize(
    ("name", "text", "label", "marked"),
    [
        ("a.lisp", CLASS + "(pt-xs ¦p)", "(pt-xs pt)", "pt"),
        ("a.lisp", CLASS + "(put-xs 1 ¦)", "(put-xs new-value pt)", "pt"),
        ("a.lisp", BOX + "(box-w ¦)", "(box-w box)", "box"),
        ("a.lisp", BOX + "(box-p ¦)", "(box-p object)", "object"),
        ("a.lisp", BOX + "(make-box :w 1 :h ¦)", "(make-box &key w h)", "h"),
        ("a.lisp", "(defstruct (b (:constructor b (h w))) w h) (b 1 ¦)", "(b h w)", "w"),
        ("a.lisp", "(define-modify-macro addf (n) +) (addf x ¦)", "(addf place n)", "n"),
        ("a.lisp", "(defmethod m :after ((a t) b)) (m ¦)", "(m (a t) b)", "(a t)"),
        ("a.lisp", "(flet ((f (a &aux z) a)) (f ¦))", "(f a)", "a"),
        ("a.lisp", "(defmacro m (&whole w a &environment e)) (m ¦)", "(m a)", "a"),
        ("a.lisp", WITH + "(w (s ¦) 1)", "(w (var path &key mode) &body b)", "path"),
        ("a.lisp", WITH + "(w (list 1 :mode ¦) 1)", "(w (var path &key mode) &body b)", "mode"),
        ("a.lisp", WITH + "(w (s (car ¦)) 1)", "(car list)", "list"),
        ("a.lisp", "(defun f (a b) a) (f #+sbcl 1 #-sbcl 2 ¦)", "(f a b)", "b"),
        ("a.lisp", "(defun f (a &key b) a) (f :b ¦)", "(f a &key b)", None),
        (
            "a.lisp",
            "(defmethod close ((x c) &key)) (close ¦)",
            "(close stream &key abort)",
            "stream",
        ),
        ("a.lisp", "(defun f (a) a) (defun (setf f) (v a i) v) (setf (f 1 ¦) 3)", "(f a i)", "i"),
        ("a.scm", "(import (rnrs)) (error ¦)", "(error who message irritant1 ...)", "who"),
        (
            "a.scm",
            "(import (rnrs bytevectors)) (bytevector-copy! ¦)",
            "(bytevector-copy! source source-start target target-start len)",
            "source",
        ),
        ("a.scm", "(define (two a) a) (define (two a b) a) (two 1 ¦)", "(two a b)", "b"),
        ("a.scm", "(car ¦x)", "(car pair)", "pair"),
        (
            "a.scm",
            "(use-modules) (use-modules (a)) (assoc-ref a ¦)",
            "(assoc-ref alist key)",
            "key",
        ),
        ("a.scm", "(define c (let ((n 0)) (lambda (step) n))) (c ¦)", "(c step)", "step"),
        ("a.scm", "(define f (case-lambda ((a) 1) ((a b) 2))) (f 1 ¦)", "(f a b)", "b"),
        ("a.scm", "(define* (f a #:key (b 1)) a) (f 1 #:b ¦)", "(f a #:key (b 1))", "(b 1)"),
        ("a.scm", "(let loop ((i 0) (sum 1)) (loop 1 ¦))", "(loop i sum)", "sum"),
        ("a.scm", "(define (f a) a) (define g f) (g ¦)", "(g a)", "a"),
        ("a.scm", RECORD + "(make-pt 1 ¦)", "(make-pt x y)", "y"),
        ("a.scm", RECORD + "(pt-x ¦)", "(pt-x pt)", "pt"),
        ("a.scm", RECORD + "(set-pt-x! p ¦)", "(set-pt-x! pt v)", "v"),
        ("a.scm", "(define-record-type p (fields (mutable x) y)) (make-p ¦)", "(make-p x y)", "x"),
        ("a.scm", "(define-syntax m (syntax-rules () ((_ a b) 1))) (m 1 ¦)", "(m a b)", "b"),
        ("a.rkt", "(hash-ref h k ¦)", "(hash-ref hash key [failure-result])", "[failure-result]"),
        ("a.rkt", "(define ¦)", "(define id expr)", "id"),
        ("a.rkt", "(cond ¦)", "(cond cond-clause ...)", "cond-clause"),
        ("a.rkt", "(lambda ¦)", "(lambda kw-formals body ...+)", "kw-formals"),
        ("a.rkt", "(define ((f a) b) 1) (f ¦)", "(f a)", "a"),
        ("a.rkt", "(struct p ([x #:mutable])) (set-p-x! ¦)", "(set-p-x! p v)", "p"),
        ("a.rkt", "(define-syntax-rule (m a b ...) 1) (m 1 2 ¦)", "(m a b ...)", "b"),
        (
            "a.rkt",
            "(require (prefix-in i: 2htdp/image)) (i:scale ¦)",
            "(i:scale factor image)",
            "factor",
        ),
    ],
)
def test_a_signature(project, name, text, label, marked):
    labels, found = Marked(project, {name: text}).signatures()
    assert (labels[0], found) == (label, marked)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.rkt", "(define-syntax (m stx) (expand stx)) (m ¦)"),
        ("a.rkt", "(define-syntax m (lambda (stx) stx)) (m ¦)"),
        ("a.rkt", "(define-syntax-rule (def-op (n a)) (define (n c a) a)) (def-op (f w)) (f ¦)"),
        ("a.rkt", "(define-syntax-rule (define-v (n a)) (define n 1)) (define-v (f w)) (f ¦)"),
        ("a.rkt", "(struct kid base (x)) (kid ¦)"),
        ("a.rkt", "(define (f x) ¦)"),
        ("a.rkt", "(define (first ¦) 1)"),
        ("a.rkt", "(when x ¦)"),
        ("a.rkt", "(cond [a b]\n  ¦)"),
        ("a.rkt", "(lambda (car) (car ¦))"),
        ("a.rkt", "'(car ¦)"),
        ("a.rkt", "(new c% [first ¦])"),
        ("a.rkt", "(cond [list ¦])"),
        ("a.lisp", "(handler-case 1 (error ¦))"),
        ("a.lisp", WITH + "(w (s p) ¦)"),
        ("a.lisp", "(defrule digit (or a b)) (digit ¦)"),
        ("a.lisp", "(defpackage :p (:use :cl) (:shadow :car)) (in-package :p) (car ¦)"),
        ("a.scm", "(import (scheme base)) (assoc-ref ¦)"),
    ],
)
def test_no_signature(project, name, text):
    assert Marked(project, {name: text}).signatures() == ([], None)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        (
            "(: half (-> Integer Real))\n(define (half n) n)\n(ha¦lf 1)",
            "(: half (-> Integer Real))",
        ),
        ("(provide (contract-out [f (-> a b)]))\n(define (f n) n)\n(¦f 1)", "[f (-> a b)]"),
        ("(define/contract (f n)\n  (-> a b)\n  n)\n(¦f 1)", "(define/contract (f n) (-> a b) ..."),
    ],
)
def test_a_hover_shows_the_type_or_the_contract(project, text, shown):
    assert shown in Marked(project, {"a.rkt": text}).hover().code.splitlines()


@pytest.mark.parametrize(
    ("name", "text", "note", "code", "page"),
    [
        (
            "a.rkt",
            "(¦map f l)",
            "A standard function.",
            "(map proc lst ...+)",
            "reference/pairs.html#",
        ),
        ("a.rkt", "(¦range 1)", "A standard function.", "(range end)", "reference/pairs.html#"),
        ("a.lisp", "(¦mapcar f l)", "A standard function.", "(mapcar function", "f_mapc_.htm"),
        (
            "a.scm",
            "(import (srfi 1)) (¦fold f 0 l)",
            "A function of srfi/srfi-1.",
            "(fold ",
            "srfi-1.html",
        ),
        ("a.scm", "(define-module (m)) (¦1+ 1)", "A function of guile.", "(1+ ", "Arithmetic.html"),
    ],
)
def test_a_standard_name_has_its_signature_and_its_page(project, name, text, note, code, page):
    found = Marked(project, {name: text}).hover()
    assert found.note == note
    assert found.code.startswith(code)
    assert page in found.link


@pytest.mark.parametrize(
    ("name", "text", "note"),
    [
        ("a.lisp", "(typecase x (¦list 1))", "A standard type."),
        ("a.lisp", "(loop for x in l ¦count x)", None),
        ("a.rkt", "(send o ¦add1 1)", None),
        ("a.rkt", "(struct-copy a v [¦first 1])", None),
        ("a.rkt", "(cond [¦else 1])", "A standard macro."),
    ],
)
def test_a_spelling_alone_is_not_the_standard_function(project, name, text, note):
    found = Marked(project, {name: text}).hover()
    assert (found and found.note) == note
