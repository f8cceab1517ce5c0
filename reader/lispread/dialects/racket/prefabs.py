"""The keys of prefab structures."""

from typing import Final

from lispread.dialects.lists import list_items, unwrapped
from lispread.dialects.racket import number_values
from lispread.dialects.racket.numbers import parse_number
from lispread.syntax import kinds
from lispread.syntax.marks import declared_length
from lispread.syntax.walking import Placed

_MAX_FIELDS: Final = 32768


class Level:
    """One structure type of a key: the type itself, or an ancestor."""

    __slots__ = ("automatic", "count", "mutable")

    def __init__(self) -> None:
        self.count = -1  # only the first level may leave it out
        self.automatic = 0
        self.mutable: list[int] = []


def _count(placed: Placed, text: str) -> int:
    """The value of a field count or index, or -1."""
    placed = unwrapped(placed)
    numeral = None
    if placed.node.kind == kinds.NUMBER and placed.node.faults is None:
        numeral = parse_number(placed.source(text))
    value = (
        None if numeral is None or numeral.is_extflonum() else number_values.small_value(numeral)
    )
    return value if isinstance(value, int) and 0 <= value <= _MAX_FIELDS else -1


def _mutable_fields(vector: Placed, text: str) -> list[int] | None:
    indices = [_count(item, text) for item in vector.data()]
    length = declared_length(text, vector.start, vector.node.children[0])
    if length > len(indices):
        indices += (indices[-1:] or [0]) * min(length - len(indices), 2)
    return indices if -1 not in indices and len(set(indices)) == len(indices) else None


def key_levels(key: Placed, text: str) -> list[Level] | None:
    """The levels that `key` describes, or None if it is not a key."""
    key = unwrapped(key)
    if key.node.kind in (kinds.SYMBOL, kinds.DOT):  # read-cdot makes a first dot a symbol
        return [Level()]
    if kinds.QUOTE <= key.node.kind <= kinds.UNSYNTAX_SPLICING:
        parts = [key, *key.data()]  # a quote reads as a list that starts with a symbol
    elif key.node.kind == kinds.LIST:
        parts, tail = list_items(key)
        if tail is not None:
            return None
    else:
        return None
    levels: list[Level] = []
    stage = 3  # the parts of a level come in order: name, count, automatic fields, mutable fields
    for written in parts:
        part = unwrapped(written)
        kind = part.node.kind
        if kind == kinds.SYMBOL or written is key:
            levels.append(Level())
            stage = 0
        elif kind == kinds.NUMBER and stage < 1 and _count(part, text) >= 0:
            levels[-1].count = _count(part, text)
            stage = 1
        elif kind == kinds.LIST and stage < 2:
            automatic, tail = list_items(part)
            if tail is not None or len(automatic) != 2 or _count(automatic[0], text) < 0:
                return None
            levels[-1].automatic = _count(automatic[0], text)
            stage = 2
        elif kind == kinds.VECTOR and stage < 3:
            mutable = _mutable_fields(part, text)
            if mutable is None:
                return None
            levels[-1].mutable = mutable
            stage = 3
        else:
            return None
    return levels if levels and all([level.count >= 0 for level in levels[1:]]) else None


def fields_fit(levels: list[Level], fields: int) -> bool:
    """Whether the key allows this many fields. Fills in the count if the key leaves it out."""
    own = fields - levels[0].automatic - sum([each.count + each.automatic for each in levels[1:]])
    if own < 0 or levels[0].count not in (-1, own):
        return False
    levels[0].count = own
    return all([index < level.count for level in levels for index in level.mutable])
