import pytest

from lispread_server.analysis.spelling import RefusedError
from support.names import Marked

LANG = "#lang racket/base\n"


@pytest.mark.parametrize(
    ("name", "text", "result"),
    [
        ("a.rkt", "(define (f ¦x) (let ([x x]) x) 'x x)", "(define (f z) (let ([x z]) x) 'x z)"),
        ("a.rkt", "(struct ¦p (x)) (p-x (p 1)) p? p-y", "(struct z (x)) (z-x (z 1)) z? p-y"),
        (
            "a.rkt",
            "(struct p (¦x) #:mutable) (set-p-x! a (p-x a))",
            "(struct p (z) #:mutable) (set-p-z! a (p-z a))",
        ),
        ("a.rkt", "(syntax-parse s [¦x:id #'x.name])", "(syntax-parse s [z:id #'z.name])"),
        ("a.rkt", "(class o (init-field ¦n [m n]))", "(class o (init-field [(z n)] [m z]))"),
        ("a.rkt", "(class o (inherit ¦m) (m))", "(class o (inherit [z m]) (z))"),
        (
            "a.rkt",
            "(define (f ¦x) x)\n\n(define (g)\n  (h",
            "(define (f z) z)\n\n(define (g)\n  (h",
        ),
        (
            "a.rkt",
            "(define-language L (e 1)) (define-metafunction L [(f ¦e e) (g e)])",
            "(define-language L (e 1)) (define-metafunction L [(f (name z e) (name z e)) (g z)])",
        ),
        (
            "a.rkt",
            "(define-signature s^ (a)) (unit (import) (export s^) (define ¦b 1) (define a b))",
            "(define-signature s^ (a)) (unit (import) (export s^) (define z 1) (define a z))",
        ),
        (
            "a.rkt",
            "(define-syntax-class c #:attributes (a) (pattern (a ¦b) #:when #'b))",
            "(define-syntax-class c #:attributes (a) (pattern (a z) #:when #'z))",
        ),
        ("a.rkt", "(m (match-define (list ¦a) b) a)", "(m (match-define (list z) b) z)"),
        ("a.rkt", "(require/typed lib [¦f Any]) f", "(require/typed lib [(f z) Any]) z"),
        ("a.rkt", "(lazy-require [lib (¦f)]) (f)", "(lazy-require [lib ((f z))]) (z)"),
        (
            "a.rkt",
            "(define-judgment-form L #:mode (j I O) [(j any ¦real) --- (j (any) real)])",
            "(define-judgment-form L #:mode (j I O) [(j any (name z real)) --- (j (any) z)])",
        ),
        ("a.rkt", "(m [(p) (define ¦a 1) a])", "(m [(p) (define z 1) z])"),
        ("a.rkt", "(syntax-parse s [¦id:id #'id])", "(syntax-parse s [z:id #'z])"),
        (
            "a.rkt",
            "(struct p () #:methods g [] #:constructor-name ¦m) (m)",
            "(struct p () #:methods g [] #:constructor-name z) (z)",
        ),
        (
            "a.lisp",
            "(defgeneric g (¦a b) (:argument-precedence-order b a) (:method (a b) a))",
            "(defgeneric g (z b) (:argument-precedence-order b z) (:method (a b) a))",
        ),
        ("a.lisp", "(defun f (&key ¦a (b a)) A)", "(defun f (&key ((:a z)) (b z)) z)"),
        ("a.lisp", "(defun f (&key (¦a 1)) a)", "(defun f (&key ((:a z) 1)) z)"),
        (
            "a.lisp",
            "(defun f () (flet ((¦f () (return-from f (f)))) (f) (return-from f)))",
            "(defun f () (flet ((z () (return-from z (f)))) (z) (return-from f)))",
        ),
        (
            "a.lisp",
            "(block f (labels ((¦f () (return-from f))) (return-from f)))",
            "(block f (labels ((z () (return-from z))) (return-from f)))",
        ),
        ("a.lisp", "(with-gensyms (¦a) `(f ,a))", "(with-gensyms (z) `(f ,z))"),
        ("a.lisp", "(with-slots (¦a) o a)", "(with-slots ((z a)) o z)"),
        ("a.lisp", "(defun f (¦list) (list list))", "(defun f (z) (list z))"),
        ("a.lisp", "(defstruct ¦p x) (p-x (make-p))", "(defstruct z x) (z-x (make-z))"),
        (
            "a.lisp",
            "(defclass ¦c () ()) (make-instance 'c)",
            "(defclass z () ()) (make-instance 'z)",
        ),
    ],
)
def test_in_one_file(project, name, text, result):
    assert Marked(project, {name: text}).renamed("z") == {name: result}


