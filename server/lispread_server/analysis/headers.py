"""What a definition says of itself, and the pieces from which each dialect reads that."""

from __future__ import annotations

import textwrap
from typing import NamedTuple

from lispread.tooling import Placed, green, kinds, line_end, line_start
from lispread_server.analysis.scopes.parts import parts_of, unwrapped
from lispread_server.analysis.signatures import Signature
from lispread_server.analysis.view import View, children_of

_MOST_COMMENT_LINES = 30


class Header(NamedTuple):
    form: Placed
    end: int  # of the part that precedes its body; its start, if that is not known
    signatures: tuple[Signature, ...] = ()
    documentation: str = ""
    declarations: tuple[str, ...] = ()  # of its type or its contract
    alias_of: Placed | None = None  # the name that is all of its value


def source_of(view: View, placed: Placed) -> str:
    return " ".join(placed.source(view.text).split())


def words_in(view: View, placed: Placed) -> list[str]:
    """The elements of a list, with its dot. A lone name is a list's tail."""
    if placed.node.kind != kinds.LIST:
        return [".", source_of(view, placed)]
    parts = (each for each in children_of(placed) if each.node.role in (green.DATUM, green.DOT))
    return [source_of(view, unwrapped(each)) for each in parts if each.node.width]


def is_conditional(placed: Placed) -> bool:
    """Whether a list's elements depend on features."""
    return any(each.kind in (kinds.CONDITIONAL, kinds.SUPPRESSED) for each in placed.node.items())


def leading_comment(text: str, start: int) -> str:
    lines: list[str] = []
    at = line_start(text, start)
    is_first_on_line = not text[at:start].strip()
    while is_first_on_line and at and len(lines) < _MOST_COMMENT_LINES:
        at = line_start(text, at - 1 - text.endswith("\r\n", 0, at))
        line = text[at : line_end(text, at)].strip()
        if not line.startswith(";"):
            break
        lines.insert(0, line.lstrip(";"))
    return textwrap.dedent("\n".join(lines)).strip()


def string_text(view: View, placed: Placed) -> str:
    if placed.node.kind != kinds.STRING:
        return ""
    lines = placed.source(view.text)[1:-1].replace('\\"', '"').splitlines() or [""]
    return "\n".join([lines[0], textwrap.dedent("\n".join(lines[1:]))]).strip()


def docstring(view: View, body: list[Placed]) -> str:
    """A string that is the whole body is its value."""
    return string_text(view, body[0]) if body[1:] else ""


def index_in(form: Placed, offset: int) -> int:
    """Of the part that holds `offset`."""
    return next((n for n, each in enumerate(parts_of(form)) if each.end > offset), 0)
