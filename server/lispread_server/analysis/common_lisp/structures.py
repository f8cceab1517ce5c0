"""The other places where a structure's field is named: keywords, slots and constructors."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import cast

from lispread.tooling import Placed, kinds, path_to
from lispread_server.analysis.answers import Meaning
from lispread_server.analysis.common_lisp.packages import Heir, Identity, Packages
from lispread_server.analysis.names import Names, Use
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.parts import forms_around, parts_of
from lispread_server.analysis.spelling import OTHER, SAME, Subject, Verdict, doubtful


def inherited(subject: Subject) -> Iterator[Subject]:
    """The accessors that structures have by `:include`, and that are made from the subject."""
    place = subject.meaning.places[0]
    for heir in _heirs(subject):
        key, field = heir.symbol.key, heir.field.definition.key
        span = (len(key) - len(field), len(key)) if place.kind == "field" else (0, len(subject.key))
        made = place._replace(key=key, kind="function", is_generated=True)
        meaning = Meaning(Identity(heir.symbol, records.FUNCTIONS), (made,))
        yield subject._replace(meaning=meaning, key=key, spans=(span,), is_lexical=False)


def _heirs(subject: Subject) -> Iterator[Heir]:
    packages, place = cast(Packages, subject.home.system), subject.meaning.places[0]
    for heir in packages.heirs().values() if place.kind in ("field", "struct") else ():
        summary = packages.files.summary(heir.field.path)
        span = summary.spans[heir.field.number] if summary else None
        is_its_field = (heir.field.path, span) == (place.path, (place.start, place.end))
        if is_its_field or (heir.is_prefix_own and heir.structure == subject.meaning.identity):
            yield heir


class Field:
    def __init__(self, subject: Subject) -> None:
        self._subject = subject
        self._form = subject.binding.form

    @cached_property
    def _structures(self) -> set[str]:
        """The names of those that have the field."""
        own = _name_of(self._subject.home, self._form)
        return {own, *(heir.structure.symbol.key for heir in _heirs(self._subject))}

    def judge_name(self, file: Names, use: Use) -> Verdict:
        name, top = use.occurrence, forms_around(file.view, use.start)[:1]
        defining = [
            f for f in forms_around(file.view, use.start) if file.head(f) == "defstruct"
        ] or top
        is_inside = bool(defining) and _name_of(file, defining[-1]) in self._structures
        if name is None:
            return OTHER
        if name.space == records.SLOTS or name.flags & records.QUOTED:
            return self._judge_slot(file, use, is_inside)
        if is_inside and name.space == records.VALUES:
            own = name.binding
            if own is not None and own.kind == "field":
                return doubtful("the structure is defined there too")
            if own is None:
                return doubtful("it may be a parameter of the constructor")
            return SAME if own.form.start == defining[-1].start else OTHER
        return OTHER

    def _judge_slot(self, file: Names, use: Use, is_inside: bool) -> Verdict:
        name, places = use.occurrence, use.meaning.places if use.meaning else ()
        assert name is not None
        own = self._subject.meaning.places[0]
        if name.flags & records.BINDS or not any(each[:2] == own[:2] for each in places):
            return OTHER
        if is_inside:
            return SAME
        reference = file.reading.reference(name)
        is_slot = reference is not None and reference.context[2] == (records.SLOTS,)  # type: ignore[index]
        if is_slot and len(places) == 1:
            return SAME
        return doubtful("it may name this field as a slot")

    def judge_keyword(self, file: Names, token: Placed) -> Verdict:
        path = path_to(file.view.root, token.start)
        parts = parts_of(path[-2])
        index = next((n for n, each in enumerate(parts) if each.end > token.start), 0)
        if len(path) > 2 and path[-3].node.kind == kinds.STRUCTURE:
            return SAME if file.head(path[-2]) in self._structures and index % 2 else OTHER
        takes = self._constructors.get(file.head(path[-2])) if index else None
        if takes == "keywords":
            return SAME if index % 2 else OTHER
        if takes == "lambda list" or self._is_built_indirectly:
            return doubtful("it may reach the structure's constructor")
        return OTHER

    @cached_property
    def _constructors(self) -> dict[str, str]:
        """What each takes: "keywords", a "lambda list" that has some, or "positions"."""
        found = {f"make-{name}": "keywords" for name in self._structures}
        for file, name in self._subject.home.everywhere(*self._structures):
            if name.kind == "struct" and name.binding is not None:
                found |= _declared_constructors(file, name.binding.form)
        return found

    @cached_property
    def _is_built_indirectly(self) -> bool:
        for file, name in self._subject.home.everywhere(*self._constructors, *self._structures):
            if not name.flags & (records.HEAD | records.BINDS):
                heads = [file.head(each) for each in forms_around(file.view, name.start)[-1:]]
                is_value = name.key in self._constructors and file.view.text[name.start - 1] == "'"
                if heads == ["make-instance"] or (is_value and heads != ["export"]):
                    return True
        return False


def _name_of(file: Names, form: Placed) -> str:
    named = parts_of(form)[1:2] if file.head(form) == "defstruct" else []
    return file.head(named[0]) or file.view.key(named[0].start, named[0].end) if named else ""


def _declared_constructors(file: Names, form: Placed) -> dict[str, str]:
    found = {}
    for option in map(parts_of, parts_of(parts_of(form)[1])[1:]):
        spelt = [each.source(file.view.text).lower() for each in option]
        if spelt[:1] == [":constructor"] and spelt[1:]:
            has_keys = any("&key" in each for each in spelt[2:])
            takes = "lambda list" if has_keys else "positions" if spelt[2:] else "keywords"
            found[file.view.vocabulary.key(spelt[1])] = takes
    return found
