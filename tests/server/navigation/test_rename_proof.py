"""Renames that could break a program. `«»` marks what becomes `zq`; the rest must stay."""

import re

import pytest

from lispread_server.analysis.spelling import RefusedError
from support.names import MARK, Marked

RKT = "#lang racket\n"
LIB = RKT + "(provide «run») (define (¦«run») 1)"
GUILE = "(define-module (m a) #:export («run»)) (define (¦«run») 1)"
PACKAGE = "(defpackage :p (:use :cl) (:export #:«greet»)) (in-package :p) (defun ¦«greet» () 1)"


def as_files(case):
    if isinstance(case, dict):
        return case
    return {"a.lisp" if re.search(r"\(def(?!ine[ /])", case) else "a.rkt": case}


def with_new_name(text):
    return MARK.sub("", re.sub("«(.*?)»", lambda m: "ZQ" if m[1].isupper() else "zq", text))


MADE = {
    "special variables": [
        "(defvar *¦«depth»* 0) (defun show () *«depth»*) (print (let ((*«depth»* 1)) (show)))",
        "(defvar *«d»* 0) (defun f (&key ((:depth *¦«d»*) 0)) *«d»*)",
        "(defvar «d» 0) (defun f (¦«d») (declare (special «d»)) «d») (defun g () (boundp '«d»))",
        "(declaim (special ¦«d»)) (defun f («d») (g)) (defun g () «d»)",
        {"a.lisp": "(defparameter ¦«d» 0)", "b.lisp": "(defmacro m (b) `(let ((«d» 1)) ,b))"},
        "(defvar *¦«lock»* 1) (bt:with-lock-held (*«lock»*) 1)",
    ],
    "templates": [
        "(defun ¦«look» (k) k) (defmacro try (k) (let ((v 1)) `(when-let (,v («look» ,k)) ,v)))",
        "(defun ¦«look» (k) k) (defmacro try (v k) `(if-let (,v («look» ,k)) ,v))",
        "(defun ¦«small-p» (x) x) (deftype small () `(satisfies «small-p»))",
        "(deftype ¦«pos» () 'fixnum) (deftype both () `(and «pos» (cons «pos» t)))",
        "(defun ¦«name» ()) (defmacro m () `(print name))",
        "(defun ¦«most» ()) (defmacro m () `(lambda () (declare (fixnum most)) most))",
    ],
    "structures": [
        "(defstruct base ¦«id») (defstruct (kid (:include base))) (kid-«id» (make-kid :«id» 1))",
        "(defstruct base id) (defstruct (¦«kid» (:include base))) («kid»-id (make-«kid»))",
        {
            "a.lisp": "(defstruct base ¦«id»)",
            "b.lisp": "(defstruct (kid (:include base («id» 2)) (:conc-name k-))) (k-«id» x)",
        },
        "(defstruct pt ¦«x») (slot-value p '«x») #s(pt :«x» 1) (other :x 1)",
        "(defstruct ¦«pt» x) #s(«pt» :x 1) (typep a '(or null «pt»))",
        "(defstruct (pt (:constructor pt («x» &optional (y «x»)))) ¦«x» y) (pt-«x» (pt :x))",
        "(defun ¦«new» () 1) (defstruct (box (:constructor box (&aux (id («new»))))) id)",
        "(defun ¦«new» () 1) (defstruct a n) (defstruct (b (:include a (n («new»)))))",
        RKT + "(struct acct (¦«funds»)) (λ (a) (struct-copy acct a [«funds» (acct-«funds» a)]))",
        {
            "a.rkt": RKT + "(provide (contract-out [struct p ([«x» any/c])])) (struct p (¦«x»))",
            "b.rkt": RKT + '(require "a.rkt") (match v [(struct* p ([«x» x])) (p-«x» x)])',
        },
    ],
    "namespaces": [
        "(defclass ¦«u» () ()) (defclass b () (u)) (slot-value (make-instance '«u») 'u)",
        "(defclass ¦«point» () ()) (defun point (x) x) (mapcar 'point '(1))",
        "(defclass ¦«meta» (standard-class) ()) (defclass thing () () (:metaclass «meta»))",
        "(defstruct ¦«box») (declaim (sb-ext:freeze-type «box»))",
        "(defclass c () ((¦«w» :accessor w :initarg :w))) (slot-value (w o) '«w»)",
        "(defclass c () ((¦«string»))) (defmethod m ((s string)) (slot-value s '«string»))",
        "(defun ¦«retry» ()) (restart-case («retry») (retry () (go retry)))",
        "(define-condition ¦«oops» (error) ()) (signals «oops» (error '«oops»))",
    ],
    "quoted functions": [
        "(defun ¦«f» () 1) (setf (documentation '«f» 'function) \"One.\") (funcall '«f»)",
        "(defun ¦«f» (x) x) (sort l #'< :key '«f») (macroexpand '(«f» 1))",
        {"p.lisp": PACKAGE, "a.lisp": "(import 'p:«greet») («greet»)"},
    ],
    "names in text": [
        {
            "a.lisp": "(defun ¦«run-tests» () 1)",
            "app.asd": '(defsystem "app" :components ((:file "run-tests"))\n'
            "  :perform (test-op (o c) (symbol-call :cl-user :«run-tests»)))",
        },
        {"p.lisp": PACKAGE, "app.asd": '(defsystem "greet" :entry-point "p::«greet»")'},
        {"p.lisp": PACKAGE, "a.lisp": '(find-symbol "«GREET»" :p) (find-symbol "GREET" :cl)'},
        '(defun ¦«show» (s x &rest r) (princ x s)) (format t "show ~/«show»/" 1) ; show',
        "(defun ¦«name» (&key name) name) («name» :name 1) #+(or) (name) #+name 2",
        {"p.lisp": PACKAGE.replace("greet", "σ"), "a.lisp": "(p:«σ»)"},
    ],
    "other ways to import": [
        {
            "a.rkt": LIB,
            "b.rkt": '#lang typed/racket\n(require/typed "a.rkt" [«run» (-> Any)]) («run»)',
        },
        {"a.rkt": LIB, "b.rkt": '#lang typed/racket\n(require/typed "a.rkt" [(«run» go) Any]) go'},
        {"a.rkt": LIB, "b.rkt": RKT + '(lazy-require ["a.rkt" («run»)]) («run»)'},
        {
            "a.rkt": RKT + "(define (¦«run») 1)",
            "b.rkt": RKT + '(require/expose "a.rkt" («run»)) «run»',
        },
        {"a.rkt": LIB, "b.rkt": RKT + "(define (f) (dynamic-require \"a.rkt\" '«run»)) 'run"},
        {
            "a.rkt": LIB,
            "b.scrbl": '#lang scribble/manual\n@(require (for-label "a.rkt"))\n'
            "@defproc[(«run» [run any/c]) any]{To run, call @racket[«run»].}",
        },
        {"m/a.scm": GUILE, "b.scm": "(module-ref (resolve-interface '(m a)) '«run»)"},
        {"m/a.scm": "(define-module (m a)) (define (¦«run») 1)", "b.scm": "((@@ (m a) «run»))"},
        {
            "a.rkt": RKT + "(provide (rename-out [«run» run])) (define (¦«run») 1)",
            "b.rkt": RKT + '(require "a.rkt") (run)',
        },
        {"a.rkt": LIB, "b.rkt": RKT + "(run)", "c.rkt": RKT + "(require racket/list) (list run)"},
        {"m/a.scm": "(define-module (m a)) (define-public ¦«tool» 1) #~(list #$«tool» tool)"},
    ],
    "included files": [
        {"a.rkt": RKT + '(define (¦«f») 1) (include "part.rktl")', "part.rktl": "(«f»)"},
        {
            "a.sld": '(define-library (a) (begin (define (¦«f») 1)) (include "part.scm"))',
            "part.scm": "(define (g) («f»))",
        },
        {
            "m/a.scm": '(define-module (m a)) (define (¦«f») 1) (include-from-path "m/part")',
            "m/part.scm": "(«f»)",
        },
        {
            "a.sld": "(define-library (a) (export «f»)\n"
            '  (cond-expand (chibi (include "one.scm")) (else (include "two.scm"))))',
            "one.scm": "(define (¦«f») 1)",
            "two.scm": "(define («f») 2)",
        },
    ],
    "forms of other libraries": [
        {
            "a.rkt": RKT + "(provide term) (define (term x) x)",
            "b.rkt": RKT + '(require "a.rkt") (define (¦«double» x) x) (term («double» 1))',
        },
        RKT + "(define (¦«node» x) x) (parser (grammar (term [(NUM) («node» $1)])))",
        "(defmacro with-point (bindings &body body) (f bindings body)) (defun ¦«here» ())\n"
        "(with-point ((p («here»))) (print («here»)))",
    ],
    "negated patterns": [
        RKT + "(define ¦«n» 1) (match 5 [(not (list n)) «n»])",
        RKT + "(match v [(list ¦«n» (not «n»)) «n»])",
        {"a.scm": "(use-modules (ice-9 match)) (define ¦«n» 1) (match 5 ((not (n)) «n»))"},
    ],
    "inner imports": [
        {
            "one.rkt": RKT + "(provide f) (define (f a) 1)",
            "a.rkt": RKT + '(define (¦«f») 2) (module+ main (require "one.rkt") (f 1)) («f»)',
        },
        {
            "one.rkt": RKT + "(provide «f») (define (¦«f» a) 1)",
            "a.rkt": RKT + '(define (f) 2) (let () (local-require "one.rkt") («f» 1)) (f)',
        },
        {
            "one.rkt": RKT + "(provide f) (define (f a) 1)",
            "a.rkt": RKT + '(define (¦«f») 2) (module+ a (require (for-label "one.rkt")) («f»))',
        },
        RKT + '(provide «f») (define (¦«f») 2) (module+ test (require (submod "..")) («f»))',
    ],
    "local setters": [
        {"a.lisp": "(flet ((¦«f» () (return-from «f» 1)) ((setf «f») (v) v)) (incf («f»)))"},
        {"a.lisp": "(flet (((setf ¦«f») (v) (return-from «f» v))) (setf («f») 1))"},
    ],
    "readtables": [
        "(eval-when (:compile-toplevel) (setf *readtable* (copy-readtable nil)))\n(defun ¦«f» ())",
        "(set-macro-character #\\! #'bang)\n(defun ¦«f» () 1)\n(print !x)",
    ],
}


