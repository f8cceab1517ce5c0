"""Character literals."""

import unicodedata
from typing import Final

from lispread.dialects.racket.strings import is_scalar
from lispread.dialects.scanning import digits_end, nearest, suggest
from lispread.syntax import kinds, tokens
from lispread.syntax.faults import Fault
from lispread.syntax.green import Green

NAMES: Final = {
    "null": "\0",
    "nul": "\0",
    "backspace": "\b",
    "tab": "\t",
    "linefeed": "\n",
    "newline": "\n",
    "vtab": "\v",
    "page": "\f",
    "return": "\r",
    "space": " ",
    "rubout": "\x7f",
}
_SCHEME_NAMES: Final = {"delete": "rubout", "alarm": "u7", "escape": "u1b", "esc": "u1b"}


def _is_alphabetic(character: str) -> bool:
    return character.isalpha() or (
        not character.isascii()
        and (unicodedata.category(character) == "Nl" or "Ⓐ" <= character <= "ⓩ")
    )


def character_value(name: str) -> str:
    """The character written `name` after `#\\`, or an empty string."""
    if len(name) <= 1:
        return name
    if name[0] in "uU" and digits_end(name, 1, 16) == len(name):
        return chr(int(name[1:], 16)) if is_scalar(int(name[1:], 16)) else ""
    if len(name) == 3 and digits_end(name, 0, 8) == 3:
        return chr(int(name, 8)) if name[0] < "4" else ""
    return NAMES.get(name.lower(), "")


def scan_character(text: str, start: int) -> Green:
    first = start + 2
    if first == len(text):
        return tokens.faulty(
            kinds.CHARACTER, text, Fault("bad-character", start, first, "#\\").at_end(True)
        )
    end = first + 1
    lead = text[first]
    octal = digits_end(text, first, 8, 3)
    if octal > end:
        end = octal
    elif lead in "uU":
        end = digits_end(text, end, 16, 4 if lead == "u" else 8)
    elif _is_alphabetic(lead):
        while end < len(text) and _is_alphabetic(text[end]):
            end += 1
    name = text[first:end]
    if name == "x" and digits_end(text, end, 10, 1) > end:
        return _scheme_code(text, start, end)
    if character_value(name):
        return tokens.spanning(kinds.CHARACTER, text, start, end)
    fault = Fault("bad-character", start, end, text[start:end])
    fault.at_end(octal == first + 2 and end == len(text))
    meant = _SCHEME_NAMES.get(name.lower()) or nearest(name.lower(), NAMES)
    if lead == "x" and len(name) <= 5 and digits_end(name, 1, 16) == len(name):
        meant = "u" + name[1:]
    return tokens.faulty(kinds.CHARACTER, text, suggest(fault, "#\\" + meant) if meant else fault)


def _scheme_code(text: str, start: int, end: int) -> Green:
    """Warn about `#\\x41`. The look at its digits stays within the lexer's lookahead."""
    digits = text[end : digits_end(text, end, 16, 5)]
    fault = Fault("hex-character", start, end + len(digits), "#\\x" + digits, digits)
    mark = "u" if len(digits) <= 4 else "U"
    fault.offer(f"Replace with `#\\{mark}{digits}`", end - 1, end, mark)
    return tokens.with_faults(kinds.CHARACTER, text, start, end, [fault])
