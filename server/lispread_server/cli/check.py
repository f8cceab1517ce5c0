"""`lispread check`."""

import argparse
import contextlib
import json
import os
import sys
import time
from collections import Counter
from collections.abc import Iterator
from typing import BinaryIO

from lispread_server.cli.excerpts import headline
from lispread_server.cli.inputs import STDIN, find_paths
from lispread_server.cli.outcome import Report, check_file
from lispread_server.cli.patches import patch_root, print_patch
from lispread_server.cli.rows import Row
from lispread_server.cli.status import CLEAN, FAILED, FOUND
from lispread_server.cli.terminal import Progress, complain, plural, visible

_FILES_FOR_A_PROCESS = 100  # fewer do not repay starting one
_MOST_PROCESSES = 61


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def reports(paths: list[str], arguments: argparse.Namespace) -> Iterator[Report]:
    """In the order of `paths`."""
    arguments.run = time.monotonic_ns()
    folders = filter(os.path.isdir, arguments.paths or [os.curdir])
    arguments.searched = [os.path.realpath(each) for each in folders]
    jobs = min(arguments.jobs or _cores(), len(paths) // _FILES_FOR_A_PROCESS, _MOST_PROCESSES)
    if jobs < 2:
        return (check_file(path, arguments) for path in paths)
    from lispread_server.cli import workers  # noqa: PLC0415  (a plain check does without)

    return workers.reports(paths, arguments, jobs)


def _line(row: Row) -> str:
    return headline(
        *(row[key] for key in ("path", "line", "column", "severity", "code", "message"))
    )


def _print_at_once(report: Report, arguments: argparse.Namespace) -> None:
    if arguments.diff:
        print_patch(report.patch)
        for row in report.rows:
            if not row["fixes"]:
                print(_line(row), file=sys.stderr)
    elif arguments.format == "text":
        print(*report.shown, sep="\n")
    elif arguments.format == "concise":
        print(*map(_line, report.rows), sep="\n")
    elif arguments.format == "github":
        from lispread_server.cli.formats import github_annotation  # noqa: PLC0415  (as `workers`)

        print(*map(github_annotation, report.rows), sep="\n", flush=True)
        # GitHub shows ten annotations a step, and its log leaves out their places.
        for row in report.rows:
            complain("{path}:{line}:{column}: {message} [{code}]".format_map(row))


def _print_at_end(rows: list[Row], style: str, checked: int, foreign: int, complete: bool) -> None:
    if style == "json":
        print(json.dumps(rows, indent=1))
    elif style == "sarif":
        from lispread_server.cli.formats import sarif_log  # noqa: PLC0415  (as `workers`)

        print(json.dumps(sarif_log(rows, complete), indent=1))
    elif style == "text" and checked + foreign:
        counts = Counter(row["severity"] for row in rows)
        names = {"error": "error", "warning": "warning", "info": "notice"}
        tally = ", ".join(plural(counts[key], name) for key, name in names.items() if counts[key])
        sys.stdout.flush()
        others = f" Passed over {plural(foreign, 'file')} in other languages." if foreign else ""
        print(
            f"Checked {plural(checked, 'file')}: {tally or 'no errors'}.{others}", file=sys.stderr
        )


def run(arguments: argparse.Namespace) -> int:
    paths, complete = find_paths(arguments)
    if not (arguments.fix and paths == [STDIN]) or arguments.diff:
        return _check(paths, complete, arguments, None)
    # As a filter, standard output is for the text alone.
    text_output = sys.stdout.buffer
    with contextlib.redirect_stdout(sys.stderr):
        return _check(paths, complete, arguments, text_output)


def _check(
    paths: list[str], complete: bool, arguments: argparse.Namespace, text_output: BinaryIO | None
) -> int:
    progress = Progress(len(paths))
    rows: list[Row] = []
    checked = foreign = 0
    arguments.root = ""
    if arguments.diff:
        arguments.root = patch_root(paths)
    try:
        for report in reports(paths, arguments):
            if report.problem or report.rows or report.fixed:
                progress.clear()
            if text_output is not None:
                text_output.write(report.filtered)
            for line in report.fixed:
                print(visible(line), file=sys.stderr)
            if report.problem:
                complain(report.problem)
                complete = False
            if report.rows:
                rows += report.rows
                _print_at_once(report, arguments)
            checked += bool(report.rows) or not (report.problem or report.passed_over)
            foreign += report.passed_over
            progress.advance()
    finally:
        progress.clear()
    complete = complete and all(row["code"] != "limit-exceeded" for row in rows)
    _print_at_end(rows, arguments.format, checked, foreign, complete)
    if not complete:
        return FAILED
    failing = ("error", arguments.fail_on)
    return FOUND if any(row["severity"] in failing for row in rows) else CLEAN
