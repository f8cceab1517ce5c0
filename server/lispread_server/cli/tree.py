"""`lispread tree`. Neither format recurses, since a tree may be 10,000 deep."""

import argparse
import json
import sys
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from lispread.tooling import Green, kinds
from lispread_server.analysis.view import View
from lispread_server.cli.inputs import open_input
from lispread_server.cli.status import CLEAN, FOUND
from lispread_server.cli.terminal import visible
from lispread_server.project.sources import UnusableError

_NAMES = kinds.NAMES
_DEEPEST_INDENT = 100
_LINES_A_WRITE = 4096


def _walk(root: Green) -> Iterator[tuple[Green, int, int]]:
    """Each node below the root in source order, with its start and its depth."""
    at = 0
    pending = [iter(root.items())]
    while pending:
        for node in pending[-1]:
            yield node, at, len(pending)
            if node.children:
                pending.append(iter(node.items()))
                break
            at += node.width
        else:
            pending.pop()


@lru_cache(4096)
def _quoted(token: str) -> str:
    return " " + visible(json.dumps(token, ensure_ascii=False))


def _as_lines(root: Green, text: str) -> Iterator[str]:
    yield f"root 0..{root.width}\n"
    for node, start, depth in _walk(root):
        end = start + node.width
        token = "" if node.children else _quoted(text[start:end])
        yield f"{'  ' * min(depth, _DEEPEST_INDENT)}{_NAMES[node.kind]} {start}..{end}{token}\n"


def _as_json(root: Green, text: str) -> Iterator[str]:
    yield f'{{"kind": "root", "start": 0, "end": {root.width}, "children": ['
    open_now, comma = 1, ""
    for node, start, depth in _walk(root):
        end = start + node.width
        rest = '"children": [' if node.children else f'"text": {json.dumps(text[start:end])}}}'
        before = "]}" * (open_now - depth) + comma
        yield f'{before}{{"kind": "{_NAMES[node.kind]}", "start": {start}, "end": {end}, {rest}'
        open_now, comma = (depth + 1, "") if node.children else (depth, ", ")
    yield "]}" * open_now + "\n"


def run(arguments: argparse.Namespace) -> int:
    given = open_input(arguments.path, arguments)
    found = given.tree.abridged_diagnostics()[0]
    if found and found[0].code == "limit-exceeded":
        raise UnusableError(f"{given.name}: {found[0].message}")
    pieces = (_as_json if arguments.json else _as_lines)(View(given.tree).root, given.tree.text)
    while chunk := "".join(islice(pieces, _LINES_A_WRITE)):
        sys.stdout.write(chunk)
    return FOUND if any(each.severity == "error" for each in found) else CLEAN
