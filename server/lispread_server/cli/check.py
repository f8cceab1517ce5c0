"""`lispread check`."""

import argparse
import os
import signal
import sys
from collections import Counter
from collections.abc import Iterator
from functools import partial

from lispread_server.cli.excerpts import headline
from lispread_server.cli.inputs import find_paths
from lispread_server.cli.main import CLEAN, FAILED, FOUND
from lispread_server.cli.outcome import Report, Row, check_file
from lispread_server.cli.terminal import Progress, complain, plural

_FILES_FOR_A_PROCESS = 100  # fewer do not repay starting one
_MOST_PROCESSES = 61  # Windows' limit
_BATCH = 50


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _reports(paths: list[str], arguments: argparse.Namespace) -> Iterator[Report]:
    """In the order of `paths`."""
    # Each batch takes a copy of the arguments to its process, so they leave the paths behind.
    check = partial(check_file, arguments=argparse.Namespace(**vars(arguments) | {"paths": []}))
    jobs = min(arguments.jobs or _cores(), len(paths) // _FILES_FOR_A_PROCESS, _MOST_PROCESSES)
    if jobs < 2:
        yield from map(check, paths)
        return
    from concurrent.futures import ProcessPoolExecutor  # noqa: PLC0415  (slow to import)

    pool = ProcessPoolExecutor(jobs, initializer=_leave_interrupts_to_the_parent)
    try:
        yield from pool.map(check, paths, chunksize=_BATCH)
    finally:
        pool.shutdown(cancel_futures=True)


def _leave_interrupts_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _line(row: Row) -> str:
    return headline(
        *(row[key] for key in ("path", "line", "column", "severity", "code", "message"))
    )


def _print_at_once(report: Report, arguments: argparse.Namespace) -> None:
    if arguments.diff:
        sys.stdout.buffer.write(report.patch)
        for row in report.rows:
            if not row["fixes"]:
                print(_line(row), file=sys.stderr)
    elif arguments.format == "text":
        print(*report.shown, sep="\n")
    elif arguments.format == "concise":
        print(*map(_line, report.rows), sep="\n")
    elif arguments.format == "github":
        from lispread_server.cli.formats import github_annotation  # noqa: PLC0415

        print(*map(github_annotation, report.rows), sep="\n")


def _print_at_end(rows: list[Row], style: str, checked: int, complete: bool) -> None:
    if style in ("json", "sarif"):
        import json  # noqa: PLC0415

        from lispread_server.cli.formats import sarif_log  # noqa: PLC0415

        print(json.dumps(rows if style == "json" else sarif_log(rows, complete), indent=1))
    elif style == "text" and checked:
        counts = Counter(row["severity"] for row in rows)
        names = {"error": "error", "warning": "warning", "info": "notice"}
        tally = ", ".join(plural(counts[key], name) for key, name in names.items() if counts[key])
        sys.stdout.flush()
        print(f"Checked {plural(checked, 'file')}: {tally or 'no errors'}.", file=sys.stderr)


def run(arguments: argparse.Namespace) -> int:
    paths, complete = find_paths(arguments)
    progress = Progress(len(paths))
    rows: list[Row] = []
    checked = 0
    try:
        for report in _reports(paths, arguments):
            if report.problem or report.rows:
                progress.clear()
            if report.problem:
                complain(report.problem)
                complete = False
            if report.rows:
                rows += report.rows
                _print_at_once(report, arguments)
            checked += bool(report.rows) or not report.problem
            progress.advance()
    finally:
        progress.clear()
    complete = complete and all(row["code"] != "limit-exceeded" for row in rows)
    _print_at_end(rows, arguments.format, checked, complete)
    if not complete:
        return FAILED
    failing = ("error", arguments.fail_on)
    return FOUND if any(row["severity"] in failing for row in rows) else CLEAN
