"""An error-tolerant, incremental reader for Racket, Common Lisp and Scheme."""

from lispread.data import ReadError, read, write
from lispread.options import Options
from lispread.syntax.cursor import Node
from lispread.syntax.diagnostics import Diagnostic, Doubt, Edit, Fix, Related
from lispread.tree import Tree, parse
from lispread.values.classes import (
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

__version__ = "0.1.0"

__all__ = [
    "Box",
    "Char",
    "Diagnostic",
    "DottedList",
    "Doubt",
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
