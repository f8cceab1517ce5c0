"""What a tree knows beyond its public members. The server reaches it through `lispread.tooling`."""

from __future__ import annotations

from collections import Counter
from functools import cache, cached_property
from typing import TYPE_CHECKING

from lispread.diagnosis import as_certain, diagnostics_of
from lispread.dialects.dialect import Dialect
from lispread.dialects.doubts import doubts_in
from lispread.dialects.registry import DIALECTS
from lispread.dialects.vocabulary import Vocabulary
from lispread.options import Options, Pairs
from lispread.parser.reading import Reading
from lispread.parser.rivals import likeliest
from lispread.syntax import green
from lispread.syntax.diagnostics import Diagnostic, Doubt
from lispread.syntax.green import Green
from lispread.values.reader import ValueReader
from lispread.values.writer import ValueWriter

if TYPE_CHECKING:
    from lispread.parser.recovery.search import Recovery


@cache
def _vocabulary(dialect: Dialect, aliases: Pairs) -> Vocabulary:
    return dialect.vocabulary.with_aliases(aliases)


class Internals:
    """A strict reading, and on demand its repair and all that follows from the two."""

    def __init__(self, first: Reading, dialect: Dialect, options: Options) -> None:
        self.first = first  # by the dialect's usual reader; an edit starts from it
        self.dialect = dialect
        self.options = options

    def edited(self, start: int, end: int, new_text: str) -> Internals:
        return Internals(self.first.edit(start, end, new_text), self.dialect, self.options)

    @cached_property
    def strict(self) -> Reading:
        """By the reader that suits the text best, with no repairs."""
        return likeliest(self.first)

    @property
    def is_broken(self) -> bool:
        """Whether a bracket, a quote or a comment does not pair up."""
        return bool(self.strict.root.flags & green.BROKEN)

    @cached_property
    def recovery(self) -> Recovery | None:
        if not self.is_broken:
            return None
        from lispread.parser.recovery import search  # noqa: PLC0415  (valid text never needs it)

        return search.Recovery(self.strict, self.vocabulary.shapes)

    @cached_property
    def repaired(self) -> Green:
        return self.recovery.root() if self.recovery else self.strict.root

    @property
    def vocabulary(self) -> Vocabulary:
        """The dialect's, with the project's own forms."""
        return _vocabulary(self.dialect, self.options.forms)

    @property
    def _owner_of_values(self) -> Dialect:
        form = self.strict.root.form
        return DIALECTS[form.inner.dialect] if form and form.inner.dialect else self.dialect

    def value_reader(self) -> ValueReader:
        return self._owner_of_values.value_reader(self.first.text, self.options)

    def value_writer(self) -> ValueWriter:
        return self._owner_of_values.value_writer(self.options)

    @cached_property
    def doubts(self) -> list[Doubt]:
        return doubts_in(self.strict, self.dialect.readtables, self.options.readtables)

    @cached_property
    def diagnostics(self) -> list[Diagnostic]:
        return self._diagnose(None)

    def abridged_diagnostics(self) -> tuple[list[Diagnostic], Counter[str]]:
        """The first hundred or so of each code, and how many more there are."""
        left_out: Counter[str] = Counter()
        if "diagnostics" in vars(self) or self._is_clean() or self.doubts:
            return self.diagnostics, left_out
        found = self._diagnose(left_out)
        if not +left_out:
            self.diagnostics = found
        return found, +left_out

    def _is_clean(self) -> bool:
        return not self.strict.root.flags & (green.FAULTY | green.LABELLED)

    def _diagnose(self, left_out: Counter[str] | None) -> list[Diagnostic]:
        if self._is_clean():
            return []
        found = diagnostics_of(self.strict, self.recovery, self.dialect, left_out)
        return as_certain(found, self.doubts, self.first.text) if found else found

    @cached_property
    def hints(self) -> list[Diagnostic]:
        from lispread.parser.recovery import hints  # noqa: PLC0415  (part of recovery)

        found = hints.misplaced_brackets(self.strict, self.vocabulary.shapes)
        return [each for each in found if not self._is_in_doubt(each)]

    def _is_in_doubt(self, hint: Diagnostic) -> bool:
        first, *_, last = hint.fixes[0].edits
        unsure = [doubt for doubt in self.doubts if doubt.hides_delimiters]
        return any(doubt.start <= last.end and first.start <= doubt.end for doubt in unsure)
