"""A tree as the features need it."""

from __future__ import annotations

from lispread import Tree
from lispread.tooling import Green, Placed, Vocabulary, green, kinds

Span = tuple[int, int]


class View:
    __slots__ = ("_keys", "root", "text", "tree", "vocabulary")

    def __init__(self, tree: Tree, repaired: bool = True) -> None:
        self.tree = tree
        self.text: str = tree.text
        self.root: Green = tree.internals.repaired if repaired else tree.internals.strict.root
        self.vocabulary: Vocabulary = tree.internals.vocabulary
        self._keys: dict[str, str] = {}

    def key(self, start: int, end: int) -> str:
        """The name at `start..end`, as the dialect's tables spell it."""
        name = self.text[start:end]
        key = self._keys.get(name)
        if key is None:
            key = self._keys[name] = self._folded(self.vocabulary.key(name))
        return key

    def _folded(self, lowered: str) -> str:
        # Python lowers a sigma by its place in the word.
        return lowered.replace("ς", "σ") if self.vocabulary.folds_case else lowered

    def folded_text(self) -> str:
        """The text as the dialect's tables spell names, with the same offsets."""
        if not self.vocabulary.folds_case:
            return self.text
        lowered = self._folded(self.text.lower())
        return (
            lowered
            if len(lowered) == len(self.text)
            else "".join([c.lower()[0] for c in self.text])
        )

    def head(self, node: Green, start: int) -> str:
        """The key of the symbol that a list or an at-expression starts with, or nothing."""
        if node.kind == kinds.LIST or node.kind == kinds.AT_FORM:
            for child in node.items():
                if child.role == green.DATUM:
                    return (
                        self.key(start, start + child.width) if child.kind == kinds.SYMBOL else ""
                    )
                start += child.width
        return ""


def children_of(placed: Placed) -> list[Placed]:
    found: list[Placed] = []
    at = placed.start
    for child in placed.node.items():
        found.append(Placed(child, at))
        at += child.width
    return found


def is_bracketed(node: Green) -> bool:
    return bool(node.children) and node.form is not None and node.form.closer != ""


def is_prefixed(node: Green) -> bool:
    return bool(node.children) and node.form is not None and node.form.prefix


def inside(placed: Placed) -> Span:
    """What lies between a form's brackets."""
    children = placed.node.children
    return placed.start + children[0].width, placed.end - children[-1].width


def symbols(view: View) -> set[str]:
    """The keys of all the tokens that can name something, with any package or prefix."""
    found: set[str] = set()
    pending = [Placed(view.root, 0)]
    while pending:
        placed = pending.pop()
        at = placed.start
        for child in placed.node.children:
            if child.children:
                pending.append(Placed(child, at))
            elif child.kind == kinds.SYMBOL or child.kind == kinds.KEYWORD:
                found.add(view.key(at, at + child.width).rstrip("|"))
            elif child.kind == kinds.STRING and view.text.find(" ", at, at + child.width) < 0:
                found.add(view.key(at + 1, at + child.width - 1))
            at += child.width
    return found
