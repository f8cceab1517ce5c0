"""How the readers of Scheme's implementations differ, but for `#`, which `sharps` describes.

Each table maps a piece of syntax to those that read it. `any` stands for the reading with no
setting, where implementations read the same text in different ways.
"""

from __future__ import annotations

import re
from functools import cache
from typing import Final

ANY: Final = "any"
# These add a little to another's reader.
_BASES: Final = {"guix": "guile", "gerbil": "gambit"}
_ALL: Final = "any r6rs r7rs guile chez chicken gambit mit gauche bigloo kawa s7 chibi"


def all_but(names: str) -> str:
    return " ".join([name for name in _ALL.split() if name not in names.split()])


# Where one of these holds, a text splits into other tokens.
BARS: Final = 1 << 0  # `|a b|` is one symbol
BARS_INSIDE: Final = 1 << 1  # and so is `a|b c|`
BAR_ESCAPES: Final = 1 << 2  # `|a\|b|`
HEX_IN_SYMBOLS: Final = 1 << 3  # `a\x41;b`
BACKSLASH_IN_SYMBOLS: Final = 1 << 4  # `a\(b`
SQUARE_BRACKETS: Final = 1 << 5
CURLY_BRACKETS: Final = 1 << 6
QUOTES_DELIMIT: Final = 1 << 7  # `a'b` is two data, and so are `a{` and `a#t`
NAMED_TEXT: Final = 1 << 8  # `&{text}`
DOT_SYMBOL: Final = 1 << 9  # `.` is a symbol where it makes no pair
LONE_DELIMITERS: Final = 1 << 10  # `#\(a` is a character and a symbol
LONE_PUNCTUATION: Final = 1 << 11  # and so is `#\'a`
_WAYS: Final = {
    BARS: all_but("guile r6rs s7"),
    BARS_INSIDE: "any chez chicken gambit mit kawa",
    BAR_ESCAPES: all_but("chez"),
    HEX_IN_SYMBOLS: "any r6rs chez kawa mit",
    BACKSLASH_IN_SYMBOLS: "chez chicken kawa mit",
    SQUARE_BRACKETS: all_but("s7 chibi r7rs mit"),
    CURLY_BRACKETS: "chicken gambit gauche bigloo",
    QUOTES_DELIMIT: "chez",
    NAMED_TEXT: "any kawa",
    DOT_SYMBOL: "guile",
    LONE_PUNCTUATION: "chicken gauche",
    LONE_DELIMITERS: all_but("chez r6rs"),
}

# These only accept more.
LEADING_DOT: Final = 1 << 12  # `(. rest)`
DOTTED_VECTORS: Final = 1 << 13  # `#(a . (b))`
FORWARD_LABELS: Final = 1 << 14  # `(#0# #0=a)` and `#0=#0#`
FOLDED_NAMES: Final = 1 << 15  # `#\Space`
POINTS_IN_ANY_RADIX: Final = 1 << 16
ZERO_DENOMINATORS: Final = 1 << 17  # `1/0` is a symbol
INEXACT_DIVISION: Final = 1 << 18  # `#i1/0` is infinite
HUGE_EXPONENTS: Final = 1 << 19
ANY_SYMBOL: Final = 1 << 20  # `1+` and `@a`
REUSED_LABELS: Final = 1 << 21  # `(#0=a #0=b)`
_LIBERTIES: Final = {
    LEADING_DOT: "guile gambit bigloo",
    DOTTED_VECTORS: "guile chicken s7",
    FORWARD_LABELS: "chez gambit bigloo",
    REUSED_LABELS: "chibi",
    FOLDED_NAMES: "guile gambit mit gauche bigloo kawa chibi",
    POINTS_IN_ANY_RADIX: "chez mit gauche s7 kawa chibi",
    ZERO_DENOMINATORS: all_but("chez r6rs"),
    INEXACT_DIVISION: all_but("guile"),
    HUGE_EXPONENTS: all_but("guile"),
    ANY_SYMBOL: all_but("r6rs r7rs"),
}

