"""`lispread hook`, which a coding assistant runs after it has edited a file."""

import argparse
import json
import os
import re
import sys
from typing import Any

from lispread_server.cli import check
from lispread_server.cli.excerpts import headline
from lispread_server.cli.inputs import find_paths
from lispread_server.cli.outcome import Report
from lispread_server.cli.terminal import complain, plural, visible
from lispread_server.project.sources import UnusableError

# Assistants show their model what a hook says only on status 2.
SILENT, FAULT, FOR_THE_MODEL = 0, 1, 2
_MOST_FINDINGS = 20
_PATCHED = re.compile(r"(?m)^\*\*\* (?:Add File|Update File|Move to): (.+?)\r?$")
_BEFORE = re.compile(r"pre|before", re.I)
_ONLY_READS = re.compile(r"read|view|search|grep|glob|list", re.I)


def _text(event: dict[str, Any], *keys: str) -> str:
    return next((event[key] for key in keys if isinstance(event.get(key), str)), "")


def edited_paths(event: dict[str, Any]) -> list[str]:
    """None for an event that comes before an edit, or after a file was only read."""
    stage = _text(event, "hook_event_name", "agent_action_name")
    if _BEFORE.match(stage) or _ONLY_READS.search(f"{stage} {_text(event, 'tool_name')}"):
        return []
    tables = [event[key] for key in ("tool_input", "tool_info") if isinstance(event.get(key), dict)]
    paths = [_text(each, "file_path") for each in (*tables, event)]
    paths += [path for each in tables for path in _PATCHED.findall(_text(each, "command"))]
    roots = event.get("workspace_roots")
    home = _text(event, "cwd") or (str(roots[0]) if isinstance(roots, list) and roots else "")
    whole = (os.path.abspath(os.path.join(home, path)) for path in paths if path)
    return [path for path in dict.fromkeys(whole) if os.path.isfile(path)]


def _lines(report: Report) -> list[str]:
    lines = [visible(line) for line in report.fixed]
    lines += ["lispread changed the file, so read it again before the next edit."] * bool(lines)
    # Of the notices, only a hint at a slip is worth an interruption.
    rows = [e for e in report.rows if e["severity"] != "info" or e["code"] == "misplaced-bracket"]
    for row in rows[:_MOST_FINDINGS]:
        keys = ("path", "line", "column", "severity", "code", "message")
        lines.append(headline(*(row[key] for key in keys)))
        lines += [f"  Likely fix: {visible(fix['title'])}" for fix in row["fixes"][:1]]
    more = len(rows) - _MOST_FINDINGS
    return lines + [f"And {plural(more, 'more finding')}."] * (more > 0)


def _event() -> dict[str, Any]:
    """Raises ValueError."""
    event = json.loads(sys.stdin.buffer.read() if sys.stdin else b"")
    if not isinstance(event, dict):
        raise ValueError("it is no object")
    return event


def run(arguments: argparse.Namespace) -> int:
    try:
        arguments.paths = edited_paths(_event())
    except (ValueError, RecursionError) as error:
        complain(f"expected an assistant's event as JSON on standard input: {error}")
        return FAULT
    try:
        paths, is_whole = find_paths(arguments) if arguments.paths else ([], True)
    except UnusableError as error:
        complain(str(error))
        return FAULT
    reports = list(check.reports(paths, arguments))
    problems = [report.problem for report in reports if report.problem]
    for problem in problems:
        complain(problem)
    if lines := [line for report in reports for line in _lines(report)]:
        print(*lines, sep="\n", file=sys.stderr)
        return FOR_THE_MODEL
    return SILENT if is_whole and not problems else FAULT
