"""Text in a syntax that lispread does not read."""

from typing import Final

from lispread.parser.reading import Grammar, Header
from lispread.syntax import green, kinds, tokens
from lispread.syntax.faults import Fault
from lispread.syntax.green import Form, Green, Mode


def opaque(text: str, start: int, end: int, what: str) -> Green:
    mark = start
    while mark < min(end, start + 40) and (mark == start or not text[mark].isspace()):
        mark += 1
    notice = Fault("foreign-text", start, mark, what)
    return tokens.with_faults(kinds.OPAQUE, text, start, end, [notice])


class ForeignMode(Mode):
    """Takes the rest of the text as one token."""

    __slots__ = ()

    def __init__(self) -> None:
        super().__init__(bytes([green.OTHER] * 128), "")
        self.prose = True

    def make_root(self) -> Form:
        return Form(kinds.ROOT, self, self, "")

    def scan(self, text: str, start: int) -> Green:
        return tokens.spanning(kinds.OPAQUE, text, start, len(text))


FOREIGN: Final = ForeignMode()


class ForeignGrammar(Grammar):
    __slots__ = ("what",)

    def __init__(self, what: str) -> None:
        super().__init__(FOREIGN)
        self.what = what

    def header(self, text: str) -> Header:
        return Header([opaque(text, 0, len(text), self.what)] if text else [], FOREIGN)
