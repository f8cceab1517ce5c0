"""From values to text. A dialect supplies how its atoms and its containers are written."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from lispread.options import Options
from lispread.values.arithmetic import decimal
from lispread.values.classes import Box, DottedList, Prefixed, Vector, Verbatim, parts


class Raw(str):
    """Text among the pieces of a container, as opposed to a string value."""

    __slots__ = ()


SPACE, DOT, OPEN, CLOSE = Raw(" "), Raw(" . "), Raw("("), Raw(")")
_MOST_PIECES = 50_000_000


def rational(value: int | Fraction) -> str:
    whole = decimal(value.numerator)
    return whole if value.denominator == 1 else f"{whole}/{decimal(value.denominator)}"


def spaced(items: list[Any]) -> list[Any]:
    return [piece for item in items for piece in (SPACE, item)][1:]


def _labelled(root: object) -> set[int]:
    """The containers that are met twice, if any holds itself or sharing would swell the text."""
    sizes: dict[int, int | None] = {}  # None while a container is being visited
    shared: set[int] = set()
    cyclic = False
    pending: list[tuple[object, bool]] = [(root, False)]
    while pending:
        value, leaving = pending.pop()
        contents = parts(value)
        if not contents:
            continue
        if leaving:
            size = sum(sizes.get(id(part)) or 1 for part in contents)
            sizes[id(value)] = min(size, _MOST_PIECES)
        elif id(value) in sizes:
            shared.add(id(value))
            cyclic = cyclic or sizes[id(value)] is None
        else:
            sizes[id(value)] = None
            pending.append((value, True))
            pending += [(part, False) for part in reversed(contents)]
    return shared if cyclic or sizes.get(id(root)) == _MOST_PIECES else set()


class ValueWriter:
    first_label = 0

    def __init__(self, options: Options) -> None:
        self.options = options
        self._shared: set[int] = set()

    def atom(self, value: object) -> str:
        if isinstance(value, Verbatim):
            return value.text
        if isinstance(value, int | Fraction):
            return rational(value)
        raise TypeError(f"this dialect cannot write a value of type {type(value).__name__}")

    def pieces(self, value: object) -> list[Any]:
        """A container as `Raw` text and the values between."""
        match value:
            case list() | tuple():
                return [OPEN, *spaced(list(value)), CLOSE]
            case DottedList():
                return self._dotted(value)
            case Vector(items, tag):
                return [Raw(f"#{tag}("), *spaced(items), CLOSE]
            case Box(content):
                return [Raw("#&"), content]
            case Prefixed(prefix, items, closer):
                return [Raw(prefix), *spaced(items), Raw(closer)]
        kind = "hash table" if isinstance(value, Mapping) else type(value).__name__
        raise TypeError(f"this dialect cannot write a {kind}")

    def _dotted(self, value: DottedList) -> list[Any]:
        items, tail = list(value.items), value.tail
        while isinstance(tail, DottedList) and id(tail) not in self._shared:
            items += tail.items
            tail = tail.tail
        if isinstance(tail, list) and id(tail) not in self._shared:
            return [OPEN, *spaced(items + tail), CLOSE]
        return [OPEN, *spaced(items), DOT, tail, CLOSE]

    def write(self, root: object) -> str:
        self._shared = _labelled(root)
        labels: dict[int, int] = {}
        written: list[str] = []
        pending = [root]
        while pending:
            value = pending.pop()
            if isinstance(value, Raw):
                written.append(value)
            elif id(value) in labels:
                written.append(f"#{labels[id(value)]}#")
            elif parts(value) is None:
                written.append(self.atom(value))
            else:
                if id(value) in self._shared:
                    labels[id(value)] = self.first_label + len(labels)
                    written.append(f"#{labels[id(value)]}=")
                pending += reversed(self.pieces(value))
        return "".join(written)