@pytest.mark.parametrize("case", [pytest.param(c, id=kind) for kind in MADE for c in MADE[kind]])
def test_the_edit_is_made(project, case):
    files = as_files(case)
    is_earmuffed = "*¦«" in str(files)
    wanted = {
        name.split("/")[-1]: with_new_name(text) for name, text in files.items() if "«" in text
    }
    assert Marked(project, files).renamed("*zq*" if is_earmuffed else "zq") == wanted


@pytest.mark.parametrize(
    ("files", "new", "result"),
    [
        (
            "(defstruct pt ¦x) (with-slots (x) p x)",
            "zq",
            "(defstruct pt zq) (with-slots ((x zq)) p x)",
        ),
        (
            "(defpackage :p (:export :pt)) (in-package :p) (deftype pt ()) (defun ¦pt ())",
            "zq",
            "(defpackage :p (:export :pt :zq)) (in-package :p) (deftype pt ()) (defun zq ())",
        ),
        (
            {
                "a.rkt": RKT
                + '(require (prefix-in ¦g: "geo.rkt")) (define g:own 1) (g:area g:own)',
                "geo.rkt": RKT + "(provide area) (define (area x) x)",
            },
            "geo:",
            RKT + '(require (prefix-in geo: "geo.rkt")) (define g:own 1) (geo:area g:own)',
        ),
    ],
)
def test_an_edit_that_is_more_than_the_name(project, files, new, result):
    assert list(Marked(project, as_files(files)).renamed(new).values()) == [result]


