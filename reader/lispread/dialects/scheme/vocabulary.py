"""Scheme's names. Its common forms have the shapes of Racket's."""

import re

from lispread.dialects.racket import shapes
from lispread.dialects.vocabulary import Vocabulary, by_name
from lispread.parser.recovery.costs.patterns import Shapes

_ONLY_RACKET = re.compile(r"for\b|define/|struct|class|module[*+]|send|new|super|local|unit|mixin")


def _shared(table: dict[str, str], more: dict[str, str]) -> dict[str, str]:
    shared = {
        pattern.replace("[", "(").replace("]", ")"): " ".join(
            name for name in names.split() if not _ONLY_RACKET.match(name)
        )
        for pattern, names in table.items()
    }
    return shared | {
        pattern: f"{shared.get(pattern, '')} {names}" for pattern, names in more.items()
    }


SHAPES = Shapes(
    _shared(
        shapes.WITH_BODY,
        {
            "a*": """define-record-type define-library library define-module guard receive lambda*
                cond-expand define-class define-method define-macro eval-when""",
            "n e | (<a+>+) e+": "define-public",
        },
    ),
    _shared(shapes.ALIGNED, {"e e e?": "if", "a*": "import export use-modules include"}),
    shapes.FUNCTIONS,
)

_DEFINITIONS = {
    "value": "define define* define-public define*-public define-inlinable define-inline",
    "values": "define-values",
    "macro": "define-syntax define-syntax-rule define-macro defmacro",
    "struct": "define-record-type define-record define-structure",
    "class": "define-class",
    "method": "define-method",
    "module": "define-library library define-module",
    "test": "test-group",
}

# How many arguments are set apart from the body, as in Emacs's scheme-mode.
_INDENTATION = {
    "0": "begin delay make-environment sequence with-output-to-string",
    "1": """call-with-input-file call-with-output-file call-with-port call-with-values case
        define-library define-record-type define-values fluid-let lambda let* let*-values let-syntax
        let-values letrec letrec* letrec-syntax library named-lambda parameterize syntax-rules
        unless when with-input-from-file with-input-from-port with-output-to-file
        with-output-to-port with-values λ""",
    "2": "do receive syntax-case",
    "3": "dynamic-wind",
    "let": "let",
}

VOCABULARY = Vocabulary(
    shapes=SHAPES,
    special=SHAPES.special_names() | {"else", *by_name(_DEFINITIONS)},
    definitions=by_name(_DEFINITIONS),
    other_definitions=re.compile(r"define[-/*]"),
    indent_style="scheme",
    indent_rules=by_name(_INDENTATION),
)
