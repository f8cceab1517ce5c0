"""The values that have no natural Python type.

The rest are `bool`, `int`, `Fraction`, `float`, `complex`, `str`, `bytes`, and `list` for a proper
list. Containers are mutable, so that they can be shared and cyclic.
"""

import struct
from collections.abc import Callable, Hashable, Iterator, Mapping
from fractions import Fraction
from typing import Any, Self

import attrs


@attrs.frozen
class Symbol:
    """`package` is as written in Common Lisp, with `internal` for `::`."""

    name: str
    package: str | None = None
    internal: bool = False
    interned: bool = True


@attrs.frozen
class Keyword:
    name: str


@attrs.frozen
class Char:
    value: str


@attrs.frozen
class ExactComplex:
    real: int | Fraction
    imag: int | Fraction


@attrs.frozen
class Regexp:
    pattern: str | bytes
    perl: bool = False


@attrs.frozen
class Verbatim:
    """A literal kept as its text: an extflonum, `#!eof`, a bit vector, a reader macro's token."""

    text: str


class SingleFloat(float):
    """A Common Lisp single-float, rounded to 32 bits."""

    __slots__ = ()

    def __new__(cls, value: float) -> Self:
        return super().__new__(cls, struct.unpack("f", struct.pack("f", value))[0])


@attrs.define
class DottedList:
    """`(a b . tail)`. A pair has one item. A labelled tail stays apart even if it is a list."""

    items: list[Any]
    tail: Any


@attrs.define
class Vector:
    """`tag` stands between `#` and the bracket, as `fl`, `fx` and `u8` do."""

    items: list[Any]
    tag: str = ""


@attrs.define
class Box:
    value: Any


@attrs.define
class Prefab:
    key: Any
    fields: list[Any]


@attrs.define
class Prefixed:
    """Syntax that stays symbolic, such as a backquote, `#.` or `#S`, with the data after it."""

    prefix: str
    items: list[Any]
    closer: str = ""


def parts(value: object) -> list[Any] | None:
    """What a container holds, in written order; None for an atom."""
    match value:
        case list():
            return value
        case tuple():
            return list(value)
        case DottedList(items, tail):
            return [*items, tail]
        case Vector(items) | Prefixed(_, items):
            return items
        case Box(content):
            return [content]
        case Prefab(key, fields):
            return [key, *fields]
        case Mapping():
            return [part for entry in value.items() for part in entry]
    return None


def _identity(key: object, test: str) -> Hashable:
    """What two keys have in common exactly when `test` finds them the same."""
    marks: list[Hashable] = []
    pending: list[tuple[object, bool]] = [(key, False)]
    inside: set[int] = set()
    while pending:
        value, leaving = pending.pop()
        contents = parts(value)
        mutable = isinstance(value, str | bytes | Vector | Box | Regexp)
        if leaving:
            inside.discard(id(value))
        elif (test in ("eq", "eqv") and contents) or (
            id(value) in inside or len(marks) > 100_000 or (test == "alw" and contents and mutable)
        ):
            marks.append(id(value))
        elif contents is None:
            marks.append(
                (type(value), repr(value) if isinstance(value, float | complex) else value)
            )
        else:
            inside.add(id(value))
            marks.append((type(value).__name__, len(contents), getattr(value, "tag", "")))
            pending.append((value, True))
            pending += [(part, False) for part in contents]
    return tuple(marks)


class HashTable(Mapping[Any, Any]):
    """Not a `dict`, since keys may be lists, and `1`, `1.0` and `#t` are three keys.

    `test` is "equal", "eq", "eqv" or "alw". A later entry hides an earlier one with its key.
    """

    def __init__(self, entries: list[tuple[Any, Any]] | None = None, test: str = "equal") -> None:
        self.test = test
        self._entries: dict[Hashable, tuple[Any, Any]] = {}
        for key, value in entries or ():
            self.add(key, value)

    def add(self, key: object, value: object, distinct: bool = False) -> None:
        """`distinct` says that the key is an object of its own, whatever it holds."""
        self._entries[object() if distinct else _identity(key, self.test)] = (key, value)

    def replace(self, change: Callable[[Any], Any]) -> None:
        """Pass each key and value through `change`, to tie a cycle."""
        self._entries = {
            mark: (change(key), change(value)) for mark, (key, value) in self._entries.items()
        }

    def __getitem__(self, key: object) -> Any:
        try:
            return self._entries[_identity(key, self.test)][1]
        except KeyError:
            raise KeyError(key) from None

    def __iter__(self) -> Iterator[Any]:
        return (key for key, _ in self._entries.values())

    def __len__(self) -> int:
        return len(self._entries)

    def items(self) -> Any:
        return list(self._entries.values())

    def values(self) -> Any:
        return [value for _, value in self._entries.values()]

    def __eq__(self, other: object) -> bool:
        if isinstance(other, dict):
            other = HashTable(list(other.items()), self.test)
        if not isinstance(other, HashTable):
            return NotImplemented
        return self.test == other.test and self._entries == other._entries

    __hash__ = None  # type: ignore[assignment]

    def __repr__(self) -> str:
        return f"HashTable({self.items()!r}, {self.test!r})"
