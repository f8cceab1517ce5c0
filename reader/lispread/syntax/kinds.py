"""Node kinds, as small integers. `NAMES` gives the public name of each."""

from typing import Final

# Tokens
WHITESPACE: Final = 0
LINE_COMMENT: Final = 1
BLOCK_COMMENT: Final = 2
OPEN: Final = 3
CLOSE: Final = 4
PREFIX: Final = 5
DOT: Final = 6
SYMBOL: Final = 7
KEYWORD: Final = 8
NUMBER: Final = 9
BOOLEAN: Final = 10
CHARACTER: Final = 11
STRING: Final = 12
BYTE_STRING: Final = 13
HERE_STRING: Final = 14
REGEXP: Final = 15
LABEL_REFERENCE: Final = 16
BIT_VECTOR: Final = 17
CONSTANT: Final = 18
DIRECTIVE: Final = 19
LANG: Final = 20
TEXT: Final = 21
OPAQUE: Final = 22
ERROR: Final = 23  # text that stands where a datum would
MISSING: Final = 24  # zero width
SKIPPED: Final = 25  # a delimiter that the reading leaves out

# Branches
ROOT: Final = 26
GROUP: Final = 27  # a run of a wide node's children; never seen through the cursor
LIST: Final = 28
VECTOR: Final = 29
NUMBER_VECTOR: Final = 30
HASH: Final = 31
STRUCTURE: Final = 32
BOX: Final = 33
QUOTE: Final = 34
QUASIQUOTE: Final = 35
UNQUOTE: Final = 36
UNQUOTE_SPLICING: Final = 37
SYNTAX: Final = 38
QUASISYNTAX: Final = 39
UNSYNTAX: Final = 40
UNSYNTAX_SPLICING: Final = 41
DATUM_COMMENT: Final = 42
LABEL: Final = 43
MODE_SWITCH: Final = 44  # `#ci`, `#cs`, `package::`
READER: Final = 45
ANNOTATION: Final = 46
AT_FORM: Final = 47
AT_ARGUMENTS: Final = 48
AT_BODY: Final = 49
AT_ESCAPE: Final = 50
AT_COMMENT: Final = 51
FUNCTION: Final = 52
READ_EVAL: Final = 53
CONDITIONAL: Final = 54
SUPPRESSED: Final = 55  # a conditional known to be skipped
COMPLEX: Final = 56
ARRAY: Final = 57
PATHNAME: Final = 58
READER_MACRO: Final = 59

NAMES: Final = """
    whitespace line-comment block-comment open close prefix dot symbol keyword number boolean
    character string byte-string here-string regexp label-reference bit-vector constant
    directive lang text opaque error missing skipped root group list vector number-vector hash
    structure box quote quasiquote unquote unquote-splicing syntax quasisyntax unsyntax
    unsyntax-splicing datum-comment label mode-switch reader annotation at-form at-arguments
    at-body at-escape at-comment function read-eval conditional suppressed complex array
    pathname reader-macro
""".split()

STRINGS: Final = frozenset((STRING, BYTE_STRING, REGEXP))
COMMENTS: Final = frozenset((LINE_COMMENT, BLOCK_COMMENT, DATUM_COMMENT, AT_COMMENT, SUPPRESSED))
