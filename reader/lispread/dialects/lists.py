"""Where dots may stand, and how long a vector may be."""

from typing import Final

from lispread.syntax import green, kinds, tokens
from lispread.syntax.faults import Fault
from lispread.syntax.green import Form, Green, Mode
from lispread.syntax.marks import declared_length
from lispread.syntax.walking import Placed, elements

NO_DOT: Final = 0
PAIR_DOT: Final = 1
INFIX_DOTS: Final = 2
JOINING_DOTS: Final = 3  # read-cdot


def illegal_dot(dot: Placed, reason: str) -> list[Fault]:
    return [Fault("illegal-dot", dot.start, dot.end, reason)]


def joining_dots(items: list[Placed]) -> list[int]:
    """The dots that join two data under read-cdot. Any other reads as the empty symbol."""
    found: list[int] = []
    for index in range(1, len(items)):
        if items[index].node.role == green.DOT and found[-1:] != [index - 1]:
            found.append(index)
    return found


def _dot_faults(items: list[Placed], dots: int, at_end: bool) -> list[Fault]:
    if dots == JOINING_DOTS:
        if joining_dots(items)[-1:] != [len(items) - 1]:
            return []
        return [illegal_dot(items[-1], "`.` needs a datum after it")[0].at_end(at_end)]
    places = [index for index in range(len(items)) if items[index].node.role == green.DOT]
    if not places:
        return []
    first = places[0]
    dot = items[first]
    if dots == NO_DOT:
        return illegal_dot(dot, "a lone `.` is not allowed here")
    if first == 0:
        return illegal_dot(dot, "`.` needs a datum before it")
    for index in places:
        if index > first + 2:
            return illegal_dot(items[index], "a list can have only one pair of infix dots")
        if index + 1 == len(items):
            blamed = dot if len(places) == 2 else items[index]
            return [
                Fault("illegal-dot", blamed.start, items[index].end, "`.` needs a datum after it")
            ]
        if items[index + 1].node.role == green.DOT:
            return illegal_dot(items[index + 1], "expected a datum, found a second `.`")
        if index == first and first + 2 == len(items):
            continue
        if index == first and not (dots == INFIX_DOTS and places[1:2] == [first + 2]):
            return illegal_dot(dot, "only one datum may follow the `.` of a pair")
    return []


def _ends_in_open_comment(node: Green) -> bool:
    children = node.items()
    return children[-1].kind == kinds.MISSING and bool(children[-2].flags & green.BROKEN)


class ListForm(Form):
    __slots__ = ("dots",)

    def __init__(self, kind: int, outer: Mode, inner: Mode, closer: str, dots: int) -> None:
        super().__init__(kind, outer, inner, closer)
        self.dots = dots

    def check(self, node: Green, text: str, start: int) -> list[Fault]:
        if not node.flags & green.DOTTED:
            return []
        items = elements(node, start)
        if self.kind == kinds.ROOT and self.dots == NO_DOT:
            strays = [item for item in items if item.node.role == green.DOT]
            return [illegal_dot(dot, "a lone `.` can only stand in a list")[0] for dot in strays]
        if items[-1].node.role == green.DOT and _ends_in_open_comment(node):
            items.append(Placed(tokens.SYMBOLS[1], start))  # a datum may be hidden there
        at_end = self.kind == kinds.ROOT or node.children[-1].kind == kinds.MISSING
        return _dot_faults(items, self.dots, at_end)


def length_faults(node: Green, text: str, start: int, items: list[Placed]) -> list[Fault]:
    length = declared_length(text, start, node.children[0])
    if not 0 <= length < len(items) or node.children[-1].kind == kinds.MISSING:
        return []
    reason = f"this vector declares a length of {length}, but has {len(items)} elements"
    return [Fault("bad-length", start, start + node.children[0].width, reason)]


def list_items(placed: Placed) -> tuple[list[Placed], Placed | None]:
    """The elements of a list in the order that they read, and its tail if it is improper."""
    found: list[Placed] = []
    while True:
        items = placed.data()
        dots = [index for index in range(len(items)) if items[index].node.role == green.DOT]
        if len(dots) == 2 and dots[1] == dots[0] + 2:
            return [*found, items[dots[0] + 1], *items[: dots[0]], *items[dots[1] + 1 :]], None
        if dots != [len(items) - 2]:
            return found + items, None
        found += items[:-2]
        placed = unwrapped(items[-1])
        if placed.node.kind != kinds.LIST:
            return found, placed


def unwrapped(placed: Placed) -> Placed:
    """The datum under any `#ci` or `#cs`. A label hides it: Racket fills those in afterwards."""
    while placed.node.kind == kinds.MODE_SWITCH:
        inside = placed.data()
        if not inside:
            break
        placed = inside[-1]
    return placed


def resolved(placed: Placed, text: str) -> Placed:
    """What a datum reads as in the end: also under labels, and conditionals known to hold."""
    while placed.node.children:
        form = placed.node.form
        if form is None or not form.reads_as_last(placed.node, text, placed.start):
            break
        inside = placed.data()
        if not inside:
            break
        placed = inside[-1]
    return placed
