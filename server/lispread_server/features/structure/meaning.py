"""What a structural edit must keep: each token whole, and as live or as dead as it was."""

from collections import Counter

from lispread.tooling import Placed, green, kinds
from lispread_server.analysis.view import View, children_of

_GUARDS = (kinds.DATUM_COMMENT, kinds.CONDITIONAL, kinds.SUPPRESSED, kinds.AT_COMMENT)

Atoms = Counter[tuple[str, tuple[str, ...]]]


def _mark(guard: Placed, text: str) -> str:
    """`#;`, or `#+` with its feature expression."""
    data = guard.data()
    end = (
        data[0].end if guard.node.kind != kinds.DATUM_COMMENT and len(data) > 1 else guard.start + 2
    )
    return "".join(text[guard.start : end].split())


def atoms(view: View, start: int, end: int) -> Atoms:
    """Those of the top-level forms that touch `start..end`, each with the marks above it."""
    found: Atoms = Counter()
    forms = [
        each
        for each in children_of(Placed(view.root, 0))
        if each.end >= start and each.start <= end
    ]
    pending: list[tuple[Placed, tuple[str, ...]]] = [(each, ()) for each in forms]
    while pending:
        placed, guards = pending.pop()
        node = placed.node
        if node.children:
            inner = (*guards, _mark(placed, view.text)) if node.kind in _GUARDS else guards
            pending += [(each, inner) for each in children_of(placed)]
        elif node.role == green.DATUM and node.kind != kinds.TEXT:
            found[placed.source(view.text), guards] += 1
    return found


def spellings(found: Atoms) -> Counter[str]:
    return Counter(text for text, _ in found.elements())
