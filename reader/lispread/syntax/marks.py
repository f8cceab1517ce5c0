"""The numbers in marks such as `#3(` and `#1=`."""

import re
from typing import Final

from lispread.syntax.green import Green
from lispread.syntax.walking import Placed

_DIGITS: Final = re.compile("[0-9]+")


def small_number(digits: str) -> int:
    """The value of decimal digits, capped so that a huge run costs nothing."""
    digits = digits.lstrip("0")
    return int(digits or "0") if len(digits) <= 18 else 10**18


def declared_length(text: str, start: int, opener: Green) -> int:
    """The number in an opener such as `#3(` or `#fx3(`, or -1."""
    digits = _DIGITS.search(text, start + 1, start + opener.width)
    return -1 if digits is None else small_number(digits.group())


def label_name(text: str, placed: Placed) -> str:
    token = placed.node.children[0] if placed.node.children else placed.node
    return text[placed.start + 1 : placed.start + token.width - 1].lstrip("0")
