"""From a form's grammar to the simpler shape by which recovery ranks repairs."""

from __future__ import annotations

from lispread.dialects import notation
from lispread.dialects.notation import Choices, Piece, elements, is_extension
from lispread.parser.recovery.clues import patterns
from lispread.parser.recovery.clues.patterns import Pattern, Slot

_DEEPEST = 4  # lists within lists; some rules refer to themselves
_EXPRESSIONS = ("expr", "form", "body", "place", "string")
_NAMES = ("variable", "accumulator", "message", "symbol", "name", "-id")
_BINDERS = ("local-", "defined-", "published-", "imported-")


def patterns_of(ways: Choices) -> list[Pattern]:
    found: list[Pattern] = []
    for way in map(_flat, _plain(ways)):
        # A form that may start with a name of its own, as a named `let` does, has two shapes.
        if len(way) > 1 and way[0].kind == notation.GROUP and way[0].optional:
            found.append(_pattern(way[1:], 0))
            found.append(_pattern(elements(way[0].choices[0]) + way[1:], 0))
        else:
            found.append(_pattern(way, 0))
    return found


def _plain(choices: Choices) -> Choices:
    return [elements(each) for each in choices if not is_extension(each)]


def _is_marked(way: list[Piece]) -> bool:
    """Whether it starts with a word, a keyword or a dot, and so is the exception."""
    if not way:
        return True
    first = way[0]
    if first.optional and way[1:]:
        return _is_marked(way[1:])
    if first.kind == notation.LIST or first.kind == notation.GROUP:
        return all(inner and _is_marked(inner) for inner in _plain(first.choices))
    return first.kind in (notation.WORD, notation.DOT) or first.name == "keyword"


def _usual(group: Piece) -> Choices:
    ways = (way for way in _plain(group.choices) if not _is_marked(way))
    return [[each for each in way if not _is_option(each)] for way in ways]


def _is_option(piece: Piece) -> bool:
    is_doc = piece.name == "string" and not piece.repeats
    return piece.optional and (is_doc or _is_marked([piece]))


def _flat(pieces: list[Piece]) -> list[Piece]:
    """Without the options that come before the last part, and with plain groups opened."""
    found: list[Piece] = []
    for piece in pieces:
        is_plain = piece.kind == notation.GROUP and not (piece.optional or piece.repeats)
        ways = _usual(piece) if is_plain else []
        if len(ways) == 1:
            found += _flat(ways[0])
        elif not _is_option(piece) or (piece is pieces[-1] and piece.repeats):
            found.append(piece)
    return found


def _pattern(pieces: list[Piece], depth: int) -> Pattern:
    pattern = Pattern()
    for piece in pieces:
        is_needed = piece.is_usual or not piece.optional
        ways = _plain(piece.choices) if piece.kind == notation.GROUP else []
        if piece.repeats and len(ways) == 1 and len(ways[0]) == 2 and not ways[0][0].optional:
            if ways[0][0].name == "keyword":
                pattern.keyed = True
                break
            pattern.paired = True
            for each in ways[0] if is_needed else []:
                pattern.add(_slot(each, depth), True, False)
            pattern.add(_slot(ways[0][1], depth), False, True)
        elif pattern.repeats:  # only the last slot can repeat
            pattern.least += is_needed
        else:
            pattern.add(_slot(piece, depth), is_needed, piece.repeats)
    return pattern


def _role_slot(role: str) -> Slot:
    if role.endswith(_EXPRESSIONS):
        return patterns.EXPRESSION_SLOT
    if role.startswith(_BINDERS) or role.endswith(_NAMES):
        return patterns.NAME_SLOT
    return patterns.DATA_SLOT if role == "datum" else patterns.ANY_SLOT


def _needs_word(way: list[Piece]) -> bool:
    """Whether it is a list with a fixed word, such as `=>`, and so not the usual one."""
    inside = way[0].choices[0] if way[0].kind == notation.LIST else []
    return any([each.kind == notation.WORD and not each.optional for each in inside])


def _slot(piece: Piece, depth: int) -> Slot:
    if piece.kind == notation.ROLE:
        return _role_slot(piece.name)
    if piece.kind == notation.LIST and depth < _DEEPEST:
        inside = _flat(_plain(piece.choices)[0])
        if len(inside) == 1 and inside[0].name == "datum" and depth:
            return patterns.DATA_SLOT
        wants = patterns.SQUARE_LIST if piece.is_square else patterns.ROUND_LIST
        return Slot(wants, _pattern(inside, depth + 1))
    ways = _usual(piece) if piece.kind == notation.GROUP else []
    if not ways or any(way[0].name == "any" for way in ways):
        return patterns.ANY_SLOT
    slots = [_slot(way[0], depth) for way in sorted(ways, key=_needs_word)]
    if len(slots) == 1 or (slots[0].inside and slots[1].inside):
        return slots[0]
    if slots[0].inside and slots[1] is patterns.NAME_SLOT:
        return Slot(patterns.LIST_OR_NAME, slots[0].inside)
    if slots[1].inside and slots[0] is patterns.NAME_SLOT:
        return Slot(patterns.NAME_OR_LIST, slots[1].inside)
    return slots[-1] if slots[-1] is patterns.EXPRESSION_SLOT else patterns.ANY_SLOT
