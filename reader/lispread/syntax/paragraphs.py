"""Top-level forms as the layout shows them: from one `(` in column 0 to the next."""

import re
from typing import Final

from lispread.syntax.lines import line_start

_DEFINITION: Final = re.compile(r"\((?:def|DEF)")


def after_gap(text: str, at: int) -> bool:
    """Whether a blank line, or a comment in column 0, comes before the line that holds `at`."""
    begin = line_start(text, at)
    if not begin:
        return True
    above = text[line_start(text, max(begin - 2, 0)) : begin]
    return above.startswith(";") or above.isspace() or text.endswith("\n\n", 0, begin)


def starts_form(text: str, at: int) -> bool:
    """Whether the layout says that a top-level form starts at `at`, and not just a flat line."""
    if not text.startswith(("(", "#+", "#-", "'("), at) or (
        at and text[at - 1] not in "\n\r\ufeff"
    ):
        return False
    return _DEFINITION.match(text, at) is not None or after_gap(text, at)


def paragraph_start(text: str, offset: int) -> int:
    return text.rfind("\n(", 0, offset) + 1


def paragraph_end(text: str, offset: int) -> int:
    return text.find("\n(", offset) + 1 or len(text)
