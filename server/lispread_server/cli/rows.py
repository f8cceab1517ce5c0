"""A finding as one object of `--format json`."""

from typing import Any

from lispread import Diagnostic
from lispread.tooling import LineIndex

Row = dict[str, Any]


def _place(lines: LineIndex, start: int, end: int) -> Row:
    (line, column), (end_line, end_column) = lines.locate(start), lines.locate(end)
    return {
        "line": line + 1,
        "column": column + 1,
        "end_line": end_line + 1,
        "end_column": end_column + 1,
    }


def row_of(name: str, lines: LineIndex, found: Diagnostic) -> Row:
    return {
        "path": name,
        **_place(lines, found.start, min(found.end, len(lines.text))),
        "code": found.code,
        "severity": found.severity,
        "condition": found.condition,
        "message": found.message,
        "related": [
            {**_place(lines, each.start, each.end), "message": each.message}
            for each in found.related
        ],
        "fixes": [
            {
                "title": fix.title,
                "edits": [{**_place(lines, e.start, e.end), "text": e.text} for e in fix.edits],
                "sure": fix.sure,
            }
            for fix in found.fixes
        ],
    }
