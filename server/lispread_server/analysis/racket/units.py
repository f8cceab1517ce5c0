"""A unit's definitions are known by their spelling to the signatures that it exports."""

from __future__ import annotations

from lispread_server.analysis.names import Names
from lispread_server.analysis.racket.words import words
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.parts import parts_of
from lispread_server.analysis.scopes.records import Binding, Occurrence
from lispread_server.analysis.spelling import RefusedError

_OPEN_ENDED = ("extends", "open", "struct")


def check(file: Names, binding: Binding) -> None:
    owner = binding.scope.form
    if binding.form.start == owner.start:
        if "signature" in file.head(owner):
            raise RefusedError(f"units know `{binding.key}` by its name")
        return
    for clause in (each for each in parts_of(owner) if file.head(each) == "export"):
        inner = file.within((clause.start, clause.end))
        for name in inner.analysis.occurrences:
            is_signature = clause.start < name.start < clause.end and not name.flags & records.HEAD
            if is_signature and name.key != "export" and _may_export(inner, name, binding.key):
                raise RefusedError(f"the signature `{name.key}` may export `{binding.key}`")


def _may_export(file: Names, signature: Occurrence, key: str) -> bool:
    meaning = file.meaning(signature)
    place = meaning.places[0] if meaning and meaning.places else None
    found = file.definition_at(place) if place and place.kind == "interface" else None
    return not found or any(word in _OPEN_ENDED or key.endswith(word) for word in words(*found))
