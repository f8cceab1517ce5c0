import pytest

import lispread
from lispread_server.analysis.view import View
from lispread_server.features import tokens
from lispread_server.features.pieces import Pieces
from support.exercise import token_list


def check(text, expected, dialect="racket"):
    """`expected` has `text=type` for each token, `*` on a binder and `+` on a standard name."""
    runs = tokens.all_tokens(View(lispread.parse(text, dialect)), Pieces())
    marks = {0: "", tokens.DEFINED: "*", tokens.STANDARD: "+"}
    shown = [
        f"{text[start:end]}={tokens.TYPES[kind % tokens.DEFINED]}{marks[kind & -tokens.DEFINED]}"
        for start, end, kind in token_list(runs)
    ]
    assert " ".join(shown) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            '(f 1 "s" #rx"r" #:k) ; c',
            'f=function 1=number "s"=string #rx"r"=regexp #:k=property ; c=comment',
        ),
        ("(car #;#;p q r)", "car=function+ #;#;p q=comment r=variable"),
        ("(if '(if) (quote a))", "if=keyword '=operator if=enumMember quote=keyword a=enumMember"),
        ("`(let ,(when))", "`=operator let=enumMember ,=operator when=keyword"),
        ("(define ((g a)) a g)", "define=keyword g=function* a=parameter* a=parameter g=function"),
        ("(let ([car 1]) car)", "let=keyword car=variable* 1=number car=variable"),
        ("(define-syntax m 1) (m)", "define-syntax=keyword m=macro* 1=number m=macro"),
        ("(struct p (x)) p-x", "struct=keyword p=struct* x=property* p-x=function"),
        ("#lang scribble/base\nif @b{c}", "#lang scribble/base=macro @=operator b=function"),
        ("(define (f)\n  (g)\n\n(if)", "define=keyword f=function* g=function if=keyword"),
    ],
)
def test_racket(text, expected):
    check(text, expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(DEFUN p::f (&key))", "DEFUN=keyword p::=namespace f=function* &key=keyword"),
        ("(cl:let :k #+nil (a))", "cl:=namespace let=keyword :k=property #+nil (a)=comment"),
        ("(defmethod (setf x) ())", "defmethod=keyword setf=keyword x=function*"),
        ("(defthing a) (default b)", "defthing=keyword a=function* default=function b=variable"),
        ("(loop for x in list)", "loop=keyword for=keyword x=variable* in=keyword list=variable"),
    ],
)
def test_common_lisp(text, expected):
    check(text, expected, "common-lisp")


def test_a_new_definition_colours_its_uses_in_untouched_forms():
    form = f"(define (f x)\n  {'(g 1 2 3) ' * 10})\n"
    tree, pieces = lispread.parse(form * 100), Pieces()
    tokens.all_tokens(View(tree), pieces)
    edited = View(tree.edit(0, 0, "(define-syntax g 1)\n"))
    fresh = token_list(tokens.all_tokens(edited, Pieces()))
    assert token_list(tokens.all_tokens(edited, pieces)) == fresh


def test_an_edit_reuses_the_tokens_of_untouched_forms():
    form = f"(define (f x)\n  {'(g 1 2 3) ' * 10})\n"
    tree, pieces = lispread.parse(f"(module m racket\n{form * 500})"), Pieces()
    before = tokens.all_tokens(View(tree), pieces)
    after = tokens.all_tokens(View(tree.edit(30, 30, " ")), pieces)
    new = {id(piece) for _, piece in after} - {id(piece) for _, piece in before}
    assert len(new) < len(after) / 10
