"""Checking one file. What it yields is plain data that can cross to another process."""

import argparse
from typing import NamedTuple

from lispread import Diagnostic, Edit
from lispread.tooling import LineIndex
from lispread_server.cli.excerpts import with_excerpt
from lispread_server.cli.inputs import STDIN, Input, open_input
from lispread_server.cli.patches import patch
from lispread_server.cli.rows import Row, row_of
from lispread_server.project.findings import findings, hints
from lispread_server.project.mending import Mended, best_edits, mend
from lispread_server.project.rewriting import rewrite
from lispread_server.project.sources import UnusableError


class Report(NamedTuple):
    rows: list[Row]
    shown: list[str]  # each row with its excerpt, for `--format text`
    patch: bytes = b""
    problem: str = ""
    passed_over: bool = False
    fixed: tuple[str, ...] = ()
    filtered: bytes = b""  # standard input, after `--fix`


def check_file(path: str, arguments: argparse.Namespace) -> Report:
    try:
        given = open_input(path, arguments)
        if arguments.fix and not arguments.diff:
            return _fix(path, given, arguments)
        return _check(given, arguments)
    except UnusableError as error:
        return Report([], [], problem=str(error))
    except MemoryError:
        return Report([], [], problem=f"{path}: not checked: out of memory")


def _mended(given: Input) -> Mended:
    if given.excluded or given.assumed:
        return Mended(given.tree, [], [])
    return mend(given.tree, given.config)


def _fix(path: str, given: Input, arguments: argparse.Namespace) -> Report:
    mended = _mended(given)
    data = given.source.with_text(mended.tree.text)
    if mended.edits and path != STDIN:
        try:
            rewrite(path, given.source.data, data)
        except UnusableError as error:
            return _check(given, arguments)._replace(problem=str(error))
    # Brackets that now pair up can still be wrong, and status 0 would say that all is well.
    return _check(given._replace(tree=mended.tree), arguments, bool(mended.edits))._replace(
        fixed=tuple(f"{given.name}: fixed: {title}" for title in mended.titles),
        filtered=data if path == STDIN else b"",
    )


def _findings(given: Input, with_hints: bool) -> list[Diagnostic]:
    found = findings(given.tree, given.config, given.source.notice)
    more = hints(given.tree, given.config) if with_hints else []
    return sorted(found + more, key=lambda each: each.start)


def _check(given: Input, arguments: argparse.Namespace, was_changed: bool = False) -> Report:
    if given.passed_over or given.excluded:
        return Report([], [], passed_over=given.passed_over)
    found = _findings(given, arguments.hints or was_changed)
    if (arguments.lint or given.config.lint) and not (arguments.diff or given.assumed):
        from lispread_server.cli import linting  # noqa: PLC0415  (a plain check does without)

        is_on_disk = arguments.paths != [STDIN] and not was_changed
        found += linting.lints(given, arguments, is_on_disk)
        found.sort(key=lambda each: each.start)
    if not found:
        return Report([], [])
    lines = LineIndex(given.tree.text)
    rows = [row_of(given.name, lines, each) for each in found]
    if arguments.diff:
        edits: list[Edit] = _mended(given).edits if arguments.fix else best_edits(found)
        try:
            return Report(rows, [], patch(given.name, given.source, edits, arguments.root))
        except UnusableError as error:
            return Report(rows, [], problem=str(error))
    if arguments.format == "text":
        return Report(rows, [with_excerpt(given.name, lines, each) for each in found])
    return Report(rows, [])
