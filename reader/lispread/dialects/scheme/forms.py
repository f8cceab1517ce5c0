"""The rules for Scheme's lists, vectors and arrays."""

from __future__ import annotations

import re
from typing import Final

from lispread.dialects import lists
from lispread.dialects.lists import ListForm
from lispread.dialects.scheme import implementations, literals
from lispread.dialects.scheme.implementations import Implementation
from lispread.syntax import green, kinds
from lispread.syntax.faults import Fault
from lispread.syntax.green import Form, Green, Mode
from lispread.syntax.marks import declared_length
from lispread.syntax.walking import Placed, elements

_INTEGERS: Final = re.compile(r"#[0-9]*+v?([us])(8|16|32|64)\(")
_NUMBERS: Final = re.compile(r"#[0-9]*+(?:[fc][0-9]++|vf[lx])\(")
_MOST_RANKS: Final = 100


class SchemeList(ListForm):
    __slots__ = ("reader",)

    def __init__(
        self, kind: int, outer: Mode, inner: Mode, closer: str, reader: Implementation
    ) -> None:
        dotted = kind == kinds.LIST or reader.has(implementations.DOTTED_VECTORS)
        dots = lists.PAIR_DOT if dotted and kind != kinds.ROOT else lists.NO_DOT
        super().__init__(kind, outer, inner, closer, dots)
        self.reader = reader

    def check(self, node: Green, text: str, start: int) -> list[Fault]:
        if not node.flags & green.DOTTED:
            return []
        items = elements(node, start)
        roles = [item.node.role for item in items]
        is_pair = roles.index(green.DOT) == len(roles) - 2 and self.dots == lists.PAIR_DOT
        if self.reader.has(implementations.DOT_SYMBOL) and self.kind == kinds.ROOT:
            return []
        if not is_pair or (roles[-1] == green.DOT and not self.inner.dot_is_symbol):
            return super().check(node, text, start)
        if len(items) == 2 and not self.reader.has(implementations.LEADING_DOT):
            return super().check(node, text, start)
        if self.kind != kinds.LIST and _row(items[-1]) is None:
            return lists.illegal_dot(items[-2], "a vector cannot end in a pair")
        return []


def _row(placed: Placed) -> list[Placed] | None:
    """The elements of a proper list."""
    if kinds.QUOTE <= placed.node.kind <= kinds.UNSYNTAX_SPLICING:
        return [placed, placed]
    if placed.node.kind != kinds.LIST:
        return None
    items, tail = lists.list_items(placed)
    return items if tail is None else None


class TypedVector(SchemeList):
    """One whose opener gives a type of element, a length or a rank."""

    __slots__ = ()

    def check(self, node: Green, text: str, start: int) -> list[Fault]:
        faults = super().check(node, text, start)
        if faults or node.flags & green.BROKEN:
            return faults
        end = start + node.children[0].width
        opener = text[start:end]
        items = lists.list_items(Placed(node, start))[0]
        if not opener[1].isdigit():
            return _element_faults(opener, items, text, self.reader.lenient)
        if self.reader.lenient:
            return []
        number = declared_length(text, start, node.children[0])
        if self.reader.name == "chez":
            if number and not items and node.children[-1].kind != kinds.MISSING:
                faults = []
            else:
                faults = lists.length_faults(node, text, start, items)
            return faults or _element_faults(opener, items, text, False)
        if not self.reader.is_among("guile"):
            return []
        cells = _cells(items, number)
        if cells is None:
            reason = f"an array of rank {number} needs rows of one length, nested {number} deep"
            return [Fault("bad-length", start, end, reason)]
        return _element_faults(opener, cells, text, False)


def _cells(items: list[Placed], rank: int) -> list[Placed] | None:
    """What an array holds, or None if it is ragged."""
    if not rank:
        return items if len(items) == 1 else None
    for _ in range(min(rank, _MOST_RANKS) - 1):
        rows = [_row(item) for item in items]
        if None in rows or len({len(row or []) for row in rows}) > 1:
            return None
        items = [cell for row in rows for cell in row or []]
    return items


def _element_faults(opener: str, items: list[Placed], text: str, lenient: bool) -> list[Fault]:
    integers = _INTEGERS.fullmatch(opener)
    if lenient:
        # Some readers splice strings into a bytevector, and some wait for a quasiquote.
        items = [item for item in items if item.node.kind in (kinds.NUMBER, kinds.SYMBOL)]
        if opener not in ("#u8(", "#vu8("):
            return []
    if integers is not None:
        size = 1 << int(integers.group(2))
        least = -size // 2 if integers.group(1) == "s" else 0
        reason = f"this vector holds only exact integers from {least} to {least + size - 1}"
        wrong = [item for item in items if not _is_between(item, text, least, least + size)]
    else:
        reason = "this vector holds only numbers"
        checked = items if _NUMBERS.fullmatch(opener) else []
        wrong = [item for item in checked if item.node.kind != kinds.NUMBER]
    return [Fault("bad-element", item.start, item.end, reason) for item in wrong]


def _is_between(item: Placed, text: str, least: int, limit: int) -> bool:
    if item.node.kind != kinds.NUMBER:
        return False
    value = literals.small_value(item.source(text))
    # A number in an implementation's own notation has no value here.
    return value is None or (isinstance(value, int) and least <= value < limit)


class KeywordMark(Form):
    """A `#:` that is apart from its name."""

    __slots__ = ()

    def __init__(self, outer: Mode, inner: Mode) -> None:
        super().__init__(kinds.READER_MACRO, outer, inner, "")
        self.checked = True

    def check(self, node: Green, text: str, start: int) -> list[Fault]:
        if all([item.node.kind == kinds.SYMBOL for item in elements(node, start)]):
            return []
        return [Fault("bad-dispatch", start, start + 2, "#:", "; a symbol must follow it")]
