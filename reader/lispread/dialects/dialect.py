"""What the rest of lispread knows about a dialect."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple, cast

from lispread.parser.reading import Grammar

if TYPE_CHECKING:
    from lispread.dialects.doubts import Readtables
    from lispread.dialects.vocabulary import Vocabulary
    from lispread.options import Options
    from lispread.values.reader import ValueReader
    from lispread.values.writer import ValueWriter


@cache
def _loaded(module: str, name: str) -> object:
    return getattr(import_module(module), name)


class Dialect(NamedTuple):
    name: str
    package: str  # holds the modules `vocabulary` and `values`, which are loaded on first use
    conditions: tuple[str, str]  # for a read error, and for an early end of the file
    grammar: Callable[[Options], Grammar]
    data_dialect: str = ""  # the one that `read` uses, where that differs
    programmable: bool = False  # whether a file can change its own readtable
    is_data: bool = False  # whether its files hold no code

    def _part(self, module: str, name: str) -> object:
        return _loaded(f"lispread.dialects.{self.package}.{module}", name)

    @property
    def vocabulary(self) -> Vocabulary:
        return cast("Vocabulary", self._part("vocabulary", "VOCABULARY"))

    @property
    def readtables(self) -> Readtables | None:
        return (
            cast("Readtables", self._part("readtables", "READTABLES"))
            if self.programmable
            else None
        )

    @property
    def value_reader(self) -> type[ValueReader]:
        return cast("type[ValueReader]", self._part("values", "Reader"))

    @property
    def value_writer(self) -> type[ValueWriter]:
        return cast("type[ValueWriter]", self._part("values", "Writer"))