def test_across_racket_modules(project):
    files = {
        "lib.rkt": LANG + "(provide f (rename-out [f g])) (define (f) 1)",
        "a.rkt": LANG + '(require (prefix-in l: "lib.rkt")) (¦l:f) (l:g)',
        "b.rkt": LANG + '(require (rename-in "lib.rkt" [f h])) (h)',
        "c.rkt": LANG + "(define (f) 2)",
    }
    assert Marked(project, files).renamed("z") == {
        "lib.rkt": LANG + "(provide z (rename-out [z g])) (define (z) 1)",
        "a.rkt": LANG + '(require (prefix-in l: "lib.rkt")) (l:z) (l:g)',
        "b.rkt": LANG + '(require (rename-in "lib.rkt" [z h])) (h)',
    }


def test_across_packages(project):
    files = {
        "package.lisp": '(defpackage :lib (:use :cl) (:export "F"))',
        "lib.lisp": "(in-package :lib) (declaim (inline f)) (defun ¦f ())",
        "a.lisp": "(lib:f) (defun f ())",
    }
    assert Marked(project, files).renamed("z") == {
        "package.lisp": '(defpackage :lib (:use :cl) (:export "Z"))',
        "lib.lisp": "(in-package :lib) (declaim (inline z)) (defun z ())",
        "a.lisp": "(lib:z) (defun f ())",
    }


