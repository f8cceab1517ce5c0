"""Each case marks all the places of one binding."""

import pytest

from lispread.tooling import DIALECTS
from lispread_server.analysis.scopes.terms import Rules
from support.names import Marked

RACKET = [
    "(define («f» x) (¦«f» x))",
    "(define ((g «a») b) (list ¦«a» b)) a",
    "(define (f «x» [y «x»] #:k [z y] . r) ¦«x»)",
    "(define «x» 1) (define (f [x ¦«x»]) x)",
    "(define (f) (define «a» 1) (define (g) ¦«a») g) a",
    "(let ([«x» 1]) (let ([x «x»] [y ¦«x»]) x))",
    "(let* ([«x» 1] [x ¦«x»]) x)",
    "(let «loop» ([i loop]) (¦«loop» i))",
    "(let-values ([(a «b») b]) ¦«b»)",
    "(for/list ([«i» i] #:when «i» [j ¦«i»]) «i»)",
    "(for ([«i» a] [j i]) ¦«i»)",
    "(for*/fold ([«s» s]) ([i s] [j «s»]) ¦«s»)",
    "(match v [(list 'x «x» ...) ¦«x»] [_ x])",
    "(match v [`(a ,«b» . ,c) #:when «b» ¦«b»])",
    "(define «p» 1) (match v [(? ¦«p» q) q])",
    "(match-define (cons «lo» hi) r) ¦«lo»",
    "(define (f «x») '(x) `(x ,¦«x») #(x) #;x (quote x))",
    "(class o (init-field [«n» 0]) (define/public (m) ¦«n») (send this n))",
    "(class o (define/private («m») 1) (¦«m»))",
    "(define «a» 1) (module+ t ¦«a») (module m racket a)",
    "(module+ t (define «a» 1)) (module+ t ¦«a») a",
    "(define-syntax (m s) (syntax-case s () [(_ «x» ...) #'(let ([«x» 1] ...) '¦«x»)]))",
    "(define «s» 1) (define-syntax (m s) #`(¦«s» #,s))",
    "(define-syntax m (syntax-rules (=>) [(m «a» => b) (b ¦«a»)]))",
    "(define-syntax-rule (m «a») (if ¦«a» 1 2))",
    "(syntax-parse s [(_ «x»:id) #:with y #'«x» #'(¦«x».name y)])",
    "(->i ([«x» a] [y («x») (>/c ¦«x»)]) [r any/c])",
    "(define (f [«n» : Integer]) : Integer ¦«n»)",
    "(define-type «Tree» (U Null (Listof ¦«Tree»)))",
    "#lang scribble/base\n@(define «x» 1) x @b[«x»]{x @¦«x»}",
    "(define (f «list») (let ([a 1]) (¦«list» a)))",
    "(define (f «let») (¦«let» ([a 1]) a))",
    "(define (f «x»)\n  (g ¦«x»\n\n(define (h x) x)",
    "(_fun (a : _int) («b» : _int = a) -> _void -> ¦«b»)",
    "(_fun (a [«b» 1]) :: (_int = ¦«b») («b» : _int) -> _void)",
    "(define «c» 1) (class/c (m «c») (override (c ¦«c»)) (field [c «c»]))",
    "(define «c» 1) (interface () c [m ¦«c»])",
    "(define «f» 1) (define-generics g (m g) #:defaults ([a? (define m «f»)]) #:fallbacks [¦«f»])",
    "(define-type «T» A) (: f (case-lambda (¦«T» -> «T»)))",
    "(syntax-parse s [(_ (~optional «a» #:defaults ([«a» 1]))) #'¦«a»])",
    "(define «_t» _int) (define-cstruct _p ([_t ¦«_t»] [y «_t»]))",
    "(define (f «x») (with-asserts ([«x» fixnum?]) ¦«x»))",
    "(define-judgment-form L #:mode (j I O) [(j «any_1» any_2) --- (j (s ¦«any_1») any_2)])",
    "(define-judgment-form L #:mode (j I O) [(j (s any_1) ¦«any_2») (j any_1 «any_2»)])",
    "(define-judgment-form L #:mode (j O) [(where «any» 1) (side-condition «any») --- (j ¦«any»)])",
    "(class o (private* [«m» (λ () 1)]) (¦«m»))",
    "(define-language L (e ::= x)) (define-metafunction L [(f «e_1» x) (g ¦«e_1»)])",
]
LISP = [
    "(defun f («x») (x ¦«X»))",
    "(defun «x» (x) (¦«x» x) #'«x»)",
    "(defun f (&optional («a» a) (b ¦«a») &key ((:c c) «a» c-p) &aux (d «a»)) «a»)",
    "(flet ((«g» () (g))) (¦«g»))",
    "(labels ((«g» () («g»))) (¦«g»))",
    "(loop for «x» in x for y = ¦«x» collect «x»)",
    "(loop for (a . «b») on l and c = «b» when ¦«b» do (f «b»))",
    "(loop for x in l collect x into «all» append x into «all» finally (return ¦«all»))",
    "(destructuring-bind (a (b &optional «c») . d) c (declare (ignorable «c»)) ¦«c»)",
    "(multiple-value-bind (q «r») (floor r) ¦«r»)",
    "(do ((«i» i (1+ ¦«i»))) ((> «i» 1)) i-tag)",
    "(defclass c () ((s :accessor «c-s» :initarg :s))) (setf (¦«c-s» o) 1)",
    "(defclass «c» () ()) (defmethod m :after ((o ¦«c»)) (c o))",
    "(defmacro m («a») `(a ,¦«a» ,@«a»))",
    "(let ((«x» 1)) (macrolet ((m () `(f «x»))) ¦«x»))",
    "(handler-case c (error («c») ¦«c»))",
    "(defun «f» () (return-from ¦«f» 1))",
    "(let (#+sbcl («a» 1) b) #-ccl ¦«a»)",
]
SCHEME = [
    "(define-record-type p (mk x) p? (x «p-x» set-x!)) (¦«p-x» (mk 1))",
    "(define* (f a #:optional («b» a) #:key (c «b»)) ¦«b»)",
    "(receive (a . «r») r ¦«r»)",
    "(guard («e» (#t ¦«e»)) e)",
    "(do ((«i» 0 (+ «i» 1))) ((= ¦«i» 5)))",
    "(match l ((«a» . b) ¦«a») (_ a))",
    "(and-let* ((«a» a) ((odd? ¦«a»))) «a»)",
    "(define-library (l) (export «f») (begin (define («f») (¦«f»))))",
    "(case-lambda ((«a») ¦«a») ((a b) a))",
]
CASES = [
    (name, text)
    for name, texts in {"a.rkt": RACKET, "a.lisp": LISP, "a.scm": SCHEME}.items()
    for text in texts
]


