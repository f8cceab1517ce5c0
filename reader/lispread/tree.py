"""The public tree."""

from __future__ import annotations

from collections import Counter
from functools import cached_property

import attrs

from lispread.diagnosis import as_certain
from lispread.dialects.double_bytes import hidden_syntax
from lispread.dialects.foreign import ForeignGrammar
from lispread.dialects.merges import conflict_in, may_have_markers, may_have_markers_near
from lispread.dialects.registry import dialect_named
from lispread.internals import Internals
from lispread.options import DEFAULTS, Options
from lispread.parser import reading
from lispread.syntax.cursor import Node
from lispread.syntax.diagnostics import Diagnostic, Doubt
from lispread.syntax.green import Green
from lispread.syntax.walking import path_to


class Tree:
    """An immutable, lossless syntax tree. Make one with `parse` or `edit`."""

    def __init__(self, internals: Internals, misdecoded: bool = False) -> None:
        self.internals = internals  # for lispread's own server; it may change in any release
        self._misdecoded = misdecoded  # whether an editor has had to guess what its bytes mean

    @property
    def text(self) -> str:
        return self.internals.first.text

    @property
    def dialect(self) -> str:
        return self.internals.dialect.name

    @cached_property
    def root(self) -> Node:
        return Node(self.internals.repaired, self.text, 0, None)

    def _readings(self) -> list[Green]:
        """A lost quote can put a conflict in a string, and so can the repair of a conflict."""
        return [self.internals.strict.root, self.internals.repaired]

    @cached_property
    def _may_have_markers(self) -> bool:
        return may_have_markers(self.text)

    @cached_property
    def _conflict(self) -> Diagnostic | None:
        return conflict_in(self.text, self._readings) if self._may_have_markers else None

    def _may_be_raw_text(self, conflict: Diagnostic) -> bool:
        """In a broken text of a known language, the conflict is the likely cause of a doubt."""
        return any(
            doubt.hides_delimiters and doubt.start <= conflict.start
            for doubt in self.internals.doubts
            if doubt.code == "unknown-language" or not self.internals.is_broken
        )

    @cached_property
    def _encoding_doubt(self) -> Doubt | None:
        return hidden_syntax(self.internals.strict, self._misdecoded)

    @cached_property
    def diagnostics(self) -> list[Diagnostic]:
        """In source order."""
        found = self.internals.diagnostics
        if found and self._encoding_doubt is not None:
            found = as_certain(found, [self._encoding_doubt], self.text)
        conflict = self._conflict
        if conflict is None:
            return found
        if self._may_be_raw_text(conflict):
            found = [attrs.evolve(each, fixes=()) for each in found]
            found.append(attrs.evolve(conflict, severity="warning"))
            return sorted(found, key=lambda each: each.start)
        condition = next((each.condition for each in found if each.condition), None)
        return [attrs.evolve(conflict, condition=condition)]

    def abridged_diagnostics(self) -> tuple[list[Diagnostic], Counter[str]]:
        """The first hundred or so of each code, and how many more there are."""
        if self._conflict is None:
            found, left_out = self.internals.abridged_diagnostics()
            if not found or self._encoding_doubt is None:
                return found, left_out
        return self.diagnostics, Counter()

    @cached_property
    def hints(self) -> list[Diagnostic]:
        """Likely slips in text that reads, in source order. They are never among `diagnostics`."""
        if self._conflict is not None:
            return []
        doubt, found = self._encoding_doubt, self.internals.hints
        return [each for each in found if not doubt or each.fixes[0].edits[-1].end < doubt.start]

    @cached_property
    def doubts(self) -> list[Doubt]:
        """The stretches that are not read for certain, by their starts."""
        found = list(self.internals.doubts)
        if self._encoding_doubt is not None:
            found.append(self._encoding_doubt)
        if self._conflict is not None:
            reason = "the file has a merge conflict"
            found.insert(0, Doubt(0, len(self.text), reason, self._conflict.code, True))
        return sorted(found, key=lambda doubt: doubt.start)

    def edit(self, start: int, end: int, new_text: str) -> Tree:
        """The tree of this text with `start..end` replaced. It shares the untouched nodes."""
        if not 0 <= start <= end <= len(self.text):
            raise ValueError(
                f"{start}..{end} is not a range in a text of {len(self.text)} characters"
            )
        edited = Tree(self.internals.edited(start, end, new_text), self._misdecoded)
        if not self._may_have_markers:  # a search of the whole text costs more than the edit
            new_end = start + len(new_text)
            edited._may_have_markers = may_have_markers_near(edited.text, start, new_end)
        return edited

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
