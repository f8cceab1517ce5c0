"""The value of a Racket or Scheme number."""

import math
from fractions import Fraction

from lispread.dialects.racket.numbers import Numeral, split_exponent
from lispread.values.arithmetic import TooLargeError, parse_integer, scale, to_float
from lispread.values.classes import ExactComplex

Real = int | Fraction | float


def _real(part: str, numeral: Numeral, decimal_as_inexact: bool) -> Real:
    sign = -1 if part[0] == "-" else 1
    part = part.lstrip("+-")
    if "n" in part:
        return math.nan if part[0] == "n" else sign * math.inf
    radix = numeral.radix
    mantissa, exponent = split_exponent(part, radix)
    decimal = bool(exponent) or "." in mantissa or "#" in mantissa
    inexact = numeral.exactness == "i" or (decimal and decimal_as_inexact and not numeral.exactness)
    top, _, bottom = mantissa.replace("#", "0").partition("/")
    whole, _, fraction = top.partition(".")
    numerator = parse_integer(whole + fraction, radix)
    denominator = parse_integer(bottom or "1", radix)
    power = parse_integer(exponent or "0", radix) - len(fraction)
    if not denominator:
        return sign * math.inf if numerator else math.nan
    if inexact:
        return sign * to_float(numerator, denominator, radix, power)
    return scale(sign * numerator, denominator, radix, power)


def _as_float(real: Real) -> float:
    if isinstance(real, float):
        return real
    return math.copysign(1, -(real < 0)) * to_float(abs(real.numerator), real.denominator, 2, 0)


def _exact(real: float) -> int | Fraction:
    if not math.isfinite(real):
        raise OverflowError
    return scale(*real.as_integer_ratio(), 2, 0)


def number_value(
    numeral: Numeral, decimal_as_inexact: bool = True
) -> Real | complex | ExactComplex:
    """Raises OverflowError for an exact polar number that overflows on the way."""
    first = _real(numeral.first, numeral, decimal_as_inexact)
    second = _real(numeral.second, numeral, decimal_as_inexact) if numeral.second else 0
    if second == 0 and not isinstance(second, float):
        return first
    if numeral.polar:
        if first == 0 and not isinstance(first, float):
            return 0
        size, angle = _as_float(first), _as_float(second)
        if math.isinf(angle):
            angle = math.nan
        first, second = size * math.cos(angle), size * math.sin(angle)
        if numeral.exactness == "e":
            first, second = _exact(first), _exact(second)
            if not second:
                return first
    if isinstance(first, float) or isinstance(second, float):
        return complex(_as_float(first), _as_float(second))
    return ExactComplex(first, second)


def small_value(numeral: Numeral) -> object:
    """The value if it is cheap to compute, else None. Raises as `number_value` does."""
    reals = [part for part in (numeral.first, numeral.second) if "n" not in part]
    exponents = [split_exponent(real, numeral.radix)[1].lstrip("+-0") for real in reals]
    if any(len(real) > 2000 for real in reals):
        return None
    if any(int(exponent or "0", numeral.radix) > 2000 for exponent in exponents):
        return None
    try:
        return number_value(numeral)
    except TooLargeError:
        return None
