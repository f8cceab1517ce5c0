"""Edits as a unified diff that `git apply` takes. It is linear, as the edits are known."""

import os
import re

from lispread import Edit
from lispread.syntax.diagnostics import apply_edits
from lispread_server.project.sources import Source, UnusableError

_CONTEXT = 3
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_NEEDS_QUOTES = re.compile(rb'[\x00-\x1f\x7f"\\]')


def _file_name(side: bytes, path: str) -> bytes:
    relative = os.path.abspath(path).removeprefix(os.path.join(os.getcwd(), ""))
    name = side + os.fsencode(relative.replace(os.sep, "/").lstrip("/"))
    if _NEEDS_QUOTES.search(name):
        return b'"%s"' % _NEEDS_QUOTES.sub(lambda match: b"\\%03o" % match.group()[0], name)
    return name + b"\t" * (b" " in name)


def _changes(text: str, edits: list[Edit]) -> list[tuple[int, int, list[str]]]:
    """For each run of edited lines: its first line, its length and the lines that replace it."""
    runs: list[tuple[int, int, list[Edit]]] = []
    for edit in edits:
        if runs and edit.start <= runs[-1][1]:
            begin, end, members = runs.pop()
        else:
            begin, end, members = text.rfind("\n", 0, edit.start) + 1, 0, []
        members.append(Edit(edit.start - begin, edit.end - begin, edit.text))
        if edit.end >= end:
            end = text.find("\n", edit.end) + 1 or len(text)
        runs.append((begin, end, members))
    found = []
    line = at = 0
    for begin, end, members in runs:
        line += text.count("\n", at, begin)
        at = begin
        old = text[begin:end]
        found.append((line, len(_LINE.findall(old)), _LINE.findall(apply_edits(old, members))))
    return found


def _marked(mark: str, lines: list[str]) -> list[str]:
    return [mark + line + "\n\\ No newline at end of file\n" * (line[-1] != "\n") for line in lines]


def patch(path: str, source: Source, edits: list[Edit]) -> bytes:
    """`edits` are sorted and do not overlap."""
    if not edits:
        return b""
    if source.encoding != "utf-8":
        raise UnusableError(f"{path}: a patch cannot change a {source.encoding[:6].upper()} file")
    mark = source.mark.decode()
    text = mark + source.text
    old = _LINE.findall(text)
    moved = [Edit(edit.start + len(mark), edit.end + len(mark), edit.text) for edit in edits]
    hunks: list[list[tuple[int, int, list[str]]]] = []
    for change in _changes(text, moved):
        if not hunks or change[0] - sum(hunks[-1][-1][:2]) > 2 * _CONTEXT:
            hunks.append([])
        hunks[-1].append(change)
    written = []
    growth = 0
    for hunk in hunks:
        first = at = max(hunk[0][0] - _CONTEXT, 0)
        body = []
        for line, count, new in hunk:
            body += _marked(" ", old[at:line]) + _marked("-", old[line : line + count])
            body += _marked("+", new)
            at = line + count
        body += _marked(" ", old[at : at + _CONTEXT])
        before, after = (sum(line[0] != other for line in body) for other in "+-")
        written += [f"@@ -{first + 1},{before} +{first + growth + bool(after)},{after} @@\n", *body]
        growth += after - before
    header = b"--- %s\n+++ %s\n" % (_file_name(b"a/", path), _file_name(b"b/", path))
    return header + "".join(written).encode("utf-8", "surrogateescape")
