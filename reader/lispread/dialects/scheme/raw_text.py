"""Where the literals end in which brackets, quotes and `;` are only text. Each gives -1 if none."""

import re
from typing import Final

from lispread.dialects.scanning import closing_mark

_SET_PIECE: Final = re.compile(r"\\.|\[:\^?\w++:\]|\]", re.S)
_BRACE: Final = re.compile(r"\\.|[{}]", re.S)
_BRACE_IN_MUSIC: Final = re.compile(r'\\.|"(?:[^"\\]++|\\.)*+"|[{}]', re.S)
_BRACE_IN_TEXT: Final = re.compile(r'&\[(?:"(?:[^"\\]++|\\.)*+"|[^\]"]++)*+\]|[{}]', re.S)
_XML_PIECE: Final = re.compile(
    r"""<!--.*?-->|<\?.*?\?>|<!\[CDATA\[.*?\]\]>|&[(\[]
      |</[^<>]*+>
      |<(?:"[^"]*+"|'[^']*+'|\[[^\]]*+\]|[^<>"'])*+>""",
    re.S | re.X,
)
_CODE_PIECE: Final = re.compile(r'#\\.|"(?:[^"\\]++|\\.)*+"|[()\[\]]', re.S)


def after_mark(text: str, inside: int, mark: str) -> int:
    close = closing_mark(text, inside, mark) if mark != "<#" else text.find(mark, inside)
    if close < 0:
        return -1
    has_flag = mark == "/" and text.startswith("i", close + 1)
    return close + len(mark) + has_flag


def after_character_set(text: str, inside: int) -> int:
    for piece in _SET_PIECE.finditer(text, inside):
        if piece.group() == "]":
            return piece.end()
    return -1


def _after_nested(pieces: re.Pattern[str], text: str, inside: int, opens: str, closes: str) -> int:
    depth = 1
    for piece in pieces.finditer(text, inside):
        depth += (piece.group() in opens) - (piece.group() in closes)
        if not depth:
            return piece.end()
    return -1


def after_braces(text: str, inside: int) -> int:
    """Guile's `#{symbol}#`, Chez's `#{gensym}`, Chicken's `#${blob}` or LilyPond's `#{ #}`."""
    is_music = text[inside : inside + 1].isspace()
    end = _after_nested(_BRACE_IN_MUSIC if is_music else _BRACE, text, inside, "{", "}")
    return end + 1 if end >= 0 and text[end - 2] != "#" and text.startswith("#", end) else end


def after_named_text(text: str, inside: int) -> int:
    """Kawa's `&{text}`, in which `&[...]` holds code."""
    return _after_nested(_BRACE_IN_TEXT, text, inside, "{", "}")


def after_xml(text: str, start: int) -> int:
    """Kawa's XML literal, whose `<` is at `start`."""
    if text.find("</", start) < 0 and text.find("/>", start) < 0 and text[start + 1] not in "!?":
        return -1
    depth = 0
    piece = _XML_PIECE.match(text, start)
    while piece is not None:
        source, at = piece.group(), piece.end()
        if source[0] == "&":
            at = _after_nested(_CODE_PIECE, text, at, "([", ")]")
        elif source[1] == "/":
            depth -= 1
        elif source[1] not in "!?" and not source.endswith("/>"):
            depth += 1
        if at < 0 or depth <= 0:
            return at
        piece = _XML_PIECE.search(text, at)
    return -1
