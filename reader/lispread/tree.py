"""The public tree: a strict reading, and on demand its repair and its diagnostics."""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from typing import TYPE_CHECKING

from lispread.defaults import DEFAULTS
from lispread.dialects.dialect import Dialect
from lispread.dialects.foreign import ForeignGrammar
from lispread.dialects.registry import dialect_named
from lispread.parser import reading
from lispread.parser.reading import Reading
from lispread.parser.rivals import likeliest
from lispread.syntax import green
from lispread.syntax.cursor import Node, token_at
from lispread.syntax.green import Green

if TYPE_CHECKING:
    from lispread.options import Options
    from lispread.parser.recovery.search import Recovery
    from lispread.syntax.diagnostics import Diagnostic, Doubt


class Tree:
    """An immutable, lossless syntax tree. Make one with `parse` or `edit`."""

    def __init__(self, first: Reading, dialect: Dialect, options: Options) -> None:
        self._first = first
        self._dialect = dialect
        self._options = options

    @property
    def text(self) -> str:
        return self._first.text

    @property
    def dialect(self) -> str:
        return self._dialect.name

    @cached_property
    def root(self) -> Node:
        return Node(self._green, self.text, 0, None)

    @cached_property
    def diagnostics(self) -> list[Diagnostic]:
        """In source order."""
        return self._diagnose(None)

    def _abridged_diagnostics(self) -> tuple[list[Diagnostic], Counter[str]]:
        """The first hundred or so of each code, and how many more there are."""
        left_out: Counter[str] = Counter()
        if "diagnostics" in vars(self) or self._is_clean() or self.doubts:
            return self.diagnostics, left_out
        found = self._diagnose(left_out)
        if not +left_out:
            self.diagnostics = found
        return found, +left_out

    def _is_clean(self) -> bool:
        return not self._strict.root.flags & (green.FAULTY | green.LABELLED)

    def _diagnose(self, left_out: Counter[str] | None) -> list[Diagnostic]:
        if self._is_clean():
            return []
        from lispread.findings import as_certain, diagnostics_of  # noqa: PLC0415  (see `defaults`)

        found = diagnostics_of(self._strict, self._recovery, self._dialect, left_out)
        return as_certain(found, self.doubts, self.text) if found else found

    @cached_property
    def hints(self) -> list[Diagnostic]:
        """Likely slips in text that reads, in source order. They are never among `diagnostics`."""
        from lispread.parser.recovery.hints import misplaced_brackets  # noqa: PLC0415

        found = misplaced_brackets(self._strict, self._dialect.vocabulary.shapes)
        edits = [(each, each.fixes[0].edits) for each in found]
        return [
            each
            for each, (first, *_, last) in edits
            if not any(
                doubt.start <= last.end and first.start <= doubt.end for doubt in self.doubts
            )
        ]

    @cached_property
    def doubts(self) -> list[Doubt]:
        """The stretches that are not read for certain, by their starts."""
        from lispread.dialects.doubts import doubts_in  # noqa: PLC0415  (see `defaults`)

        return doubts_in(self._strict, self._dialect.readtables)

    @cached_property
    def _strict(self) -> Reading:
        return likeliest(self._first)

    @cached_property
    def _recovery(self) -> Recovery | None:
        if not self._strict.root.flags & green.BROKEN:
            return None
        from lispread.parser.recovery import search  # noqa: PLC0415  (valid text never needs it)

        return search.Recovery(self._strict, self._dialect.vocabulary.shapes)

    @cached_property
    def _green(self) -> Green:
        return self._recovery.root() if self._recovery else self._strict.root

    def edit(self, start: int, end: int, new_text: str) -> Tree:
        """The tree of this text with `start..end` replaced. It shares the untouched nodes."""
        if not 0 <= start <= end <= len(self.text):
            raise ValueError(
                f"{start}..{end} is not a range in a text of {len(self.text)} characters"
            )
        return Tree(self._first.edit(start, end, new_text), self._dialect, self._options)

    def node_at(self, offset: int) -> Node:
        """The token that holds the character at `offset`, or the root at the end of the text."""
        if not 0 <= offset <= len(self.text):
            raise ValueError(f"{offset} is not an offset in a text of {len(self.text)} characters")
        return token_at(self.root, offset)

    def __repr__(self) -> str:
        return f"<Tree {self.dialect}, {len(self.text)} characters>"


def parse(text: str, dialect: str = "racket", options: Options | None = None) -> Tree:
    """Read any text into a tree. A `#lang` line refines the Racket dialects."""
    if not isinstance(text, str):
        raise TypeError(f"text must be a str, not {type(text).__name__}")
    chosen = dialect_named(dialect)
    options = options or DEFAULTS
    return Tree(reading.read(chosen.grammar(options), text), chosen, options)


def opaque_tree(text: str, what: str) -> Tree:
    """The tree of a text that is not ours: one token, with a notice that says `what` it is."""
    return Tree(reading.read(ForeignGrammar(what), text), dialect_named("racket"), DEFAULTS)