@pytest.mark.parametrize(("name", "text"), CASES)
def test_the_places_of_a_binding(project, name, text):
    marked = Marked(project, {name: text})
    assert marked.references() == marked.expected
    assert len(marked.definitions()) == 1 and marked.definitions() < marked.expected


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.rkt", "(struct p («x» y) #:mutable) (¦set-p-x! a 1)"),
        ("a.rkt", "(struct «p» (x)) (¦p? a)"),
        ("a.rkt", "(define-struct «p» (x)) (¦make-p 1)"),
        ("a.lisp", "(defstruct (p (:conc-name at-)) («x» 0)) (¦at-x a)"),
        ("a.lisp", "(defstruct «p» x) (¦make-p)"),
        ("a.lisp", "(defgeneric «m» (o)) (defmethod «m» ((o t))) (¦m 1)"),
        ("a.scm", "(define-record-type p (fields (mutable «x»))) (¦p-x-set! a 1)"),
        ("a.rkt", "(define-thing «a» 1) ¦a"),
    ],
)
def test_a_generated_name_leads_to_what_it_is_made_from(project, name, text):
    marked = Marked(project, {name: text})
    assert marked.definitions() == marked.expected


@pytest.mark.parametrize(
    "text",
    [
        "(define x 1) '¦x",
        "(struct p (x)) (¦set-p-x! a 1)",
        "(define (f x) (my-let ([x 2]) ¦x))",
        "(define (f x) (with-thing x (g ¦x)))",
        "¦nowhere",
    ],
)
def test_no_answer_beats_a_wrong_one(project, text):
    assert Marked(project, {"a.rkt": text}).definitions() == set()


def test_a_declared_macro_binds_as_its_model(project):
    files = {
        "lispread.toml": '[forms]\nmy-let = "let"\n',
        "a.rkt": "(define (f x) (my-let ([«x» x]) ¦x))",
    }
    marked = Marked(project, files)
    assert marked.definitions() == marked.expected


def test_deep_nesting_is_no_problem(project):
    marked = Marked(
        project,
        {
            "a.rkt": "(match v ["
            + "(list " * 4000
            + "y"
            + ")" * 4000
            + " (let ([«x» 1]) "
            + "(f " * 4000
            + "¦x"
            + ")" * 4001
            + "])"
        },
    )
    assert marked.definitions() == marked.expected


@pytest.mark.parametrize("dialect", ["racket", "common-lisp", "scheme"])
def test_every_description_parses(dialect):
    vocabulary = DIALECTS[dialect].vocabulary
    rules = Rules(vocabulary.grammars)
    for name, each in vocabulary.forms.items():
        assert not each.grammar or rules.of(each.grammar).ways
        assert not each.usually or vocabulary.shapes.of(name).patterns
    assert all(rules.of(f"(_ {name})").ways for name in vocabulary.grammars.rule_texts)
