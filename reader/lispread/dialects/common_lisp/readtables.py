"""How Common Lisp programs change the reader, and the changes that are well known."""

import re

from lispread.dialects.doubts import Readtables

_CALL = r"\(\s*+(?:[\w./-]+::?)?"
_NAME = r"\s++(?:[\w./#-]*:)?"

READTABLES = Readtables(
    change=re.compile(
        _CALL
        + r"""(?: in-readtable | set-(?:dispatch-)?macro-character | set-syntax-from-char
            | make-dispatch-macro-character | use-syntax
            | (?:file-|locally-)?enable-[\w-]*(?:syntax|reader|macros?)[\w-]*
            | set[fq] \s+ (?:cl:)?\*readtable\* )(?=[\s)])""",
        re.I | re.X,
    ),
    harmless=re.compile(
        _CALL
        + rf"""(?: in-readtable {_NAME} (?:standard|common-lisp|interpol-syntax|fare-quasiquote)
            | enable-interpol-syntax )[\s)]""",
        re.I | re.X,
    ),
    well_known=re.compile(
        _CALL
        + rf"""(?: (?:in-readtable|use-syntax) \s++ markup:syntax
            | (?:in-readtable|use-syntax) {_NAME} (?:pythonic-string-syntax|annot|interpol|coalton)
            | (?:file-|locally-)?enable-(?:annot-syntax|sql-reader-syntax|reader) )[\s)]""",
        re.I | re.X,
    ),
    keep_layout=frozenset(
        """annot interpol coalton pythonic-string-syntax qtools fn.reader fn-reader lambda-reader
        curry-compose-reader-macros rutils-readtable rutilsx-readtable fare-quasiquote-extras
        parenscript enable-annot-syntax enable-sql-reader-syntax file-enable-sql-reader-syntax
        locally-enable-sql-reader-syntax enable-read-macros enable-pythonic-string-syntax
        enable-cl-interpol-syntax enable-sharp-backslash-syntax""".split()
    ),
    # Clozure's `#$NAME` is, but Maxima's `#$x+1$` is not.
    ordinary=re.compile(r'#[@k]"|#[_&]|#\$(?![^\n$]++(?<!#)\$(?![^\s)]))'),
)
