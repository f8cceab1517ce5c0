"""Walks over stored nodes, for code too hot or too low for the cursor. None recurses."""

from lispread.syntax import green, kinds
from lispread.syntax.faults import Fault
from lispread.syntax.green import Green


class Placed:
    """A node at a position."""

    __slots__ = ("end", "node", "start")

    def __init__(self, node: Green, start: int) -> None:
        self.node = node
        self.start = start
        self.end = start + node.width

    def source(self, text: str) -> str:
        return text[self.start : self.end]

    def data(self) -> list["Placed"]:
        return elements(self.node, self.start)


def elements(node: Green, start: int) -> list[Placed]:
    """The data and dots directly in `node`."""
    found: list[Placed] = []
    for child in node.items():
        if child.role == green.DATUM or child.role == green.DOT:
            found.append(Placed(child, start))
        start += child.width
    return found


def flagged(node: Green, start: int, flag: int) -> list[Placed]:
    """Every node that has the inherited `flag`, children before their parent."""
    found: list[Placed] = []
    pending = [Placed(node, start)] if node.flags & flag else []
    while pending:
        placed = pending.pop()
        found.append(placed)
        at = placed.start
        for child in placed.node.children:
            if child.flags & flag:
                pending.append(Placed(child, at))
            at += child.width
    found.reverse()
    return found


def faults_in(root: Green, flag: int = green.FAULTY) -> list[tuple[Fault, int]]:
    """Each fault with the start of its node, in about the order that a reader meets them."""
    found: list[tuple[Fault, int]] = []
    for placed in flagged(root, 0, flag):
        if placed.node.faults is not None:
            for fault in placed.node.faults:
                if fault.structural or flag != green.BROKEN:
                    found.append((fault, placed.start))
    return found


def path_to(root: Green, offset: int) -> list[Placed]:
    """The nodes that hold the character at `offset`, outermost first, without groups."""
    path = [Placed(root, 0)]
    node = root
    at = 0
    while node.children and offset < root.width:
        for child in node.children:
            if offset < at + child.width:
                node = child
                break
            at += child.width
        if node.kind != kinds.GROUP:
            path.append(Placed(node, at))
    return path
