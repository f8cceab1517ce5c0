"""Finding the string that has swallowed code.

One lost quote turns every later string into code, and the code between into strings. So the
string to blame is the first of a run that look like code, not the one that meets the end.
"""

from __future__ import annotations

from typing import Final

from lispread.parser.recovery.quotes import weights
from lispread.syntax import green, kinds
from lispread.syntax.green import Green
from lispread.syntax.walking import Placed, flagged

BEFORE_DATUM: Final = " \t\r\n([{'`,"
AFTER_DATUM: Final = " \t\r\n)]};"


def _suspicion(token: Placed, text: str) -> int:
    """Above zero if a string or `|...|` over several lines looks like code between two others."""
    source = token.source(text)
    mark = "|" if token.node.kind != kinds.STRING and source.count("|") else '"'
    first = source[source.find(mark) + 1 :].partition("\n")[0].rstrip()
    if token.node.flags & green.BROKEN:
        return weights.NEVER_ENDS
    is_glued_after = text[token.end : token.end + 1] not in AFTER_DATUM
    is_glued_before = token.start > 0 and text[token.start - 1] not in BEFORE_DATUM
    suspicion = weights.IN_BARS * (mark == "|") + weights.GLUED_BEFORE * is_glued_before
    suspicion += weights.GLUED_AFTER if is_glued_after else weights.APART_AFTER
    if source[-2] in " \t([":
        suspicion += weights.ENDS_BEFORE_ARGUMENT
    else:
        suspicion += weights.MAY_END_BEFORE_DATUM if source[-2] in "\n#x" else weights.ENDS_AS_TEXT
    return suspicion + weights.FIRST_LINE_ENDS_LIST * first.endswith((")", "]"))


def _long_quotes(root: Green) -> list[Placed]:
    """Strings and symbols that span lines or never end."""
    return [
        placed
        for placed in flagged(root, 0, green.LONG_QUOTE | green.BROKEN)
        if placed.node.kind in kinds.STRINGS or placed.node.kind in (kinds.SYMBOL, kinds.KEYWORD)
    ]


def runaways(root: Green, text: str, limit: int) -> list[Placed]:
    """The quoted tokens before `limit` that may be the first to hold code, likeliest first."""
    found: list[Placed] = []
    run: list[Placed] = []
    total = 0
    for token in _long_quotes(root):
        if not run and token.start > limit:
            break
        total += _suspicion(token, text)
        run.append(token)
        if total >= weights.EVIDENT or (
            total >= weights.SUSPICIOUS and token.node.flags & green.BROKEN
        ):
            return [*run[:2], *found[:1]]
        if total >= weights.SUSPICIOUS and not found:
            found.append(run[0])
        if total <= 0:
            total = 0
            run = []
    return found
