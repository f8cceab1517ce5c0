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


def check_file(path: str, arguments: argparse.Namespace) -> Report:
    try:
        given = open_input(path, arguments)
    except UnusableError as error:
        return Report([], [], problem=str(error))
    if not (given.tree.diagnostics or given.source.notice):
        return Report([], [])
    from lispread_server.cli.reports import report  # noqa: PLC0415  (a clean run never needs it)

    return report(given, "diff" if arguments.diff else arguments.format)
