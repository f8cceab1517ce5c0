"""Both ends of a form, a string, a quoted symbol or a block comment."""

import re
from typing import Final

from lispread.tooling import Placed, kinds, line_end, line_start, path_to
from lispread_server.analysis.view import Span, View, inside, is_bracketed

_COMMENT_MARK: Final = re.compile(r"#\||\|#")
_BAR: Final = re.compile(r"\\.|\|", re.S)


def comment_pairs(text: str, start: int, end: int) -> list[tuple[Span, Span]]:
    """The marks of a block comment and of those nested in it. A missing one is empty."""
    first = text.find("|", start, end) + 1 if text[start + 1] != "!" else start + 2
    opened = [(start, first)]
    pairs: list[tuple[Span, Span]] = []
    if text[start + 1] == "!":
        return [(opened[0], (end - 2, end))]
    for mark in _COMMENT_MARK.finditer(text, first, end):
        if mark.group() == "#|":
            opened.append((mark.start(), mark.end()))
        elif opened:
            pairs.append((opened.pop(), (mark.start(), mark.end())))
    return pairs + [(opening, (end, end)) for opening in opened]


def _token_pairs(token: Placed, text: str) -> list[tuple[Span, Span]]:
    kind, start, end = token.node.kind, token.start, token.end
    if kind == kinds.BLOCK_COMMENT and text.startswith("#", start) and end - start > 1:
        return comment_pairs(text, start, end)
    if kind == kinds.HERE_STRING:
        last = end - (text[end - 1] == "\n")
        opening = (start, min(line_end(text, start), end))
        closing = (max(line_start(text, last), opening[1]), last)
        ended = text[closing[0] : last].strip() == text[start + 3 : opening[1]].strip()
        return [(opening, closing if ended else (end, end))]
    if kind in kinds.STRINGS:
        quote = text.find('"', start, end)
        if quote < 0 or (quote > start and text[start] != "#"):
            return []
        closed = end - 1 > quote and text[end - 1] == '"'
        return [((start, quote + 1), (end - closed, end))]
    if kind == kinds.SYMBOL or kind == kinds.KEYWORD:
        bars = [m.start() for m in _BAR.finditer(text, start, end) if m.group() == "|"]
        if len(bars) % 2 and text[end - 1] == "|" and bars[-1] != end - 1:
            bars.append(end - 1)  # in Racket a backslash does not escape between bars
        return [
            ((bars[i], bars[i] + 1), (bars[i + 1], bars[i + 1] + 1))
            for i in range(0, len(bars) - 1, 2)
        ]
    return []


def _pair_on(view: View, offset: int) -> tuple[Span, Span] | None:
    path = path_to(view.root, offset)
    token = path[-1]
    if token.node.kind == kinds.SKIPPED:
        return (token.start, token.end), (token.end, token.end)
    if (
        len(path) > 1
        and token.node.kind in (kinds.OPEN, kinds.CLOSE)
        and is_bracketed(path[-2].node)
    ):
        first, last = inside(path[-2])
        pairs = [((path[-2].start, first), (last, path[-2].end))]
    else:
        pairs = _token_pairs(token, view.text)
    for opening, closing in pairs:
        if opening[0] <= offset < opening[1]:
            return opening, closing
        if closing[0] <= offset < closing[1]:
            return closing, opening
    return None


def matching(view: View, offset: int) -> list[Span]:
    """The delimiter at or else just before `offset`, then its partner if it has one."""
    for at in (offset, offset - 1):
        pair = _pair_on(view, at) if 0 <= at < len(view.text) else None
        if pair is not None:
            return [span for span in pair if span[1] > span[0]]
    return []
