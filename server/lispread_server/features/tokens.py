"""Semantic tokens, in source order and without overlaps."""

from __future__ import annotations

from typing import Final

from lispread.tooling import Green, Placed, green, kinds
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.analysis import Analysis
from lispread_server.analysis.scopes.records import Occurrence
from lispread_server.analysis.view import Span, View
from lispread_server.features.pieces import LARGEST, Piece, Pieces

TYPES: Final = """comment string number regexp keyword operator variable function macro property
    enumMember namespace struct class type method interface parameter""".split()
MODIFIERS: Final = ["definition", "defaultLibrary"]
DEFINED: Final = 32  # added to a type
STANDARD: Final = 64
_KEYWORD: Final = TYPES.index("keyword")
_VARIABLE: Final = TYPES.index("variable")
_FUNCTION: Final = TYPES.index("function")
_NAMESPACE: Final = TYPES.index("namespace")
_QUOTED: Final = TYPES.index("enumMember")
_OPERATOR: Final = TYPES.index("operator")
_RUNAWAYS: Final = (
    "unclosed-string",
    "unclosed-comment",
    "unclosed-symbol",
    "unclosed-here-string",
)
_TYPE: Final = TYPES.index("type")

_BY_KIND: Final = {
    kind: TYPES.index(name)
    for name, group in {
        "comment": kinds.COMMENTS,
        "string": (kinds.STRING, kinds.BYTE_STRING, kinds.HERE_STRING, kinds.CHARACTER),
        "number": (kinds.NUMBER, kinds.BIT_VECTOR),
        "regexp": (kinds.REGEXP,),
        "operator": (kinds.PREFIX, kinds.DOT, kinds.LABEL_REFERENCE),
        "macro": (kinds.LANG, kinds.DIRECTIVE),
        "property": (kinds.KEYWORD,),
        "enumMember": (kinds.BOOLEAN, kinds.CONSTANT),
    }.items()
    for kind in group
}
_TYPE_OF: Final = [_BY_KIND.get(kind, -1) for kind in range(len(kinds.NAMES))]
_OF_BINDING: Final = {
    **{name: TYPES.index(name) for name in TYPES[_VARIABLE:]},
    **dict.fromkeys(("key", "pattern", "term"), TYPES.index("parameter")),
    **dict.fromkeys(("other", "test", "setter", "metafunction"), _FUNCTION),
    "sort": _TYPE,
    **dict.fromkeys(("field", "member"), TYPES.index("property")),
}


def _type_of_name(name: Occurrence, view: View) -> int:
    flags = name.flags
    if flags & records.SYNTAX:
        return _KEYWORD
    if name.binding is not None:
        kind = name.kind or name.binding.kind
        return _OF_BINDING.get(kind, _VARIABLE) + (DEFINED if flags & records.BINDS else 0)
    if flags & records.INERT:
        return _QUOTED if flags & records.QUOTED else _VARIABLE
    standard: str = view.vocabulary.standard.get(name.key, "")
    is_called = flags & records.HEAD or name.space == records.FUNCTIONS
    if view.vocabulary.has_namespaces and not is_called:
        found = _TYPE if name.space == records.TYPES else _VARIABLE
        return found + (
            STANDARD if standard.startswith("variable") or (standard and name.space) else 0
        )
    if standard.startswith("macro"):
        return _KEYWORD
    if standard:
        return (_FUNCTION if standard.startswith("function") else _VARIABLE) + STANDARD
    return _FUNCTION if is_called else _VARIABLE


def _has_runaway(view: View) -> bool:
    """Whether an editor's own grammar takes the code after some slip for a string or a comment."""
    recovery = view.tree.internals.recovery
    return recovery is not None and any([each.code in _RUNAWAYS for each in recovery.repairs])


class _Part:
    """A subtree whose tokens are made, or reused, as one."""

    __slots__ = ("context", "known", "owner", "place", "placed")

    def __init__(self, placed: Placed, context: int, parent: Placed) -> None:
        self.placed = placed
        self.context = context
        self.known: Piece | None = None
        # As a `Piece` has them.
        self.owner: Green = placed.node if placed.node.children else parent.node
        self.place: int = 0 if placed.node.children else placed.start - parent.start + 1


def _parts(view: View, pieces: Pieces | None, low: int, high: int) -> list[_Part]:
    """Those that touch `low..high`. A context stands for the forms that a part is in."""
    found: list[_Part] = []
    whole = Placed(view.root, 0)
    pending = [_Part(whole, int(_has_runaway(view)), whole)]
    while pending:
        part = pending.pop()
        node = part.placed.node
        if (
            (node.width <= LARGEST and node is not view.root)
            or not node.children
            or node.kind in kinds.COMMENTS
        ):
            if pieces is not None:
                part.known = pieces.find(part.owner, part.context, part.place)
            found.append(part)
            continue
        at = part.placed.start
        context = hash((part.context, node.kind, view.head(node, at))) & 0xFFFFFFFFFF
        inner: list[_Part] = []
        count = 0
        for child in node.items():
            if child.kind != kinds.WHITESPACE and at < high and at + child.width > low:
                inner.append(_Part(Placed(child, at), context + min(count, 4), part.placed))
            count += child.role == green.DATUM
            at += child.width
        pending += inner[::-1]
    return found


