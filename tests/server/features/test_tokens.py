import pytest

import lispread
from lispread_server.features import tokens
from lispread_server.features.pieces import Pieces
from lispread_server.features.view import View
from support.exercise import token_list


def check(text, expected, dialect="racket"):
    """`expected` has `text=type` for each token, with `*` after a defined name."""
    runs = tokens.all_tokens(View(lispread.parse(text, dialect)), Pieces())
    shown = [
        f"{text[start:end]}={tokens.TYPES[kind % tokens.DEFINED]}{'*' * (kind >= tokens.DEFINED)}"
        for start, end, kind in token_list(runs)
    ]
    assert "  ".join(shown) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            '(f 1 "s" #rx"r" #:k) ; c',
            '1=number  "s"=string  #rx"r"=regexp  #:k=property  ; c=comment',
        ),
        ("(vec #;#;p q r)", "#;#;p q=comment"),
        ("(if a if '(if) (quote (if)))", "if=keyword  '=operator  quote=keyword"),
        ("`(let ,(when))", "`=operator  ,=operator  when=keyword"),
        ("(define ((g a) b) c)", "define=keyword  g=function*"),
        ("(define-values (a b) c)", "define-values=keyword  a=variable*  b=variable*"),
        ("(struct p (x))", "struct=keyword  p=struct*"),
        (
            "#lang scribble/base\nif @b{c}",
            "#lang scribble/base=macro  @=operator  b=function  c=string",
        ),
        ("(define (f)\n  (g)\n\n(if)", "define=keyword  f=function*  if=keyword"),
    ],
)
def test_racket(text, expected):
    check(text, expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(DEFUN p::f (&key))", "DEFUN=keyword  p::=namespace  f=function*  &key=keyword"),
        ("(cl:let :k #+nil (a))", "cl:=namespace  let=keyword  :k=property  #+nil (a)=comment"),
        ("(defmethod (setf x) ())", "defmethod=keyword  x=method*"),
        ("(defthing a) (default a)", "defthing=keyword  a=function*"),
    ],
)
def test_common_lisp(text, expected):
    check(text, expected, "common-lisp")


def test_an_edit_reuses_the_tokens_of_untouched_forms():
    form = f"(define (f x)\n  {'(g 1 2 3) ' * 10})\n"
    tree, pieces = lispread.parse(f"(module m racket\n{form * 500})"), Pieces()
    before = tokens.all_tokens(View(tree), pieces)
    after = tokens.all_tokens(View(tree.edit(30, 30, " ")), pieces)
    new = {id(piece) for _, piece in after} - {id(piece) for _, piece in before}
    assert len(new) < len(after) / 10