DOUBTS = [
    "(defun ¦greet () 1) (defparameter *t* `((:hi «greet») (:n ,(+ 1 2))))",
    "(defmacro rebind (names) names) (defun f (¦x) (rebind («x»)) x)",
    "(defclass ¦base () ()) (defclass kid #+ccl (other) #-ccl («base») ())",
    "(defun ¦greet () 1) (print '«greet»)",
    "(defclass ¦point () ()) (defun point (x) x) (register '«point»)",
    "(defclass c () ()) (defun ¦c ()) (defmacro m (x) x) (m («c» 1))",
    '(defun hi (¦who) (list who #?"Hello who ${«who»}"))',
    '(defun ¦greet () 1) (lib:call "«GREET»")',
    "(defun ¦greet () 1) (defun call (k) (funcall (find-symbol (string k)))) (call :«greet»)",
    '(defun ¦greet () 1) (eval (read-from-string "(«greet»)"))',
    "(defun ¦greet () 1) (|«GREET»|) (|greet|)",
    "(defun ¦greet () 1) (defmacro m () `(greet)) (flet ((«greet» ())) («greet») (m))",
    "(defun ¦greet () 1) (defmacro m (b) `(flet ((«greet» ())) ,b))",
    "(deftype ¦pos () t) (defvar *t* `(cons «pos» t))",
    "(deftype ¦pos () t) (my-typecase x ((character «pos») 1))",
    "(defun ¦look (k) k) (defmacro m (x) `(multiple-value-bind ,@x («look» k)))",
    "(defstruct pt ¦x) (defun new (&rest keys) (apply #'make-pt keys)) (new :«x» 1)",
    "(defstruct pt ¦x) (defclass c () (x)) (slot-value p '«x»)",
    "(set-macro-character #\\! #'bang)\n(defun ¦f () 1)\n(print !«f»)",
    "(set-macro-character #\\! #'bang)\n(defun ¦f () 1)\n(print (list !x («f»)))",
    "(defun ¦f () 1) (print #h(«f»))",
    '(defun ¦f () 1)\n\n(defun g ()\n  (print "(«f»)")',
    {"a.lisp": "(defun ¦f () #+ccl («f»))", "lispread.toml": '[reader]\nfeatures = ["sbcl"]'},
    {"p.lisp": PACKAGE, "a.lisp": "(p:|«GREET»|)"},
    {"p.lisp": PACKAGE, "a.lisp": "(«greet»)"},
    {"p.lisp": PACKAGE, "a.lisp": "(defpackage :q (:use :cl)) (in-package :q) p::(«greet»)"},
    {"p.lisp": PACKAGE, "a.lisp": "(p:define-package :b) (in-package :b) («greet»)"},
    RKT + "(struct ¦pt (x) #:prefab) (pt-x #s(«pt» 1))",
    RKT + "(define (¦greet x) x) (|«greet»| 1)",
    RKT + "(define (¦greet x) x) #ci(«GREET» 1)",
    RKT + "(define (¦f) 1) (define-namespace-anchor a) (eval '(«f»)) (error 'f \"No.\")",
    RKT + '(define-syntax (m s) (format-id s "~a?" (cadr s))) (define ¦on 1) (m «on»)',
    {"a.rkt": LIB, "b.rkt": RKT + "(require (prefix-in m: mine/lib)) (m:«run» 1)"},
    {"a.rkt": LIB, "b.rkt": RKT + '(my-require "a.rkt") («run»)'},
    {"a.rkt": LIB, "b.rkt": RKT + "(define (f p) (dynamic-require p '«run»))"},
    {"a.rkt": LIB, "b.rkt": RKT + '(dynamic-require p (string->symbol "«run»"))'},
    {"a.rkt": RKT + '(define (¦f) 1) (include "part.scm")', "part.scm": "(«f»)"},
    {
        "a.rkt": RKT + "(provide term) (define (term x) x)",
        "b.rkt": RKT + '(require "a.rkt") (define (¦d x) x) (term («d» 1)) ; not redex',
    },
    {"m/a.scm": GUILE, "b.scm": "(define (f m) (module-ref m '«run»))"},
    {"m/a.scm": GUILE, "b.scm": "(define-module (b)) #~(«run»)"},
    {"a.scm": "(define (¦square x) x)", "b.scm": "(«square» 2)"},
    {"a.scm": "(define old «assoc») (define (¦assoc k l) (old k l))"},
]


