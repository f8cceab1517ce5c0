"""The rules for Common Lisp's lists, backquote and sharpsign literals."""

import re
from typing import Final

from lispread.dialects.common_lisp.features import UNKNOWABLE, may_vanish
from lispread.dialects.common_lisp.numbers import RATIONAL, number_class
from lispread.dialects.lists import illegal_dot, length_faults, resolved
from lispread.dialects.scanning import digits_end
from lispread.syntax import green, kinds
from lispread.syntax.faults import Fault
from lispread.syntax.green import Form, Green, Mode
from lispread.syntax.marks import declared_length
from lispread.syntax.walking import Placed, elements

_MAX_RANK: Final = 128
_TWO_ELEMENTS: Final = frozenset((kinds.QUOTE, kinds.FUNCTION, kinds.QUASIQUOTE))
_DIMENSIONS: Final = re.compile(r"\([0-9\s]*\)|[0-9]+|nil", re.I)
_TYPE: Final = re.compile(r"t$|\(?[a-z][a-z:-]{2}", re.I)
_NIL: Final = ("nil", "cl:nil", "cl::nil")


def _dot_faults(items: list[Placed], text: str, allowed: bool) -> list[Fault]:
    dots = [index for index in range(len(items)) if items[index].node.role == green.DOT]
    if not dots:
        return []
    dot = items[dots[0]]
    after = items[dots[0] + 1 :]
    if not allowed:
        return [
            illegal_dot(items[index], "a lone `.` can only stand in a list")[0] for index in dots
        ]
    if len(dots) > 1:
        return illegal_dot(items[dots[1]], "a list can have only one `.`")
    if dots[0] == 0:
        return illegal_dot(dot, "`.` needs a datum before it")
    if not after:
        return illegal_dot(dot, "`.` needs a datum after it")
    if len([item for item in after if not may_vanish(item, text)]) > 1:
        return illegal_dot(dot, "only one datum may follow the `.` of a pair")
    return _splice_faults(after[0], text, "cannot splice after a `.`") if len(after) == 1 else []


def _splice_faults(item: Placed, text: str, reason: str) -> list[Fault]:
    item = resolved(item, text)
    if item.node.kind != kinds.UNQUOTE_SPLICING:
        return []
    return [
        Fault("bad-comma", item.start, item.start + 2, text[item.start : item.start + 2], reason)
    ]


class LispList(Form):
    __slots__ = ()

    def check(self, node: Green, text: str, start: int) -> list[Fault]:
        if self.outer.tentative:
            return []
        return _dot_faults(elements(node, start), text, self.kind != kinds.ROOT)


def sequence_items(placed: Placed, text: str) -> list[Placed] | None:
    """The elements of a list or vector, however it is dotted; None if it is improper."""
    found: list[Placed] = []
    while True:
        items = placed.data()
        if len(items) < 2 or items[-2].node.role != green.DOT:
            return found + items
        found += items[:-2]
        placed = resolved(items[-1], text)
        if placed.node.kind in _TWO_ELEMENTS or placed.node.kind in UNKNOWABLE:
            return [*found, placed, *placed.data()[:1]]
        if placed.node.kind != kinds.LIST:
            return found if placed.source(text).lower() in _NIL else None


class Vector(Form):
    __slots__ = ()

    def check(self, node: Green, text: str, start: int) -> list[Fault]:
        if self.outer.tentative:
            return []
        faults = _dot_faults(elements(node, start), text, True)
        items = sequence_items(Placed(node, start), text)
        opener_end = start + node.children[0].width
        if faults or items is None:
            return faults or [
                Fault("illegal-dot", start, opener_end, "a vector cannot end in a pair")
            ]
        if not items and declared_length(text, start, node.children[0]) > 0:
            reason = "a vector with a length needs an element to fill it with"
            return [Fault("bad-length", start, opener_end, reason)]
        return length_faults(
            node, text, start, [item for item in items if not may_vanish(item, text)]
        )


