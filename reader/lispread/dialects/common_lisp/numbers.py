"""Common Lisp's integers, ratios and floats."""

import math
import re
from typing import Final

_FLOAT: Final = re.compile(
    r"([+-]?(?:[0-9]*+\.[0-9]++|[0-9]++(?:\.[0-9]*+)?(?=[a-z])))(?:([esfdl])([+-]?[0-9]++))?"
)
_DECIMAL: Final = re.compile(r"[+-]?[0-9]++\.")
_RATIONALS: Final[dict[int, re.Pattern[str]]] = {}
_SINGLE_LIMIT: Final = 2.0**128 - 2.0**103
_SINGLE_LEAST: Final = 2.0**-150

NOT_A_NUMBER: Final = 0
RATIONAL: Final = 1
FLOAT: Final = 2


def number_class(word: str, base: int) -> int:
    if not word.isascii():
        return NOT_A_NUMBER
    if base not in _RATIONALS:
        digit = "[" + "0123456789abcdefghijklmnopqrstuvwxyz"[:base] + "]"
        _RATIONALS[base] = re.compile(f"[+-]?{digit}++(?:/{digit}++)?")
    word = word.lower()
    if _RATIONALS[base].fullmatch(word) or _DECIMAL.fullmatch(word):
        return RATIONAL
    return FLOAT if _FLOAT.fullmatch(word) else NOT_A_NUMBER


def divides_by_zero(rational: str) -> bool:
    return "/" in rational and not rational.partition("/")[2].strip("0")


def float_parts(word: str, default_format: str) -> tuple[float, bool, bool]:
    """The nearest double, whether the format is single, and whether the digits are all zero."""
    match = _FLOAT.fullmatch(word.lower())
    assert match is not None
    mantissa, mark, exponent = match.groups()
    single = default_format in ("short", "single") if mark in (None, "e") else mark in "sf"
    return float(f"{mantissa}e{exponent or 0}"), single, not mantissa.strip("+-.0")


def float_problem(word: str, default_format: str) -> str:
    value, single, zero = float_parts(word, default_format)
    name = "single-float" if single else "double-float"
    if math.isinf(value) or (single and abs(value) >= _SINGLE_LIMIT):
        return f"is too large for a {name}"
    if not zero and abs(value) <= (_SINGLE_LEAST if single else 0.0):
        return f"is too small for a {name}"
    return ""
