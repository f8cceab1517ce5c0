"""`read` and `write`."""

from typing import Any

from lispread.dialects.registry import dialect_named
from lispread.options import Options
from lispread.syntax.diagnostics import Diagnostic
from lispread.syntax.lines import LineIndex
from lispread.tree import Tree, parse
from lispread.values.reader import NoValueError


class ReadError(ValueError):
    """The text has no values. `diagnostic` says why and where; `line` and `column` count from 1."""

    def __init__(self, diagnostic: Diagnostic, text: str) -> None:
        line, column = LineIndex(text).locate(diagnostic.start)
        super().__init__(f"{line + 1}:{column + 1}: {diagnostic.message}")
        self.diagnostic = diagnostic
        self.condition = diagnostic.condition
        self.line = line + 1
        self.column = column + 1


def _values(tree: Tree) -> list[Any]:
    for found in tree.diagnostics:
        if found.condition or found.code in ("limit-exceeded", "foreign-text", "unknown-language"):
            raise ReadError(found, tree.text)
    try:
        return tree.internals.value_reader().read_all(tree.internals.strict.root)
    except NoValueError as error:
        refusal = Diagnostic("no-value", str(error), error.place.start, error.place.end, "error")
        raise ReadError(refusal, tree.text) from None


def read(text: str, dialect: str = "racket", options: Options | None = None) -> list[Any]:
    """The value of each top-level datum, as the dialect's `read` gives it. Nothing is evaluated."""
    return _values(parse(text, dialect_named(dialect).data_dialect or dialect, options))


def write(value: object, dialect: str = "racket", options: Options | None = None) -> str:
    """The text that the dialect's `write` prints for `value`."""
    return dialect_named(dialect).value_writer(options or Options()).write(value)