class Literal(Form):
    """A prefix whose datum must have a certain shape."""

    __slots__ = ()

    def __init__(self, kind: int, outer: Mode, inner: Mode) -> None:
        super().__init__(kind, outer, inner, "")
        self.checked = not outer.tentative

    def check(self, node: Green, text: str, start: int) -> list[Fault]:
        data = elements(node, start)
        if not data or node.flags & green.BROKEN:
            return []
        datum = resolved(data[0], text)
        if self.kind == kinds.QUASIQUOTE:
            return _splice_faults(datum, text, "cannot splice directly after a backquote")
        if datum.node.kind in UNKNOWABLE:
            return []
        reason = ""
        code = "bad-literal"
        if self.kind == kinds.ARRAY:
            reason = _array_problem(datum, text, declared_length(text, start, node.children[0]))
        elif self.kind == kinds.COMPLEX:
            reason = "" if _is_two_reals(datum, text) else "`#C` takes a list of two real numbers"
        elif self.kind == kinds.PATHNAME:
            named = datum.node.kind in (kinds.STRING, kinds.PATHNAME)
            reason = "" if named else "`#P` takes a string"
        elif self.kind == kinds.STRUCTURE:
            code = "bad-structure"
            reason = "" if _is_structure(datum, text) else "`#S` takes `(name slot value ...)`"
        elif not _is_rational(datum, text):
            reason = "a radix must be followed by an integer or a ratio"
        return [Fault(code, start, start + node.children[0].width, reason)] if reason else []


def _is_rational(datum: Placed, text: str) -> bool:
    source = datum.source(text)
    return datum.node.kind == kinds.NUMBER and (
        source[0] == "#" or number_class(source, 36) == RATIONAL
    )


def _known_items(datum: Placed, text: str) -> list[Placed] | None:
    items = sequence_items(datum, text) if datum.node.kind == kinds.LIST else None
    return None if items is None else [resolved(item, text) for item in items]


def _is_two_reals(datum: Placed, text: str) -> bool:
    items = _known_items(datum, text)
    if items is None:
        return False
    if any([item.node.kind in UNKNOWABLE or item.node.kind == kinds.COMPLEX for item in items]):
        return True
    return [item.node.kind for item in items] == [kinds.NUMBER, kinds.NUMBER]


def _is_structure(datum: Placed, text: str) -> bool:
    items = _known_items(datum, text)
    if not items:
        return False
    if any([item.node.kind in UNKNOWABLE for item in items]):
        return True
    return items[0].node.kind in (kinds.SYMBOL, kinds.KEYWORD) and len(items) % 2 == 1


def _row(datum: Placed, text: str) -> tuple[int, list[Placed]]:
    """A sequence's length (-1 for no sequence, -2 if unknowable) and its written elements."""
    kind = datum.node.kind
    source = datum.source(text) if not datum.node.children else ""
    if kind == kinds.LIST or kind == kinds.VECTOR:
        items = sequence_items(datum, text)
        if items is None:
            return -1, []
        if any([may_vanish(item, text) for item in items]):
            return -2, []
        declared = declared_length(text, datum.start, datum.node.children[0])
        return max(len(items), declared), items
    if kind in _TWO_ELEMENTS:
        return 2, [Placed(datum.node.children[0], datum.start), *datum.data()]
    if kind == kinds.STRING:
        plain = source[1:-1].replace("\\\\", "x").replace("\\", "")
        return len(plain), [Placed(Green(kinds.CHARACTER, 0, 0, 0, [], None), 0)] if plain else []
    if kind == kinds.BIT_VECTOR:
        declared = declared_length(text, datum.start, datum.node) if source[1] != "*" else -1
        length = max(declared, len(source) - digits_end(source, 1) - 1)
        return length, [Placed(Green(kinds.NUMBER, 0, 0, 0, [], None), 0)] if length else []
    if kind == kinds.ARRAY and declared_length(text, datum.start, datum.node.children[0]) != 1:
        return -1, []
    if kind in UNKNOWABLE or kind == kinds.ARRAY:
        return -2, []
    return (0 if source.lower() in _NIL else -1), []


def _array_problem(contents: Placed, text: str, rank: int) -> str:
    if rank < 0:
        # Without a rank, SBCL and CLISP read a list of dimensions, element type and contents.
        parts = [part.source(text) for part in contents.data()[:2]]
        sized = [_DIMENSIONS.fullmatch(part) is not None for part in parts]
        typed = [_TYPE.match(part) is not None for part in parts]
        known = len(parts) == 2 and ((sized[0] and typed[1]) or (typed[0] and sized[1]))
        return "" if known else "`#A` needs a rank, as in `#2A`"
    if rank > _MAX_RANK:
        return f"an array has at most {_MAX_RANK} dimensions"
    level = [contents]
    for _ in range(rank):
        rows = [_row(resolved(datum, text), text) for datum in level]
        lengths = {length for length, _items in rows if length != -2}
        if -1 in lengths:
            return f"an array of rank {rank} needs sequences nested {rank} deep"
        if len(lengths) > 1:
            return "the rows of this array differ in length"
        level = [item for _length, items in rows for item in items]
    return ""
