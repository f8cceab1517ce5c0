"""Semantic tokens, in source order and without overlaps."""

from __future__ import annotations

from typing import Final

from lispread.tooling import Green, codes, green, kinds
from lispread_server.features.pieces import Piece, Pieces, is_piece, rebased
from lispread_server.features.view import View

TYPES: Final = """comment string number regexp keyword operator variable function macro property
    enumMember namespace struct class type method interface""".split()
_STRING: Final = 1
_KEYWORD: Final = 4
_VARIABLE: Final = 6
_FUNCTION: Final = 7
_NAMESPACE: Final = 11
DEFINED: Final = 32  # added to a type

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
_DEFINES: Final = {
    "value": _VARIABLE,
    "values": _VARIABLE,
    "variable": _VARIABLE,
    "constant": _VARIABLE,
    "other": _FUNCTION,
    "module": _NAMESPACE,
    "test": _FUNCTION,
}

# A context is how the text is quoted, plus what its first name defines.
_CODE: Final = 0
_QUOTED: Final = 0xFF  # smaller numbers count backquotes
_NAMING: Final = 0x100  # times a type plus one
_EVERY_NAME: Final = 0x10000


def _quoting_inside(kind: int, quoting: int) -> int:
    if quoting == _QUOTED:
        return quoting
    if kind == kinds.QUASIQUOTE:
        return min(quoting + 1, _QUOTED - 1)
    if kind == kinds.UNQUOTE or kind == kinds.UNQUOTE_SPLICING:
        return max(quoting - 1, _CODE)
    return _QUOTED if not quoting and kinds.VECTOR <= kind <= kinds.QUOTE else quoting


class _Level:
    __slots__ = (
        "at",
        "children",
        "context",
        "count",
        "index",
        "naming",
        "node",
        "quoting",
        "start",
    )

    def __init__(self, node: Green, start: int, context: int) -> None:
        self.node = node
        self.start = start
        self.context = context
        self.children = node.items()
        self.index = 0
        self.at = start
        self.count = 0
        self.quoting = _quoting_inside(node.kind, context & _QUOTED)
        self.naming = 0  # for the second datum


class Tokens:
    """`runs` pairs each piece of the result with the offset that it counts from."""

    __slots__ = ("_heads", "_markers", "_numbers", "_packages", "_pieces", "_view", "runs")

    def __init__(self, view: View, pieces: Pieces | None = None) -> None:
        self._view = view
        self._pieces = pieces
        self._numbers: list[int] = []
        self._heads: dict[str, int] = {}
        self._packages: bool = view.vocabulary.has_packages
        self._markers: frozenset[str] = view.vocabulary.markers
        self.runs: list[tuple[int, Piece]] = []

    def collect(self, low: int, high: int) -> Tokens:
        """Those that touch `low..high`."""
        pieces = self._pieces
        numbers = self._numbers
        stack = [_Level(self._view.root, 0, _CODE)]
        making: _Level | None = None
        while stack:
            level = stack[-1]
            if level.index == len(level.children) or level.at >= high:
                stack.pop()
                if level is making and pieces is not None:
                    piece = Piece(level.node, level.context, rebased(numbers, 0, level.start))
                    self.runs.append((level.start, pieces.keep(piece)))
                    making = None
                continue
            node = level.children[level.index]
            start = level.at
            level.index += 1
            level.at += node.width
            if node.kind == kinds.WHITESPACE:
                continue
            context = self._context(level, node, start)
            if level.at <= low:
                continue
            if not node.children or node.kind in kinds.COMMENTS:
                self._token(level, node, start, context)
                continue
            inner = _Level(node, start, context)
            if pieces is not None and making is None and is_piece(node):
                self._flush()
                known = pieces.find(node, context)
                if known is not None:
                    self.runs.append((start, known))
                    continue
                making = inner
            stack.append(inner)
        self._flush()
        return self

    def _flush(self) -> None:
        if self._numbers:
            self.runs.append((0, Piece(None, 0, self._numbers.copy())))
            self._numbers.clear()

    def _context(self, level: _Level, node: Green, start: int) -> int:
        if node.role != green.DATUM:
            return level.quoting
        level.count += 1
        if level.count == 1 and self._has_head(level, node):
            if self._view.key(start, start + node.width) == "quote":
                level.quoting = _QUOTED
                return _CODE
            level.naming = max(self._head(start, start + node.width), 0)
        naming = level.context & ~_QUOTED
        if naming and level.count == 1 and self._view.text.startswith("setf ", start):
            level.naming = naming  # `(setf name)` defines the name
            return level.quoting
        if level.count == 2 and level.naming:
            naming = level.naming
        elif level.count > 1 and not naming & _EVERY_NAME:
            naming = 0
        if naming == (_VARIABLE + 1) * _NAMING and node.kind == kinds.LIST:
            naming = (_FUNCTION + 1) * _NAMING
        return level.quoting | naming

    def _has_head(self, level: _Level, first: Green) -> bool:
        is_form = level.node.kind == kinds.LIST or level.node.kind == kinds.AT_FORM
        return is_form and first.kind == kinds.SYMBOL and level.context == _CODE

    def _head(self, start: int, end: int) -> int:
        """For a head: the naming context of what it defines, 0 if it is special, or else -1."""
        key = self._view.key(start, end)
        known = self._heads.get(key)
        if known is None:
            defines: str = self._view.vocabulary.defines(key)
            if defines:
                kind = _DEFINES[defines] if defines in _DEFINES else TYPES.index(defines)
                known = (kind + 1) * _NAMING | (_EVERY_NAME if defines == "values" else 0)
            else:
                known = 0 if self._view.vocabulary.is_syntax(key) else -1
            self._heads[key] = known
        return known

    def _token(self, level: _Level, node: Green, start: int, context: int) -> None:
        end = start + node.width
        kind = _TYPE_OF[node.kind]
        if node.kind == kinds.SYMBOL:
            text = self._view.text
            if context & ~_QUOTED:
                kind = (context & ~_EVERY_NAME) // _NAMING - 1 + DEFINED
            elif (
                ord(text[start]) == codes.AMPERSAND and self._view.key(start, end) in self._markers
            ):
                kind = _KEYWORD
            elif level.count == 1 and self._has_head(level, node):
                if self._head(start, end) >= 0:
                    kind = _KEYWORD
                elif level.node.kind == kinds.AT_FORM:
                    kind = _FUNCTION
            if self._packages:
                colon = text.rfind(":", start, end)
                if (
                    colon > start
                    and ord(text[start]) != codes.SHARP
                    and text.find("|", start, colon) < 0
                ):
                    self._add(start, colon + 1, _NAMESPACE)
                    start = colon + 1
        elif node.kind == kinds.TEXT and level.node.kind == kinds.AT_BODY:
            kind = _STRING
        if kind >= 0 and end > start:
            self._add(start, end, kind)

    def _add(self, start: int, end: int, kind: int) -> None:
        self._numbers.append(start)
        self._numbers.append(end)
        self._numbers.append(kind)


def all_tokens(view: View, pieces: Pieces) -> list[tuple[int, Piece]]:
    pieces.start_pass()
    runs = Tokens(view, pieces).collect(-1, len(view.text) + 1).runs
    pieces.end_pass()
    return runs
