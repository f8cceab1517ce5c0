"""Racket's names."""

import re

from lispread.dialects.racket.shapes import SHAPES
from lispread.dialects.vocabulary import Vocabulary, by_name

_DEFINITIONS = {
    "value": """define define-for-syntax define/contract define-inline define/match
        define-runtime-path""",
    "values": "define-values define-syntaxes define-values-for-syntax",
    "macro": """define-syntax define-syntax-rule define-simple-macro define-syntax-parse-rule
        define-syntax-parser define-match-expander define-syntax-parameter""",
    "struct": "struct define-struct struct/contract define-struct/contract serializable-struct",
    "type": "define-type define-type-alias define-syntax-class define-splicing-syntax-class",
    "interface": "define-signature define-generics",
    "method": """define/public define/private define/override define/augment define/pubment
        define/overment define/augride define/public-final define/override-final
        define/augment-final""",
    "module": "module module* module+ define-unit",
    "test": "test-case test-suite define-test-suite",
}

# The four styles of DrRacket's default preferences. Names that its patterns match are left out.
_INDENTATION = {
    "for/fold": """for/fold for/fold: for*/fold for*/fold: for/lists for/lists: for*/lists
        for*/lists:""",
    "define": "local match-define match-define-values pattern pdefine: struct struct:",
    "begin": """case-lambda case-lambda: compound-unit cond delay inherit match-lambda
        match-lambda* override pcase-lambda: private public require syntax-parser unit
        with-module-reading-parameterization with-output-to-bytes with-output-to-string""",
    "lambda": """big-bang call-with-input-file call-with-input-file* call-with-output-file case
        cases class class* datum-case define-record do do: fluid-let for-all instantiate interface
        kernel-syntax-case lambda lambda/kw lambda: let let* let*-values let*-values: let*:
        let-struct let-syntax let-values let-values: let/cc let/cc: let/ec let/ec: let: letrec
        letrec-syntax letrec-syntaxes+values letrec-values letrec-values: letrec: make-object match
        match* match-let match-let* match-letrec mixin module module* module+ opt-lambda opt-lambda:
        parameterize parameterize* plambda: popt-lambda: quasisyntax/loc rec recur send* shared
        splicing-let splicing-let-syntax splicing-let-syntaxes splicing-let-values splicing-letrec
        splicing-letrec-syntax splicing-letrec-syntaxes splicing-letrec-syntaxes+values
        splicing-letrec-values splicing-local splicing-parameterize splicing-syntax-parameterize
        super-instantiate syntax-case syntax-case* syntax-id-rules syntax-parameterize syntax-parse
        syntax-rules syntax/loc type-case unless when λ λ:""",
}

_MORE_SPECIAL = (
    "else => field init public private override augment import export #%app #%module-begin"
)

VOCABULARY = Vocabulary(
    shapes=SHAPES,
    special=SHAPES.special_names() | {*_MORE_SPECIAL.split(), *by_name(_DEFINITIONS)},
    definitions=by_name(_DEFINITIONS),
    other_definitions=re.compile(r"define[-/:]"),
    sections={
        "title": 0,
        "section": 1,
        "subsection": 2,
        "subsubsection": 3,
        "subsubsub*section": 4,
    },
    indent_style="drracket",
    indent_rules=by_name(_INDENTATION),
)
