"""A file's findings as rows, excerpts or a patch."""

from lispread import Diagnostic, Edit
from lispread.syntax.lines import LineIndex
from lispread_server.cli.excerpts import with_excerpt
from lispread_server.cli.inputs import Input
from lispread_server.cli.outcome import Report, Row
from lispread_server.cli.patches import patch
from lispread_server.project.findings import findings
from lispread_server.project.sources import UnusableError


def _place(lines: LineIndex, start: int, end: int) -> Row:
    (line, column), (end_line, end_column) = lines.locate(start), lines.locate(end)
    return {
        "line": line + 1,
        "column": column + 1,
        "end_line": end_line + 1,
        "end_column": end_column + 1,
    }


def _row(name: str, lines: LineIndex, found: Diagnostic) -> Row:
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
            }
            for fix in found.fixes
        ],
    }


def _best_edits(found: list[Diagnostic]) -> list[Edit]:
    """The first fix of each finding, but for one that overlaps an earlier."""
    edits: list[Edit] = []
    every = [edit for each in found if each.fixes for edit in each.fixes[0].edits]
    for edit in sorted(every, key=lambda edit: (edit.start, edit.end)):
        if not edits or edit.start >= edits[-1].end:
            edits.append(edit)
    return edits


def report(given: Input, style: str, root: str) -> Report:
    found = findings(given.tree, given.config, given.source.notice)
    lines = LineIndex(given.tree.text)
    rows = [_row(given.name, lines, each) for each in found]
    if style == "diff":
        try:
            return Report(rows, [], patch(given.name, given.source, _best_edits(found), root))
        except UnusableError as error:
            return Report(rows, [], problem=str(error))
    if style == "text":
        return Report(rows, [with_excerpt(given.name, lines, each) for each in found])
    return Report(rows, [])
