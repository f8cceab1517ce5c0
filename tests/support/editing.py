"""The project that each editor is driven in, and what it should hold afterwards."""

import json
import re

from support.trees import indented

LIBRARY = """#lang racket/base
(provide area)

;; Of a rectangle.
(define (area width height)
  (* width height))
"""
USER = """#lang racket/base
(require "lib.rkt")

(define (report side)
  (define size (area side side))
  (list (car size)
        'size))
"""
_AROUND = {
    "typed.rkt": "#lang racket/base\n(define a 1)\n\n{}\n\n(define (z)\n  2)\n",
    "typed.lisp": ";; Terms.\n(defvar *a* 1)\n\n{}\n\n(defun z ()\n  2)\n",
}
_TYPED = {
    "typed.rkt": """(define (classify items limit)
(define total (apply + items))
(let loop ([rest items]
[seen 0])
(cond
[(null? rest) (list #\\( seen)]
[(> (car rest) limit)
(displayln "too big: (")
(loop (cdr rest)
(add1 seen))]
[else
(for/list ([n rest])
(* n total))])))""",
    "typed.lisp": """(defun gather (terms &key
limit)
"The terms (if any) below LIMIT."
(let ((total 0)
(seen nil))
(loop for term in terms
when (< term limit)
collect term
do (incf total term)
(push term seen))
(if seen
t
nil)))""",
}
FILES = {
    "lispread.toml": "",
    "lib.rkt": LIBRARY,
    "user.rkt": USER,
    "typed.json": json.dumps(_TYPED),
    **{name: around.format("") for name, around in _AROUND.items()},
}
FLAT_USER = re.sub("(?m)^ +", "", USER)
# As `fmt` leaves each file, once its function has been typed on line 4.
TYPED = {
    name: indented(around.format(_TYPED[name]), "racket" if name.endswith("rkt") else "common-lisp")
    for name, around in _AROUND.items()
}
