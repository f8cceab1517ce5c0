"""The one door through which lispread's own server sees the reader. It is not public.

| For | Use |
| --- | --- |
| A tree's stored root, strict reading, vocabulary and values | `tree.internals`, an `Internals` |
| Stored nodes, which are far quicker to walk than `Node` | `Green`, `Placed`, `green`, `kinds` |
| Lines and paragraphs | `LineIndex`, `line_start`, `paragraph_start` and their kin |
| Diagnostics and edits | `RULES`, `diagnose`, `apply_edits`, `difference` |
| The grammars of forms | `Vocabulary`, `Description`, `notation`, `syntax_of` |
| What a file is | `DIALECTS`, `SUFFIXES`, `declares_language`, `opaque_tree` |
"""

from lispread.dialects import notation
from lispread.dialects.common_lisp.features import FALSE as FEATURE_FAILS
from lispread.dialects.common_lisp.features import truth as feature_truth
from lispread.dialects.descriptions import Description
from lispread.dialects.doubts import readtable_name
from lispread.dialects.labels import label_scopes
from lispread.dialects.racket.header import declares_language
from lispread.dialects.registry import DIALECTS, LANGUAGE_IDS, SUFFIXES
from lispread.dialects.scanning import CLOSERS, nearest
from lispread.dialects.vocabulary import Vocabulary, syntax_of
from lispread.internals import Internals
from lispread.options import DEFAULTS
from lispread.parser import builder
from lispread.parser.reading import MAX_SIZE
from lispread.syntax import codes, green, kinds
from lispread.syntax.diagnostics import Severity, apply_edits, clip, diagnose, difference
from lispread.syntax.faults import Fault
from lispread.syntax.green import Green
from lispread.syntax.lines import LineIndex, columns, line_end, line_number, line_start, spliced
from lispread.syntax.marks import label_name
from lispread.syntax.paragraphs import paragraph_end, paragraph_start
from lispread.syntax.rules import RULES
from lispread.syntax.walking import Placed, faults_in, flagged, path_to
from lispread.tree import opaque_tree
from lispread.values.reader import QUOTE_NAMES, NoValueError

IS_COMPILED = type(builder.build).__name__ != "function"

__all__ = [
    "CLOSERS",
    "DEFAULTS",
    "DIALECTS",
    "FEATURE_FAILS",
    "IS_COMPILED",
    "LANGUAGE_IDS",
    "MAX_SIZE",
    "QUOTE_NAMES",
    "RULES",
    "SUFFIXES",
    "Description",
    "Fault",
    "Green",
    "Internals",
    "LineIndex",
    "NoValueError",
    "Placed",
    "Severity",
    "Vocabulary",
    "apply_edits",
    "clip",
    "codes",
    "columns",
    "declares_language",
    "diagnose",
    "difference",
    "faults_in",
    "feature_truth",
    "flagged",
    "green",
    "kinds",
    "label_name",
    "label_scopes",
    "line_end",
    "line_number",
    "line_start",
    "nearest",
    "notation",
    "opaque_tree",
    "paragraph_end",
    "paragraph_start",
    "path_to",
    "readtable_name",
    "spliced",
    "syntax_of",
]
