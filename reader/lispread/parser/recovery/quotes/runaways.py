"""Finding the string that has swallowed code.

One lost quote turns every later string into code, and the code between into strings. So the
string to blame is the first of a run that look like code, not the one that meets the end.
"""

from __future__ import annotations

from typing import Final

from lispread.syntax import green, kinds
from lispread.syntax.green import Green
from lispread.syntax.walking import Placed, flagged

_SUSPICIOUS: Final = 4
BEFORE_DATUM: Final = " \t\r\n([{'`,"
AFTER_DATUM: Final = " \t\r\n)]};"


def _suspicion(token: Placed, text: str) -> int:
    """Above zero if a string or `|...|` over several lines looks like code between two others."""
    source = token.source(text)
    mark = "|" if token.node.kind != kinds.STRING and source.count("|") else '"'
    first = source[source.find(mark) + 1 :].partition("\n")[0].rstrip()
    if token.node.flags & green.BROKEN:
        return 2 * _SUSPICIOUS
    suspicion = 3 if mark == "|" else 0
    suspicion += 3 if text[token.end : token.end + 1] not in AFTER_DATUM else -1
    suspicion += 2 if token.start and text[token.start - 1] not in BEFORE_DATUM else 0
    suspicion += 2 if source[-2] in " \t([" else -1 if source[-2] in "\n#x" else -4
    return suspicion + (2 if first.endswith((")", "]")) else 0)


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
        if total >= 3 * _SUSPICIOUS or (total >= _SUSPICIOUS and token.node.flags & green.BROKEN):
            return [*run[:2], *found[:1]]
        if total >= _SUSPICIOUS and not found:
            found.append(run[0])
        if total <= 0:
            total = 0
            run = []
    return found
