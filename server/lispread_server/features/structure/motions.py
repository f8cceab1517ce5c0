"""Moving by datum, and finding the forms that a structural command acts on."""

from __future__ import annotations

from lispread.tooling import Placed, green, kinds, path_to
from lispread_server.analysis.view import View, children_of, inside, is_bracketed, is_prefixed


def data_in(placed: Placed) -> list[Placed]:
    """What a cursor steps over: data, dots and commented data."""
    return [
        child
        for child in children_of(placed)
        if child.node.role == green.DATUM or child.node.role == green.DOT or child.node.children
    ]


class Place:
    """A cursor in the innermost list around it. At the top level that is the root."""

    __slots__ = ("around", "offset", "outer", "whole")

    def __init__(self, view: View, offset: int) -> None:
        self.offset = offset
        path = path_to(view.root, offset)
        depth = 0
        for index in range(len(path)):
            if is_bracketed(path[index].node) and inside(path[index])[0] <= offset:
                depth = index
        self.around = path[depth]
        while depth > 0 and is_prefixed(path[depth - 1].node):
            depth -= 1
        self.whole = path[depth]  # the list with its prefixes
        self.outer: Placed | None = path[depth - 1] if depth else None

    def next_datum(self) -> Placed | None:
        """The one under the cursor, or else after it."""
        for datum in data_in(self.around):
            if datum.end > self.offset:
                return datum
        return None

    def previous_datum(self) -> Placed | None:
        for datum in data_in(self.around)[::-1]:
            if datum.start < self.offset:
                return datum
        return None

    def datum(self) -> Placed | None:
        """The one that the cursor is on or just after, or else the nearest."""
        before = self.previous_datum()
        after = self.next_datum()
        touches = before is not None and before.end == self.offset
        return before if after is None or (touches and after.start > self.offset) else after


def forward(place: Place) -> int | None:
    datum = place.next_datum()
    return None if datum is None else datum.end


def backward(place: Place) -> int | None:
    datum = place.previous_datum()
    return None if datum is None else datum.start


def down(place: Place) -> int | None:
    pending = [datum for datum in data_in(place.around)[::-1] if datum.end > place.offset]
    while pending:
        datum = pending.pop()
        if is_bracketed(datum.node) and inside(datum)[0] > place.offset:
            return inside(datum)[0]
        if datum.node.children and datum.node.kind != kinds.DATUM_COMMENT:
            pending.extend(data_in(datum)[::-1])
    return None


def up(place: Place) -> int | None:
    return None if place.outer is None else place.whole.start


def forward_up(place: Place) -> int | None:
    return None if place.outer is None else place.around.end
