"""All that is known of a name: from its definition, or from a manual."""

from __future__ import annotations

from typing import NamedTuple

from lispread_server.analysis.answers import Meaning, Place, meaning_at
from lispread_server.analysis.common_lisp.guide import LispGuide
from lispread_server.analysis.guide import Documented, Guide
from lispread_server.analysis.headers import Header
from lispread_server.analysis.names import Names, Use
from lispread_server.analysis.racket.guide import RacketGuide
from lispread_server.analysis.scheme.guide import SchemeGuide
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.analysis import Analysis
from lispread_server.analysis.signatures import Signature
from lispread_server.analysis.view import View

_GUIDES: dict[str, type[Guide]] = {
    "racket": RacketGuide,
    "libraries": SchemeGuide,
    "packages": LispGuide,
}
_MOST_ALIASES = 4  # in a row
_ADDITIONS = ("method", "setter", "special")


class Defined(NamedTuple):
    place: Place
    view: View
    header: Header


class About(NamedTuple):
    """A signature is true or absent. It says nothing of whether the name's meaning is certain."""

    signatures: tuple[Signature, ...]
    defined: Defined | None
    documented: Documented | None


def guide_of(names: Names) -> Guide:
    return _GUIDES[names.view.vocabulary.module_system](names)


def _may_be(use: Use, documented: Documented) -> bool:
    """A field, a message or a word of `loop` is not the function that has its spelling."""
    name = use.occurrence
    if name is None or not (name.flags & records.INERT or name.owner):
        return True
    is_word = bool(name.flags & records.SYNTAX) and documented.entry.kind == "macro"
    return is_word or (bool(name.flags & records.QUOTED) and use.meaning is not None)


def about(names: Names, use: Use, aliases: int = _MOST_ALIASES) -> About | None:
    guide, meaning = guide_of(names), use.meaning
    place = meaning.places[0] if meaning and meaning.places else None
    is_own = place is not None and (place.path == names.path or names.sources.holds(place.path))
    only_adds = meaning is not None and all(each.kind in _ADDITIONS for each in meaning.places)
    documented = None if is_own and not only_adds else guide.documented(use)
    if documented and not _may_be(use, documented):
        documented = None
    if documented and documented.signatures:
        return About(documented.signatures, None, documented)
    if meaning and use.occurrence:
        ordered = names.reading.in_order(use.occurrence, meaning.places)
        meaning = meaning._replace(places=tuple(ordered))
    defined = _defined(guide, meaning) if meaning and place else None
    if defined is None or meaning is None:
        return documented and About((), None, documented)
    signatures = guide.as_used(use, defined.view, defined.place, defined.header)
    if defined.header.alias_of and aliases:
        signatures = _of_alias(names, defined, aliases - 1)
    rivals = [each for each in meaning.places[1:] if each.kind not in _ADDITIONS]
    if rivals or meaning.assumption or meaning.is_guess:
        signatures = tuple(each.inexact() for each in signatures)
    return About(signatures, defined, documented)


def _defined(guide: Guide, meaning: Meaning) -> Defined | None:
    names, place = guide.names, meaning.places[0]
    is_in_tree = meaning.identity == meaning_at(place).identity and place.path == names.path
    view = names.view if is_in_tree else names.sources.view(place.path)
    header = guide.header(view, place) if view else None
    return Defined(place, view, header) if view and header else None


def _of_alias(names: Names, defined: Defined, aliases: int) -> tuple[Signature, ...]:
    value = defined.header.alias_of
    assert value is not None
    home = names.elsewhere(defined.place.path, Analysis(defined.view, [(value.end, value.end)]))
    use = home.at(value.end)
    found = about(home, use, aliases) if use else None
    return tuple(each.inexact() for each in found.signatures) if found else ()
