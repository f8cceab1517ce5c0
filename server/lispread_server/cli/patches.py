"""Edits as a unified diff that `git apply` takes. It is linear, as the edits are known."""

import os
import re
import sys

from lispread import Edit
from lispread.tooling import apply_edits
from lispread_server.cli.terminal import complain, visible
from lispread_server.project.git import work_tree
from lispread_server.project.sources import Source, UnusableError

_CONTEXT = 3
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_NEEDS_QUOTES = re.compile(rb'[\x00-\x1f\x7f"\\]')


def patch_root(paths: list[str]) -> str:
    """Where a patch of these files applies. It can name no `..` and pass through no link."""
    here = os.path.realpath(os.curdir)
    folders = {os.path.dirname(os.path.realpath(path)) for path in paths}
    try:
        common = os.path.commonpath([here, *folders])
    except ValueError:
        raise UnusableError("one patch cannot change files on different drives") from None
    if common == here:
        return here
    root = work_tree(os.path.commonpath(list(folders))) or common
    complain(f"some files are outside this folder, so apply the patch in {root}")
    return root


def print_patch(data: bytes) -> None:
    if sys.stdout.isatty():
        lines = data.decode("utf-8", "surrogateescape").replace("\r\n", "\n").split("\n")
        print(*(visible(line.expandtabs()) for line in lines), sep="\n", end="")
    else:
        sys.stdout.buffer.write(data)


def _file_name(side: bytes, path: str, root: str) -> bytes:
    relative = os.path.relpath(os.path.realpath(path), root)
    name = side + os.fsencode(relative.replace(os.sep, "/"))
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


def patch(path: str, source: Source, edits: list[Edit], root: str) -> bytes:
    """`edits` are sorted and do not overlap."""
    if not edits:
        return b""
    if source.is_wide:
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
    header = b"--- %s\n+++ %s\n" % (_file_name(b"a/", path, root), _file_name(b"b/", path, root))
    return header + source.encode("".join(written))