@pytest.mark.parametrize("case", DOUBTS)
def test_a_doubtful_place_is_shown(project, case):
    files = as_files(case)
    files = {n: re.sub("[«»]", "", t) if "¦«" in t else t for n, t in files.items()}
    marked = Marked(project, files)
    renaming = marked.renaming("zq")
    places = {(path, c.start) for path, own in renaming.changes.items() for c in own if c.doubt}
    assert places == marked.expected
    with pytest.raises(RefusedError, match=r"at \w+\.\w+:\d+ is in doubt"):
        renaming.certain()


@pytest.mark.parametrize(
    ("case", "caution"),
    [
        ("(defpackage :a (:use :cl :unseen)) (in-package :a) (defun ¦f ())", "uses `unseen`"),
        (
            '(defmacro on (n) `(,(intern (format nil "~a-FN" n)))) (defun ¦key-fn ()) (on key)',
            "may build the name",
        ),
        ("(defclass c () (lib::¦slot))", "written with a package"),
        ("(defun ¦f ()) (defmacro m () `(f)) (flet ((zq ())) (m))", "may capture a call"),
        (
            {
                "a.sld": "(define-library (a) (export f) (begin (define (¦f) 1)))",
                "a.chez.sld": "(define-library (a) (export f) (begin (define (f) 2)))",
            },
            "another version",
        ),
        (
            {
                "a.sld": "(define-library (a) (export f) (begin (define (¦f) 1)))",
                "b.sld": "(define-library (b) (export f) (begin (define (f) 2)))",
                "c.scm": "(cond-expand (chibi (import (b))) (else (import (a)))) (f)",
            },
            "c.scm also imports another `f`",
        ),
    ],
)
def test_a_doubt_about_the_whole(project, case, caution):
    (found,) = set(Marked(project, as_files(case)).renaming("zq").cautions)
    assert caution in found


