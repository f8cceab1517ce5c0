"""Common Lisp's names."""

import re

from lispread.dialects.common_lisp.shapes import SHAPES
from lispread.dialects.vocabulary import Vocabulary, by_name

_DEFINITIONS = {
    "function": "defun defgeneric defsetf define-setf-expander",
    "macro": "defmacro define-compiler-macro define-modify-macro define-symbol-macro",
    "method": "defmethod",
    "variable": "defvar defparameter",
    "constant": "defconstant define-constant",
    "struct": "defstruct",
    "class": "defclass define-condition",
    "type": "deftype",
    "module": "defpackage define-package defsystem",
    "test": "deftest def-test define-test",
}

# A rule gives each argument's indentation in turn, and the last stands for the rest. `-` aligns
# as in a call, `args` is a lambda list, `body` a body, and `(n ...)` a list at `n` with a rule for
# its own elements. The results are those of Emacs's `common-lisp-indent-function`.
_INDENTATION = {
    "body": "ignore-errors progn return",
    "4 body": """block catch eval-when locally multiple-value-call multiple-value-prog1 prog1 throw
        unless when""",
    "4 4 body": "prog2 progv",
    "5 body": "unwind-protect",
    "- body": "return-from",
    "-": "if",
    "2 -": "with-standard-io-syntax",
    "4 2 -": "defpackage multiple-value-setq pprint-logical-block with-output-to-string",
    "4 2 2 -": "defconstant defparameter defvar",
    "4 args body": """defgeneric define-modify-macro define-setf-expander defmacro deftype defun""",
    "4 args 4 body": "defsetf",
    "args body": ":method lambda with-compilation-unit",
    "(2 1)": "cond",
    "4 (2 1)": "case ccase ctypecase ecase etypecase typecase",
    "4 (2 args body)": "handler-case restart-case",
    "6 4 (2 1) (2 1) -": "defclass define-condition",
    "(4 (2 1)) (2 1)": "defstruct",
    "(4 (1 1 2 -)) body": "handler-bind let let* restart-bind symbol-macrolet",
    "(4 (1 args body)) body": "flet labels macrolet",
    "(4 2 1 -) body": "dolist dotimes",
    "(4 1) body": "print-unreadable-object",
    "(6 1) 4 body": """destructuring-bind multiple-value-bind with-accessors
        with-condition-restarts with-slots""",
    "method": "defmethod",
    "loop": "loop",
    "tags": "tagbody",
    "args tags": "prog prog*",
    "(- 1) (- 1) tags": "do do*",
}

VOCABULARY = Vocabulary(
    shapes=SHAPES,
    special=SHAPES.special_names() | {"function", "time", "trace", *by_name(_DEFINITIONS)},
    definitions=by_name(_DEFINITIONS),
    other_definitions=re.compile(r"!?def(?!ault|er|late|ined|inition)."),
    markers=frozenset(
        "&optional &rest &key &aux &body &whole &environment &allow-other-keys".split()
    ),
    datum_comment="#+(or) ",
    has_packages=True,
    indent_style="lisp",
    indent_rules=by_name(_INDENTATION),
)