_LINE_JOIN: Final = r"[ \t]*+(?:\r\n?|\n)"
_STRING_ESCAPES: Final = {
    r'[abtnr"\\]|x[0-9a-fA-F]++;|' + _LINE_JOIN: _ALL,
    r"[vf]": "r6rs guile chez gambit",
    r"\|": "r7rs guile gambit",
    r"[0(]|x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{6}": "guile",
    r"'|[0-3][0-7]{2}": "chez",
    r"[0-7'? ]|x[0-9a-fA-F]|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}": "gambit",
    r".": "chicken mit gauche bigloo kawa s7 chibi",
}

_CONTROLS: Final = """nul soh stx etx eot enq ack bel bs ht lf vt ff cr so si dle dc1 dc2 dc3 dc4
    nak syn etb can em sub esc fs gs rs us sp del"""
_CHARACTER_NAMES: Final = {
    "alarm backspace delete newline return space tab": _ALL,
    "escape null": all_but("r6rs chez"),
    "esc linefeed nul page vtab": all_but("r7rs"),
    "bel ls nel rubout vt": "chez",
    f"{_CONTROLS} nl np": "guile mit",
    "altmode rubout bom nbsp": "mit",
    "del ht nl lf cr": "gauche",
    "del rubout ignorable-char": "kawa",
    "eof": "chicken",
    "alt bell formfeed next-line": ANY,
}
_CHARACTER_CODES: Final = {
    r"x[0-9a-fA-F]++": _ALL,
    r"X[0-9a-fA-F]++": "mit kawa chibi",
    r"[0-3][0-7]{2}": "chez bigloo kawa",
    r"[0-7]++|.◌": "guile",
    r"[uU]\+?[0-9a-fA-F]++": "chicken gambit gauche mit bigloo",
    r"(?i:(?:[cmsh]|control|meta|super|hyper)-)++.*": "mit",
}

_NUMBERS: Final = {
    r"(?:#[ei])?#[0-9]{1,2}r(?:#[ei])?[-+]?[0-9a-z./]++": "chez gauche kawa",
    r"(?:#[eixobd]){1,2}[-+]?[0-9a-f.]++(?:_++[0-9a-f./]++)++": "gauche mit",
    r"(?:#[ei])?#x(?:#[ei])?(?:[-+]?[0-9a-f.]++(?:p[-+]?[0-9]++)?i?){1,2}": "mit gauche chibi",
    r"#[elz]x?[-+]?[0-9a-f]++|#[su](?:8|16|32|64):[-+]?[0-9a-fx]++": "bigloo",
    r"(?:#[eixobd]){0,2}[-+]?[0-9.]++(?:[esfdl][-+]?[0-9]++)?\|[0-9]++": "r6rs chez",
}


class Implementation:
    """One way to read Scheme. A `lenient` one also takes whatever the others add to it."""

    __slots__ = (
        "_names", "character_code", "character_names", "escape", "lenient", "name", "own_number",
        "traits",
    )  # fmt: skip

    def __init__(self, name: str, lenient: bool) -> None:
        self.name = name
        self.lenient = lenient
        self._names = {name, _BASES.get(name, name)}
        self.traits = 0
        for trait, readers in _WAYS.items():
            self.traits |= trait if self.is_among(readers) else 0
        for trait, readers in _LIBERTIES.items():
            self.traits |= trait if lenient or self.is_among(readers) else 0
        self.escape = self._either(_STRING_ESCAPES, re.S)
        self.character_code = self._either(_CHARACTER_CODES, re.S)
        self.character_names = frozenset(" ".join(self._accepted(_CHARACTER_NAMES)).split())
        self.own_number = self._either(_NUMBERS, re.I)

    def is_among(self, readers: str) -> bool:
        return not self._names.isdisjoint(readers.split())

    def has(self, trait: int) -> bool:
        return bool(self.traits & trait)

    def _accepted(self, table: dict[str, str]) -> list[str]:
        return [key for key, readers in table.items() if self.lenient or self.is_among(readers)]

    def _either(self, table: dict[str, str], flags: int) -> re.Pattern[str]:
        return re.compile("|".join(self._accepted(table)) or "(?!)", flags)


@cache
def implementation(name: str, lenient: bool) -> Implementation:
    return Implementation(name, lenient)