USER = "(defpackage :a (:use :cl :p)) (in-package :a) "


@pytest.mark.parametrize(
    ("case", "new", "reason"),
    [
        ("(defun (setf ¦f) (v) v) (flet ((f () 1)) (setf (f) 2))", "zq", "only one of"),
        ("(defun (setf f) (v) v) (flet ((¦f () 1)) (incf (f)))", "zq", "only one of"),
        ("(defun ¦f () 1) (flet (((setf f) (v) v)) (f))", "zq", "only one of"),
        ({"p.lisp": PACKAGE, "a.lisp": USER + "(defun zq () 2)"}, "zq", "already defined"),
        ({"p.lisp": PACKAGE, "a.lisp": USER + "(flet ((zq ())) (greet))"}, "zq", "something else"),
        (
            {
                "p.lisp": PACKAGE,
                "r.lisp": "(defpackage :r (:export :zq)) (defpackage :a (:use :p :r))",
            },
            "zq",
            "also has a `zq` from `r`",
        ),
        (
            {
                "a.rkt": LIB,
                "c.rkt": RKT + "(provide zq) (define zq 1)",
                "b.rkt": RKT + '(require "a.rkt" "c.rkt")',
            },
            "zq",
            "b.rkt already imports another `zq`",
        ),
        (
            {
                "a.rkt": LIB,
                "all.rkt": RKT
                + '(require "a.rkt") (provide (prefix-out a: (all-from-out "a.rkt")))',
                "b.rkt": RKT + '(require "all.rkt") (define a:zq 1)',
            },
            "zq",
            "b.rkt already defines another `a:zq`",
        ),
        (
            "(defpackage :app (:use :cl :alexandria)) (in-package :app) (defun ¦flat (x) x)",
            "flatten",
            "of the package `alexandria`",
        ),
        (
            "(defpackage :a (:use :cl :trivial-gray-streams)) (in-package :a)\n"
            "(defclass s () ((c :accessor ¦stream-line-column)))",
            "zq",
            "outside the workspace",
        ),
        (
            "(defpackage :a (:use :cl :unseen)) (in-package :a) (defclass s () ((c :reader ¦c)))",
            "zq",
            "outside the workspace",
        ),
        ("(defun ¦f ())", "quit", "of the package `sb-ext`"),
        ("(defvar ¦*x* 1) (defun mk (n) (lambda () n))", "n", "already defined"),
        ("(defun f () (flet ((¦g ())) (g)))", "car", "standard name"),
        ("(defstruct (p (:constructor p (¦x))) x)", "zq", "stands for a field"),
        ("(defstruct b ¦id) (defstruct (k (:include b))) (defun k-zq ())", "zq", "already defined"),
        ("(defclass p () ()) (defun ¦p ()) (export 'p)", "zq", "also names something else"),
        (RKT + "(define (f ¦x [y 1]) y)", "y", "already defined"),
        (RKT + "(define (f ¦x) (cond [else 1]))", "else", "capture the `else`"),
        (RKT + "(define (¦f) 1)\n<<<<<<< HEAD\n(f)\n=======\n(f 1)\n>>>>>>> b\n", "zq", "conflict"),
        (RKT + "(require (prefix-in ¦g: geo)) (provide g:area)", "h:", "exports names"),
        (RKT + "(require (prefix-in ¦g: geo)) (λ (h:x) g:x)", "h:", "something else"),
        (RKT + "(provide f) (define (¦f) 1)", "first", "standard name"),
        ({"a.scm": "(define (¦f) 1)"}, "car", "standard name"),
        ({"a.scm": "(define-macro (m) 'x) (define (f ¦x) (m))"}, "zq", "spells the name"),
        (
            {"a.lisp": "(defun ¦f ())", "quicklisp/dists/x/b.lisp": "(f)"},
            "zq",
            "also used outside the workspace",
        ),
        ({"a.lisp": "(¦f)", ".qlot/b.lisp": "(defun f ())"}, "zq", "defined outside"),
    ],
)
def test_a_rename_that_would_break_is_refused(project, case, new, reason):
    with pytest.raises(RefusedError, match=reason):
        Marked(project, as_files(case)).renaming(new)


