"""Renaming the prefix that an import gives, in its own file."""

from __future__ import annotations

from lispread_server.analysis.answers import Unknown
from lispread_server.analysis.names import Names
from lispread_server.analysis.scopes import records
from lispread_server.analysis.spelling import where
from lispread_server.analysis.view import Span
from lispread_server.features.rename import certainty
from lispread_server.features.rename.changes import Change


def prefix_at(names: Names, offset: int) -> Span | None:
    return next((span for span in names.reading.prefixes() if span[0] <= offset <= span[1]), None)


def changes(file: Names, old: str, new: str) -> list[Change]:
    """`file` has the names that hold `old`."""
    text, marks = file.view.text, certainty.macro_characters(file)
    spans = [span for span in file.reading.prefixes() if text[slice(*span)] == old]
    found = {start: Change(start, end, new) for start, end in spans}
    for use in file.uses(""):
        name, meaning = use.occurrence, use.meaning
        is_data = (
            name is not None and name.flags & records.INERT and not name.flags & records.SYNTAX
        )
        if not use.key.startswith(old) or use.key == old or is_data or (name and name.binding):
            continue
        is_prefixed = meaning is None or meaning.is_alias or use.key != meaning.places[0].key
        is_standard = meaning is None and use.key in file.view.vocabulary.standard
        if is_prefixed and not is_standard:
            # With no mark at its end, an unknown name may only happen to start so.
            is_loose = isinstance(use.answer, Unknown) and old[-1] not in ":/."
            reason = (
                certainty.doubt_at(file, use.start, marks) or "it may have no prefix" * is_loose
            )
            doubt = reason and f"the `{use.key}` at {where(file, use.start)} is in doubt: {reason}"
            found[use.start] = Change(use.start, use.start + len(old), new, doubt)
    return sorted(found.values())
