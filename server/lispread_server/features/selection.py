"""Selections that grow by datum, list contents, list and prefix."""

from typing import Final

from lispread.tooling import Placed, green, kinds, path_to
from lispread_server.analysis.view import Span, View, children_of, is_bracketed

_MOST: Final = 100  # the reply nests once for each


def path_near(view: View, offset: int) -> list[Placed]:
    """The path to the token at `offset`, or to the datum that ends there if none starts."""
    path = path_to(view.root, offset)
    role = path[-1].node.role
    if offset and (
        len(path) == 1 or role == green.CLOSER or path[-1].node.kind == kinds.WHITESPACE
    ):
        before = path_to(view.root, offset - 1)
        if before[-1].node.role == green.DATUM or before[-1].node.role == green.CLOSER:
            return before
    return path


def _contents(placed: Placed, text: str) -> Span:
    if is_bracketed(placed.node):
        solid = [each for each in children_of(placed)[1:-1] if each.node.kind != kinds.WHITESPACE]
        return (solid[0].start, solid[-1].end) if solid else (0, 0)
    if placed.node.kind in kinds.STRINGS and text[placed.end - 1] == '"':
        return text.find('"', placed.start) + 1, placed.end - 1
    return 0, 0


def growing_spans(view: View, offset: int) -> list[Span]:
    """Innermost first. Each holds `offset` and the one before it."""
    spans: list[Span] = []
    low = high = offset
    for placed in path_near(view, offset)[:0:-1][:_MOST]:
        node = placed.node
        if node.kind == kinds.WHITESPACE or node.role == green.OPENER or node.role == green.CLOSER:
            continue
        for start, end in (_contents(placed, view.text), (placed.start, placed.end)):
            if start <= low and high <= end and end - start > high - low:
                spans.append((start, end))
                low, high = start, end
    del spans[_MOST - 1 :]
    whole = (0, len(view.text))
    return spans if spans[-1:] == [whole] else [*spans, whole]
