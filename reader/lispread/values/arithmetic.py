"""Exact arithmetic for literals, refused past a size that could stall the caller."""

import math
from fractions import Fraction

MAX_DIGITS = 20_000
MAX_LENGTH = 1_000_000  # the slots that declared lengths may fill, in one text
_PIECE = 500  # below the lowest limit that Python puts on converting integers


class TooLargeError(Exception):
    pass


def parse_integer(digits: str, radix: int) -> int:
    sign = -1 if digits.startswith("-") else 1
    digits = digits.lstrip("+-").lstrip("0")
    if len(digits) > MAX_DIGITS:
        raise TooLargeError(f"a number has over {MAX_DIGITS:,} digits")
    value = 0
    for at in range(0, len(digits), _PIECE):
        piece = digits[at : at + _PIECE]
        value = value * radix ** len(piece) + int(piece, radix)
    return sign * value


def decimal(value: int) -> str:
    pieces = []
    rest = abs(value)
    while rest >= 10**_PIECE:
        rest, piece = divmod(rest, 10**_PIECE)
        pieces.append(str(piece).zfill(_PIECE))
    return "-" * (value < 0) + str(rest) + "".join(reversed(pieces))


def scale(numerator: int, denominator: int, radix: int, power: int) -> int | Fraction:
    """The exact value of `numerator / denominator * radix ** power`."""
    if not numerator:
        return 0
    if abs(power) > MAX_DIGITS:
        raise TooLargeError(f"an exact number has over {MAX_DIGITS:,} digits")
    value = Fraction(numerator, denominator) * Fraction(radix) ** power
    return value.numerator if value.denominator == 1 else value


def to_float(numerator: int, denominator: int, radix: int, power: int) -> float:
    """The same, rounded to a float, for a numerator that is not negative."""
    slack = numerator.bit_length() + denominator.bit_length() + 1100
    if not numerator or power < -slack:
        return 0.0
    if power > slack:
        return math.inf
    try:
        return float(numerator * radix ** max(power, 0) / (denominator * radix ** max(-power, 0)))
    except OverflowError:
        return math.inf
