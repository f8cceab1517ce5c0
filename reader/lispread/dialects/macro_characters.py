"""The macro characters that a project declares, for Common Lisp and Scheme."""

from typing import Final

from lispread.dialects import scanning
from lispread.syntax import kinds, tokens
from lispread.syntax.green import Form, Green, Mode

_UNTIL: Final = "until "


class MacroCharacters:
    __slots__ = ("closers", "delimiters", "shapes")

    def __init__(self, declared: tuple[tuple[str, str], ...]) -> None:
        self.shapes = {name.lower() if len(name) > 1 else name: shape for name, shape in declared}
        self.closers = {shape[-1] for shape in self.shapes.values() if shape.startswith(_UNTIL)}
        self.closers -= {name[-1] for name in self.shapes}
        self.delimiters = "".join([name for name in self.shapes if len(name) == 1])
        self.delimiters += "".join(sorted(self.closers))

    def scan(self, name: str, outer: Mode, inner: Mode, text: str, start: int, end: int) -> Green:
        """The macro `name`, which is written at `start..end`."""
        shape = self.shapes[name]
        if shape == "token":
            return tokens.spanning(kinds.READER_MACRO, text, start, outer.word_end(text, end, []))
        if shape == _UNTIL + text[end - 1]:
            return scanning.quoted(kinds.STRING, text, start, end, shape[-1])
        closer = "" if shape == "prefix" else shape[-1]
        return tokens.opener(Form(kinds.READER_MACRO, outer, inner, closer), end - start)
