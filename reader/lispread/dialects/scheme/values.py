"""Scheme's values: reading them from a tree, and writing them."""

import re
from typing import Any

from lispread.dialects.racket import values as racket
from lispread.dialects.racket.number_values import number_value
from lispread.dialects.racket.numbers import parse_number
from lispread.dialects.scheme import literals
from lispread.syntax import kinds
from lispread.syntax.green import Mode
from lispread.syntax.walking import Placed
from lispread.values.classes import Char, Keyword, Prefixed, Symbol, Verbatim
from lispread.values.reader import NoValueError, Steps, ValueReader

_NAME_PART = re.compile(r"\|((?:[^|\\]|\\.)*)\||^#\{(.*)\}#$|[^|]+", re.S)
_HEX_ESCAPE = re.compile(r"\\x[0-9a-fA-F]+;")
_CHARACTER_NAMES = {
    literals.NAMES[name]: name
    for name in "alarm backspace delete escape newline null return space tab".split()
}
_ESCAPES = {value: "\\" + mark for mark, value in zip('abtnr"\\', '\a\b\t\n\r"\\', strict=True)}


class Reader(ValueReader):
    _fold = False

    def trivia(self, node: Placed) -> Steps:
        if node.node.kind == kinds.DIRECTIVE and node.source(self.text).endswith("fold-case"):
            self._fold = node.source(self.text) == "#!fold-case"
        yield from super().trivia(node)

    def _name(self, source: str) -> str:
        def plain(part: re.Match[str]) -> str:
            if part.lastindex:
                return literals.unescape(part[part.lastindex])
            name = part[0].casefold() if self._fold else part[0]
            return _HEX_ESCAPE.sub(lambda escape: literals.unescape(escape[0]), name)

        return _NAME_PART.sub(plain, source)

    def atom(self, token: Placed, mode: Mode) -> Any:
        source = token.source(self.text)
        match token.node.kind:
            case kinds.SYMBOL:
                return Symbol(self._name(source))
            case kinds.KEYWORD:
                return Keyword(self._name(source[2:]))
            case kinds.BOOLEAN:
                return source[1] in "tT"
            case kinds.STRING if source[0] == '"':
                return literals.unescape(source[1:-1])
            case kinds.CHARACTER if character := literals.character_value(source[2:]):
                return Char(character)
            case kinds.HERE_STRING:
                return racket.here_string(source)
            case kinds.NUMBER if numeral := parse_number(literals.plain_number(source)):
                try:
                    return number_value(numeral)
                except (OverflowError, ZeroDivisionError):
                    raise NoValueError("this number has no exact value", token) from None
        return Verbatim(source)

    def branch(self, node: Placed) -> Steps:
        opener = self.opener(node)
        if opener[:-1] in ("#u8", "#vu8"):
            items = yield from self.items(node)
            if not all(type(item) is int for item in items):
                raise NoValueError("this bytevector holds more than integers", node)
            return bytes(items)
        extended = node.node.kind in (kinds.VECTOR, kinds.NUMBER_VECTOR) and len(opener) > 2
        if extended or node.node.kind == kinds.READER_MACRO:
            return Prefixed(
                opener, (yield from self.items(node)), self.text[node.end - 1] * extended
            )
        return (yield from super().branch(node))


class Writer(racket.Writer):
    def string_character(self, character: str) -> str:
        if character in _ESCAPES:
            return _ESCAPES[character]
        visible = character == " " or racket.is_graphic(character)
        return character if visible else f"\\x{ord(character):x};"

    def byte_string(self, value: bytes) -> str:
        return f"#u8({' '.join(map(str, value))})"

    def character(self, character: str) -> str:
        if character in _CHARACTER_NAMES:
            return _CHARACTER_NAMES[character]
        return character if racket.is_graphic(character) else f"x{ord(character):x}"

    def name(self, name: str, misread: bool) -> str:
        if super().name(name, misread) == name and not name.startswith("#"):
            return name
        escaped = "".join(map(self.string_character, name)).replace("|", "\\|")
        return "|" + re.sub(r"[()]|\\\"", lambda mark: f"\\x{ord(mark[0][-1]):x};", escaped) + "|"
