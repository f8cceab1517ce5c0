"""The public view of a tree: nodes with offsets, text and parents, made on demand."""

from __future__ import annotations

from collections.abc import Iterator

from lispread.syntax import green, kinds
from lispread.syntax.green import Green


class Node:
    """A token or a branch. Offsets are indices into the tree's text."""

    __slots__ = ("_green", "_parent", "_source", "_start")

    def __init__(self, stored: Green, source: str, start: int, parent: Node | None) -> None:
        self._green = stored
        self._source = source
        self._start = start
        self._parent = parent

    @property
    def kind(self) -> str:
        return kinds.NAMES[self._green.kind]

    @property
    def start(self) -> int:
        return self._start

    @property
    def end(self) -> int:
        return self._start + self._green.width

    @property
    def text(self) -> str:
        return self._source[self._start : self.end]

    @property
    def parent(self) -> Node | None:
        return self._parent

    @property
    def is_datum(self) -> bool:
        """False for whitespace, comments, delimiters and dots."""
        return self._green.role == green.DATUM and self._parent is not None

    @property
    def children(self) -> tuple[Node, ...]:
        if not self._green.children:
            return ()
        found: list[Node] = []
        at = self._start
        for child in self._green.items():
            found.append(Node(child, self._source, at, self))
            at += child.width
        return tuple(found)

    def walk(self) -> Iterator[Node]:
        """This node and all below it, in source order."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending.extend(node.children[::-1])

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Node)
            and self._green is other._green
            and self._start == other._start
            and self._source is other._source
        )

    def __hash__(self) -> int:
        return hash((id(self._green), self._start))

    def __repr__(self) -> str:
        return f"<Node {self.kind} {self._start}..{self.end}>"
