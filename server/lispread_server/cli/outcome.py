"""Checking one file. What it yields is plain data that can cross to another process."""

import argparse
from typing import Any, NamedTuple

from lispread_server.cli.inputs import open_input
from lispread_server.project.sources import UnusableError

Row = dict[str, Any]  # one object of `--format json`


class Report(NamedTuple):
    rows: list[Row]
    shown: list[str]  # each row with its excerpt, for `--format text`
    patch: bytes = b""
    problem: str = ""
    passed_over: bool = False


def check_file(path: str, arguments: argparse.Namespace) -> Report:
    try:
        return _check(path, arguments)
    except UnusableError as error:
        return Report([], [], problem=str(error))
    except MemoryError:
        return Report([], [], problem=f"{path}: not checked: out of memory")


def _check(path: str, arguments: argparse.Namespace) -> Report:
    given = open_input(path, arguments)
    if given.passed_over or given.excluded:
        return Report([], [], passed_over=given.passed_over)
    if not (given.tree.diagnostics or given.source.notice):
        return Report([], [])
    from lispread_server.cli.reports import report  # noqa: PLC0415  (a clean run never needs it)

    return report(given, "diff" if arguments.diff else arguments.format, arguments.root)
