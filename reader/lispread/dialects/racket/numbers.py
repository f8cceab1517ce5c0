"""Racket's number grammar. Judging a number never computes it."""

import re
from typing import Final

_RADIXES: Final = {"b": 2, "o": 8, "d": 10, "x": 16}
_DIGITS: Final = {2: "[01]", 8: "[0-7]", 10: "[0-9]", 16: "[0-9a-f]"}
_GRAMMARS: Final[dict[int, re.Pattern[str]]] = {}


def _grammar(radix: int) -> re.Pattern[str]:
    if radix not in _GRAMMARS:
        digit = _DIGITS[radix]
        marks = "slt" if radix == 16 else "sldeft"
        mantissa = (
            f"(?:{digit}++#*+/{digit}++#*+|{digit}++#++(?:\\.#*+)?"
            f"|{digit}++(?:\\.{digit}*+#*+)?|\\.{digit}++#*+)"
        )
        finite = f"{mantissa}(?:[{marks}][+-]?{digit}++)?"
        special = "(?:inf|nan)\\.[0ft]"
        real = f"(?:[+-]{special}|[+-]?{finite})"
        _GRAMMARS[radix] = re.compile(
            f"({real})(?:@({real}))?|({real})?([+-](?:{special}|{finite})?)i"
        )
    return _GRAMMARS[radix]


class Numeral:
    """A number's text, taken apart. `second` is an imaginary part, an angle or empty."""

    __slots__ = ("exactness", "first", "polar", "radix", "second")

    def __init__(self, radix: int, exactness: str, first: str, second: str, polar: bool) -> None:
        self.radix = radix
        self.exactness = exactness
        self.first = first
        self.second = second
        self.polar = polar

    def is_extflonum(self) -> bool:
        return "t" in self.first

    def divides_by_zero(self) -> bool:
        for part in (self.first, self.second):
            denominator = split_exponent(part, self.radix)[0].partition("/")[2]
            if denominator and not denominator.strip("0#" if self.exactness == "e" else "0"):
                return True
        return False

    def problem(self) -> str:
        if self.is_extflonum() and self.exactness:
            return "is an extflonum, which is neither exact nor inexact"
        if self.exactness == "e" and ("n" in self.first or "n" in self.second):
            return "has no exact value"
        return ""


def split_exponent(real: str, radix: int) -> tuple[str, str]:
    """A finite real's mantissa and exponent."""
    for mark in "slt" if radix == 16 else "esldft":
        at = real.find(mark)
        if at >= 0:
            return real[:at], real[at + 1 :]
    return real, ""


def parse_number(word: str, exactness: str = "") -> Numeral | None:
    """`exactness` is one that the context implies, as in a flvector."""
    if not word.isascii():
        return None
    word = word.lower()
    radix = 0
    while word.startswith("#"):
        mark = word[1:2]
        if mark in _RADIXES and not radix:
            radix = _RADIXES[mark]
        elif mark in ("e", "i") and not exactness:
            exactness = mark
        else:
            return None
        word = word[2:]
    radix = radix or 10
    match = _grammar(radix).fullmatch(word)
    if match is None:
        return None
    first: str = match.group(1) or match.group(3) or "0"
    second: str = match.group(2) or match.group(4) or ""
    if second and ("t" in first or "t" in second):
        return None
    if second in ("+", "-"):
        second += "1"
    return Numeral(radix, exactness, first, second, match.group(2) is not None)
