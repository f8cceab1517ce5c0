"""Where a name's spelling matters beyond what scopes and modules show."""

from __future__ import annotations

import os
import re
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from lispread.tooling import Placed, line_number, path_to
from lispread_server.analysis.answers import Meaning
from lispread_server.analysis.names import Names, Use
from lispread_server.analysis.scopes.records import Binding, Occurrence
from lispread_server.analysis.view import Span


class RefusedError(Exception):
    """The message is the reason, for the user."""


def where(file: Names, offset: int) -> str:
    return f"{os.path.basename(file.path)}:{line_number(file.view.text, offset)}"


class Subject(NamedTuple):
    """A name whose spelling is to change: the one asked for, or one that is made from it."""

    home: Names
    binder: Occurrence  # of the one asked for
    binding: Binding
    meaning: Meaning
    key: str
    spans: tuple[Span, ...]  # the parts of `key` that change
    part: str  # what they become
    is_lexical: bool = False  # so that no other file can name it

    @property
    def new(self) -> str:
        name = self.key
        for start, end in self.spans[::-1]:
            name = name[:start] + self.part + name[end:]
        return name

    @property
    def new_key(self) -> str:
        return self.home.view.vocabulary.key(self.new)

    @property
    def is_generated(self) -> bool:
        return self.meaning.places[0].is_generated

    @property
    def kind(self) -> str:
        return self.meaning.places[0].kind


class Verdict(NamedTuple):
    """On a place that spells the name. A doubt says why it may or may not be the same one."""

    is_renamed: bool
    doubt: str = ""


SAME, OTHER = Verdict(True), Verdict(False)


def doubtful(reason: str) -> Verdict:
    return Verdict(True, reason)


class Spelling:
    """For the time of one rename."""

    builders: tuple[str, ...] = ()  # the functions that make a name from text

    def __init__(self, subject: Subject) -> None:
        self.subject = subject

    def generated(self) -> Iterator[Subject]:
        """The names that are made from the subject's."""
        subject = self.subject
        for place in subject.meaning.places:
            home = subject.home.of_keys([place.key], place.path)
            binder = home.analysis.at(place.start) if home else None
            if home is None or binder is None:
                continue
            for made in (each for each in home.analysis.bindings if each.recipe):
                spans, name = _parts_of_name(made, binder.binding), home.stand_in(made)
                if spans and name.binding is made and (meaning := home.meaning(name)):
                    yield subject._replace(
                        meaning=meaning, key=made.key, spans=spans, is_lexical=home.is_lexical(name)
                    )

    def reach(self, subject: Subject) -> Placed:
        """For a lexical name: where its scope may really extend to, if a form is misread."""
        binding = subject.binding
        if binding.kind == "pattern":
            return binding.scope.form
        root, top = path_to(subject.home.view.root, binding.start)[:2]
        return root if binding.scope.in_template else top  # other templates may be spliced in

    def cautions(self, subject: Subject) -> Iterator[str]:
        """Doubts about the whole. Raises RefusedError if the name cannot change at all."""
        return iter(())

    def check_uses(self, file: Names, uses: list[Use], subject: Subject) -> None:
        """Raises RefusedError if these cannot change."""

    def judge_use(self, file: Names, use: Use, subject: Subject) -> Verdict:
        """Of a name that scopes and modules take for the subject."""
        return SAME

    def judge_name(self, file: Names, use: Use, subject: Subject) -> Verdict:
        """Of one that they do not."""
        raise NotImplementedError

    def judge_literal(self, file: Names, token: Placed, at: Span, subject: Subject) -> Verdict:
        """Of a string or a keyword that has the name as a word."""
        raise NotImplementedError

    def respelt(self, file: Names, use: Use, subject: Subject) -> str:
        """All that replaces a use whose old spelling has to stay too, or an empty string."""
        return ""

    def check_result(self, home: Names, identity: Hashable, subject: Subject) -> Iterator[None]:
        """Raises RefusedError for a clash in the edited project. It yields between files."""
        return iter(())


def _parts_of_name(made: Binding, part: Binding | None) -> tuple[Span, ...]:
    """Where `part` stands in a generated name."""
    spans, at = [], 0
    for piece in re.split("(%[nf])", made.recipe):
        source = made.stem if piece == "%n" else made.field if piece == "%f" else None
        length = len(source.key if source else piece)
        spans += [(at, at + length)] * (source is part and part is not None)
        at += length
    return tuple(spans)
