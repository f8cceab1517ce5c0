"""Scheme's strings, characters and numbers."""

import re
from typing import Final

from lispread.dialects import scanning
from lispread.dialects.common_lisp import characters
from lispread.dialects.racket.numbers import parse_number
from lispread.dialects.racket.strings import is_scalar
from lispread.syntax import kinds, tokens
from lispread.syntax.faults import Fault
from lispread.syntax.green import Green

NAMES: Final = characters.NAMES | {"alarm": "\a", "vtab": "\v", "nel": "\x85", "ls": "\u2028"}
_SIMPLE: Final = dict(zip("abtnvfre0\"'\\|(", "\a\b\t\n\v\f\r\x1b\0\"'\\|(", strict=True))
_ESCAPE: Final = re.compile(
    r"\\(?:x([0-9a-fA-F]++);|x([0-9a-fA-F]{2})|u([0-9a-fA-F]{4})|U([0-9a-fA-F]{6})"
    r"|([0-3][0-7]{2})|([ \t]*+(?:\r\n?|\n)[ \t]*+)|.)",
    re.S,
)
_CODE: Final = re.compile(r"(?:x|[uU]\+?)([0-9a-fA-F]++)|([0-7]++)")
_MANTISSA_WIDTH: Final = re.compile(r"(?<=[0-9.])\|[0-9]++")


def _escape_value(escape: re.Match[str]) -> str | None:
    which = escape.lastindex
    if which is None:
        return _SIMPLE.get(escape.group()[1])
    if which == 6:
        return ""
    code = int(escape.group(which), 8 if which == 5 else 16)
    return chr(code) if is_scalar(code) else None


def unescape(source: str) -> str:
    """The text of a string, or of a symbol between bars."""

    def replace(escape: re.Match[str]) -> str:
        value = _escape_value(escape)
        return escape.group() if value is None else value

    return _ESCAPE.sub(replace, source)


def scan_string(text: str, start: int) -> Green:
    close = scanning.closing_mark(text, start + 1, '"')
    end = len(text) if close < 0 else close + 1
    faults: list[Fault] = []
    if text.find("\\", start, end) >= 0:
        for escape in _ESCAPE.finditer(text, start, end):
            if _escape_value(escape) is None:
                source = escape.group()
                fault = Fault(
                    "bad-escape", escape.start(), escape.end(), source, "is not a valid escape"
                )
                faults.append(fault.replace_with("\\" + source))
    if close < 0:
        faults.append(scanning.unclosed_string(start, start + 1))
    return tokens.with_faults(kinds.STRING, text, start, end, faults)


def character_value(name: str) -> str:
    # Guile writes a combining character on a dotted circle.
    if len(name) == 1 or (len(name) == 2 and name[1] == "◌"):
        return name[0]
    match = _CODE.fullmatch(name)
    if match is None:
        return NAMES.get(name.lower(), "")
    code = int(match.group(1), 16) if match.group(1) else int(match.group(2), 8)
    return chr(code) if is_scalar(code) else ""


def character(text: str, start: int, end: int) -> Green:
    name = text[start + 2 : end]
    if character_value(name):
        return tokens.spanning(kinds.CHARACTER, text, start, end)
    fault = Fault("bad-character", start, end, text[start:end]).at_end(not name)
    meant = scanning.nearest(name.lower(), [known for known in NAMES if len(known) > 3])
    return tokens.faulty(
        kinds.CHARACTER, text, scanning.suggest(fault, "#\\" + meant) if meant else fault
    )


def plain_number(word: str) -> str:
    """`word` without the mantissa widths of R6RS."""
    return _MANTISSA_WIDTH.sub("", word) if "|" in word else word


def is_number(word: str) -> bool:
    numeral = parse_number(plain_number(word))
    return not (
        numeral is None or numeral.is_extflonum() or numeral.problem() or numeral.divides_by_zero()
    )


def is_byte(word: str) -> bool:
    numeral = parse_number(word) if is_number(word) else None
    value = None if numeral is None or numeral.polar else numeral.small_value()
    return isinstance(value, int) and 0 <= value <= 255


def is_one_name(text: str, start: int, close: int) -> bool:
    """Whether the bars at `start` and `close` quote one name, not two of Guile's symbols."""
    if text.find("\n", start, close) >= 0 or text.find("\r", start, close) >= 0:
        return False
    return text[start + 1] not in " )" or not any([mark in text[start:close] for mark in '()"'])