@pytest.mark.parametrize(
    ("name", "text", "new", "reason"),
    [
        ("a.rkt", "(define (f ¦x y) x)", "y", "`y` is already defined"),
        (
            "a.rkt",
            "(define (f ¦x) (let ([y 1]) x))",
            "y",
            "`x` at a.rkt:1 would mean something else",
        ),
        ("a.rkt", "(define (f ¦x) (car x))", "car", "capture the `car`"),
        ("a.rkt", "(define (f ¦x) (if x 1 2))", "if", "capture the `if`"),
        ("a.rkt", "(define ¦a 1) (define b 2)", "b", "already defined"),
        ("a.rkt", "(struct ¦p (x)) (define (q-x) 1)", "q", "`q-x`"),
        *(
            ("a.rkt", "(define ¦a 1)", new, "not a valid name")
            for new in ["", "a b", "1", "(", "#t", "'a", "..."]
        ),
        ("a.rkt", "(¦car x)", "z", "not defined in the workspace"),
        ("a.rkt", "(define (f ¦x) (my-let ([x 1]) x))", "z", "`my-let` may bind"),
        (
            "a.rkt",
            "(define-syntax-rule (m v b) (other v b)) (define (f ¦x) (m x x))",
            "z",
            "`m` may bind",
        ),
        ("a.rkt", "(define-foreign ¦a)", "z", "does not know may define"),
        ("a.rkt", "(struct p (x)) ¦p-x", "z", "made from other names"),
        ("a.rkt", "(struct p (¦x)) (my-copy p a [x 1])", "z", "field may also be named"),
        ("a.rkt", "(class o (define/public (¦m) 1)) (send a m)", "z", "may be the same method"),
        ("a.rkt", "(class o (define/override (¦m) 1))", "z", "another class"),
        ("a.rkt", "(define (f ¦x)\n  (g x)\n\n(f 1)", "z", "has an error"),
        ("a.rkt", "#lang mine\n(define ¦a 1)", "z", "not read for certain"),
        ("a.lisp", "(defun ¦f () (block g (return-from f)))", "g", "would mean something else"),
        (
            "a.lisp",
            "(defmacro m (a b)) (m (f (g x)) (lambda (¦x) x))",
            "z",
            "nothing that is known binds it",
        ),
        ("a.lisp", "(with-gensyms (¦a) (symbol-name a))", "z", "named after it"),
        ("a.rkt", "(define-signature s^ (a)) (unit (export s^) (define ¦a 1))", "z", "may export"),
        ("a.rkt", "(unit (import) (export other^) (define ¦a 1))", "z", "may export"),
        ("a.rkt", "#lang racket/unit\n(import) (export s^) (define ¦a 1)", "z", "may export"),
        ("a.rkt", "(struct p () #:methods gen:x [(define (¦m p) 1)])", "z", "may be a method"),
        ("a.rkt", "(define-generics g (m g) #:fallbacks [(define ¦m 1)])", "z", "may be a method"),
        ("a.rkt", "(define-generics g (¦m g))", "z", "by its name"),
        ("a.rkt", "(require/typed/provide lib [¦f Any])", "z", "by its name"),
        ("a.rkt", "(require/typed lib [#:struct ¦p ([x : Any])])", "z", "by its name"),
        ("a.rkt", "(require/typed lib [#:struct p ([¦x : Any])])", "z", "by its name"),
        ("a.rkt", "(define-syntax-class c (pattern (¦a))) #'x.a", "z", "is an attribute"),
        ("a.rkt", "(define-syntax-class c #:attributes (a) (pattern ¦a))", "z", "is an attribute"),
        ("a.rkt", "(syntax-parse s #:literal-sets (k) [(¦begin e) 1])", "z", "set of literals"),
        ("a.rkt", "(let ([¦up 1]) (syntax-case* s (up) same? [(up) up]))", "z", "as a literal"),
        (
            "a.rkt",
            "(define (inner) #'(add1 n)) (define (outer) #`(lambda (¦n) #,(inner)))",
            "z",
            "nothing that is known binds it",
        ),
        (
            "a.rkt",
            "(: f (All (¦A) (A -> A))) (define (f x) (ann x A))",
            "z",
            "nothing that is known binds it",
        ),
        ("a.rkt", "(define-metafunction L [(f ¦any_1) (z any_1)])", "z", "what it matches"),
        (
            "a.rkt",
            "(define-metafunction L [(f ¦any_1) 'any_1])",
            "z",
            "nothing that is known binds it",
        ),
        ("a.rkt", "(define-judgment-form L #:mode (j I) [(j ¦any) (k any)])", "z", "may define"),
        ("a.rkt", "(define-signature s^ (¦a))", "z", "units know"),
        ("a.rkt", "(syntax-parse s [(_ :c) #'(define ¦name 1)])", "z", "may be a pattern variable"),
        ("a.lisp", "(let ((¦*x* 1)) *x*)", "z", "special variable"),
        ("a.lisp", "(defvar v) (let ((¦x 1)) x)", "v", "special variable"),
        ("a.lisp", "(let ((¦x 1)) (declare (special x)) (f))", "z", "knows `x` by its name"),
        ("a.lisp", "(defmacro m () `(f x)) (let ((¦x 1)) (m))", "z", "spells the name itself"),
        (
            "a.lisp",
            "(defmacro m (b) `(let ((it 1)) ,b)) (let ((¦x 1)) (m (f x)))",
            "it",
            "spells the name",
        ),
        ("a.lisp", "(defun ¦f ()) (print 'f)", "z", "is quoted"),
        ("a.lisp", "(defun ¦f ())", "list", "standard name"),
        ("a.lisp", "(defmethod ¦print-object (o s))", "z", "outside the workspace"),
        ("a.lisp", "(defun f (¦x) x)", "p:q", "not a valid name"),
        ("a.scm", "(define* (f #:key ¦k) k)", "z", "as a keyword"),
    ],
)
def test_a_refusal_says_why(project, name, text, new, reason):
    with pytest.raises(RefusedError) as refusal:
        Marked(project, {name: text}).renamed(new)
    assert reason in str(refusal.value)


def test_a_library_outside_the_workspace_is_never_edited(project, tmp_path_factory):
    library = tmp_path_factory.mktemp("outside") / "lib.rkt"
    library.write_text(LANG + "(provide f) (define (f) 1)")
    with pytest.raises(RefusedError, match="outside the workspace"):
        Marked(project, {"a.rkt": f'{LANG}(require (file "{library.as_posix()}")) (¦f)'}).renamed(
            "z"
        )
