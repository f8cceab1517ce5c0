"""The public tree."""

from __future__ import annotations

from functools import cached_property

from lispread.dialects.foreign import ForeignGrammar
from lispread.dialects.registry import dialect_named
from lispread.internals import Internals
from lispread.options import DEFAULTS, Options
from lispread.parser import reading
from lispread.syntax.cursor import Node
from lispread.syntax.diagnostics import Diagnostic, Doubt
from lispread.syntax.walking import path_to


class Tree:
    """An immutable, lossless syntax tree. Make one with `parse` or `edit`."""

    def __init__(self, internals: Internals) -> None:
        self.internals = internals  # for lispread's own server; it may change in any release

    @property
    def text(self) -> str:
        return self.internals.first.text

    @property
    def dialect(self) -> str:
        return self.internals.dialect.name

    @cached_property
    def root(self) -> Node:
        return Node(self.internals.repaired, self.text, 0, None)

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """In source order."""
        return self.internals.diagnostics

    @property
    def hints(self) -> list[Diagnostic]:
        """Likely slips in text that reads, in source order. They are never among `diagnostics`."""
        return self.internals.hints

    @property
    def doubts(self) -> list[Doubt]:
        """The stretches that are not read for certain, by their starts."""
        return self.internals.doubts

    def edit(self, start: int, end: int, new_text: str) -> Tree:
        """The tree of this text with `start..end` replaced. It shares the untouched nodes."""
        if not 0 <= start <= end <= len(self.text):
            raise ValueError(
                f"{start}..{end} is not a range in a text of {len(self.text)} characters"
            )
        return Tree(self.internals.edited(start, end, new_text))

    def node_at(self, offset: int) -> Node:
        """The token that holds the character at `offset`, or the root at the end of the text."""
        if not 0 <= offset <= len(self.text):
            raise ValueError(f"{offset} is not an offset in a text of {len(self.text)} characters")
        node = self.root
        for placed in path_to(self.internals.repaired, offset)[1:]:
            node = Node(placed.node, self.text, placed.start, node)
        return node

    def __repr__(self) -> str:
        return f"<Tree {self.dialect}, {len(self.text)} characters>"


def parse(text: str, dialect: str = "racket", options: Options | None = None) -> Tree:
    """Read any text into a tree. A `#lang` line refines the Racket dialects."""
    if not isinstance(text, str):
        raise TypeError(f"text must be a str, not {type(text).__name__}")
    chosen = dialect_named(dialect)
    options = options or DEFAULTS
    return Tree(Internals(reading.read(chosen.grammar(options), text), chosen, options))


def opaque_tree(text: str, what: str) -> Tree:
    """The tree of a text that is not ours: one token, with a notice that says `what` it is."""
    whole = reading.read(ForeignGrammar(what), text)
    return Tree(Internals(whole, dialect_named("racket"), DEFAULTS))
