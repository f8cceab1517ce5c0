"""Finding the nodes of an old tree that stand, unchanged, after an edit."""

from lispread.syntax import kinds
from lispread.syntax.green import Form, Green, Mode


class OldNodes:
    """A cursor that only moves forward. A node depends on its mode and on no text before it."""

    __slots__ = ("_at", "_index", "_indices", "_parents", "_siblings", "start")

    def __init__(self, root: Green, start: int, growth: int) -> None:
        self.start = start  # where the unchanged text begins, in the new text
        self._at = growth
        self._siblings = root.children
        self._index = 0
        self._parents: list[list[Green]] = []
        self._indices: list[int] = []

    def take(self, at: int, mode: Mode, parent: Form) -> Green | None:
        """The largest old branch that starts at `at` and would be read the same way there."""
        while self._at <= at:
            if self._index == len(self._siblings):
                if not self._parents:
                    return None
                self._siblings = self._parents.pop()
                self._index = self._indices.pop()
                continue
            node = self._siblings[self._index]
            form = node.form
            if self._at + node.width <= at:
                self._at += node.width
                self._index += 1
            elif form is None or not node.children:
                return None
            elif self._at == at and (
                form is parent if node.kind == kinds.GROUP else form.outer is mode
            ):
                return node
            else:
                self._parents.append(self._siblings)
                self._indices.append(self._index + 1)
                self._siblings = node.children
                self._index = 0
        return None
