"""What a macro's own definition shows of the names that its expansion spells or builds."""

from __future__ import annotations

import re
from collections.abc import Iterator

from lispread.tooling import Placed, kinds, path_to
from lispread_server.analysis.answers import Place
from lispread_server.analysis.names import Names
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.parts import forms_around, parts_of
from lispread_server.analysis.scopes.records import Occurrence
from lispread_server.analysis.spelling import RefusedError, Subject, where

_MOST_EXPANDERS = 60
_DIRECTIVE = re.compile(r"~[:@,\d]*.")
_QUOTED = re.compile(r"(?:(?<!#)'|\(quote\s+),?([^\s()\[\]]+)")
_DEEPEST_ARGUMENT = 3  # lists between a macro and a name that it takes


def names_in_expanders(file: Names, head: Occurrence) -> Iterator[tuple[Names, Occurrence]]:
    """Those in a macro's definition, in its helpers, and in the macros of its output."""
    pending = [(file, head)]
    seen: set[Place] = set()
    for user, name in pending:
        meaning = user.meaning(name)
        place = meaning.places[0] if meaning and meaning.places else None
        if place is None or place in seen or len(seen) > _MOST_EXPANDERS:
            continue
        seen.add(place)
        expander, form = user.definition_at(place) or (None, None)
        for inner in expander.analysis.occurrences if expander else ():
            if expander and form and place.end <= inner.start < form.end:
                yield expander, inner
                is_call = inner.flags & records.HEAD and not inner.flags & records.SYNTAX
                if is_call and expander.kind(inner) == (
                    "macro" if _is_output(inner) else "function"
                ):
                    pending.append((expander, inner))


def _is_output(name: Occurrence) -> bool:
    return name.scope.in_template or bool(name.flags & records.QUOTED)


def _is_expanded_later(file: Names, name: Occurrence) -> bool:
    """Whether it is resolved where a macro or a symbol macro is used, and not where it stands."""
    forms = [each for each in forms_around(file.view, name.start) if parts_of(each)[1:]]
    bindings = (parts_of(each)[1] for each in forms if file.head(each) == "symbol-macrolet")
    return name.scope.in_template or any(name.start < each.end for each in bindings)


def check_hygiene(file: Names, names: list[Occurrence], subject: Subject) -> None:
    """A macro that builds its output from plain symbols may use, or bind, a local of its caller."""
    binding, keys = subject.binding, (subject.key, subject.new_key)
    region, own = binding.scope.form, {name.start for name in names}
    user = file.within((region.start, region.end))
    heads = {
        (name.key, name.binding): name
        for name in user.analysis.occurrences
        if name.flags & records.HEAD and region.start <= name.start < region.end
    }
    for head in (each for each in heads.values() if user.kind(each) == "macro"):
        for expander, name in names_in_expanders(user, head):
            is_rival = name.key in keys and _is_output(name)
            is_rival &= name.space == binding.space or not name.flags & records.HEAD
            if is_rival and not (expander.path == file.path and name.start in own):
                place = where(file, head.start)
                raise RefusedError(f"the macro `{head.key}` at {place} spells the name itself")
    rivals = (
        name
        for name in user.analysis.occurrences
        if name.key in keys and name.flags & records.BINDS and name.space == binding.space
        if name.start not in own and region.start <= name.start < region.end
    )
    if any(_is_expanded_later(file, name) for name in names) and (rival := next(rivals, None)):
        raise RefusedError(
            f"a macro's output names `{binding.key}`, and the `{rival.key}` at "
            f"{where(file, rival.start)} could capture it"
        )
    if binding.scope.in_template:
        raise RefusedError(
            f"`{binding.key}` is bound in a macro's output, where its user's code may rely on it"
        )


def calls_of(home: Names, heads: tuple[str, ...]) -> Iterator[tuple[Names, Placed]]:
    """Throughout the project."""
    for file, name in home.everywhere(*heads):
        if name.flags & records.HEAD:
            yield file, forms_around(file.view, name.start)[-1]


def _pieces(file: Names, call: Placed) -> Iterator[str]:
    """The text that a call puts into the name that it builds."""
    pending = [(each, False) for each in parts_of(call)[1:]]
    for placed, is_quoted in pending:
        kind, source = placed.node.kind, placed.source(file.view.text).lower()
        if placed.node.children:
            pending += [(each, kind == kinds.QUOTE) for each in parts_of(placed)]
        elif kind == kinds.STRING:
            yield from _DIRECTIVE.split(source[1:-1])
        elif kind == kinds.KEYWORD or is_quoted:
            yield from _DIRECTIVE.split(source.lstrip("#:").strip("|"))


def _is_given(home: Names, word: str, macro: str) -> bool:
    """Whether the word is an argument of this macro or, for none, could be of a function."""
    for file, name in home.everywhere(word):
        forms = forms_around(file.view, name.start)[-_DEEPEST_ARGUMENT:]
        is_datum = name.flags & records.QUOTED or name.kind == "other"
        if macro in map(file.head, forms) if macro else is_datum:
            return True
    literal = re.compile(rf'(?i)"{re.escape(word)}"|(?<![^\s(#]):{re.escape(word)}[\s)]')
    views = (home.sources.view(path) for path in home.sources.mentioning(f"{word} "))
    return not macro and any(view and literal.search(view.text) for view in views)


def built_elsewhere(subject: Subject, builders: tuple[str, ...]) -> Iterator[str]:
    """The calls that may put the subject's name together, from text of their own and a word."""
    key = subject.key.lower()
    for file, call in calls_of(subject.home, builders):
        rest = key
        for piece in filter(None, _pieces(file, call)):
            if not piece.isalnum() and len(piece) > 1:
                rest = (
                    rest.removeprefix(piece) if rest.startswith(piece) else rest.removesuffix(piece)
                )
        top = forms_around(file.view, call.start)[0]
        named = [
            name
            for each in file.analysis.defining
            if each.form.start == top.start
            for name in each.names
        ]
        macro = named[0].key if named and named[0].kind == "macro" else ""
        if rest != key and rest.strip("-") and _is_given(subject.home, rest.strip("-"), macro):
            yield f"the call at {where(file, call.start)} may build the name `{subject.key}`"


def builds_from(file: Names, name: Occurrence, head: Occurrence, builders: tuple[str, ...]) -> bool:
    """Whether the project's macro at `head`, which is given `name`, makes names from others."""
    meaning = file.meaning(head)
    is_own = meaning is not None and any(file.sources.holds(p.path) for p in meaning.places)
    if not is_own or file.kind(head) != "macro" or name.flags & records.HEAD:
        return False
    if path_to(file.view.root, name.start)[-2].node.kind != kinds.LIST:
        return False
    return any(inner.key in builders for _, inner in names_in_expanders(file, head))


def quotes_argument(file: Names, name: Occurrence, head: Occurrence) -> bool:
    """Whether the project's macro at `head`, which is given `name`, may also use its spelling."""
    meaning = file.meaning(head)
    place = meaning.places[0] if meaning and meaning.places else None
    if place is None or place.kind != "macro" or name.flags & records.HEAD:
        return False
    is_own = place.path == file.path or file.sources.holds(place.path)
    expander, form = (file.definition_at(place) if is_own else None) or (None, None)
    if expander is None or form is None:
        return False
    inside = [each for each in expander.analysis.occurrences if form.start <= each.start < form.end]
    given = {each.key for each in inside if each.kind in ("pattern", "parameter")}
    quoted = _QUOTED.findall(expander.view.text, form.start, form.end)
    return not given.isdisjoint(map(expander.view.vocabulary.key, quoted))
