"""A finding for people: its line, carets under it, and the line as the best fix leaves it."""

from __future__ import annotations

import unicodedata

from lispread import Diagnostic
from lispread.tooling import LineIndex
from lispread_server.cli.terminal import paint, visible

_CONTEXT = 70  # characters on each side, in a long line


def _shown(text: str) -> str:
    return visible(text.replace("\t", "    "))


def _cells(text: str) -> int:
    """How many columns a terminal gives `text`."""
    return sum(
        0 if unicodedata.combining(each) else 1 + (unicodedata.east_asian_width(each) in "WF")
        for each in text
    )


def _excerpt(
    lines: LineIndex, start: int, end: int, style: str, mark: str, new: str | None = None
) -> list[str]:
    text = lines.text
    line = lines.line_of(start)
    begin, stop = lines.start(line), lines.end(line)
    start = min(start, stop)
    end = max(min(end, stop, start + 2 * _CONTEXT), start)
    before = "..." * (start - begin > _CONTEXT) + _shown(text[max(begin, start - _CONTEXT) : start])
    middle = _shown(text[start:end] if new is None else new.replace("\n", "⏎"))
    after = _shown(text[end : min(stop, end + _CONTEXT)]) + "..." * (stop - end > _CONTEXT)
    gutter = paint("dim", f"{line + 1:>5} |")
    shown = [f"{gutter} {before}{paint(style, middle)}{after}".rstrip()]
    if middle or new is None:
        marks = paint(style, mark * max(_cells(middle), 1))
        blank = " " * max(len(str(line + 1)), 5)
        shown.append(f"{paint('dim', blank + ' |')} {' ' * _cells(before)}{marks}")
    return shown


def headline(path: str, line: int, column: int, severity: str, code: str, message: str) -> str:
    place = paint("bold", f"{visible(path)}:{line}:{column}:")
    return f"{place} {paint(severity, severity)}: {visible(message)} {paint('dim', f'[{code}]')}"


def with_excerpt(path: str, lines: LineIndex, found: Diagnostic) -> str:
    line, column = lines.locate(found.start)
    shown = [headline(path, line + 1, column + 1, found.severity, found.code, found.message)]
    if found.code not in ("too-many-findings", "foreign-text", "utf-16", "limit-exceeded"):
        shown += _excerpt(lines, found.start, found.end, found.severity, "^")
    for related in found.related:
        shown.append(f"  note: {visible(related.message)}")
        shown += _excerpt(lines, related.start, related.end, "info", "-")
    for fix in found.fixes[:1]:
        shown.append(f"  {paint('fix', 'fix')}: {visible(fix.title)}")
        for edit in fix.edits:
            shown += _excerpt(lines, edit.start, edit.end, "fix", "+", edit.text)
    return "\n".join(shown) + "\n"
