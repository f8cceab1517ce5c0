"""`lispread fmt`."""

import argparse
import sys
from functools import partial
from typing import NamedTuple

from lispread import Edit
from lispread.tooling import apply_edits, line_number
from lispread_server.analysis.view import View
from lispread_server.cli.inputs import CONFIGS, STDIN, Input, find_paths, open_input
from lispread_server.cli.patches import patch, patch_root, print_patch
from lispread_server.cli.status import CLEAN, FAILED, FOUND
from lispread_server.cli.terminal import Progress, complain, plural, visible
from lispread_server.features.indentation.formatting import Obstacle, plan_indentation
from lispread_server.features.indentation.layouts import Layouts
from lispread_server.project.findings import hints
from lispread_server.project.rewriting import rewrite
from lispread_server.project.sources import UnusableError


class _Plan(NamedTuple):
    edits: list[Edit]
    status: int = CLEAN
    remarks: tuple[str, ...] = ()  # why some or all of the file is left alone
    by_readtable: str = ""  # the remark about a changed readtable
    faults: tuple[str, ...] = ()


def _status(obstacle: Obstacle) -> int:
    if obstacle.code in ("limit-exceeded", "unsafe-edit"):
        return FAILED
    return FOUND if obstacle.is_error else CLEAN


def _plan(given: Input, layouts: Layouts) -> _Plan:
    if given.excluded:
        return _Plan([])
    if not given.source.is_text:
        return _Plan([], FAILED, (f"{given.name}: left alone, since it is a binary file",))
    if given.assumed:
        why = "nothing shows that it is Lisp; if it is, give --dialect"
        return _Plan([], FAILED, (f"{given.name}: left alone: {why}",))
    layout = layouts.of(given.path, given.tree, given.config)
    edits, obstacles = plan_indentation(
        View(given.tree), layout, partial(hints, config=given.config)
    )
    remarks = [
        f"{given.name}:{line_number(given.source.text, each.start)}: "
        f"left alone: {each.reason} [{each.code}]"
        for each in obstacles
    ]
    is_by_readtable = bool(obstacles) and obstacles[-1].code == "custom-readtable"
    by_readtable = remarks.pop() if is_by_readtable else ""
    status = max(map(_status, obstacles), default=CLEAN)
    return _Plan(edits, status, tuple(remarks), by_readtable, layout.faults)


def _summary(by_readtable: list[str]) -> str:
    """A project that has a readtable has it in most files."""
    more = len(by_readtable) - 1
    others = f", and likewise in {plural(more, 'other file')}" if more else ""
    return f"{by_readtable[0]}{others}; `readtables` under [reader] can vouch for one"


def _carry_out(path: str, given: Input, edits: list[Edit], arguments: argparse.Namespace) -> None:
    source = given.source
    if arguments.diff:
        print_patch(patch(given.name, source, edits, arguments.root))
    elif arguments.check:
        if edits:
            print(f"{visible(given.name)}: would be indented differently")
    elif path == STDIN:
        # Also after an error, so that an editor's filter loses nothing.
        sys.stdout.buffer.write(source.with_text(apply_edits(source.text, edits)))
    elif edits:
        rewrite(path, source.data, source.with_text(apply_edits(source.text, edits)))


def run(arguments: argparse.Namespace) -> int:
    paths, complete = find_paths(arguments)
    arguments.root = patch_root(paths) if arguments.diff else ""
    progress = Progress(len(paths))
    status = CLEAN if complete else FAILED
    dry = arguments.check or arguments.diff
    changed = foreign = 0
    layouts = Layouts(CONFIGS)
    by_readtable: list[str] = []
    faults: dict[str, None] = {}
    for path in paths:
        try:
            given = open_input(path, arguments)
            plan = _Plan([]) if given.passed_over else _plan(given, layouts)
            if plan.remarks or (plan.edits and dry):
                progress.clear()
            for remark in plan.remarks:
                complain(remark)
            _carry_out(path, given, plan.edits, arguments)
            status = max(status, plan.status, FOUND if plan.edits and dry else CLEAN)
            by_readtable += filter(None, [plan.by_readtable])
            faults |= dict.fromkeys(plan.faults)
            changed += bool(plan.edits)
            foreign += given.passed_over
        except UnusableError as error:
            progress.clear()
            complain(str(error))
            status = FAILED
        progress.advance()
    progress.clear()
    for remark in [*faults, *([_summary(by_readtable)] if by_readtable else [])]:
        complain(remark)
    if paths and paths != [STDIN]:
        verb = "Would change" if dry else "Changed"
        others = f" Left alone {plural(foreign, 'file')} in other languages." if foreign else ""
        sys.stdout.flush()
        print(
            f"{verb} {changed:,} of {plural(len(paths) - foreign, 'file')}.{others}",
            file=sys.stderr,
        )
    return status