RULE = "(defmacro defrule (&rest parts) (compile-rule parts))\n"
PAIRS = "(define-syntax-rule (obj x ...) (list (cons 'x x) ...))"


@pytest.mark.parametrize(
    ("name", "text", "new"),
    [
        (
            "a.lisp",
            RULE + "(defun ¦solid (c) c) (defrule word (and (solid c)) (:lambda (&rest c)))",
            "z",
        ),
        ("a.lisp", '(defvar ¦*on* t) (defun check (out) (search "if : *ON*" out))', "*z*"),
        ("a.lisp", "(defmacro m (x) `(list ',x ,x)) (defun f (¦name) (m name))", "z"),
        ("a.lisp", "(defun f (¦x) (macrolet ((m () `(1+ x))) (let ((z 2)) (+ z (m)))))", "z"),
        ("a.lisp", "(defun f (¦x) (symbol-macrolet ((y x)) (let ((z 2)) (+ z y))))", "z"),
        ("a.scm", "(define (¦solid c) c) (define-rule (word (solid character)) 1)", "z"),
        ("a.scm", "(define (¦f x) x) (define-macro (m a) `(f ,a))", "z"),
        ("a.scm", "(define (¦f x) x) (define-macro (m a) (list 'f a))", "z"),
        ("a.scm", "(define ¦display (let ((o display)) (lambda (x) (o x))))", "z"),
        ("a.rkt", "(define (¦f x) x) (define-syntax (m s) (datum->syntax s '(f 1)))", "z"),
        (
            "a.rkt",
            "(define-syntax ¦in 1) (define-syntax m (syntax-rules (in) ((_ a in) a))) (m 1 in)",
            "z",
        ),
        ("a.rkt", PAIRS + "(define (f ¦name) (obj name))", "z"),
        ("a.rkt", "(struct p (¦x)) (struct q p (y)) (struct-copy q v [x #:parent p 3])", "z"),
        ("a.rkt", "(struct p (¦x) #:property prop:procedure (struct-field-index x))", "z"),
        (
            "a.rkt",
            "(struct p (¦x)) (define-syntax-rule (up v f) (struct-copy p v [f 1])) (up v x)",
            "z",
        ),
        ("a.rkt", "(define-generics ¦sh (area sh))", "z"),
        ("a.rkt", "(define-syntax-rule (m ¦a) (list a 'z))", "z"),
        (
            "a.rkt",
            '(provide (matching-identifiers-out #rx"^f" (all-defined-out))) (define ¦f1 1)',
            "z",
        ),
        ("a.rkt", "(define (f ¦x) (list x 'a))", "quote"),
    ],
)
def test_a_place_that_depends_on_the_spelling_is_not_passed_over(project, name, text, new):
    header = "#lang racket\n" * name.endswith(".rkt")
    with pytest.raises(RefusedError):
        Marked(project, {name: header + text}).renamed(new)


def test_a_name_in_documentation_or_a_message_is_no_doubt(project):
    text = '(defun ¦walk (x) "See WALK." (or x (error "WALK got nothing")))'
    assert "(defun stroll " in Marked(project, {"a.lisp": text}).renamed("stroll")["a.lisp"]