def _surroundings(analysis: Analysis) -> int:
    """It changes when a name does that one part may have from another."""
    shared = [
        (each.key, each.kind, each.space)
        for each in analysis.bindings
        if each.scope.is_module or each.scope.form.node.width > LARGEST
    ]
    return hash(frozenset(shared))


def _wanted(parts: list[_Part], low: int, high: int) -> list[Span]:
    """Where there are names whose tokens are not known."""
    wanted: list[Span] = []
    goes_on = False
    for part in parts:
        node = part.placed.node
        if not node.children and node.kind != kinds.SYMBOL:
            continue
        if part.known is None:
            start = wanted.pop()[0] if goes_on else max(part.placed.start + 1, low)
            wanted.append((start, max(min(part.placed.end - 1, high), start)))
        goes_on = part.known is None
    return wanted


def _numbers(
    view: View, whole: Placed, names: dict[int, Occurrence], low: int, high: int
) -> list[int]:
    numbers: list[int] = []
    has_runaway = _has_runaway(view)
    nodes: list[Green] = [whole.node]
    at = whole.start
    while nodes and at < high:
        node = nodes.pop()
        end = at + node.width
        if node.children and node.kind not in kinds.COMMENTS and end > low:
            nodes += node.children[::-1]
            continue
        kind = (
            _OPERATOR
            if has_runaway and kinds.OPEN <= node.kind <= kinds.CLOSE
            else _TYPE_OF[node.kind]
        )
        if node.kind == kinds.SYMBOL and end > low:
            name = names.get(-at) or names.get(end)
            kind = _VARIABLE if name is None else _type_of_name(name, view)
            if name is not None and name.flags & records.QUALIFIED and view.text[at] != "#":
                numbers += [at - whole.start, name.start - whole.start, _NAMESPACE]
                at = name.start
        if kind >= 0 and end > at and end > low:
            numbers += [at - whole.start, end - whole.start, kind]
        at = end
    return numbers


def _names(view: View, wanted: list[Span]) -> tuple[dict[int, Occurrence], int]:
    """The names in `wanted`, and their surroundings.

    They go by their ends, or if only a first part of the symbol is the name, by negated starts.
    """
    analysis = Analysis(view, wanted)
    names: dict[int, Occurrence] = {}
    for each in analysis.occurrences:
        is_first_part = each.binding is not None and each.binding.kind == "pattern"
        if is_first_part or each.end not in names:
            names[-each.start if is_first_part else each.end] = each
    return names, _surroundings(analysis)


def _runs(
    view: View, parts: list[_Part], names: dict[int, Occurrence], low: int, high: int
) -> list[tuple[int, Piece]]:
    """Each part is known afterwards."""
    runs: list[tuple[int, Piece]] = []
    for part in parts:
        piece = part.known
        if piece is None:
            numbers = _numbers(view, part.placed, names, low, high)
            piece = part.known = Piece(part.owner, part.context, numbers, part.place)
        if piece.numbers:
            runs.append((part.placed.start, piece))
    return runs


def _clipped(piece: Piece, low: int, high: int) -> Piece:
    numbers = piece.numbers
    kept: list[int] = []
    for at in range(0, len(numbers), 3):
        if numbers[at] < high and numbers[at + 1] > low:
            kept += numbers[at : at + 3]
    return Piece(None, 0, kept)


def tokens_in(
    view: View, low: int, high: int, pieces: Pieces | None = None
) -> list[tuple[int, Piece]]:
    """Those that touch `low..high`, in pieces, each with the offset that it counts from."""
    parts = _parts(view, None, low, high)
    if pieces is not None and pieces.root is view.root:
        for part in parts:  # as when scrolling: the text is as it was at the last whole pass
            part.known = pieces.kept(part.owner, part.place)
    wanted = _wanted(parts, low, high)
    runs = _runs(view, parts, _names(view, wanted)[0] if wanted else {}, low, high)
    return [(start, _clipped(piece, low - start, high - start)) for start, piece in runs]


def all_tokens(view: View, pieces: Pieces) -> list[tuple[int, Piece]]:
    high = len(view.text) + 1
    pieces.start_pass()
    parts = _parts(view, pieces, -1, high)
    before = pieces.surroundings
    names, pieces.surroundings = _names(view, _wanted(parts, -1, high))
    if before != pieces.surroundings and pieces.reused:
        for part in parts:
            part.known = None
        names = _names(view, _wanted(parts, -1, high))[0]
    runs = _runs(view, parts, names, -1, high)
    for part in parts:
        if part.known is not None:
            pieces.keep(part.known)
    pieces.end_pass()
    pieces.root = view.root
    return runs
