"""An error-tolerant, incremental reader for Racket, Common Lisp and Scheme."""

from importlib import import_module
from typing import TYPE_CHECKING

from lispread.syntax.cursor import Node
from lispread.tree import Tree, parse

if TYPE_CHECKING:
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
    from lispread.syntax.diagnostics import Diagnostic, Doubt, Edit, Fix, Related
else:
    _HOMES = {
        **dict.fromkeys(["Diagnostic", "Doubt", "Edit", "Fix", "Related"], "syntax.diagnostics"),
        **dict.fromkeys(["ReadError", "read", "write"], "data.api"),
        "Options": "options",
    }

    def __getattr__(name: str) -> object:
        """These are loaded on first use, which checking a clean file never makes."""
        if name not in __all__:
            raise AttributeError(f"module 'lispread' has no attribute {name!r}")
        module = _HOMES.get(name, "data.values")
        globals()[name] = getattr(import_module(f"lispread.{module}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]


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
