"""The S-expression that an at-expression reads as."""

import re
from typing import Any

from lispread.dialects.racket.lexer import QUOTES
from lispread.syntax import green, kinds
from lispread.syntax.lines import columns, line_start
from lispread.syntax.walking import Placed
from lispread.values.classes import Symbol
from lispread.values.reader import QUOTE_NAMES, Steps, ValueReader

_QUOTE = re.compile(r"#?(?:['`]|,@?)")


class _Line:
    def __init__(self, indent: int) -> None:
        self.indent = indent
        self.items: list[Any] = []
        self.mergeable = False  # whether text may join the last item
        self.blank = True
        self.escaped = False  # `@||` makes a line count as not blank
        self.trailing = 0  # how much of the last item is whitespace that a line end would drop

    def add_text(self, text: str, trailing: int = 0) -> None:
        if self.mergeable:
            self.items[-1] += text
        else:
            self.items.append(text)
        self.trailing = trailing + (self.trailing if trailing == len(text) else 0)
        self.mergeable, self.blank = True, False

    def add_values(self, values: list[Any]) -> None:
        self.items += values
        self.mergeable, self.blank, self.trailing = False, False, 0

    def end(self) -> None:
        if self.trailing:
            self.items[-1] = self.items[-1][: -self.trailing]
            if not self.items[-1]:
                self.items.pop()
                self.blank = not self.items and not self.escaped


def at_form(reader: ValueReader, node: Placed) -> Steps:
    if node.node.kind != kinds.AT_FORM:
        return (yield from _text(reader, node))
    result: list[Any] = []
    parts = node.data()
    for part in parts:
        value = yield part
        spliced = part.node.kind in (kinds.AT_ARGUMENTS, kinds.AT_BODY, kinds.AT_ESCAPE)
        result += value if spliced else [value]
    bare = len(parts) == 1 and parts[0].node.kind not in (kinds.AT_ARGUMENTS, kinds.AT_BODY)
    whole = result[0] if bare else result
    for quote in reversed(_QUOTE.findall(reader.opener(node).partition("@")[2])):
        whole = [Symbol(QUOTE_NAMES[QUOTES[quote]]), whole]
    return whole


def _text(reader: ValueReader, body: Placed) -> Steps:
    text = reader.text
    whole_file = body.node.kind == kinds.ROOT
    pending = _children(body)
    if whole_file:
        header = [index for index, child in enumerate(pending) if child.node.kind == kinds.LANG]
        pending = pending[: header[0]] if header else pending
        first = pending[-1].start if pending else 0
    else:
        first = pending.pop().end
        del pending[0]
    lines = [_Line(columns(text, line_start(text, first), first))]
    joined = False  # a `@;` comment takes the line break after it
    while pending:
        child = pending.pop()
        kind, line = child.node.kind, lines[-1]
        if kind == kinds.WHITESPACE and not joined:
            line.end()
            lines.append(_Line(columns(text, text.index("\n", child.start) + 1, child.end)))
        elif kind == kinds.AT_BODY:
            pending += _children(child)
        elif kind in (kinds.TEXT, kinds.OPEN, kinds.CLOSE):
            source = child.source(text)
            line.add_text(source, len(source) - len(source.rstrip(" \t")))
        elif kind == kinds.AT_ESCAPE:
            line.add_values((yield child))
            line.escaped = True
        elif child.node.role == green.DATUM:
            value = yield child
            if isinstance(value, str):
                line.add_text(value)
            else:
                line.add_values([value])
        elif kind != kinds.WHITESPACE:
            line.trailing = 0
        joined = kind == kinds.LINE_COMMENT
    return _arrange(lines, whole_file)


def _children(node: Placed) -> list[Placed]:
    """Last first."""
    found = []
    at = node.start
    for child in node.node.items():
        found.append(Placed(child, at))
        at += child.width
    return found[::-1]


def _arrange(lines: list[_Line], whole_file: bool) -> list[Any]:
    """Join lines with newlines, and keep the indentation beyond that of the leftmost."""
    if all(line.blank for line in lines):
        return ["\n"] * (len(lines) - 1)
    margin = min(line.indent for line in lines if not line.blank)
    margin = min(margin, lines[-1].indent) if whole_file else margin
    result: list[Any] = []
    for index, line in enumerate(lines):
        edge = (index == 1 and lines[0].blank) or (index == len(lines) - 1 and line.blank)
        if index and (whole_file or not edge):
            result.append("\n")
        kept = not line.blank or (whole_file and index == len(lines) - 1)
        if index and kept and line.indent > margin:
            result.append(" " * (line.indent - margin))
        result += line.items
    return result
