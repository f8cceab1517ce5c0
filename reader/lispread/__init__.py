"""An error-tolerant, incremental reader for Racket, Common Lisp and Scheme."""

from lispread.data.api import ReadError, read, write
from lispread.data.values import (
    Box,
    Char,
    DottedList,
    ExactComplex,
    HashTable,
    Keyword,
    Prefab,
    Prefixed,
    Regexp,
    SingleFloat,
    Symbol,
    Vector,
    Verbatim,
)
from lispread.options import Options
from lispread.syntax.cursor import Node
from lispread.syntax.diagnostics import Diagnostic, Edit, Fix, Related
from lispread.tree import Tree, parse

__version__ = "0.1.0"

__all__ = [
    "Box",
    "Char",
    "Diagnostic",
    "DottedList",
    "Edit",
    "ExactComplex",
    "Fix",
    "HashTable",
    "Keyword",
    "Node",
    "Options",
    "Prefab",
    "Prefixed",
    "ReadError",
    "Regexp",
    "Related",
    "SingleFloat",
    "Symbol",
    "Tree",
    "Vector",
    "Verbatim",
    "parse",
    "read",
    "write",
]
