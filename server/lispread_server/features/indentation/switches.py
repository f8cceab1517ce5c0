"""The lines that indenting leaves as they are."""

import re
from typing import Final

from lispread.tooling import Placed, flagged, green, kinds, line_end, line_start, path_to
from lispread_server.analysis.view import Span, View, children_of

_SWITCH: Final = re.compile(r";[ \t]*+lispread:[ \t]*+indent[ \t]++(off|on|skip)\b")


def pinned_lines(view: View) -> set[int]:
    """Text that starts after a `{` is measured against its later lines, so its line stays."""
    text = view.text
    pinned: set[int] = set()
    if "@" in text or "#2d" in text:
        for placed in flagged(view.root, 0, green.MULTILINE):
            if placed.node.kind == kinds.AT_BODY or placed.node.kind == kinds.OPAQUE:
                first = placed.start + (placed.node.children or [placed.node])[0].width
                if not placed.node.children or text[first : line_end(text, first)].strip():
                    pinned.add(line_start(text, placed.start))
    return pinned


def _next_form(parent: Placed, after: int) -> int:
    for child in children_of(parent):
        if child.start >= after and child.node.role == green.DATUM:
            return child.end
    return after


def switched_off(view: View) -> list[Span]:
    """From a comment `lispread: indent off` to one that says `on`, or over a form after `skip`."""
    text = view.text
    spans: list[Span] = []
    since = -1
    for match in _SWITCH.finditer(text) if "lispread:" in text else []:
        path = path_to(view.root, match.start())
        comment = path[-1]
        if comment.node.kind != kinds.LINE_COMMENT:
            continue
        if match.group(1) == "skip":
            spans.append((comment.end + 1, line_end(text, _next_form(path[-2], comment.end))))
        elif match.group(1) == "off" and since < 0:
            since = comment.end + 1
        elif match.group(1) == "on" and since >= 0:
            spans.append((since, line_start(text, comment.start) - 1))
            since = -1
    return spans if since < 0 else [*spans, (since, len(text))]
